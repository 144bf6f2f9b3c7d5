"""Sorting. numba's own takes several seconds to compile."""

import numpy as np
from numpy.typing import NDArray

from crimemodels.core.jit import Array, kernel


@kernel
def ascending(values: Array) -> NDArray[np.int64]:
    """The indices that put the values in order, keeping ties as they were: a merge sort."""
    size = values.size
    order, merged = np.arange(size), np.empty(size, np.int64)
    width = 1
    while width < size:
        for start in range(0, size, 2 * width):
            middle, end = min(start + width, size), min(start + 2 * width, size)
            left, right = start, middle
            for place in range(start, end):
                if right == end or (left < middle and values[order[left]] <= values[order[right]]):
                    merged[place] = order[left]
                    left += 1
                else:
                    merged[place] = order[right]
                    right += 1
        order, merged, width = merged, order, 2 * width
    return order
