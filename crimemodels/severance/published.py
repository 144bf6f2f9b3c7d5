"""``replicate``: our computation of each figure in ``published.csv``, in the thesis's units."""

import math

import numpy as np
import pandas as pd

from crimemodels.core.replication import Computed, scorecard
from crimemodels.severance.careers import PEAK
from crimemodels.severance.parameters import Params, preset
from crimemodels.severance.solution import Solution, solve

Figures = dict[str, float | Computed]
MONTHS = (0, 3, 6, 9, 12, 15)
# These rows exist without severance too, so a policy's figure is judged by its change.
BY_CHANGE = ("tax", "borrowing_limit", "output", "investment_share", "wage_bill", "labour_share")


def replicate() -> pd.DataFrame:
    """The thesis's 108 figures beside ours, each with its status and the reason for it."""
    return scorecard(
        "crimemodels.severance", figures(preset("stated")), {"table": figures(preset("table"))}
    )


def _table_3(found: Solution) -> dict[str, float]:
    outlays = found.severance_paid * (1 - found.unemployment_rate)
    return {
        **{name: getattr(found, name) for name in ("mutual_fund", "profits", *BY_CHANGE[:4])},
        "severance_per_employed": found.severance_paid,
        "labour_share_with_severance": found.labour_share + outlays / found.output,
        "labour_share_without_severance": found.labour_share,
        "wage_bill": found.labour_share * found.output,
        "constrained_pct": 100 * found.constrained_share,
    }


def figures(params: Params) -> Figures:
    solutions = {months: solve(params, severance_months=months) for months in MONTHS}
    base, rows = _table_3(solutions[0]), _text(solutions)
    for months, solution in solutions.items():
        rows[f"t45_welfare_sp{months}"] = 100 * math.expm1(solution.log_welfare)
        for name, value in _table_3(solution).items():
            for table, unit in (("t43", 1.0), ("t44", base["output"] / 100)):
                judged_by_change = months and name.startswith(BY_CHANGE)
                figure = (
                    Computed(value / unit, base[name] / unit) if judged_by_change else value / unit
                )
                rows[f"{table}_{name}_sp{months}"] = figure
    return rows


def _text(solutions: dict[int, Solution]) -> Figures:
    base, least, most = solutions[0], solutions[3], solutions[15]
    entry, change = base.wages[0].to_numpy(), most.wages / base.wages
    losses = 1 - entry[:PEAK] / entry[1 : PEAK + 1]
    return {
        "text_annual_interest": 100 * base.annual_interest_rate,
        "text_peak_age_index": 1.0 + int(entry.argmax()),
        "text_skill_loss": 100 * np.average(losses, weights=base.ages["share"].iloc[1 : PEAK + 1]),
        "text_entry_wage_ratio_sp15": change[0].mean(),
        "text_tenured_wage_gain_sp15": 100 * (change[2].max() - 1),
        "text_output_gain_sp15": 100 * (most.output / base.output - 1),
        "text_severance_ratio_15_3": most.severance_paid / least.severance_paid,
        "text_fund_ratio_15_3": most.mutual_fund / least.mutual_fund,
    }
