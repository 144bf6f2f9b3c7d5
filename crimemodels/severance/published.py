"""``replicate``: our computation of each figure in ``published.csv``, in the thesis's units."""

import numpy as np
import pandas as pd

from crimemodels.core.replication import Computed, scorecard
from crimemodels.severance.careers import AGE_STEP, PEAK
from crimemodels.severance.explanations import Solutions, evidence
from crimemodels.severance.outcomes import allocation_of
from crimemodels.severance.parameters import preset, read_economy
from crimemodels.severance.solution import Solution, equilibrium_of, solve

Figures = dict[str, float | Computed]
MONTHS = (0, 3, 6, 9, 12, 15)
# These rows exist without severance too, so a policy's figure is judged by its change.
BY_CHANGE = ("tax", "borrowing_limit", "output", "investment_share", "wage_bill", "labour_share")
# At the whole natural limit there would be nothing to eat, so we stop just short of it.
NEARLY_NATURAL = {"natural_limit_share": 0.99, "asset_ceiling": 20_000, "grid_points": 60}


def replicate() -> pd.DataFrame:
    """The thesis's 108 figures beside ours, each with its status and the reason for it."""
    stated, table, inferred = map(_solutions, ("stated", "table", "inferred"))
    ours = {"inferred": figures(inferred), "table": figures(table), "natural_limit": _constrained()}
    yearly_loss = 100 * (1 - (1 - _skill_loss(inferred[0])) ** (1 / AGE_STEP))
    quoted = evidence(inferred) | {"yearly_skill_loss": yearly_loss}
    return scorecard("crimemodels.severance", figures(stated), ours, quoted)


def _solutions(name: str) -> Solutions:
    return {months: solve(preset(name), severance_months=months) for months in MONTHS}


def _constrained() -> Figures:
    """The thesis counts those who are at the natural limit, so we must let people borrow to it."""
    rows: Figures = {}
    for months in MONTHS:
        params = preset("inferred").replace(severance_months=months, **NEARLY_NATURAL)
        found = allocation_of(read_economy(params._vector()), equilibrium_of(params))
        rows[f"t43_constrained_pct_sp{months}"] = 100 * found.constrained_share
    return rows


def _table_3(found: Solution) -> dict[str, float]:
    # The thesis's "average SP" is output times the gap between its labour shares: a sum per person.
    outlays = found.severance_paid * (1 - found.unemployment_rate)
    return {
        **{name: getattr(found, name) for name in ("mutual_fund", "profits", *BY_CHANGE[:4])},
        "severance_per_employed": outlays,
        "labour_share_with_severance": found.labour_share + outlays / found.output,
        "labour_share_without_severance": found.labour_share,
        "wage_bill": found.labour_share * found.output,
    }


def figures(solutions: Solutions) -> Figures:
    base, rows = _table_3(solutions[0]), _text(solutions)
    for months, solution in solutions.items():
        # Section 4.5.3 scales consumption in the economy with severance, not in the benchmark.
        rows[f"t45_welfare_sp{months}"] = 100 * solution.compensation
        for name, value in _table_3(solution).items():
            for table, unit in (("t43", 1.0), ("t44", base["output"] / 100)):
                judged_by_change = months and name.startswith(BY_CHANGE)
                figure = (
                    Computed(value / unit, base[name] / unit) if judged_by_change else value / unit
                )
                rows[f"{table}_{name}_sp{months}"] = figure
    return rows


def _skill_loss(base: Solution) -> float:
    """The mean share of the entry wage that is lost with one level of age."""
    entry = base.wages[0].to_numpy()
    losses = 1 - entry[:PEAK] / entry[1 : PEAK + 1]
    return float(np.average(losses, weights=base.ages["share"].iloc[1 : PEAK + 1]))


def _text(solutions: Solutions) -> Figures:
    base, least, most = solutions[0], solutions[3], solutions[15]
    entry, change = base.wages[0].to_numpy(), most.wages / base.wages
    return {
        "text_annual_interest": 100 * base.annual_interest_rate,
        "text_peak_age_index": 1.0 + int(entry.argmax()),
        "text_skill_loss": 100 * _skill_loss(base),
        "text_entry_wage_ratio_sp15": change[0].mean(),
        "text_tenured_wage_gain_sp15": 100 * (change[2].max() - 1),
        "text_output_gain_sp15": 100 * (most.output / base.output - 1),
        # The text says severance, but its 6.38 is the ratio in its table's row of profits.
        "text_severance_ratio_15_3": most.profits / least.profits,
        "text_fund_ratio_15_3": most.mutual_fund / least.mutual_fund,
    }
