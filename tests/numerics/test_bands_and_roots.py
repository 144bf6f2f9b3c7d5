import numpy as np
import pytest
from scipy import interpolate as splines
from scipy import linalg, optimize

from crimemodels.numerics.bands import empty_band, solve_band, stationary
from crimemodels.numerics.broyden import is_solved, start_search
from crimemodels.numerics.grids import interpolate, stretched_grid


def ragged(seed, size=40):
    """A random matrix whose rows reach different distances, dense and as a band."""
    generator, rows = np.random.default_rng(seed), np.arange(size)
    first = np.maximum(rows - generator.integers(1, 9, size), 0)
    last = np.minimum(rows + generator.integers(1, 4, size), size - 1)
    dense = generator.random((size, size)) * (first[:, None] <= rows) * (rows <= last[:, None])
    return dense / dense.sum(axis=1, keepdims=True), empty_band(first, last)


def filled(band, dense):
    for row, column in zip(*dense.nonzero(), strict=True):
        band.entries[band.origin[row] + column] = dense[row, column]
    return band


@pytest.mark.parametrize("seed", range(4))
def test_banded_systems_and_chains(seed):
    chain, band = ragged(seed)
    matrix, vector = np.eye(40) - 0.95 * chain, np.arange(40.0)
    expected = linalg.solve(matrix, vector)
    solve_band(filled(band, matrix), vector)
    np.testing.assert_allclose(vector, expected)

    mass = stationary(filled(ragged(seed)[1], chain))
    np.testing.assert_allclose(mass @ chain, mass, rtol=1e-12)
    assert mass.sum() == pytest.approx(1)


def test_a_chain_that_only_climbs_ends_at_the_top():
    rows = np.arange(9)
    band = filled(empty_band(rows.copy(), np.minimum(rows + 1, 8)), np.eye(9, k=1))
    np.testing.assert_allclose(stationary(band), np.eye(9)[-1], atol=1e-90)


def test_broyden_backs_away_from_where_the_equations_fail():
    def equations(point):
        first = np.log(point[0]) + point[1] if point[0] > 0 else np.nan
        return np.array([first + 2, point[1] ** 3 + point[1] - point[0]])

    search = start_search(np.array([1.0, 0.0]), np.eye(2), 3.0)
    assert any(is_solved(search, equations(search.point), 1e-10) for _ in range(60))
    np.testing.assert_allclose(search.point, optimize.fsolve(equations, [0.1, 0.1]), rtol=1e-7)


def test_interpolation_extends_in_a_straight_line():
    grid, points = stretched_grid(-1.0, 9.0, 12, 0.5), np.array([10, -2, 0.3, 9, -1.0])
    line = splines.make_interp_spline(grid, np.sin(grid), k=1)
    np.testing.assert_allclose(interpolate(points, grid, np.sin(grid)), line(points))
    assert (grid[0], grid[-1]) == pytest.approx((-1, 9))
