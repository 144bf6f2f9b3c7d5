"""The estimator, on problems whose answers are known in closed form."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from crimemodels import ConvergenceError, ParameterError
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.problem import Problem, free_parameters
from crimemodels.estimation.search import fit
from crimemodels.estimation.targets import read_target
from crimemodels.numerics.least_squares import Precision

NAMES = ["m0", "m1", "m2", "m3"]
DESIGN = np.array([[1.0, 0.0], [1.0, 1.0], [1.0, 2.0], [1.0, 4.0]])
DATA, ERRORS = np.array([1.1, 2.9, 5.3, 8.8]), np.array([0.1, 0.2, 0.1, 0.4])
DECLARED = dict.fromkeys("ab", Parameter(1.0, "", "", "", "", "[-10, 10]"))


def table(**columns):
    return pd.DataFrame({"moment": NAMES, "value": DATA, "standard_error": ERRORS} | columns)


def estimate(
    target, model=lambda a, b: DESIGN @ [a, b], bounds=None, starts=3, start=1.0, covariance=None
):
    problem = Problem(
        read_target(target, NAMES, covariance=covariance),
        free_parameters(["a", "b"], DECLARED, {"a": start, "b": 1.0}, bounds),
        predict=lambda values: dict(zip(NAMES, model(**values), strict=True)),
        params_at=dict,
        precision=Precision(tolerance=1e-13),
    )
    return fit(problem, starts, seed=0)


@pytest.mark.parametrize("weights", [None, np.array([100.0, 400.0, 100.0, 900.0])])
def test_estimates_and_sandwich_equal_weighted_least_squares(weights):
    found = estimate(table() if weights is None else table(weight=weights))
    weighted = DESIGN.T * (ERRORS**-2 if weights is None else weights)
    bread = np.linalg.solve(weighted @ DESIGN, weighted)
    np.testing.assert_allclose(found.table["estimate"], bread @ DATA, rtol=1e-6)
    np.testing.assert_allclose(found.covariance, bread * ERRORS**2 @ bread.T, rtol=1e-6)
    np.testing.assert_allclose(found.sensitivity.T, bread * ERRORS, rtol=1e-6)

    least = np.linalg.lstsq(DESIGN / ERRORS[:, None], DATA / ERRORS)[1][0]
    assert found.j_statistic == pytest.approx(least)
    assert found.j_pvalue == pytest.approx(stats.chi2.sf(least, 2))
    assert found.converged


def test_a_blank_standard_error_makes_it_a_calibration():
    found = estimate(table(standard_error=[0.1, None, 0.1, 0.4]))
    expected = np.linalg.lstsq(DESIGN / DATA[:, None], np.ones(4))[0]
    np.testing.assert_allclose(found.table["estimate"], expected, rtol=1e-6)
    assert found.j_statistic is None and found.j_pvalue is None and found.covariance is None
    assert found.table[["standard_error", "low", "high"]].isna().all(axis=None)
    assert found.sensitivity.notna().all(axis=None)


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ({"model": lambda a, b: DATA * (a + b)}, "Flat direction: .* a and b"),
        ({"model": lambda a, b: DATA * a}, "Flat direction: .* in b,"),
        ({"bounds": {"b": (0, 1.5)}}, "b ended on a bound"),
        (
            {"model": lambda a, b: DESIGN @ [a * a, b], "start": 0.01, "starts": 8},
            "starts disagree",
        ),
    ],
)
def test_trouble_is_not_reported_as_success(options, warning):
    found = estimate(table(), **options)
    assert not found.converged
    assert pd.Series(found.warnings).str.contains(warning).any()


def test_the_search_steps_back_from_where_the_model_fails():
    def fragile(a, b):
        if b > 2.2:
            raise ConvergenceError("no equilibrium")
        return DESIGN @ [a, np.sinh(b - 1) + 1]

    assert estimate(table(), fragile).objective == pytest.approx(estimate(table()).objective)


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ({"m0": 1}, "must be a moments table"),
        (table().drop(columns="value"), "column called 'value'"),
        (table().iloc[:0], "no rows"),
        (table().iloc[:1], "2 free parameters cannot be found from 1"),
        (table(moment=["m0", "m1", "m2", "m33"]), "Did you mean 'm3'"),
        (table(moment=["m0", "m1", "m2", "m2"]), "more than once"),
        (table(value=[1, 2, np.nan, 4]), "value of 'm2'"),
        (table(value=[1, "2", 3, 4]), "value of 'm1'"),
        (table(standard_error=[1, 0, 1, 1]), "standard_error of 'm1' must be a positive"),
    ],
)
def test_a_bad_target_is_refused(target, message):
    with pytest.raises(ParameterError, match=message):
        estimate(target)


@pytest.mark.parametrize("bounds", [{"a": (2, 1)}, {"a": (0, 99)}, {"c": (0, 1)}, {"a": 3}, [0, 1]])
def test_bad_bounds_are_refused(bounds):
    with pytest.raises(ParameterError):
        estimate(table(), bounds=bounds)
