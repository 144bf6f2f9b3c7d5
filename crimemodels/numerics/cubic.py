"""Cubic interpolation with slopes from neighbouring points."""

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.grids import unsigned


@kernel
def smooth_slopes(grid: Array, values: Array) -> Array:
    """The slope at each point of the parabola through it and its neighbours."""
    slopes = np.empty(grid.size)
    for index in range(grid.size):
        middle = min(max(index, 1), grid.size - 2)
        low, centre, high = grid[middle - 1], grid[middle], grid[middle + 1]
        left = (values[middle] - values[middle - 1]) / (centre - low)
        right = (values[middle + 1] - values[middle]) / (high - centre)
        slopes[index] = left + (right - left) * (2 * grid[index] - low - centre) / (high - low)
    return slopes


@borrowing
def cubic_between(grid: Array, values: Array, slopes: Array, cell: int, fraction: float) -> float:
    """Hermite's cubic, at a place that ``locate`` found."""
    low, high = unsigned(cell), unsigned(cell + 1)
    width, rise = grid[high] - grid[low], values[high] - values[low]
    bulge = (1 - fraction) * (width * slopes[low] - rise) - fraction * (width * slopes[high] - rise)
    return values[low] + fraction * (rise + (1 - fraction) * bulge)
