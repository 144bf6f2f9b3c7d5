"""Grids, and finding one's place on them."""

import math

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel

# An index that cannot be negative spares numba its test for counting from the end. In the
# innermost loops that test is half the work.
unsigned = np.uint64


@kernel
def stretched_grid(low: float, high: float, size: int, scale: float) -> Array:
    """Points whose spacing is proportional to ``scale`` plus their distance from the lowest."""
    grid, growth = np.empty(size), math.log1p((high - low) / scale) / (size - 1)
    for index in range(size):
        grid[index] = low + scale * math.expm1(growth * index)
    return grid


@borrowing
def locate(grid: Array, point: float, cell: int) -> tuple[int, float]:
    """The point's cell, found by walking from a guess, and how far across it the point lies.

    Off the grid the cell is the nearest, and the fraction is below zero or above one.
    """
    while cell > 0 and point < grid[cell]:
        cell -= 1
    while cell < grid.size - 2 and point >= grid[cell + 1]:
        cell += 1
    return cell, (point - grid[cell]) / (grid[cell + 1] - grid[cell])


@borrowing
def between(values: Array, cell: int, fraction: float) -> float:
    """Linear interpolation at a place that ``locate`` found."""
    low, high = values[unsigned(cell)], values[unsigned(cell + 1)]
    return low + fraction * (high - low)


@kernel
def interpolate(points: Array, grid: Array, values: Array) -> Array:
    """Linear interpolation, continued in a straight line beyond the grid."""
    found, cell = np.empty(points.size), 0
    for index, point in enumerate(points):
        cell, fraction = locate(grid, point, cell)
        found[index] = between(values, cell, fraction)
    return found


@borrowing
def mass_below(grid: Array, mass: Array, level: float) -> float:
    """The distribution function. Each point's mass is spread halfway to its neighbours."""
    total = 0.0
    for index in range(grid.size):
        low = 0.5 * (grid[index] + grid[max(index - 1, 0)])
        high = 0.5 * (grid[index] + grid[min(index + 1, grid.size - 1)])
        total += mass[index] * min(max((level - low) / (high - low), 0.0), 1.0)
    return total


@borrowing
def add_mass(mass: Array, position: float, amount: float) -> None:
    """Share an amount between two neighbouring points. ``position`` is a cell plus a fraction."""
    cell = max(min(int(position), mass.size - 2), 0)
    mass[unsigned(cell)] += amount * (cell + 1 - position)
    mass[unsigned(cell + 1)] += amount * (position - cell)


@kernel
def moved_mass(mass: Array, points: Array, factor: float, grid: Array) -> Array:
    """The distribution of ``factor * points`` on a grid, keeping its mean where it fits."""
    moved, cell = np.zeros(grid.size), 0
    for index, point in enumerate(points):
        cell, fraction = locate(grid, factor * point, cell)
        add_mass(moved, cell + min(max(fraction, 0.0), 1.0), mass[index])
    return moved
