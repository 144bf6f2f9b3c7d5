"""``profile``: an interval from how the best fit worsens as one parameter is moved."""

import dataclasses
import functools
import math
from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any

import numpy as np
import pandas as pd

from crimemodels.core.display import Report, Shown
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.repeating import attempt, require_errors
from crimemodels.estimation.running import Runner

CRITICAL_ROOT = 1.96  # its square is the 95% point of chi-squared, with one degree of freedom
USUAL_STEPS = np.linspace(-4, 4, 17)  # standard errors


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Profile(Shown):
    """The best fit at each value of one parameter.

    Attributes
    ----------
    table : DataFrame
        By value: the ``rise`` in the objective, the other estimates, and a failure's ``reason``.
    low, high : float
        The 95% interval: the outermost values with a rise under 3.84. An end is NaN if the values
        tried do not reach it.
    """

    table: pd.DataFrame
    low: float
    high: float

    def _report(self) -> Report:
        ends = ["not reached" if math.isnan(it) else f"{it:.3g}" for it in (self.low, self.high)]
        table = pd.DataFrame([[self.table.index.name, *ends]], columns=["parameter", "low", "high"])
        failed = (self.table["reason"] != "").sum()
        return Report(
            "A 95% profile interval.", table, [f"{failed} of {len(self.table)} fits failed."]
        )


def _held_at(fit: Estimate, name: str, value: float) -> dict[str, Any]:
    return attempt(fit, bounds=fit._call["bounds"] | {name: (value, value)})


def _scale_of_rise(fit: Estimate, name: str) -> float:
    """What the rise must be divided by to be chi-squared.

    The weights take the errors to be independent. If they are not, the rise is too large by the
    ratio of the estimate's variance to the variance that independent errors would give it.
    """
    if "covariance" not in fit._call:
        return fit._variance_inflation
    return fit.table.loc[name, "standard_error"] ** 2 / (fit.sensitivity[name] ** 2).sum()


def _end(roots: pd.Series) -> float:
    """From one side, where the root of the rise, which is nearly straight, is critical."""
    inside = int((roots <= CRITICAL_ROOT).argmax())
    if inside == 0:
        return math.nan
    pair = roots.iloc[[inside, inside - 1]]
    return float(np.interp(CRITICAL_ROOT, pair, pair.index))


def profile(
    fit: Estimate,
    name: str,
    values: Iterable[float] | None = None,
    *,
    executor: Executor | None = None,
    checkpoint: CheckpointPath = None,
) -> Profile:
    """Hold one parameter at each of ``values``, and fit the others again.

    By default the values span four standard errors on each side, within the bounds. In a fit with
    stages, only the parameter's own is repeated. The other arguments are as in ``bootstrap``.
    """
    require_known(name, require_errors(fit, "profile").table.index, "estimated parameter")
    fit = next((stage for stage in fit.stages if name in stage.table.index), fit)
    if "weight" in fit._call["target"]:
        raise ParameterError("A profile interval needs the usual weights. Drop the weight column.")
    own = fit.table.loc[name]
    if values is None:
        values = np.clip(
            own.estimate + own.standard_error * USUAL_STEPS, *fit._call["bounds"][name]
        )
    try:
        points = sorted({float(own.estimate), *map(float, values)})
    except (TypeError, ValueError):
        raise ParameterError(f"values must list numbers, not {values!r}.") from None
    task, inputs = functools.partial(_held_at, fit, name), [fit.params, fit._call, name]
    rows = Runner(executor, checkpoint).run(task, points, "Profile", inputs)

    objectives = pd.Series([row["objective"] for row in rows], pd.Index(points, name=name))
    rise = (objectives - min(fit.objective, objectives.min())) / _scale_of_rise(fit, name)
    others = pd.DataFrame([row["estimate"] for row in rows], rise.index).drop(columns=name)
    table = rise.to_frame("rise").join(others).assign(reason=[row["reason"] for row in rows])
    roots = np.sqrt(rise.dropna())
    return Profile(table, _end(roots), _end(roots[::-1]))
