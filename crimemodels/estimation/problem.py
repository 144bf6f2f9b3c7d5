"""A method-of-moments problem: what is free, where it may go, and how far the model misses."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from crimemodels.core.errors import ConvergenceError, ParameterError, require_known
from crimemodels.core.jit import Array, uncompiled
from crimemodels.core.parameters import Parameter, Parameters
from crimemodels.estimation.targets import Target
from crimemodels.numerics.least_squares import Box, Linearised, Precision, linearise

USUAL_PRECISION = Precision()
Values = dict[str, float]
Bounds = Mapping[str, tuple[float, float]]


@dataclasses.dataclass(frozen=True)
class Free:
    """A parameter to estimate."""

    declared: Parameter
    start: float
    lower: float
    upper: float

    @property
    def scale(self) -> float:
        """Its typical size, which makes steps and distances comparable across parameters."""
        size = abs(self.declared.default) or abs(self.start)
        return size or 0.1 * (self.upper - self.lower) or 1.0


def free_parameters(
    names: Sequence[str],
    declared: Mapping[str, Parameter],
    start: Mapping[str, Any],
    bounds: Bounds | None,
) -> dict[str, Free]:
    """Check the reader's choice of free parameters and bounds."""
    if isinstance(names, str):
        names = [names]
    if not isinstance(names, list | tuple) or not names:
        raise ParameterError(f"free must list at least one parameter's name, not {names!r}.")
    if not isinstance(bounds, Mapping | None):
        raise ParameterError("bounds must be a dict such as {'name': (lowest, highest)}.")
    for name in names:
        require_known(name, declared, "parameter")
        if not declared[name].is_number:
            raise ParameterError(f"{name} is {declared[name].admits}, so it cannot be estimated.")
        if names.count(name) > 1:
            raise ParameterError(f"{name} is listed as free more than once.")
    for name in bounds or {}:
        require_known(name, names, "free parameter")
    return {
        name: _free(name, declared[name], start[name], (bounds or {}).get(name)) for name in names
    }


def _free(name: str, declared: Parameter, start: float, bounds: object) -> Free:
    lower, upper = declared.bounds
    if bounds is not None:
        if not isinstance(bounds, tuple | list) or len(bounds) != 2:
            raise ParameterError(f"The bounds of {name} must be (lowest, highest), not {bounds!r}.")
        lower, upper = (declared.checked(f"A bound of {name}", end) for end in bounds)
        if lower > upper:
            raise ParameterError(f"The lower bound of {name} must not be above its upper bound.")
    return Free(declared, min(max(start, lower), upper), lower, upper)


@dataclasses.dataclass(frozen=True)
class Problem:
    """Everything that the estimator needs from a model.

    ``predict`` must give the same moments whenever it gets the same values, so a model that
    simulates holds its draws fixed.
    """

    target: Target
    free: dict[str, Free]
    predict: Callable[[Values], Mapping[str, float]]
    params_at: Callable[[Values], Parameters]
    precision: Precision = USUAL_PRECISION
    spread: float = 0.25  # further starts lie within this share of each parameter's size
    variance_inflation: float = 1.0  # 1 + 1/S for moments simulated with S draws
    sketch: Callable[[Values], Mapping[str, float]] | None = None  # quicker, and used for slopes
    data: Mapping[str, Any] = dataclasses.field(default_factory=dict)  # estimate's other arguments

    def _column(self, field: str) -> Array:
        return np.array([getattr(free, field) for free in self.free.values()])

    @property
    def start(self) -> Array:
        return self._column("start")

    @property
    def box(self) -> Box:
        lower, upper, scale = map(self._column, ("lower", "upper", "scale"))
        return Box(lower, upper, scale, self.precision)

    def values(self, point: Array) -> Values:
        return dict(zip(self.free, point.tolist(), strict=True))

    def moments(self, point: Array) -> Array:
        predicted = self.predict(self.values(point))
        return np.array([predicted[name] for name in self.target.names])


def weighted_gaps(point: Array, problem: Problem) -> Array:
    """Model less data, in each moment's unit; NaN where the model has no solution."""
    try:
        return problem.target.gaps(problem.moments(point))
    except (ParameterError, ConvergenceError):
        return np.full(len(problem.target.names), np.nan)


def linearised(problem: Problem, point: Array) -> Linearised:
    """The weighted gaps at a point, and their slopes."""
    if problem.sketch is None:
        return uncompiled(linearise)(weighted_gaps, problem, point, problem.box)
    sketch = dataclasses.replace(problem, predict=problem.sketch, sketch=None)
    return linearised(sketch, point)._replace(errors=weighted_gaps(point, problem))
