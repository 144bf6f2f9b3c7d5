"""Moments whose errors are linked: standard errors, redraws, the J test and refusals."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import crimemodels
from crimemodels import ParameterError, punishment
from crimemodels.estimation.inference import weighted_j_pvalue
from crimemodels.estimation.redrawing import Noise, redrawn
from crimemodels.estimation.targets import read_target
from tests.catalogue import MODELS
from tests.estimation.test_method_of_moments import DESIGN, ERRORS, NAMES, estimate, table

LINKED = np.outer(ERRORS, ERRORS) * (-0.7) ** np.abs(np.subtract.outer(range(4), range(4)))
COVARIANCE = pd.DataFrame(LINKED, NAMES, NAMES)


@pytest.fixture(scope="module")
def fit():
    data = punishment.data_moments(stage=1)
    return punishment.estimate(data, covariance=punishment.share_covariance(data), starts=1)


def test_the_sandwich_and_the_j_test_against_simulated_least_squares():
    found = estimate(table(), covariance=COVARIANCE.iloc[::-1, ::-1])  # matched by name
    noise = np.random.default_rng(0).multivariate_normal(np.zeros(4), LINKED, 200_000)
    misses, statistics, *_ = np.linalg.lstsq(DESIGN / ERRORS[:, None], (noise / ERRORS).T)
    np.testing.assert_allclose(found.covariance, np.cov(misses), rtol=0.02)
    assert found.j_pvalue == pytest.approx(np.mean(statistics > found.j_statistic), abs=0.003)
    plain = estimate(table())
    assert found.table["estimate"].equals(plain.table["estimate"])
    assert abs(found.j_pvalue - plain.j_pvalue) > 0.03


@pytest.mark.parametrize("degrees", [1, 2, 14, 60])
@pytest.mark.parametrize("statistic", [1e-4, 0.5, 14.0, 96.0])
def test_equal_weights_give_the_chi_squared_law(degrees, statistic):
    expected = stats.chi2.sf(statistic / 3, degrees)
    assert weighted_j_pvalue(statistic, np.full(degrees, 3.0)) == pytest.approx(expected, abs=1e-6)


def test_a_covariance_supplies_blank_standard_errors():
    found = estimate(table(standard_error=np.nan), covariance=LINKED)
    np.testing.assert_allclose(found.covariance, estimate(table(), covariance=LINKED).covariance)


def changed(row, column, value):
    matrix = COVARIANCE.copy()
    matrix.iloc[row, column] = value
    return matrix


@pytest.mark.parametrize(
    ("covariance", "message"),
    [
        (COVARIANCE.iloc[:3], r"square, but its shape is \(3, 4\)"),
        (ERRORS, "must be square"),
        ("wide", "table of numbers"),
        (LINKED[:3, :3], "3 rows, but the target has 4"),
        (COVARIANCE.rename(index={"m3": "other"}), "rows name moments .* lacks: 'other'"),
        (COVARIANCE.iloc[:3, :3], "leave out the target's moments: 'm3'"),
        (changed(0, 1, 0.0), "symmetric, but for 'm0' and 'm1'"),
        (changed(2, 2, -1.0), "semi-definite.* 'm2' is -1"),
        (changed(1, 1, 1e-3), "semi-definite.* negative variance"),
        (changed(3, 0, np.nan), "'m3' and 'm0' must be a finite number"),
    ],
)
def test_a_bad_covariance_is_refused_with_the_cause(covariance, message):
    with pytest.raises(ParameterError, match=message):
        read_target(table(), NAMES, covariance=covariance)


def test_a_fault_among_tiny_moments_is_not_taken_for_rounding():
    scale = np.outer(*2 * [[1e-8, 1e-8, 1e4, 1e4]])
    with pytest.raises(ParameterError, match="semi-definite"):
        read_target(table(), NAMES, covariance=scale * changed(1, 1, 1e-3))


@pytest.mark.parametrize("model", MODELS, ids=crimemodels.MODELS)
def test_every_model_checks_a_covariance_before_it_searches(model):
    with pytest.raises(ParameterError, match="covariance has 1 rows"):
        model.estimate(covariance=[[1.0]])


def test_linked_shares_widen_two_errors_and_move_no_estimate(fit):
    plain = punishment.estimate(punishment.data_moments(stage=1), starts=1)
    assert fit.params == plain.params and fit.j_pvalue < 1e-3
    growth = fit.table["standard_error"] / plain.table["standard_error"]
    np.testing.assert_allclose(growth[["crime_cost_growth", "opportunities"]], [1.33, 1.21], 0.01)


def test_redraws_have_the_covariance_of_rescaled_shares(fit):
    data, plain = punishment.data_moments(stage=1), punishment.estimate(fit._call["target"])
    noise = Noise(data["value"].to_numpy(), 0)
    expected = punishment.share_covariance(data).to_numpy()
    scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    for source in (fit, plain):  # by the matrix, and by rescaling independent draws
        draws = np.array([redrawn(source, noise, draw)["value"] for draw in range(1000)])
        np.testing.assert_allclose(draws[:, :15].sum(axis=1), 1, atol=1e-5)
        np.testing.assert_allclose(np.cov(draws.T) / scale, expected / scale, atol=0.15)


def test_intervals_cover_the_truth_when_the_shares_add_up(fit):
    assert 0.94 <= crimemodels.monte_carlo(fit, 400).table["coverage"].mean() <= 0.96


def test_the_profile_allows_for_the_covariance(fit):
    profile, usual = crimemodels.profile(fit, "opportunities"), fit.table.loc["opportunities"]
    assert profile.high - profile.low == pytest.approx(usual.high - usual.low, rel=0.15)


def test_both_stages_keep_their_covariance_through_a_file(tmp_path):
    data = punishment.data_moments()
    independent = np.diag(data["standard_error"] ** 2)
    plain, same = punishment.estimate(data), punishment.estimate(data, covariance=independent)
    np.testing.assert_allclose(same.table["standard_error"], plain.table["standard_error"], 1e-3)

    linked = punishment.estimate(data, covariance=punishment.share_covariance())
    crimemodels.save(linked, tmp_path / "fit.json")
    opened = crimemodels.load(tmp_path / "fit.json")
    assert opened.j_pvalue == linked.j_pvalue and repr(opened) == repr(linked)
    assert crimemodels.bootstrap(opened, 2).draws.equals(crimemodels.bootstrap(linked, 2).draws)


def test_several_years_give_their_sample_covariance():
    data = punishment.data_moments(stage=1)
    shares = np.random.default_rng(0).dirichlet(3000 * data["value"][:15], 5)
    years = [data[:15].assign(value=year) for year in shares]
    found = punishment.share_covariance(data, years=years).to_numpy()
    np.testing.assert_allclose(found[:15, :15], np.cov(shares.T))
    np.testing.assert_allclose(found[15:, 15:], np.diag(data["standard_error"][15:] ** 2))
    for arguments, message in [
        ({"years": years[:2]}, "three or more"),
        ({"target": data[1:]}, "lacks arrest_share_18"),
    ]:
        with pytest.raises(ParameterError, match=message):
            punishment.share_covariance(**arguments)
