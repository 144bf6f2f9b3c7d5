import numpy as np
import pytest
from scipy import optimize, stats

from crimemodels.core.jit import uncompiled
from crimemodels.numerics.contours import contours
from crimemodels.numerics.least_squares import Box, Precision, improve, linearise
from crimemodels.numerics.linear import solve_linear
from crimemodels.numerics.normal import normal_cdf
from crimemodels.numerics.roots import descend_to_root
from crimemodels.numerics.simplex import minimise


@pytest.mark.parametrize("size", [1, 2, 7, 30])
def test_linear_solve(size):
    generator = np.random.default_rng(size)
    matrix, right = generator.normal(size=(size, size)), generator.normal(size=size)
    matrix[0, 0] = 0.0 if size > 1 else 2.0  # forces a pivot
    np.testing.assert_allclose(solve_linear(matrix, right), np.linalg.solve(matrix, right), 1e-9)


def test_normal_cdf_in_both_tails():
    for score in (-12.0, -3.0, 0.0, 0.7, 6.0):
        assert normal_cdf(score) == pytest.approx(stats.norm.cdf(score), rel=1e-12)


@pytest.mark.parametrize(
    "gap", [lambda x: x - np.cos(x), lambda x: np.tanh(50 * (x - 0.3)), lambda x: x**9 - 1e-3]
)
def test_root(gap):
    root, _, evaluations = uncompiled(descend_to_root)(lambda x, _: gap(x), None, 0.0, 2.0, 1e-14)
    assert root == pytest.approx(optimize.brentq(gap, 0, 2, xtol=1e-14), abs=1e-10)
    assert evaluations < 100


def test_a_jump_is_not_passed_off_as_a_root():
    _, gap, _ = uncompiled(descend_to_root)(
        lambda x, _: np.sign(x - 0.3) or 1, None, 0.0, 1.0, 1e-9
    )
    assert abs(gap) == 1


def test_simplex():
    start = np.array([-1.2, 1.0])
    point, converged = uncompiled(minimise)(lambda x, _: optimize.rosen(x), None, start, 0.3, 1e-8)
    assert converged
    np.testing.assert_allclose(point, [1, 1], atol=1e-6)


@pytest.mark.parametrize("upper", [5.0, 0.6])
def test_least_squares_follows_a_narrow_valley_and_respects_bounds(upper):
    def residuals(x, _=None):
        return np.array([1000 * (x[1] - x[0] ** 2), 1 - x[0], 0.1 * x[1]])

    box = Box(np.full(2, -5.0), np.array([upper, 5.0]), np.ones(2), Precision(1e-6, 1e-14))
    point, damping = np.array([-1.2, 1.0]), 1.0
    expected = optimize.least_squares(residuals, point, bounds=box[:2], xtol=1e-14, max_nfev=9999)
    for _ in range(200):
        here = uncompiled(linearise)(residuals, None, point, box)
        point, _, damping, finished = uncompiled(improve)(residuals, None, here, damping, box)
        if finished:
            break
    assert finished
    np.testing.assert_allclose(point, expected.x, atol=1e-5)


def test_the_contour_of_a_cone_is_a_whole_circle():
    across, up = np.linspace(-2, 2, 41), np.linspace(-1.5, 3, 30)
    xs, ys = contours(across, up, np.hypot(across, up[:, None]).ravel(), np.array([1.05]))
    assert np.nanmax(np.abs(np.hypot(xs, ys) - 1.05)) < 0.01
    assert np.nansum(np.hypot(np.diff(xs), np.diff(ys))) == pytest.approx(2.1 * np.pi, rel=0.01)


@pytest.mark.parametrize("start", [0.5, 1.0, 2.0])
def test_one_sided_slopes_turn_back_at_a_bound_or_a_failure(start):
    def residuals(point, _):
        return np.full(1, np.nan) if 1 < point[0] < 1.5 else point**2

    box = Box(np.zeros(1), np.full(1, 2.0), np.ones(1), Precision(difference=0.01, central=False))
    slope = uncompiled(linearise)(residuals, None, np.full(1, start), box).slopes[0, 0]
    assert slope == pytest.approx(2 * start + (0.01 if start < 1 else -0.01))
