"""The computations that the notes in ``published.csv`` quote, to explain the rows that differ."""

import math
from collections.abc import Mapping

from crimemodels.core.replication import published_figures
from crimemodels.severance.parameters import PERIODS_A_YEAR, Params
from crimemodels.severance.solution import Solution, by_age_and_tenure, solve

Evidence = dict[str, float]
Solutions = Mapping[int, Solution]  # by months of severance


def evidence(ours: Solutions) -> Evidence:
    """``ours`` holds the economies of the teaching preset. Most names end in the months."""
    thesis = published_figures("crimemodels.severance")
    base = ours[0]
    found: Evidence = {}
    # Entry wages fall nearly in proportion to the bond.
    entry_wage = (ours[15].wages[0] / base.wages[0]).mean()
    bond = (1 - thesis["text_entry_wage_ratio_sp15"]) / (1 - entry_wage)
    for months, solution in ours.items():
        column = _from_the_thesis(thesis, base.params, months)
        if months:
            column |= _larger_bond(base, bond * months) | {
                "welfare": 100 * math.expm1(solution.log_welfare),
                "constrained": 100 * solution.constrained_share,
            }
        found |= {f"{name}_{months}": value for name, value in column.items()}
    return found | {
        **_whole_wage(base.params),
        "larger_bond": 100 * (bond - 1),
        "looser_limit": 100 * (base.borrowing_limit / thesis["t43_borrowing_limit_sp0"] - 1),
        "fund_ratio": found["fund_15"] / found["fund_3"],
        "per_employed": 100 * (1 / (1 - base.unemployment_rate) - 1),
    }


def _from_the_thesis(thesis: Mapping[str, float], params: Params, months: int) -> Evidence:
    """What a column of Table 4.3 implies by the model's accounts, with no solving."""

    def printed(name: str) -> float:
        return thesis.get(f"t43_{name}_sp{months}", 0.0)

    survival, separation = params.survival_probability, params.separation_probability
    rate = params.depreciation * (params.capital_share / printed("investment_share") - 1)
    fund_per_claim = (1 + survival * separation) / (1 + rate)
    fund = fund_per_claim * printed("severance_per_employed") / separation
    labour_share = printed("labour_share_without_severance")
    profits = (1 - params.capital_share - labour_share) * printed("output")
    prepaid = separation * profits / (fund_per_claim - 1)  # the outlays that such profits pay for
    in_percent = 100 / thesis["t43_output_sp0"]
    return {
        "annual_interest": 100 * ((1 + rate) ** PERIODS_A_YEAR - 1),
        "fund": fund,
        "fund_percent": fund * in_percent,
        "profits": profits,
        "profits_percent": profits * in_percent,
        "prepaid": prepaid,
        "labour_share_change": (prepaid - profits) / printed("output"),
    }


def _larger_bond(base: Solution, months: float) -> Evidence:
    larger = solve(base.params, severance_months=months)
    return {
        "larger_compensation": 100 * larger.compensation,
        "larger_output": larger.output - base.output,
        "larger_output_percent": 100 * (larger.output / base.output - 1),
        "larger_labour_share": larger.labour_share,
    }


def _whole_wage(params: Params) -> Evidence:
    """A month pays a whole period's wage, and tenure slows so that entry wages stay as they are."""
    slower = params.tenure_probability * params.wages_per_month
    whole = solve(params, severance_months=15, wages_per_month=1.0, tenure_probability=slower)
    before = by_age_and_tenure(whole._benchmark.found.paid.wages)
    return {
        "whole_wage_gain": 100 * ((whole.wages[2] / before[2]).max() - 1),
        "whole_wage_labour_share": whole.labour_share,
    }
