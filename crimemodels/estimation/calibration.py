"""The usual problem: some of a model's parameters are free, and the rest stay as they start."""

import functools
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from crimemodels.core.parameters import Parameters
from crimemodels.estimation.problem import Bounds, Problem, Values, free_parameters
from crimemodels.estimation.targets import Target
from crimemodels.numerics.least_squares import Precision

Predictor = Callable[[Any], Mapping[str, float]]


def _params_at(start: Parameters, values: Values) -> Parameters:
    return start.replace(**values)


def _predict(predictor: Predictor, start: Parameters, values: Values) -> Mapping[str, float]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # a passing trial is no result to warn about
        return predictor(start.replace(**values))


def calibration_problem(
    target: Target,
    free: Sequence[str],
    start: Parameters,
    bounds: Bounds | None,
    predictor: Predictor,
    precision: Precision,
    sketch: Predictor | None = None,
) -> Problem:
    """``predictor`` gives the moments at a set of parameters, and ``sketch`` quicker ones."""
    return Problem(
        target,
        free_parameters(free, start.declared, start.to_dict(), bounds),
        predict=functools.partial(_predict, predictor, start),
        params_at=functools.partial(_params_at, start),
        precision=precision,
        spread=0.1,
        sketch=functools.partial(_predict, sketch, start) if sketch else None,
    )
