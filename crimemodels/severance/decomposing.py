"""``decompose``: the channels as a reader sees them."""

import copy
from collections.abc import Mapping

import numpy as np

from crimemodels.core.decomposition import (
    FOUR_CHANNELS,
    Decomposition,
    describe_reform,
    reformed,
    require_solution,
)
from crimemodels.core.display import Format, Report
from crimemodels.core.jit import Array
from crimemodels.severance.channels import CHANNELS, welfare_by_step
from crimemodels.severance.parameters import read_economy
from crimemodels.severance.solution import Solution, solve
from crimemodels.severance.welfare import EVERYBODY, NEWBORN, compensation


class WelfareDecomposition(Decomposition):
    """A change in log welfare, by channel, with the compensation for it."""

    @property
    def compensation(self) -> float:
        """The rise in consumption, after the reform, that would undo it. Positive for a loss."""
        return compensation(self.total)

    def _report(self) -> Report:
        report = super()._report()
        needed = (
            f"Compensation: after the reform, consumption would have to change by "
            f"{self.compensation:+.2%} to leave people as well off as before."
        )
        return Report(report.heading, report.table, [needed, *report.notes])


def _from_zero(solution: Solution, whose: int) -> Array:
    if solution.params.severance_months == 0:
        return np.zeros(len(CHANNELS))
    old, new = copy.deepcopy((solution._benchmark.found, solution._own.found))
    return np.diff(welfare_by_step(read_economy(solution.params._vector()), old, new)[:, whose])


def _split(base: Solution, changes: Mapping[str, float], whose: int) -> WelfareDecomposition:
    base = require_solution(base, Solution)
    after = solve(reformed(base.params, changes, ["severance_months"]))
    headline = "log_welfare" if whose == EVERYBODY else "newborn_log_welfare"
    return WelfareDecomposition(
        before=getattr(base, headline),
        after=getattr(after, headline),
        channels=dict(
            zip(CHANNELS, _from_zero(after, whose) - _from_zero(base, whose), strict=True)
        ),
        absent=dict.fromkeys(FOUR_CHANNELS, "this model has no crime."),
        method=(
            "From no severance, in this order: it is paid, for a fair flat levy; the levy gives "
            "way to tilted wages; benefits, the tax and the limit follow wages; the interest rate "
            "moves. Between two levels, we take the difference of two such splits."
        ),
        _heading=describe_reform(base, changes),
        _format=Format("{}", 2, scale=100),
        _unit="log points of consumption",
    )


def decompose(base: Solution, /, **changes: float) -> WelfareDecomposition:
    """Split the change in the population's ``log_welfare``, for a new ``severance_months``.

    The result also has ``compensation``, exp(-total) - 1, which is positive for a loss.
    """
    return _split(base, changes, EVERYBODY)


def decompose_newborn(base: Solution, /, **changes: float) -> WelfareDecomposition:
    """The same for ``newborn_log_welfare``."""
    return _split(base, changes, NEWBORN)
