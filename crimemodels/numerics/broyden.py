"""Broyden's method for a few equations. The caller evaluates them, so it can keep its own state:

search = start_search(point, slopes, longest)
while not is_solved(search, equations(search.point), tolerance): ...
"""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import copy_into, dot, solve_linear


class Search(NamedTuple):
    """Where to look next, and what has been learnt."""

    point: Array
    slopes: Array  # the Jacobian so far, by equation and unknown
    anchor: Array  # the last accepted point
    anchor_errors: Array  # NaN before the first
    longest: float  # no unknown moves further than this in one step


@kernel
def start_search(point: Array, slopes: Array, longest: float) -> Search:
    return Search(point.copy(), slopes.copy(), point.copy(), np.full(point.size, np.nan), longest)


@kernel
def _learn(search: Search, errors: Array) -> None:
    """The least change to the slopes that explains the last step."""
    step = search.point.copy()
    for index in range(step.size):
        step[index] -= search.anchor[index]
    length = dot(step, step)
    if length > 0:
        for row in range(step.size):
            surprise = errors[row] - search.anchor_errors[row] - dot(search.slopes[row], step)
            for column in range(step.size):
                search.slopes[row, column] += surprise * step[column] / length


@kernel
def is_solved(search: Search, errors: Array, tolerance: float) -> bool:
    """Whether these errors, at the search's point, are small enough. If not, the point moves."""
    size, previous = dot(errors, errors), dot(search.anchor_errors, search.anchor_errors)
    if size <= tolerance**2:
        return True
    if np.isfinite(size) and np.isfinite(previous):
        _learn(search, errors)
    if not np.isfinite(size) or size > 4 * previous:
        for index in range(errors.size):
            search.point[index] = 0.5 * (search.point[index] + search.anchor[index])
        return False
    copy_into(search.anchor, search.point)
    copy_into(search.anchor_errors, errors)
    step, widest = solve_linear(search.slopes, errors), search.longest
    for move in step:
        widest = max(widest, abs(move))
    for index in range(step.size):
        search.point[index] -= step[index] * search.longest / widest
    return False
