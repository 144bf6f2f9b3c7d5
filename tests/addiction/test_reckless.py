"""The teaching preset: an independent computation's check points, and economic sense."""

import functools

import numpy as np
import pytest

import crimemodels
from crimemodels import ParameterError, addiction

RECKLESS = addiction.preset("reckless")
EXTENSIONS = [name for name, item in addiction.Params.declared.items() if item.extension]


@functools.cache
def solved(**changes):
    return addiction.solve(RECKLESS, **changes)


def elasticity(step=0.1, **changes):
    risk = (1 + step) * RECKLESS.theft_arrest_probability
    after = solved(theft_arrest_probability=risk, **changes)
    return (after.crime_rate / solved(**changes).crime_rate - 1) / step


def thefts_by_age(solution):
    return solution._ages["thefts"] / solution.crime_rate


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (0.04303, 0.18600, 0.03457)),
        ({"theft_arrest_probability": 0.05412}, (0.04101, 0.18572, 0.03451)),
        ({"legal_price": 0.1532}, (0.04038, 0.1532, 0.03608)),
    ],
    ids=str,
)
def test_check_points(changes, expected):
    found = solved(**changes)
    assert (found.crime_rate, found.street_price, found.prevalence) == pytest.approx(
        expected, rel=0.01
    )


def test_experiment_check_points():
    table = addiction.experiments(RECKLESS)
    assert list(table["crime_change"]) == pytest.approx([-0.097, -0.273, -0.043, -0.062], rel=0.03)
    assert not table["collapsed"].any()


@pytest.mark.parametrize("step", [-0.2, -0.1, -0.01, 0.01, 0.1, 0.15])
def test_theft_responds_to_arrests_as_the_evidence_says(step):
    assert -1 < elasticity(step) < -0.1


def test_drugs_cause_theft():
    assert solved(drugs_exist=False).crime_rate < 0.9 * solved().crime_rate
    users = solved().offenders.loc["users"]
    assert users["men"] < 0.05 and 0.15 < users["thefts"] < 0.5


def test_theft_belongs_to_the_young_and_there_is_no_last_spree():
    shares = thefts_by_age(solved())
    assert shares[55 - 16 :].sum() < 0.1 and 0.4 < shares[: 25 - 16].sum() < 0.6
    assert (np.diff(solved().ages["thefts"]) < 0).all()


def test_demand_slopes_down_and_users_steal_more_when_drugs_are_dear():
    cheap, dear = (solved(legal_price=price) for price in (0.1532, 0.2))
    quantities = [it._ages["use"].sum() for it in (cheap, dear)]
    assert -1 < np.log(quantities[1] / quantities[0]) / np.log(0.2 / 0.1532) < -0.2
    assert dear.prevalence < cheap.prevalence and dear.crime_rate > cheap.crime_rate


def test_arresting_sellers_raises_the_price_and_lowers_use():
    strict = solved(sale_arrest_probability=0.06)
    assert strict.street_price > solved().street_price > RECKLESS.wholesale_price
    assert strict.prevalence < solved().prevalence


@pytest.mark.parametrize(
    "change", [{"wage_scale": 0.1}, {"replacement_rate": 0.7}, {"shame": 80.0}], ids=str
)
def test_men_with_more_to_lose_steal_less(change):
    assert solved(**change).crime_rate < solved().crime_rate


def test_users_are_more_often_unemployed_and_use_persists():
    found = addiction.moments(RECKLESS).set_index("moment")["value"]
    assert found["unemployment_users_26_35"] > 2 * found["unemployment_others_26_35"]
    assert found["persistence"] > addiction.moments(RECKLESS, habit_strength=0.0)["value"][9]


def test_each_extension_is_needed():
    assert thefts_by_age(solved(shame=0.0))[-1] > 0.1 and elasticity(shame=0.0) < -1
    assert elasticity(theft_limit=12.0) < -1
    assert solved(thrill=0.0).crime_rate < 0.5 * solved().crime_rate
    free = {"discretionary_share": 1.0}
    assert solved(drugs_exist=False, **free).crime_rate > solved(**free).crime_rate


def test_a_calm_man_steals_only_what_his_drugs_cost_beyond_what_he_can_spare():
    base = solved()
    assert base.path(dict.fromkeys(range(16, 66), -5.0))["thefts"].max() == 0
    assert base.path({25: 3.0}).loc[25, "thefts"] == pytest.approx(RECKLESS.theft_limit)
    assert base.path({}, reckless=True).loc[45, "thefts"] == pytest.approx(RECKLESS.theft_limit)


def test_the_preset_can_be_reached_from_the_default():
    found = addiction.solve(**RECKLESS.to_dict())
    assert found.crime_rate == pytest.approx(solved().crime_rate, rel=1e-3)


@pytest.mark.parametrize("name", EXTENSIONS)
def test_each_extension_can_be_estimated(name):
    truth = getattr(RECKLESS, name)
    start = RECKLESS.replace(habit_points=10, use_points=12)
    fit = addiction.estimate(addiction.moments(start), [name], start.replace(**{name: 0.7 * truth}))
    assert getattr(fit.params, name) == pytest.approx(truth, rel=0.01)


def test_the_extensions_are_swept_and_saved(tmp_path):
    table = crimemodels.sweep(addiction, RECKLESS, reckless_share=[0.0, 0.06])
    assert "reckless_share" in table["reason"][0] and table["crime_rate"][1] > solved().crime_rate
    changed = RECKLESS.replace(shame=0.0, thrill=5.0)
    crimemodels.save(changed, tmp_path / "params.json")
    assert crimemodels.load(tmp_path / "params.json") == changed


def test_reckless_years_need_somebody_to_have_them():
    for name in ("thrill", "reckless_decline"):
        with pytest.raises(ParameterError, match=f"reckless_share of 0.*{name}"):
            addiction.Params(**{name: 0.5})
    with pytest.raises(ParameterError, match="reckless_share is 0"):
        addiction.solve().path({}, reckless=True)
