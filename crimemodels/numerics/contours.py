"""Contour lines by marching squares, so that a lab can hand them over as ordinary curves."""

import numpy as np

from crimemodels.core.jit import Array, kernel

CORNERS = ((0, 0), (0, 1), (1, 1), (1, 0), (0, 0))  # once around a square


@kernel
def contours(across: Array, up: Array, heights: Array, levels: Array) -> tuple[Array, Array]:
    """Short segments, each followed by NaN. ``heights`` runs row by row, a row for each ``up``."""
    most = 6 * levels.size * heights.size
    xs, ys, count = np.empty(most), np.empty(most), 0
    for level in levels:
        for row in range(heights.size // across.size - 1):
            for column in range(across.size - 1):
                for edge in range(4):
                    (row_a, column_a), (row_b, column_b) = CORNERS[edge], CORNERS[edge + 1]
                    start = heights[(row + row_a) * across.size + column + column_a]
                    end = heights[(row + row_b) * across.size + column + column_b]
                    if (start < level) == (end < level):
                        continue
                    share = (level - start) / (end - start)
                    xs[count] = across[column + column_a] * (1 - share)
                    xs[count] += across[column + column_b] * share
                    ys[count] = up[row + row_a] * (1 - share) + up[row + row_b] * share
                    count += 1
                    if count % 3 == 2:
                        xs[count] = ys[count] = np.nan
                        count += 1
    return xs[:count], ys[:count]
