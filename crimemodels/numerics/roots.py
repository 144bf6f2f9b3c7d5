"""The root of a function of one variable."""

from collections.abc import Callable
from typing import Any

import numpy as np

from crimemodels.core.jit import inlined

MOST_STEPS = 200


@inlined
def descend_to_root(
    gap: Callable[[float, Any], float], context: Any, low: float, high: float, tolerance: float
) -> tuple[float, float, int]:
    """Solve ``gap(x, context) = 0``, given that gap(low) <= 0 <= gap(high).

    Secant steps start from ``high``, the first with slope one, which suits a gap of the form
    x - f(x). A step that would leave the bracket is replaced by bisection. Returns the point, its
    gap and the number of evaluations; the caller decides whether that gap is small enough.
    """
    point, slope = high, 1.0
    value = gap(point, context)
    evaluations = 1
    while abs(value) > tolerance and high - low > 1e-15 * abs(high) and evaluations < MOST_STEPS:
        trial = point - value / slope if slope > 0 else np.nan
        # Secants can crawl along a kink, so a long search bisects at every other step.
        if not low < trial < high or (evaluations > 20 and evaluations % 2 == 0):
            trial = 0.5 * (low + high)
        trial_value = gap(trial, context)
        evaluations += 1
        slope = (trial_value - value) / (trial - point)
        point, value = trial, trial_value
        if value > 0:
            high = point
        else:
            low = point
    return point, value, evaluations
