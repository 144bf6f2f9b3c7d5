"""Anderson's acceleration of a fixed-point iteration. The caller runs the iteration:

history = new_history(point.size)
while not is_fixed(history, point, improved(point), scale, tolerance): ...
"""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import copy_into, dot, solve_linear

DEPTH = 6


class History(NamedTuple):
    """The last few results, and how far each was from its own starting point."""

    results: Array
    changes: Array
    products: Array  # of every pair of changes
    rounds: Array


@kernel
def new_history(size: int) -> History:
    shape = (DEPTH, size)
    return History(np.empty(shape), np.empty(shape), np.zeros((DEPTH, DEPTH)), np.zeros(1))


@kernel
def is_fixed(history: History, point: Array, result: Array, scale: Array, tolerance: float) -> bool:
    """Whether ``result`` is within the tolerance of ``point``, in units of ``scale``.

    If not, ``point`` moves to the mix of recent results whose changes come nearest to cancelling.
    """
    slot, worst = int(history.rounds[0]) % DEPTH, 0.0
    change = history.changes[slot]
    for index in range(point.size):
        change[index] = (result[index] - point[index]) / scale[index]
        worst = max(worst, abs(change[index]))
    copy_into(history.results[slot], result)
    history.rounds[0] += 1
    size = min(int(history.rounds[0]), DEPTH)
    for other in range(size):
        product = dot(change, history.changes[other])
        history.products[slot, other] = history.products[other, slot] = product
    if worst <= tolerance and np.isfinite(history.products[slot, slot]):
        copy_into(point, result)
        return True
    products = history.products[:size, :size].copy()
    for other in range(size):
        products[other, other] *= 1 + 1e-9  # the changes are nearly parallel
    weights = solve_linear(products, np.ones(size))
    point.fill(0.0)
    for other in range(size):
        weight, earlier = weights[other] / weights.sum(), history.results[other]
        for index in range(point.size):
            point[index] += weight * earlier[index]
    return False
