import numpy as np
import pytest

from crimemodels import police
from crimemodels.labs.running import final_view
from crimemodels.police.fitting import IDENTIFIED
from crimemodels.police.labs import LABS


@pytest.mark.parametrize("factor", [0.8, 1.2])
def test_known_parameters_are_recovered_from_a_distant_start(factor):
    truth = police.Params(crime_taste_constant=-1.25, arrest_constant=24.0, arrest_weight=2.3)
    values = np.array([getattr(truth, name) for name in IDENTIFIED])
    start = police.Params(**dict(zip(IDENTIFIED, factor * values, strict=True)))
    fit = police.estimate(police.moments(truth).head(5), start=start)
    np.testing.assert_allclose(fit.table["estimate"], values, rtol=0.01)


def test_the_five_means_are_fitted():
    fit = police.estimate()
    assert fit.converged and (fit.table["standard_error"] > 0).all()
    np.testing.assert_allclose(fit.moments["model"], fit.moments["data"], rtol=0.003)
    lab = final_view(LABS["estimate"], "calibrated", {"arrest_constant": 30}, action=1)
    np.testing.assert_allclose(lab["moved"], fit.table["estimate"], rtol=0.02)


def test_the_selection_rule_is_not_identified():
    free = ["slope_below_median", "slope_above_median"]
    assert "Flat direction" in police.estimate(free=free, starts=1).warnings[0]


def test_the_nation_lab_s_slopes():
    view = final_view(LABS["nation"], "calibrated", {"cost_sd": 0.1})
    base, more = police.solve(cost_sd=0.1), police.solve(cost_sd=0.1, police_multiplier=1.2)
    naive = np.polyfit(base.draws["police_per_1000"], base.draws["crime_rate"], 1)[0]
    causal = (more.crime_rate - base.crime_rate) / (more.police_per_1000 - base.police_per_1000)
    assert (view["naive_slope"][0], view["causal_slope"][0]) == pytest.approx((naive, causal))
    assert causal < 0 < naive
