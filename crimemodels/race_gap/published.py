"""``replicate``: our computation of each figure in ``published.csv``, in the paper's units."""

import pandas as pd

from crimemodels.core.replication import scorecard
from crimemodels.race_gap.fitting import DATA, data_moments, estimate
from crimemodels.race_gap.gaps import counterfactuals
from crimemodels.race_gap.markets import Prices, situation_of
from crimemodels.race_gap.parameters import DOLLARS, Params, preset, read_economy
from crimemodels.race_gap.policies import compare_policies
from crimemodels.race_gap.solution import STATES, Solution, solve

Figures = dict[str, float]
PAPER_NAMES = {"efficiency": "efficiency_units", "unemployment": "unemployment_rates"}


def replicate() -> pd.DataFrame:
    """The paper's 53 figures beside ours, each with its status and the reason for it.

    ``computed`` is the figure that earns the status. The columns ``printed`` and ``concave`` give
    it under each preset.
    """
    printed, concave = _figures(preset("printed")), _figures(preset("concave"))
    table = scorecard(
        "crimemodels.race_gap", printed, {"concave": concave | _with_refitted_limits()}
    )
    return table.assign(printed=table["id"].map(printed), concave=table["id"].map(concave))


def _with_refitted_limits() -> Figures:
    limits = ["borrowing_limit_white", "borrowing_limit_black"]
    fit = estimate(data_moments().iloc[2:4], limits, starts=1)
    return _debts(solve(fit.params))


def _debts(base: Solution) -> Figures:
    return {
        "negative_wealth_white": 100 * base.debt_share_white,
        "negative_wealth_black": 100 * base.debt_share_black,
    }


def _figures(params: Params) -> Figures:
    base = solve(params)
    return _debts(base) | _incomes(base) | _offenders(base) | _experiments(params)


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
        # Section 6.4: the chance of escape falls with police spending, at an elasticity of 0.04.
        "police_arrest_probability": 1 - (1 - economy.arrest_probability) * (200 / 127) ** -0.04,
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


def _experiments(params: Params) -> Figures:
    table = counterfactuals(params)
    figures: Figures = {}
    for economy, row in table.iterrows():
        kind, _, cause = economy.partition("_")
        name = f"t6_{kind}_{PAPER_NAMES.get(cause, cause)}"
        figures |= {f"{name}_ratio": row.arrest_ratio, f"{name}_change": 100 * row.crime_change}
    only_wages = table.loc["only_efficiency", "arrest_ratio"]
    figures["wage_gap_share_of_ratio"] = 100 * only_wages / DATA["arrest_ratio"]
    changes = compare_policies(params)["crime_change"]
    return figures | {f"t7_{policy}": 100 * change for policy, change in changes.items()}
