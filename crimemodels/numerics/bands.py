"""Matrices whose entries lie near the diagonal: linear systems, and Markov chains' long run."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crimemodels.core.jit import Array, borrowing, kernel

Indices = NDArray[np.int64]


class Band(NamedTuple):
    """Row i keeps the columns ``first[i]`` to ``last[i]``. Column j is at ``origin[i] + j``."""

    entries: Array
    origin: Indices
    first: Indices
    last: Indices


@kernel
def empty_band(first: Indices, last: Indices) -> Band:
    """Zeros in these ranges, which are widened in place to hold what elimination fills in."""
    size = first.size
    origin, count = np.empty(size, np.int64), 0
    for row in range(size - 1, -1, -1):
        first[row] = min(first[row], row, first[min(row + 1, size - 1)])
    for row in range(size):
        last[row] = max(last[row], row, last[max(row - 1, 0)])
        origin[row] = count - first[row]
        count += last[row] - first[row] + 1
    return Band(np.zeros(count), origin, first, last)


@borrowing
def _eliminate(band: Band, row: int, pivot: float) -> None:
    """Clear this row's column from the rows before it, leaving the multipliers in its place."""
    entries, start = band.entries, band.first[row]
    source = entries[band.origin[row] + start : band.origin[row] + row]
    above = row - 1
    while above >= 0 and band.last[above] >= row:
        target = entries[band.origin[above] + start : band.origin[above] + row + 1]
        target[-1] = factor = target[-1] / pivot
        for column in range(source.size):
            target[column] -= factor * source[column]
        above -= 1


@borrowing
def solve_band(band: Band, vector: Array) -> None:
    """Overwrite the right side with the solution. There is no pivoting, and the band is lost."""
    entries, origin = band.entries, band.origin
    for row in range(vector.size - 1, -1, -1):
        for column in range(row + 1, band.last[row] + 1):
            vector[row] -= entries[origin[row] + column] * vector[column]
        _eliminate(band, row, entries[origin[row] + row])
    for row in range(vector.size):
        for column in range(band.first[row], row):
            vector[row] -= entries[origin[row] + column] * vector[column]
        vector[row] /= entries[origin[row] + row]


@kernel
def stationary(chain: Band) -> Array:
    """The stationary distribution, by Grassmann, Taksar and Heyman's elimination.

    It only ever adds probabilities, so it stays accurate however slowly the chain mixes. The
    diagonal is not read, and the band is lost.
    """
    entries, origin, size = chain.entries, chain.origin, chain.origin.size
    for state in range(size - 1, 0, -1):
        leaving = 1e-100  # if there is no way down, the states below end up with next to nothing
        for lower in range(chain.first[state], state):
            leaving += entries[origin[state] + lower]
        _eliminate(chain, state, -leaving)
    mass, total = np.zeros(size), 0.0
    mass[0] = 1.0
    for state in range(size):
        total += mass[state]
        if total > 1e100 or state == size - 1:
            for other in range(chain.last[state] + 1):
                mass[other] /= total
            total = 1.0
        for higher in range(state + 1, chain.last[state] + 1):
            mass[higher] -= mass[state] * entries[origin[state] + higher]
    return mass
