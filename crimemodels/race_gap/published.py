"""``replicate``: our computation of each figure in ``published.csv``, in the paper's units."""

import pandas as pd

from crimemodels.core.replication import scorecard
from crimemodels.estimation.targets import moments_table
from crimemodels.race_gap.fitting import DATA, estimate
from crimemodels.race_gap.gaps import close_gaps, counterfactuals
from crimemodels.race_gap.markets import Prices, situation_of
from crimemodels.race_gap.parameters import (
    ARREST_PROBABILITY_1996,
    DOLLARS,
    Params,
    preset,
    read_economy,
)
from crimemodels.race_gap.policies import compare_policies
from crimemodels.race_gap.solution import STATES, Solution, solve

Figures = dict[str, float]
PAPER_NAMES = {"efficiency": "efficiency_units", "unemployment": "unemployment_rates"}
DEBT_SHARES = {name: DATA[name] for name in ("debt_share_white", "debt_share_black")}


def replicate() -> pd.DataFrame:
    """The paper's 53 figures beside ours, each with its status and the reason for it.

    ``computed`` is the figure that earns the status. The columns ``printed``, ``concave`` and
    ``inferred`` give it under each preset.
    """
    figures = {name: _figures(preset(name)) for name in ("printed", "concave", "inferred")}
    limits = _refitted(DEBT_SHARES, "borrowing_limit_white", "borrowing_limit_black")
    ours = {name: figures[name] for name in ("inferred", "concave")}
    ours["refitted_limits"] = _debts(limits)
    evidence = _evidence(figures["inferred"])
    table = scorecard("crimemodels.race_gap", figures["printed"], ours, evidence)
    return table.assign(**{name: table["id"].map(found) for name, found in figures.items()})


def _refitted(targets: Figures, *free: str) -> Solution:
    """``inferred``, with these parameters fitted to these moments."""
    return solve(estimate(moments_table(targets, {}), free, preset("inferred"), starts=1).params)


def _evidence(ours: Figures) -> Figures:
    """The numbers in the notes. Most are a row's figure after one change to ``inferred``."""
    params = preset("inferred")
    variants = {
        "ours": ours,
        "poorer": _offenders(_refitted(DEBT_SHARES, "interest_shortfall")),
        "flatter": _offenders(_refitted({"inmates_dropout": 0.546}, "loot_curvature")),
        "no_reset": _table_6(params.replace(normalise_income=False)),
    }
    higher = params.replace(interest_shortfall=params.interest_shortfall - 1e-5)
    safer = solve(close_gaps(higher, unemployment=True)).crime_rate / solve(higher).crime_rate
    black = sum(params.population_shares[3:])
    return {
        f"{variant}_{row}": figure
        for variant, figures in variants.items()
        for row, figure in figures.items()
    } | {
        "at_higher_rate": 100 * (safer - 1),
        "implied_black": 100 * 4.04 * black / (4.04 * black + 1 - black),
        "property_share_risk": _risk_bought(0.1439 * 73),
    }


def _risk_bought(dollars: float) -> float:
    """Section 6.4: the chance of escape falls with police spending, at an elasticity of 0.04."""
    return float(1 - (1 - ARREST_PROBABILITY_1996) * (1 + dollars / 127) ** -0.04)


def _debts(base: Solution) -> Figures:
    return {
        "negative_wealth_white": 100 * base.debt_share_white,
        "negative_wealth_black": 100 * base.debt_share_black,
    }


def _figures(params: Params) -> Figures:
    base = solve(params)
    return _debts(base) | _incomes(base) | _offenders(base) | _table_6(params) | _table_7(params)


def _incomes(base: Solution) -> Figures:
    economy, prices = read_economy(base.params._vector()), Prices(**base.prices)
    lowest = min(min(situation_of(economy, prices, group).incomes) for group in range(6))
    dropouts = base.groups.filter(like="dropout", axis=0)
    cost = 0.025 * DOLLARS * dropouts["income"] @ dropouts["population_share"]
    return {
        "mean_income": base.mean_income,
        "interest_rate_annual": 100 * base.annual_interest_rate,
        "lowest_income": lowest + prices.premium,
        "subsidy_dollars": cost / dropouts["population_share"].sum(),
        "subsidy_cost_per_capita": cost,
        "police_arrest_probability": _risk_bought(73),
    }


def _offenders(base: Solution) -> Figures:
    figures = {
        f"t4_{group.replace('high_school', 'hs')}_{state}": 100 * row[f"offending_{state}"]
        for group, row in base.groups.iterrows()
        for state in STATES
    }
    inmates = {
        "dropout": base.inmates_dropout,
        "hs": 1 - base.inmates_dropout - base.inmates_college,
        "college": base.inmates_college,
        "employed": base.inmates_employed,
        "unemployed": 1 - base.inmates_employed,
        "black": base.inmates_black,
        "white": 1 - base.inmates_black,
    }
    figures |= {f"t5_inmates_{name}": 100 * share for name, share in inmates.items()}
    explained = 100 * base.arrest_ratio / DATA["arrest_ratio"]
    return figures | {"t5_arrest_ratio": base.arrest_ratio, "share_of_ratio_explained": explained}


def _table_6(params: Params) -> Figures:
    table = counterfactuals(params)
    figures: Figures = {}
    for economy, row in table.iterrows():
        kind, _, cause = economy.partition("_")
        name = f"t6_{kind}_{PAPER_NAMES.get(cause, cause)}"
        figures |= {f"{name}_ratio": row.arrest_ratio, f"{name}_change": 100 * row.crime_change}
    only_wages = table.loc["only_efficiency", "arrest_ratio"]
    figures["wage_gap_share_of_ratio"] = 100 * only_wages / DATA["arrest_ratio"]
    return figures


def _table_7(params: Params) -> Figures:
    changes = compare_policies(params)["crime_change"]
    return {f"t7_{policy}": 100 * change for policy, change in changes.items()}
