"""The standard normal distribution from a table, for loops that call it millions of times."""

import math

import numpy as np

from crimemodels.core.jit import kernel

TABLE_EDGE, PER_UNIT = 6.0, 200  # the distribution is cut off this many deviations out
_SCORES = np.linspace(-TABLE_EDGE, TABLE_EDGE, int(2 * TABLE_EDGE * PER_UNIT) + 1)
_BELOW = np.array([0.5 * math.erfc(-score / math.sqrt(2)) for score in _SCORES])
_BELOW = (_BELOW - _BELOW[0]) / (_BELOW[-1] - _BELOW[0])
_DENSITY = np.exp(-0.5 * _SCORES**2) / math.sqrt(2 * math.pi)


@kernel
def tabulated_normal(score: float) -> tuple[float, float]:
    """The distribution function and the density, to about 1e-6."""
    if not abs(score) < TABLE_EDGE:
        return 1.0 * (score > 0), 0.0
    place = (score + TABLE_EDGE) * PER_UNIT
    cell = min(int(place), _BELOW.size - 2)
    below = _BELOW[cell] + (place - cell) * (_BELOW[cell + 1] - _BELOW[cell])
    return below, _DENSITY[cell] + (place - cell) * (_DENSITY[cell + 1] - _DENSITY[cell])
