"""``replicate``: our computation of each figure in ``published.csv``, in the paper's units."""

import math

import numpy as np
import pandas as pd

from crimemodels.core.replication import Computed, scorecard
from crimemodels.education.experiments import POLICIES, trial
from crimemodels.education.parameters import Params, preset
from crimemodels.education.people import FIRST_AGE, SCHOOLING, WAGE_EQUATIONS, WORKING_YEARS
from crimemodels.education.predictions import LONGER
from crimemodels.education.solution import Solution, solve
from crimemodels.education.tables import only, summary

Figures = dict[str, float | Computed]
# Each experiment's name in the ids, its policy, and its tables of crime and enrolment.
EXPERIMENTS = {
    "sentence_ge": ("13.8 months", "t13", "t14"),
    "sentence15_ge": ("15 months", "", ""),
    "subsidy_pe": ("universal", "t16", "t15"),
    "subsidy_ge": ("universal", "t18", "t19"),
    "means_pe": ("means-tested", "t22", "t21"),
    "means_ge": ("means-tested", "t26", "t25"),
}
CLOSURES = {"pe": "partial", "ge": "general"}
WAGE_BILL_CONSTANTS = (0.0, 0.5943174, -0.2503577)  # Table 4, against dropouts


def replicate() -> pd.DataFrame:
    """The paper's 114 figures beside ours, each with its status and the reason for it."""
    printed = _from_printed_tables() | _figures(preset("printed"))
    return scorecard(
        "crimemodels.education", printed, {"recalibrated": _figures(Params()) | _steep()}
    )


def _from_printed_tables() -> Figures:
    """Equations 26 to 31: from the regressions to intercepts, skill prices and labour shares."""
    ages, power = FIRST_AGE + np.arange(WORKING_YEARS), Params().substitution
    levels = np.exp(WAGE_EQUATIONS[:, 2:] @ np.array([ages, ages**2])).mean(axis=1)
    intercepts = np.log(levels[0] / levels)
    weights = np.exp(np.array(WAGE_BILL_CONSTANTS) - power * intercepts)
    figures: Figures = {"t4_substitution_elasticity": 1 / (1 - power)}
    for index, level in enumerate(SCHOOLING):
        figures[f"t5_intercept_{level}"] = intercepts[index]
        figures[f"t6_price_{level}"] = math.exp(WAGE_EQUATIONS[index, 0] - intercepts[index])
        figures[f"ces_share_{level}"] = weights[index] / weights.sum()
    return figures


def _by_schooling(solution: Solution) -> pd.DataFrame:
    full = solution._in_full()
    return pd.DataFrame([summary(*full, only(schooling=level)) for level in range(3)], SCHOOLING)


def _enrolment(solution: Solution) -> pd.DataFrame:
    shares = solution.groups["share"].unstack()
    return shares / shares.sum()


def _benchmark(base: Solution) -> Figures:
    figures: Figures = {
        "crime_rate": 100 * base.crime_rate,
        "wealth_income": base.wealth_income_ratio,
        "nonpositive_wealth": 100 * base.nonpositive_wealth_share,
        "prison_expenditure": base.prison_spending,
        "prison_share_output": 100 * base.prison_spending / base.net_output,
        "prison_share_revenue": 100 * base.prison_spending / base.tax_revenue,
    }
    enrolment, full = _enrolment(base), base._in_full()
    for level, row in _by_schooling(base).iterrows():
        figures |= {
            f"t8_share_{level}": row.share,
            f"t10_wage_{level}": row.earnings,
            f"t10_income_{level}": row.income,
            f"t10_criminal_wage_{level}": row.offenders_earnings,
            f"t10_ability_{level}": row.ability_score,
            f"t12_crime_{level}": row.crime_rate,
            f"crime_age20_23_{level}": base.ages.loc[20:23, level].mean(),
        }
        for group in (1, 2, 3, 4):
            figures[f"t8_share_{level}_bin{group}"] = enrolment.loc[level, group]
            figures[f"t12_crime_{level}_bin{group}"] = base.groups.loc[(level, group), "crime_rate"]
    for group in (1, 3):
        for name, levels in (("workers", 0), ("students", slice(1, 3))):
            youths = summary(*full, only(group - 1, levels))
            figures[f"t9_wealth16_{name}_bin{group}"] = youths["inheritance"]
    return figures


def _experiment(name: str, base: Solution, after: Solution) -> Figures:
    _, crime_table, enrolment_table = EXPERIMENTS[name]
    old, new = _by_schooling(base), _by_schooling(after)
    dropouts = (_enrolment(after) - _enrolment(base)).loc["dropout"]
    output = (after.net_output - after.prison_spending) / (base.net_output - base.prison_spending)
    cost = 100 * after.subsidy_spending / after.tax_revenue
    figures: Figures = {
        f"{name}_crime": Computed(100 * after.crime_rate, 100 * base.crime_rate),
        f"{name}_crime_change": 100 * (after.crime_rate - base.crime_rate),
        f"{name}_tax_change": 100 * (after.labour_tax - base.labour_tax),
        f"{name}_output_change": 100 * (output - 1),
        f"{name}_prison_expenditure": Computed(after.prison_spending, base.prison_spending),
        f"{name}_cost": cost if name == "subsidy_ge" else after.subsidy_spending,
        f"{crime_table}_dropout_crime_change": (new - old).loc["dropout", "crime_rate"],
        f"{enrolment_table}_dropout_change": after.dropout_share - base.dropout_share,
        **{f"{enrolment_table}_dropout_bin{group}_change": dropouts[group] for group in (1, 2)},
    }
    if table := {"subsidy_pe": "t17", "subsidy_ge": "t20"}.get(name):
        ability = [each["ability_score"].diff()["high_school"] for each in (old, new)]
        price = [
            each.prices["wage_high_school"] - each.prices["wage_dropout"] for each in (base, after)
        ]
        price[1] *= (1 - base.labour_tax) / (1 - after.labour_tax)
        figures[f"{table}_ability_gap"] = 100 * (ability[1] / ability[0] - 1)
        figures[f"{table}_price_gap"] = 100 * (price[1] / price[0] - 1)
    return figures


def _take_up(pe: Solution, ge: Solution) -> Figures:
    masks = {
        "takers": only(schooling=slice(1, 3), offered=1),
        "non_takers": only(schooling=0, offered=1),
        "ineligible": only(offered=0),
    }
    partial, general = (
        {name: summary(*full, mask) for name, mask in masks.items()}
        for full in (pe._in_full(), ge._in_full())
    )
    return {
        "t23_take_up": partial["takers"]["share"] / pe.params.eligible_share,
        "t24_wealth_ineligible": partial["ineligible"]["inheritance"],
        "t27_take_up": general["takers"]["share"] / ge.params.eligible_share,
        **{f"t28_ge_crime_{name}": group["crime_rate"] for name, group in general.items()},
    }


def _figures(params: Params) -> Figures:
    base = solve(params)
    after = {
        name: solve(params, equilibrium=CLOSURES[name[-2:]], **POLICIES[policy])
        for name, (policy, _, _) in EXPERIMENTS.items()
    }
    figures = _benchmark(base) | _take_up(after["means_pe"], after["means_ge"])
    figures["sentence_elasticity"] = math.log(
        after["sentence_ge"].crime_rate / base.crime_rate, LONGER
    )
    for name, solution in after.items():
        figures |= _experiment(name, base, solution)
    for short, closure in CLOSURES.items():
        crime = trial(params, equilibrium=closure)["crime_rate"]
        figures |= {f"t29_{short}_crime_{group}": rate for group, rate in crime.items()}
    return figures


def _steep() -> Figures:
    base, after = solve(preset("steep")), solve(preset("steep"), **POLICIES["15 months"])
    figures = _experiment("sentence15_ge", base, after)
    return {
        f"sentence15_steep_{name}": figures[f"sentence15_ge_{name}"]
        for name in ("crime", "prison_expenditure")
    }
