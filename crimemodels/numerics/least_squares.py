"""One step of bounded nonlinear least squares, shared by ``estimate`` and the labs' Fit.

The method is Levenberg and Marquardt's. A very precise moment makes the good fits lie along a
narrow, curved valley, which straight steps keep leaving, so each step is followed by corrections
that reuse its derivatives.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from crimemodels.core.jit import Array, inlined, kernel
from crimemodels.numerics.linear import dot, solve_linear

FIRST_DAMPING, LEAST_DAMPING, MOST_DAMPING = 1.0, 1e-12, 1e12
CORRECTIONS = 3
MOST_ITERATIONS = 200

Residuals = Callable[[Array, Any], Array]


class Precision(NamedTuple):
    """How finely the search looks. A model whose moments move in jumps needs a coarser eye."""

    difference: float = 1e-4  # the finite-difference step, as a share of the scale
    tolerance: float = 1e-7  # a smaller relative fall in the sum of squares ends the search
    good_enough: float = 1e-20  # and so does a sum of squares below this
    central: bool = True  # one-sided differences are rougher, and take half the time


class Box(NamedTuple):
    """Where the search may go, and how finely it looks."""

    lower: Array
    upper: Array
    scale: Array  # each parameter's typical size
    precision: Precision


class Linearised(NamedTuple):
    """The residuals at a point, and their Jacobian with one row per parameter."""

    point: Array
    errors: Array
    slopes: Array


class Step(NamedTuple):
    """Where one iteration ended."""

    point: Array
    misfit: float  # the sum of squared residuals
    damping: float
    finished: bool


@kernel
def _nudged(point: Array, index: int, direction: float, box: Box) -> Array:
    nudged = point.copy()
    moved = point[index] + direction * box.precision.difference * box.scale[index]
    nudged[index] = min(max(moved, box.lower[index]), box.upper[index])
    return nudged


@kernel
def _fill_slopes(slopes: Array, above: Array, centre: Array, below: Array, run: Array) -> None:
    """Central differences, or one-sided where the model failed on the other side."""
    for row in range(slopes.size):
        if np.isfinite(above[row]) and np.isfinite(below[row]):
            slope = (above[row] - below[row]) / (run[0] + run[1])
        elif np.isfinite(above[row]):
            slope = (above[row] - centre[row]) / run[0]
        else:
            slope = (centre[row] - below[row]) / run[1]
        slopes[row] = slope if np.isfinite(slope) else 0.0


@inlined
def linearise(residuals: Residuals, context: Any, point: Array, box: Box) -> Linearised:
    """Differentiate ``residuals(x, context)``, which may return NaN where the model fails."""
    centre = residuals(point, context)
    slopes, run = np.empty((point.size, centre.size)), np.empty(2)
    for index in range(point.size):
        above, below = _nudged(point, index, 1.0, box), _nudged(point, index, -1.0, box)
        run[0], run[1] = above[index] - point[index], point[index] - below[index]
        higher, lower = residuals(above, context), centre
        if box.precision.central or not (run[0] > 0 and np.isfinite(dot(higher, higher))):
            lower = residuals(below, context)
        else:
            run[1] = 0.0
        _fill_slopes(slopes[index], higher, centre, lower, run)
    return Linearised(point, centre, slopes)


@kernel
def damped_move(point: Array, errors: Array, slopes: Array, damping: float, box: Box) -> Array:
    """Solve (J'J + damping I) move = -J'errors in units of the scale, staying inside the box."""
    size = point.size
    curvature, downhill = np.zeros((size, size)), np.zeros(size)
    free_scale = box.scale.copy()
    for index in range(size):
        gradient = dot(slopes[index], errors)
        at_lower, at_upper = point[index] <= box.lower[index], point[index] >= box.upper[index]
        if (at_lower and gradient > 0) or (at_upper and gradient < 0):
            free_scale[index] = 0.0  # pressed against its bound, so it stays there
        downhill[index] = -gradient * free_scale[index]
    for row in range(size):
        for column in range(size):
            scales = free_scale[row] * free_scale[column]
            curvature[row, column] = dot(slopes[row], slopes[column]) * scales
        curvature[row, row] += damping
    moved = solve_linear(curvature, downhill)
    for index in range(size):
        unbounded = point[index] + moved[index] * free_scale[index]
        moved[index] = min(max(unbounded, box.lower[index]), box.upper[index])
    return moved


@kernel
def _distance(first: Array, second: Array, box: Box) -> float:
    widest = 0.0
    for index in range(first.size):
        widest = max(widest, abs(first[index] - second[index]) / box.scale[index])
    return widest


@inlined
def improve(residuals: Residuals, context: Any, here: Linearised, damping: float, box: Box) -> Step:
    """Take one downhill step, raising the damping until one is found."""
    point, errors, slopes = here
    misfit = dot(errors, errors)
    best, best_misfit = point, misfit
    while best_misfit >= misfit > box.precision.good_enough and damping < MOST_DAMPING:
        trial, trial_errors, last_misfit = point, errors, np.inf
        for _ in range(1 + CORRECTIONS):
            trial = damped_move(trial, trial_errors, slopes, damping, box)
            trial_errors = residuals(trial, context)
            trial_misfit = dot(trial_errors, trial_errors)
            if not trial_misfit < last_misfit:
                break
            last_misfit = trial_misfit
            if trial_misfit < best_misfit:
                best, best_misfit = trial, trial_misfit
        if _distance(trial, point, box) < box.precision.difference / 100:
            break  # more damping would only give steps too short to matter
        damping = max(damping / 5, LEAST_DAMPING) if best_misfit < misfit else damping * 8
    stalled = not misfit - best_misfit > box.precision.tolerance * misfit
    finished = stalled or best_misfit < box.precision.good_enough
    return Step(best, best_misfit, damping, finished)
