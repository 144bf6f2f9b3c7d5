"""``moments`` and ``estimate``. The thesis gives no standard errors, so this is calibration."""

import dataclasses
from collections.abc import Sequence
from concurrent.futures import Executor

import pandas as pd

from crimemodels.addiction.equilibrium import CONNECTED, Equilibrium, find_equilibrium
from crimemodels.addiction.parameters import Params, preset
from crimemodels.addiction.predictions import DATA, IMPORTANCE, moments_of
from crimemodels.addiction.presets import (
    FITTED,
    FITTED_IF_RECKLESS,
    LIMITS,
    TASTE_BOUNDS,
    WITH_RECKLESS_YEARS,
)
from crimemodels.addiction.solution import equilibrium_of
from crimemodels.core.errors import ConvergenceError
from crimemodels.core.jit import Array
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.calibration import calibration_problem
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.problem import Bounds, Problem
from crimemodels.estimation.running import Runner
from crimemodels.estimation.search import fit
from crimemodels.estimation.targets import moments_table, read_target
from crimemodels.numerics.least_squares import Precision

PRECISION = Precision(difference=2e-3, tolerance=5e-3, good_enough=1e-7)


def data_moments() -> pd.DataFrame:
    """American men in 1996: Table 2.10's data, the rest of Table 2.4, and the crime rate."""
    return moments_table(DATA, {})


def _named(found: Equilibrium) -> dict[str, float]:
    return dict(zip(DATA, moments_of(found.outcome.census).tolist(), strict=True))


def moments(params: Params | None = None, /, **changes: object) -> pd.DataFrame:
    """The model's own version of ``data_moments()``. An undefined moment is blank."""
    return moments_table(_named(equilibrium_of(Params._resolve(params, changes))), {})


class _Predictor:
    """Each equilibrium is followed from the last, which is usually very near."""

    def __init__(self) -> None:
        self._last: tuple[Array, Array] | None = None

    def __call__(self, params: Params) -> dict[str, float]:
        values = params._vector()
        found = find_equilibrium(values, *self._last) if self._last else equilibrium_of(params)
        if self._last and found.status != CONNECTED:
            raise ConvergenceError("The economy collapses at these parameters.")
        self._last = values, found.point
        return _named(found)


def sized_as_in(name: str) -> dict[str, Parameter]:
    """The declarations, with a preset's values for defaults. A search takes its scale from them."""
    return {
        key: dataclasses.replace(Params.declared[key], default=value)
        for key, value in preset(name).to_dict().items()
    }


def _rescaled(problem: Problem, name: str) -> Problem:
    """Tastes in a reckless economy are hundreds of times the thesis's, and so must the steps be."""
    sized = sized_as_in(name)
    free = {key: dataclasses.replace(it, declared=sized[key]) for key, it in problem.free.items()}
    return dataclasses.replace(problem, free=free)


def _with_taste_bounds(problem: Problem, given: Bounds) -> Problem:
    """Narrow the search, unless the reader has set its bounds or starts beyond these."""
    free = dict(problem.free)
    for name in free.keys() & TASTE_BOUNDS.keys() - given.keys():
        lower, upper = TASTE_BOUNDS[name]
        if lower <= free[name].start <= upper:
            free[name] = dataclasses.replace(free[name], lower=lower, upper=upper)
    return dataclasses.replace(problem, free=free)


def estimate(
    target: pd.DataFrame | None = None,
    free: Sequence[str] | None = None,
    start: Params | None = None,
    *,
    covariance: pd.DataFrame | None = None,
    bounds: Bounds | None = None,
    starts: int = 1,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: CheckpointPath = None,
) -> Estimate:
    """Improve the fit to the moments, by a local search.

    With no arguments it fits the default preset's 16 parameters to ``data_moments()``. Gaps are in
    logs, with our weights, so ``objective`` is the score of the reference page. Unless ``free`` or
    ``bounds`` is given, five of them keep the limits that the reference page lists. From the
    ``reckless`` preset it fits 11, which that page also lists.

    ``target`` holds any rows of ``moments()``. ``start`` gives the first of the ``starts``, and the
    values of whatever is not ``free``. ``bounds`` is ``{name: (lowest, highest)}``. The starts
    run on the ``executor``, and resume from the ``checkpoint``, as in ``crimemodels.sweep``.
    ``covariance`` is that of the target's moments, by name, if their errors are not independent.
    """
    aim = read_target(
        data_moments() if target is None else target,
        DATA,
        IMPORTANCE,
        in_logs=True,
        covariance=covariance,
    )
    start = Params._resolve(start, {})
    reckless = start.preset in WITH_RECKLESS_YEARS
    if free is None and reckless:
        free = FITTED_IF_RECKLESS
    elif free is None:
        free, bounds = FITTED, LIMITS if bounds is None else bounds
    problem = calibration_problem(aim, free, start, bounds, _Predictor(), PRECISION)
    if reckless:
        problem = _rescaled(problem, start.preset)
    else:
        problem = _with_taste_bounds(problem, bounds or {})
    return fit(problem, starts, seed, Runner(executor, checkpoint))
