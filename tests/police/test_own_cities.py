import numpy as np
import pandas as pd
import pytest

import crimemodels
from crimemodels import ParameterError, police
from crimemodels.police.demographics import SHARE_NAMES


def as_reported(params):
    """The synthetic nation as a reader's file, in which everybody is of working age."""
    seen = police.solve(params, seed=3).cities.head(80)
    people = (1000 * seen["population"]).round()
    counts = {
        "crimes": seen["crime_rate"] * people,
        "officers": seen["police_per_1000"] * people / 1000,
    }
    return seen[list(SHARE_NAMES)].assign(population=people, share_18_64=0.974, **counts)


@pytest.fixture(scope="module")
def table():
    return police.read_cities(as_reported(police.Params()))


def test_the_mapping_counts_robbery_and_divides_by_working_age():
    offences = {"robbery": 100, "burglary": 600, "larceny": [3000, None], "vehicle_theft": 300}
    given = pd.DataFrame(
        {"population": 100_000, "officers": 250, "share_18_64": 0.6, "share_18_24": 0.14} | offences
    )
    solution = police.solve(cities=given)
    first = solution.cities.iloc[0]
    assert first["reported_crime_rate"] == pytest.approx(4000 / 62_600)
    assert first["reported_police_per_1000"] == pytest.approx(250 / 62.6)
    assert first["young_share"] == pytest.approx(0.186 / 0.626)
    assert "minority_share" in first["national_values"] and "young" not in first["national_values"]
    assert np.isnan(solution.cities["reported_crime_rate"][1]) and "National values" in repr(
        solution
    )


def test_population_alone_gives_the_mean_city():
    alone = police.solve(cities=pd.DataFrame({"population": [5000]}))
    assert alone.crime_rate == pytest.approx(police.solve().crime_rate, rel=0.1)


def test_weighted_draws_follow_what_each_city_reports(table):
    cities = police.solve(cities=table).cities
    assert cities["reached"].mean() > 0.95
    assert cities["police_per_1000"].corr(cities["reported_police_per_1000"]) > 0.95
    assert cities["crime_rate"].corr(cities["reported_crime_rate"]) > 0.85
    backwards = police.solve(cities=table[::-1]).cities[::-1]
    np.testing.assert_array_equal(backwards["crime_rate"], cities["crime_rate"])


def test_a_city_out_of_reach_is_flagged(table):
    solution = police.solve(cities=table.head(3).assign(crimes=[0, 1e9, table["crimes"][2]]))
    assert solution.cities["reached"].tolist() == [False, False, True]
    assert "cannot reach 2 of these 3" in repr(solution)


def test_policy_acts_on_the_same_draws_in_every_call(table):
    base, more = (police.solve(cities=table, police_multiplier=at) for at in (1, 1.2))
    assert more.police_per_1000 == pytest.approx(1.2 * base.police_per_1000)
    assert police.decompose(base, police_multiplier=1.2).after == pytest.approx(more.crime_rate)
    shared = police.allocate(cities=table)
    np.testing.assert_allclose(shared.cities["crime_rate"], base.cities["crime_rate"])
    assert shared.table["change"].idxmin() == "exact" and (shared.table["spent"] < 1 + 1e-9).all()


def test_the_constants_are_recovered_from_the_cities_and_the_fit_can_be_repeated(tmp_path):
    truth = police.Params(crime_taste_constant=-1.6, arrest_weight=1.0)
    fit = police.estimate(cities=as_reported(truth), starts=1)
    for name, row in fit.table.iterrows():
        assert abs(row["estimate"] - getattr(truth, name)) < 3 * row["standard_error"]
    crimemodels.save(fit, tmp_path / "fit.json")
    draws = [
        crimemodels.bootstrap(it, 2).draws for it in (fit, crimemodels.load(tmp_path / "fit.json"))
    ]
    pd.testing.assert_frame_equal(*draws)
    with pytest.raises(ParameterError, match="nothing to fit"):
        police.estimate(cities=pd.DataFrame({"population": [5000]}))


def test_the_budget_is_spent_even_when_all_cities_look_alike():
    shared = police.allocate(cities=pd.DataFrame({"population": [100_000] * 40}))
    assert (shared.table["spent"] > 0.9).all()
