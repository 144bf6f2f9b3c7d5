"""Nelder and Mead's search for a minimum, which needs no derivatives."""

from collections.abc import Callable
from typing import Any

import numpy as np

from crimemodels.core.jit import Array, inlined, kernel

MOST_STEPS = 1000


@kernel
def _rank(values: Array) -> tuple[int, int, float]:
    """The best vertex, the worst, and the value of the second worst."""
    best, worst = 0, 0
    for vertex in range(values.size):
        if values[vertex] < values[best]:
            best = vertex
        if values[vertex] >= values[worst]:
            worst = vertex
    second_worst = -np.inf
    for vertex in range(values.size):
        if vertex != worst:
            second_worst = max(second_worst, values[vertex])
    return best, worst, second_worst


@kernel
def _through_centre(vertices: Array, worst: int, reach: float) -> Array:
    """The point ``reach`` times as far beyond the others' centre as the worst is before it."""
    count, size = vertices.shape
    point = np.empty(size)
    for axis in range(size):
        centre = 0.0
        for vertex in range(count):
            if vertex != worst:
                centre += vertices[vertex, axis] / size
        point[axis] = centre + reach * (centre - vertices[worst, axis])
    return point


@kernel
def _move(vertex: Array, target: Array, share: float) -> None:
    for axis in range(vertex.size):
        vertex[axis] += share * (target[axis] - vertex[axis])


@kernel
def _width(vertices: Array) -> float:
    widest = 0.0
    for vertex in range(1, vertices.shape[0]):
        for axis in range(vertices.shape[1]):
            widest = max(widest, abs(vertices[vertex, axis] - vertices[0, axis]))
    return widest


@inlined
def minimise(
    loss: Callable[[Array, Any], float], context: Any, start: Array, step: float, tolerance: float
) -> tuple[Array, bool]:
    """A local minimum of ``loss(x, context)``, and whether the simplex shrank to ``tolerance``."""
    vertices, values = np.zeros((start.size + 1, start.size)), np.zeros(start.size + 1)
    for vertex in range(start.size + 1):
        _move(vertices[vertex], start, 1.0)
        if vertex > 0:
            vertices[vertex, vertex - 1] += step
        values[vertex] = loss(vertices[vertex], context)

    steps = 0
    while _width(vertices) > tolerance and steps < MOST_STEPS:
        steps += 1
        best, worst, second_worst = _rank(values)
        trial = _through_centre(vertices, worst, 1.0)
        trial_value = loss(trial, context)
        if trial_value < values[best] or trial_value >= second_worst:
            other = _through_centre(vertices, worst, 2.0 if trial_value < values[best] else -0.5)
            other_value = loss(other, context)
            if other_value < trial_value:
                trial, trial_value = other, other_value
        if trial_value < values[worst]:
            _move(vertices[worst], trial, 1.0)
            values[worst] = trial_value
        else:
            for vertex in range(start.size + 1):
                _move(vertices[vertex], vertices[best], 0.5)
                values[vertex] = loss(vertices[vertex], context)
    return vertices[_rank(values)[0]], steps < MOST_STEPS
