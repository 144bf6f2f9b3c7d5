"""Linear systems for something that drifts along a grid, and goes on doing so with some chance.

Point k moves to ``cells[k]`` or the next point, by a lottery, and a higher point never moves to a
lower place. So the system is triangular, apart from pairs of neighbours that move towards each
other, and is solved exactly in time proportional to the grid.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crimemodels.core.jit import Array, borrowing


class Moves(NamedTuple):
    """Where each point goes: a cell of the grid, and the fraction of the way across it."""

    cells: NDArray[np.uint32]
    fractions: Array


@borrowing
def _is_pair(cells: NDArray[np.uint32], low: int) -> bool:
    """Whether this point and the next both move into the cell between them."""
    return low >= 0 and cells[low] == low and cells[low + 1] == low


@borrowing
def look_ahead(moves: Moves, weights: Array, values: Array) -> None:
    """Replace ``values`` by x, where x[k] = values[k] + weights[k] × x[where k moves]."""
    cells, fractions, size = moves.cells, moves.fractions, values.size
    for low in range(size - 1):
        if _is_pair(cells, low):
            up, down = weights[low] * fractions[low], weights[low + 1] * (1 - fractions[low + 1])
            own, other = 1 - weights[low] + up, 1 - weights[low + 1] + down
            values[low] = (other * values[low] + up * values[low + 1]) / (own * other - up * down)
            values[low + 1] = (values[low + 1] + down * values[low]) / other
    for node in range(size - 2, -1, -1):  # those that rise, after the places that they rise to
        cell, upper = cells[node], weights[node] * fractions[node]
        if cell > node:
            values[node] += (weights[node] - upper) * values[cell] + upper * values[cell + 1]
        elif cell == node and not _is_pair(cells, node):
            values[node] = (values[node] + upper * values[cell + 1]) / (1 - weights[node] + upper)
    for node in range(1, size):
        cell, upper = cells[node], weights[node] * fractions[node]
        if cell + 1 < node:
            values[node] += (weights[node] - upper) * values[cell] + upper * values[cell + 1]
        elif cell + 1 == node and not _is_pair(cells, node - 1):
            values[node] = (values[node] + (weights[node] - upper) * values[cell]) / (1 - upper)


@borrowing
def accumulate(moves: Moves, staying: float, mass: Array) -> None:
    """Replace an inflow by the stock that it builds up, if this share stays on after each move."""
    cells, fractions, size = moves.cells, moves.fractions, mass.size
    for node in range(size - 1):
        cell, upper = cells[node], staying * fractions[node]
        if cell > node:
            mass[cell] += (staying - upper) * mass[node]
            mass[cell + 1] += upper * mass[node]
        elif cell == node and not _is_pair(cells, node):
            mass[node] /= 1 - staying + upper
            mass[cell + 1] += upper * mass[node]
    for node in range(size - 1, 0, -1):
        cell, upper = cells[node], staying * fractions[node]
        if cell + 1 < node:
            mass[cell] += (staying - upper) * mass[node]
            mass[cell + 1] += upper * mass[node]
        elif cell + 1 == node and not _is_pair(cells, node - 1):
            mass[node] /= 1 - upper
            mass[cell] += (staying - upper) * mass[node]
    for low in range(size - 1):
        if _is_pair(cells, low):
            up, down = staying * fractions[low], staying * (1 - fractions[low + 1])
            own, other = 1 - staying + up, 1 - staying + down
            mass[low] = (other * mass[low] + down * mass[low + 1]) / (own * other - up * down)
            mass[low + 1] = (mass[low + 1] + up * mass[low]) / other


@borrowing
def add_moved(moves: Moves, share: float, mass: Array, total: Array) -> None:
    """Add a share of the mass to ``total``, at the places that it moves to."""
    for node in range(mass.size):
        cell, amount = moves.cells[node], share * mass[node]
        upper = amount * moves.fractions[node]
        total[cell] += amount - upper
        total[cell + 1] += upper


@borrowing
def at_move(moves: Moves, values: Array, node: int) -> float:
    """The values, interpolated at the place that this point moves to."""
    cell = moves.cells[node]
    return values[cell] + moves.fractions[node] * (values[cell + 1] - values[cell])
