"""Newton's method for a few cheap equations, with slopes by finite differences."""

from collections.abc import Callable
from typing import Any

import numpy as np

from crimemodels.core.jit import Array, inlined
from crimemodels.numerics.linear import dot, solve_linear

NUDGE, TOLERANCE, MOST_TRIALS = 1e-7, 1e-11, 200


@inlined
def newton(equations: Callable[[Array, Any], Array], context: Any, start: Array) -> Array:
    """Solve ``equations(x, context) = 0``, halving any step that does not help.

    One call of ``equations`` serves every purpose, since each inlined call is compiled anew.
    """
    size = start.size
    point, trial, slopes = start.copy(), start.copy(), np.empty((size, size))
    errors, step, column = np.full(size, np.inf), np.zeros(size), -1
    for _ in range(MOST_TRIALS):
        found = equations(trial, context)
        if column >= 0:
            for row in range(size):
                slopes[row, column] = (found[row] - errors[row]) / NUDGE
            column += 1
        elif dot(found, found) < dot(errors, errors):
            point, errors, column = trial.copy(), found, 0
            if dot(errors, errors) < TOLERANCE**2:
                break
        if column == size:
            step, column = solve_linear(slopes, errors), -1
        elif column < 0:
            for index in range(size):
                step[index] /= 2
        for index in range(size):
            move = NUDGE * (index == column) if column >= 0 else -step[index]
            trial[index] = point[index] + move
    return point
