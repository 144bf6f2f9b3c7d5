import numpy as np
import pytest
from scipy import optimize

from crimemodels import ParameterError, punishment


def test_check_point():
    best = punishment.optimum()
    assert best.police_spending == pytest.approx(19.784, rel=2e-3)
    assert 12 * best.sentence_years == pytest.approx(22.22, rel=2e-3)
    assert best.welfare_loss == pytest.approx(62.209, rel=1e-4)
    assert best.crimes == punishment.solve(best.params).crimes


@pytest.mark.parametrize("changes", [{"victim_harm": 20}, {"congestion": 2e-5}, {"loot": 7}])
def test_no_policy_that_scipy_finds_is_better(changes):
    def loss(policy):
        return punishment.solve(
            police_spending=policy[0], sentence_years=policy[1], **changes
        ).welfare_loss

    found = optimize.differential_evolution(loss, [(1, 80), (0.1, 8)], seed=0, tol=1e-5, popsize=8)
    assert punishment.optimum(**changes).welfare_loss == pytest.approx(found.fun, abs=2e-3)


def test_the_surface_is_lowest_beside_the_optimum():
    surface = punishment.loss_surface()
    assert surface.stack().idxmin() == (1.8, 20)
    assert (
        surface.loc[2.0, 30] == punishment.solve(police_spending=30, sentence_years=2).welfare_loss
    )
    with pytest.raises(ParameterError, match="police_spending"):
        punishment.loss_surface(police_spending=[-1, 5])


def test_least_crime_spends_the_budget_and_beats_its_neighbours():
    best = punishment.optimum(objective="least_crime", budget=30)
    assert best.security_spending == pytest.approx(30)
    for sentence in best.sentence_years * np.array([0.9, 1.1]):

        def economy(police, sentence=sentence):
            return punishment.solve(police_spending=police, sentence_years=sentence)

        police = optimize.brentq(lambda k: economy(k).security_spending - 30, 1, 30)
        assert economy(police).crimes > best.crimes


def test_schooling_is_budget_neutral_and_peaks_before_the_closest_targeting():
    table = punishment.optimum_by_targeting()
    total = table["schooling_spending"] + table["security_spending"]
    np.testing.assert_allclose(total, punishment.solve().security_spending)
    assert (table["welfare_gain_change"] > 0).all()
    assert table.loc[table["welfare_gain"].idxmax(), "schooling_targeting"] == 0.08


def test_a_corner_warns():
    with pytest.warns(UserWarning, match="corner"):
        assert (
            punishment.optimum(loot=0, prison_consumption=-500, victim_harm=0).police_spending
            < 0.01
        )


@pytest.mark.parametrize(
    "options", [{"objective": "wellfare"}, {"budget": 30}, {"objective": "schooling", "budget": -1}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(ParameterError):
        punishment.optimum(**options)


def test_the_confidence_region_matches_optima_at_drawn_parameters():
    fit = punishment.estimate()
    region = punishment.confidence_region(fit)
    names = [name for name in fit.covariance if name != "detection_probability"]
    # Two draws along each principal axis reproduce the covariance of anything linear.
    axes = 0.25 * np.linalg.cholesky(fit.covariance.loc[names, names]).T
    centre = fit.table.loc[names, "estimate"]

    def best(values):
        found = punishment.optimum(fit.params.replace(**values), grid_points=4000)
        return np.array([found.police_spending, found.sentence_years])

    moves = np.array([2 * (best(centre + axis) - best(centre - axis)) for axis in axes])
    np.testing.assert_allclose(region.standard_errors, np.linalg.norm(moves, axis=0), rtol=0.1)
    assert region.pvalue(*region.boundary(0.9).iloc[17]) == pytest.approx(0.1)
