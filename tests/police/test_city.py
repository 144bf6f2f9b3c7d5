import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crimemodels import ParameterError, police
from crimemodels.police import demographics
from crimemodels.police.government import government_loss
from crimemodels.police.parameters import as_economy
from tests.police.brute_force import BruteForce

shock = st.floats(-2.5, 2.5)
cities = st.builds(
    police.City,
    dropout_share=st.floats(0, 0.5),
    young_share=st.floats(0.05, 0.5),
    minority_share=st.floats(0, 1),
    productivity_shock=shock,
    efficiency_shock=shock,
    leisure_shock=shock,
    cost_shock=shock,
)


def test_check_point():
    city = police.solve_city(police_per_1000=4.7)
    assert len(city.equilibria) == 1
    np.testing.assert_allclose([city.crime_rate, city.arrest_rate], [0.05754, 0.1862], rtol=1e-3)
    np.testing.assert_allclose(city.candidates.loc[8].to_numpy()[1:], [4.208, 5.751], rtol=1e-3)


@given(cities)
def test_the_cells_have_the_city_s_shares(city):
    cells = demographics.cells_from(city._vector())
    groups = [
        demographics.EDUCATION == 0,
        demographics.AGE == 0,
        demographics.MINORITY,
        demographics.FEMALE,
    ]
    shares = [city.dropout_share, city.young_share, city.minority_share, 1 - city.male_share]
    np.testing.assert_allclose(np.array(groups) @ cells, shares, atol=1e-6)
    assert cells.sum() == pytest.approx(1) and cells.min() >= 0


@pytest.mark.parametrize(
    ("city", "changes"),
    [
        ("mean", {}),
        ("mean", {"crime_shock_sd": 0.3, "crime_shock": -1.5}),
        ("phoenix", {"theft_share": 0.25}),
        ("philadelphia", {"arrest_exponent": 0.15, "skill_sd": 0.7}),
    ],
)
def test_all_equilibria_against_direct_comparisons_of_utility(city, changes):
    solution = police.solve_city(city=city, **changes)
    slow, counts = BruteForce(solution.params, solution.city), set()
    edges = solution.candidates["least_police"].loc[lambda force: force > 0].to_numpy()
    for force in [*edges * 1.0001, *edges * 0.9999, 0.3, 30.0]:
        fast = police.solve_city(solution.params, city=solution.city, police_per_1000=force)
        pure = [] if fast.diagnostics["split"] else fast.equilibria["crime_rate"]
        np.testing.assert_allclose(pure, slow.equilibria(force), rtol=1e-9)
        counts.add(len(pure))
    assert max(counts) > 1


def test_without_a_pure_equilibrium_the_marginal_group_splits():
    city = police.solve_city(police_per_1000=1.757)
    assert city.diagnostics["split"] and BruteForce(city.params, city.city).equilibria(1.757) == []
    low, high = city.candidates["crime_rate"].iloc[-2:]
    assert low < city.crime_rate < high
    for force, crime in zip(city.candidates.to_numpy()[[-2, -1], [1, 2]], (low, high), strict=True):
        beside = force + 1e-7 * np.sign(1.757 - force)
        assert police.solve_city(police_per_1000=beside).crime_rate == pytest.approx(
            crime, rel=1e-3
        )


@given(cities, st.sampled_from(["estimated", "highest", "lowest"]))
def test_no_force_beats_the_unrestricted_choice(city, selection):
    best = police.solve_city(city=city, government="unrestricted", selection=selection)
    economy = as_economy(best.params)
    losses = [government_loss(economy, best._market, force) for force in np.arange(0.5, 16, 0.02)]
    assert best.government_loss <= min(losses) + 1e-9
    assert best.government_loss <= police.solve_city(city=city, selection=selection).government_loss


@given(cities, st.floats(0, 50), st.floats(0.001, 0.9), st.floats(0, 1), st.floats(-3, 0))
def test_every_city_has_an_answer(city, force, theft_share, exponent, taste):
    solution = police.solve_city(
        city=city,
        police_per_1000=force,
        theft_share=theft_share,
        arrest_exponent=exponent,
        crime_taste_constant=taste,
    )
    table = solution.equilibria
    assert (
        table["probability"].sum() == pytest.approx(1)
        and table["crime_rate"].is_monotonic_increasing
    )
    assert ((table >= 0).all(axis=None)) and (
        table["crime_rate"] + table["employment_rate"] <= 1
    ).all()


def test_the_staircase_meets_the_diagonal_at_each_equilibrium():
    city = police.solve_city()
    meetings = city.staircase.query("expected == actual")["actual"]
    assert meetings.tolist() == city.equilibria["crime_rate"].tolist() and len(meetings) > 1


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"dropout_share": 0.8}, "dropout_share and degree_share"),
        ({"old_share": 0.9}, "young_share and old_share"),
        ({"police_per_1000": -1}, "police_per_1000"),
        ({"consumption_if_arrested": 2.0}, "Lower consumption_if_arrested"),
        ({"crime_shock": 1.0}, "crime_shock_sd, which is 0"),
        ({"crime_shock_sd": -0.1}, "crime_shock_sd must be"),
        ({"dropout_shar": 0.1}, "Did you mean 'dropout_share'"),
        ({"city": "pheonix"}, "Did you mean 'phoenix'"),
    ],
)
def test_bad_input_names_its_cause(changes, cause):
    with pytest.raises(ParameterError, match=cause):
        police.solve_city(**changes)
