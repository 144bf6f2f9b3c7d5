"""Our counterpart of each figure in ``published.csv``, by its id and in the paper's units."""

import math

import numpy as np
import pandas as pd

from crimemodels.core.replication import Computed
from crimemodels.education import tables
from crimemodels.education.experiments import POLICIES, trial
from crimemodels.education.generations import Outcome, State
from crimemodels.education.parameters import Params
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
TAKERS = only(schooling=slice(1, 3), offered=1)


def from_printed_tables() -> Figures:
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


def _by_schooling(state: State, outcome: Outcome) -> pd.DataFrame:
    rows = [summary(state, outcome, only(schooling=level)) for level in range(3)]
    return pd.DataFrame(rows, SCHOOLING)


def enrolment(solution: Solution) -> np.ndarray:
    """Each ability group's shares in the three levels of schooling."""
    youths = solution._enrolled.sum(axis=(2, 3))
    return youths / youths.sum(axis=1, keepdims=True)


def by_group(state: State, outcome: Outcome) -> Figures:
    """Tables 9, 10 and 12. Table 10's wage is for a full year, before unemployment and prison."""
    figures: Figures = {}
    ages, groups = tables.ages(outcome), tables.groups(state, outcome)
    for level, row in _by_schooling(state, outcome).iterrows():
        figures |= {
            f"t8_share_{level}": row.share,
            f"t10_wage_{level}": row.wage,
            f"t10_income_{level}": row.income,
            f"t10_criminal_wage_{level}": row.offenders_wage,
            f"t10_ability_{level}": row.ability_score,
            f"t12_crime_{level}": row.crime_rate,
            f"crime_age20_23_{level}": ages.loc[20:23, level].mean(),
        }
    for (level, group), crime in groups["crime_rate"].items():
        figures[f"t12_crime_{level}_bin{group}"] = crime
    for group in (1, 3):
        for name, levels in (("workers", 0), ("students", slice(1, 3))):
            youths = summary(state, outcome, only(group - 1, levels))
            figures[f"t9_wealth16_{name}_bin{group}"] = youths["inheritance"]
    return figures


def _benchmark(base: Solution) -> Figures:
    figures: Figures = {
        "crime_rate": 100 * base.crime_rate,
        "wealth_income": base.wealth_income_ratio,
        "nonpositive_wealth": 100 * base.nonpositive_wealth_share,
        "prison_expenditure": base.prison_spending,
        "prison_share_output": 100 * base.prison_spending / base.net_output,
        "prison_share_revenue": 100 * base.prison_spending / base.tax_revenue,
    }
    for (ability, level), share in np.ndenumerate(enrolment(base)):
        figures[f"t8_share_{SCHOOLING[level]}_bin{ability + 1}"] = share
    return figures | by_group(*base._in_full())


def reformed(name: str, base: Solution) -> Solution:
    """The economy after one of the ``EXPERIMENTS``."""
    return solve(base.params, equilibrium=CLOSURES[name[-2:]], **POLICIES[EXPERIMENTS[name][0]])


def experiment(name: str, base: Solution, after: Solution) -> Figures:
    _, crime_table, enrolment_table = EXPERIMENTS[name]
    old, new = _by_schooling(*base._in_full()), _by_schooling(*after._in_full())
    dropouts = (enrolment(after) - enrolment(base))[:, 0]
    output = (after.net_output - after.prison_spending) / (base.net_output - base.prison_spending)
    cost = 100 * after.subsidy_spending / after.tax_revenue
    figures: Figures = {
        f"{name}_crime": Computed(100 * after.crime_rate, 100 * base.crime_rate),
        f"{name}_crime_change": 100 * (after.crime_rate - base.crime_rate),
        f"{name}_tax_change": 100 * (after.labour_tax - base.labour_tax),
        f"{name}_college_change": after.college_share - base.college_share,
        f"{name}_output_change": 100 * (output - 1),
        f"{name}_prison_expenditure": Computed(after.prison_spending, base.prison_spending),
        f"{name}_cost": cost if name == "subsidy_ge" else after.subsidy_spending,
        f"{crime_table}_dropout_crime_change": (new - old).loc["dropout", "crime_rate"],
        f"{enrolment_table}_dropout_change": after.dropout_share - base.dropout_share,
        **{f"{enrolment_table}_dropout_bin{it}_change": dropouts[it - 1] for it in (1, 2)},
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
        "takers": TAKERS,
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


def trials(params: Params) -> Figures:
    """Table 29."""
    return {
        f"t29_{short}_crime_{group}": rate
        for short, closure in CLOSURES.items()
        for group, rate in trial(params, equilibrium=closure)["crime_rate"].items()
    }


def simulated(params: Params) -> Figures:
    """Every figure of Section 5."""
    base = solve(params)
    after = {name: reformed(name, base) for name in EXPERIMENTS}
    figures = _benchmark(base) | _take_up(after["means_pe"], after["means_ge"]) | trials(params)
    figures["sentence_elasticity"] = math.log(
        after["sentence_ge"].crime_rate / base.crime_rate, LONGER
    )
    for name, solution in after.items():
        figures |= experiment(name, base, solution)
    return figures
