import numpy as np
import pytest
from scipy import optimize, sparse

from crimemodels import ParameterError, police
from crimemodels.police.budget import build_menus
from crimemodels.police.demographics import MEAN_SHARES, SHARE_NAMES, SHARE_SDS
from crimemodels.police.groups import by_group
from crimemodels.police.nation import populate
from crimemodels.police.parameters import as_economy
from crimemodels.police.solution import nation_of


def test_check_points_and_more_draws():
    for solution in (police.solve(), police.solve(draws=100, seed=7)):
        found = [solution.crime_rate, solution.arrest_rate, solution.police_per_1000]
        np.testing.assert_allclose(found, [0.0566, 0.1985, 4.89], rtol=0.01)
    assert "synthetic" in repr(solution)


def test_the_synthetic_cities_have_table_1_s_moments():
    shares = police.solve().cities[list(SHARE_NAMES)]
    np.testing.assert_allclose([shares.mean(), shares.std()], [MEAN_SHARES, SHARE_SDS], rtol=0.01)


def test_a_city_in_the_nation_is_the_city_alone():
    still = police.Params(
        productivity_sd=0, efficiency_sd=0, leisure_sd=0, cost_sd=0, selection="lowest"
    )
    row = police.solve(still).cities.loc[17]
    alone = police.solve_city(still, **row[list(SHARE_NAMES)])
    assert (row.crime_rate, row.police_per_1000) == pytest.approx(
        (alone.crime_rate, alone.police_per_1000)
    )


def test_groups_add_up_to_the_nation():
    params = police.Params(police_multiplier=0.35)  # where some cities' marginal groups split
    everyone, nation = by_group(params).loc["everyone"], police.solve(params)
    assert (everyone.crime, everyone.employment) == pytest.approx(
        (nation.crime_rate, nation.employment_rate)
    )


@pytest.mark.parametrize(
    ("government", "effect"), [("thresholds", -0.0802), ("unrestricted", -0.0100)]
)
def test_the_effect_of_police_under_each_government(government, effect):
    base = police.solve(government=government, draws=60)
    split = police.decompose(base, police_multiplier=1.2)
    assert split.total / split.before == pytest.approx(effect, rel=0.03)
    assert base.multiple_equilibria == pytest.approx(float(government == "thresholds"), abs=0.01)


def test_the_range_of_the_effect_of_ten_percent_more_police():
    found = police.effect_range(police.Params(draws=60))
    percent = 100 * found["crime_rate_change"]
    np.testing.assert_allclose(percent, [-5.7, -10.6, -0.01, -0.06], rtol=0.03, atol=0.02)
    several = found.loc["estimated", ["multiple_before", "multiple_after"]]
    np.testing.assert_allclose(several, [0.996, 0.009], atol=0.004)
    with pytest.raises(ParameterError, match="increase"):
        police.effect_range(increase=-2)


def test_the_effect_does_not_come_from_redrawing_the_equilibrium():
    before, after = (police.solve(draws=60, police_multiplier=at).draws for at in (1, 1.1))
    change = after["crime_rate"].mean() / before["crime_rate"].mean() - 1
    assert change == pytest.approx(-0.058, rel=0.03)


def test_equal_odds_after_the_cut_bias_the_instrument():
    params = police.Params(draws=400)
    found = police.instrumental_estimates(params, cost_cuts=[0.1]).iloc[0]
    noise = 2 * found["wald_equal_odds_sd"] / np.sqrt(params.draws)
    assert found["wald_redrawn"] == pytest.approx(-6.10, rel=0.03)
    assert found["wald_equal_odds"] == pytest.approx(-3.37, abs=noise)
    assert found["wald_equal_odds_sd"] == pytest.approx(1.60, abs=noise)


def test_equal_odds_change_nothing_if_the_odds_are_equal_already():
    params = police.Params(slope_below_median=0, slope_above_median=0, police_multiplier=1.001)
    found = police.instrumental_estimates(params, cost_cuts=[0.3]).iloc[0]
    assert found["wald_equal_odds"] == found["wald_redrawn"] != found["wald"]


def test_both_readings_of_footnote_43():
    everyone = by_group(police.Params()).loc["everyone"]
    names = ["would_work", "would_earn", "deterrable_would_work", "deterrable_would_earn"]
    np.testing.assert_allclose(everyone[names], [0.48, 8720, 0.293, 2672], rtol=0.01)


@pytest.mark.parametrize(
    ("budget", "changes"), [(0.2, {}), (0.05, {"government": "unrestricted", "city_count": 60})]
)
def test_the_exact_allocation_against_integer_programming(budget, changes):
    found = police.allocate(budget=budget, **changes)
    economy, cities = as_economy(found.params), found.cities
    starts, costs, harms = build_menus(economy, populate(economy, nation_of(found.params)), 0, 1)
    one_each = sparse.csr_array((np.ones(costs.size), np.arange(costs.size), starts))
    officers = budget * cities["population"] @ cities["police_per_1000"]
    best = optimize.milp(
        harms,
        integrality=np.ones(costs.size),
        bounds=(0, 1),
        constraints=[(one_each, 1, 1), (costs[None], 0, officers)],
        options={"mip_rel_gap": 1e-9},
    )
    crimes = cities["population"] @ cities["crime_rate"]
    assert found.table.loc["exact", "change"] == pytest.approx(best.fun / crimes, rel=1e-7)
    assert found.table["change"].idxmin() == "exact" and (found.table["spent"] <= 1 + 1e-9).all()


def test_no_budget_changes_nothing_and_a_vast_one_is_left_unspent():
    assert (police.allocate(budget=0).table["change"] == 0).all()
    assert police.allocate(budget=10).table.loc["exact", "spent"] < 0.5
    with pytest.raises(ParameterError, match="budget"):
        police.allocate(budget=-0.1)


def test_the_crime_gap_vanishes_for_twins_and_owes_nothing_to_selection_without_a_choice():
    unique = police.crime_gap(police.Params(government="unrestricted"))
    assert abs(unique["selection"]) < 0.02 * police.crime_gap()["selection"]
    assert unique["observables"] > 0.005
    row = police.solve().cities.loc[3]
    twins = police.crime_gap(city=row, reference=row)
    assert twins[["gap", "observables", "selection"]].abs().max() < 1e-12
    with pytest.raises(ParameterError, match="row like those"):
        police.crime_gap(city={"crime_rate": 0.05})


def test_too_large_a_nation_is_refused():
    with pytest.raises(ParameterError, match="at most"):
        police.solve(city_count=5000, draws=400)
