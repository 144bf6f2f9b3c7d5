"""Linear systems. NumPy's solvers call LAPACK, which the browser does not have."""

import numpy as np

from crimemodels.core.jit import Array, kernel, summing


@kernel
def solve_linear(matrix: Array, right_side: Array) -> Array:
    """Gaussian elimination with partial pivoting. A singular matrix gives non-finite values."""
    size = right_side.size
    upper, solution = matrix.copy(), right_side.copy()
    for pivot in range(size):
        largest = pivot
        for row in range(pivot + 1, size):
            if abs(upper[row, pivot]) > abs(upper[largest, pivot]):
                largest = row
        for column in range(pivot, size):
            held = upper[pivot, column]
            upper[pivot, column] = upper[largest, column]
            upper[largest, column] = held
        solution[pivot], solution[largest] = solution[largest], solution[pivot]
        for row in range(pivot + 1, size):
            factor = upper[row, pivot] / upper[pivot, pivot]
            for column in range(pivot, size):
                upper[row, column] -= factor * upper[pivot, column]
            solution[row] -= factor * solution[pivot]
    for row in range(size - 1, -1, -1):
        for column in range(row + 1, size):
            solution[row] -= upper[row, column] * solution[column]
        solution[row] /= upper[row, row]
    return solution


@summing
def dot(left: Array, right: Array) -> float:
    """The inner product of two vectors."""
    total = 0.0
    for index in range(left.size):
        total += left[index] * right[index]
    return total


@summing
def triple_product(first: Array, second: Array, third: Array) -> float:
    """The sum of three vectors' products, element by element."""
    total = 0.0
    for index in range(first.size):
        total += first[index] * second[index] * third[index]
    return total


@kernel
def copy_into(target: Array, source: Array) -> None:
    """``target[:] = source``, without the shape checks that take numba seconds to compile."""
    for index in range(source.size):
        target[index] = source[index]


@kernel
def scaled(vector: Array, factor: float) -> Array:
    """``factor * vector``, likewise quick to compile."""
    result = np.empty(vector.size)
    for index in range(vector.size):
        result[index] = factor * vector[index]
    return result
