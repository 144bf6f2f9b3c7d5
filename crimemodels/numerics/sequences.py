"""Steps between the numbers of a vector, and mixtures of two vectors."""

import numpy as np

from crimemodels.core.jit import Array, kernel


@kernel
def differences(levels: Array) -> Array:
    steps = np.empty(levels.size - 1)
    for step in range(steps.size):
        steps[step] = levels[step + 1] - levels[step]
    return steps


@kernel
def halfway(first: Array, second: Array) -> Array:
    middle = np.empty(first.size)
    for index in range(middle.size):
        middle[index] = 0.5 * (first[index] + second[index])
    return middle
