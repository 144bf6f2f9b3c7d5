"""Each lab shows the numbers that the package's own calls give."""

import numpy as np
import pytest

from crimemodels import punishment
from crimemodels.labs.running import final_view
from crimemodels.punishment.labs import LABS
from tests.catalogue import near_preset


@pytest.mark.parametrize("name", ["policy", "solve", "decompose", "search"])
def test_outcomes(name):
    changes = near_preset(LABS[name], seed=1)
    view, solution = final_view(LABS[name], "printed", changes), punishment.solve(**changes)
    for outcome in view.keys() & solution.to_dict():
        assert view[outcome][0] == pytest.approx(getattr(solution, outcome))


def test_channels_are_measured_in_the_reader_s_economy():
    economy, reform = {"prison_consumption": 50.0, "congestion": 1e-5}, {"police_spending": 33.0}
    view = final_view(LABS["decompose"], "printed", economy | reform)
    split = punishment.decompose(punishment.solve(**economy), **reform)
    for channel, size in (split.channels | {"total": split.total}).items():
        assert view[channel][0] == pytest.approx(size)


def test_the_optimum_is_hidden_until_revealed():
    assert final_view(LABS["search"], "printed", {})["best_police"].size == 0
    view, best = final_view(LABS["search"], "printed", {}, action=1), punishment.optimum()
    assert view["best_police"][0] == pytest.approx(best.police_spending)
    on_contour = punishment.solve(
        police_spending=view["contour_x"][0], sentence_years=view["contour_y"][0]
    )
    assert on_contour.welfare_loss - best.welfare_loss == pytest.approx(0.5, abs=0.05)


def test_fit_ends_at_the_package_s_estimate():
    lab = LABS["estimate"]
    view = final_view(lab, "printed", {"opportunities": 17, "crime_cost": 1}, action=1)
    fit = punishment.estimate(punishment.data_moments(stage=1))
    expected = fit.table.loc[list(lab.actions[0].moves), "estimate"]
    np.testing.assert_allclose(view["moved"], expected, rtol=5e-3)
    assert view["misfit"][0] == pytest.approx(fit.j_statistic, rel=1e-4)
    assert (np.diff(view["misfits"]) <= 0).all()
