"""The fifth city shock, which is ours."""

import numpy as np
import pandas as pd
import pytest

import crimemodels
from crimemodels import ParameterError, police
from crimemodels.cli import main
from crimemodels.labs.running import final_view
from crimemodels.police.labs import LABS
from tests.police.test_own_cities import as_reported


def spread_of_log_crime(**changes):
    return np.log(police.solve(**changes).draws["crime_rate"]).std(ddof=0)


@pytest.fixture(scope="module")
def varied():
    """Made-up cities, not drawn from the model, whose crime varies as much as real cities' does."""
    crime, officers = np.random.default_rng(0).lognormal([8.3, 5.2], [0.48, 0.3], (150, 2)).T
    return pd.DataFrame({"population": 100_000, "crimes": 0.6 * crime, "officers": officers})


def test_it_spreads_crime_and_disturbs_no_other_draw():
    spreads = [spread_of_log_crime(crime_shock_sd=size) for size in (0, 1e-9, 0.1, 0.3)]
    assert spreads[1] == pytest.approx(spreads[0]) and spreads[0] < spreads[2] < spreads[3]
    moments = police.moments(crime_shock_sd=0.3).set_index("moment")["value"]
    assert moments["log_crime_sd"] == pytest.approx(spreads[3])


def test_it_moves_those_who_always_offend():
    """So much policing leaves nobody else, and no other shock moves this floor."""
    floor = police.solve_city(police_per_1000=500).crime_rate
    others = {"efficiency_shock": 2, "leisure_shock": 2, "productivity_shock": 2}
    assert police.solve_city(police_per_1000=500, **others).crime_rate == floor
    lower = police.solve_city(police_per_1000=500, crime_shock_sd=0.25, crime_shock=-2)
    assert lower.crime_rate < floor / 3


@pytest.mark.parametrize("seed", range(3))
def test_it_brings_varied_cities_within_reach(varied, seed):
    start, missed = police.Params(seed=seed), {}
    for shock in (False, True):
        fit = police.estimate(cities=varied, start=start, crime_shock=shock, starts=1)
        solution = police.solve(fit.params, cities=varied)
        missed[shock] = solution.diagnostics["unreached"] / len(varied)
        assert ("crime_shock_sd" in fit.table.index) == shock
        assert ("crime_shock=True" in repr(solution)) != shock
    assert missed[True] < 0.04 and missed[False] > 0.2


def test_it_is_recovered_from_cities_and_the_fit_can_be_repeated(tmp_path):
    truth = police.Params(crime_taste_constant=-1.6, arrest_weight=1.0, crime_shock_sd=0.35)
    fit = police.estimate(cities=as_reported(truth), crime_shock=True, starts=1)
    for name, row in fit.table.iterrows():
        assert abs(row["estimate"] - getattr(truth, name)) < 3 * row["standard_error"] < 1
    crimemodels.save(fit, tmp_path / "fit.json")
    again = crimemodels.load(tmp_path / "fit.json")
    assert again.params == fit.params
    assert crimemodels.bootstrap(again, 2).draws["crime_shock_sd"].between(0.2, 0.5).all()


def test_it_is_recovered_from_a_file_of_moments_by_the_command(tmp_path):
    crimemodels.write_csv(police.moments(crime_shock_sd=0.4).tail(1), tmp_path / "moments.csv")
    files = ["--moments", str(tmp_path / "moments.csv"), "--out", str(tmp_path / "fit.json")]
    assert main(["estimate", "police", "--free", "crime_shock_sd", "--starts", "1", *files]) == 0
    found = crimemodels.load(tmp_path / "fit.json").params.crime_shock_sd
    assert found == pytest.approx(0.4, rel=0.01)


def test_a_sweep_and_a_lab_take_it():
    crime = police.solve(crime_shock_sd=0.3).crime_rate
    swept = crimemodels.sweep(police, crime_shock_sd=[0, 0.3])["crime_rate"]
    assert swept[0] < swept[1] == crime
    view = final_view(LABS["nation"], "calibrated", {"crime_shock_sd": 0.3})
    assert view["crime_rate"][0] == pytest.approx(crime)


def test_a_fit_that_cannot_reveal_it_is_refused(varied):
    with pytest.raises(ParameterError, match="needs cities, or a target with the row log_crime_sd"):
        police.estimate(crime_shock=True)
    with pytest.raises(ParameterError, match="at least three cities"):
        police.estimate(cities=varied.head(2), crime_shock=True)
    with pytest.raises(ParameterError, match="crime_shock must be True or False"):
        police.estimate(cities=varied, crime_shock=0.2)
