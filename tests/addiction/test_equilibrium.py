import itertools

import numpy as np
import pytest

from crimemodels import ConvergenceError, addiction
from crimemodels.addiction import crime
from crimemodels.addiction.cohort import overall
from crimemodels.addiction.lives import SCHOOLING_SHARES, legal_income, unemployment

A, B = addiction.preset("reestimated"), addiction.preset("age_trend")
SECOND_YEAR = {  # Table 2.8, by whether he is caught using, stealing and selling
    (1, 0, 0): 0.25,
    (0, 1, 0): 0.48,
    (0, 0, 1): 0.37,
    (1, 1, 0): 0.59,
    (1, 0, 1): 0.56,
    (0, 1, 1): 0.71,
    (1, 1, 1): 0.94,
}


def test_check_points():
    base = addiction.solve(A)
    assert (base.crime_rate, base.street_price) == pytest.approx((0.0407, 0.1715), rel=0.01)
    assert addiction.solve(B).crime_rate == pytest.approx(0.0438, rel=0.01)
    assert addiction.solve(addiction.preset("printed")).prevalence > 0.99


@pytest.mark.parametrize("params", [addiction.Params(), A], ids=["default", "A"])
def test_crime_is_within_one_percent_of_a_fine_grid_s(params):
    fine = addiction.solve(params, habit_points=120, use_points=96)
    assert addiction.solve(params).crime_rate == pytest.approx(fine.crime_rate, rel=0.01)


def test_people_drugs_and_budgets_add_up():
    base = addiction.solve()
    ages = base._ages
    assert overall(ages["free"]) + base.prisoners == pytest.approx(1, abs=1e-9)
    assert overall(ages["sales"]) == pytest.approx(overall(ages["use"]), rel=2e-4)
    benefits = 0.5 * overall(ages["lost_wages"])
    assert base.unemployment_tax * overall(ages["wages"]) == pytest.approx(benefits, abs=2e-5)


def brute_value(economy, prices, rules, year, node):
    """A dropout's value, by trying every use, theft and sale on a grid, for each shock."""
    habit, beta, kept = rules.habits[node], economy.discount_factor, 1 - economy.habit_depreciation

    def enjoy(consumption):
        return consumption * (
            economy.consumption_weight + economy.consumption_curvature * consumption
        )

    def later(years, habits):
        return beta**years * np.interp(habits, rules.habits, rules.values[0, year + years])

    risks = np.append(0, np.geomspace(0.002, 0.6, 40))
    use, theft, sale = np.meshgrid(np.linspace(0, 12, 150), risks, risks, indexing="ij")
    caught = (economy.use_arrest_probability * use, theft, sale)
    jail = enjoy(economy.prison_consumption)
    short = (1 + beta) * jail + later(2, kept**2 * habit)
    long = (1 + beta + beta**2) * jail + later(3, kept**3 * habit)

    def chance(hits):
        return np.prod(
            [at if hit else 1 - at for hit, at in zip(hits, caught, strict=True)], axis=0
        )

    punished = sum(
        chance(hits) * (short + stay * (long - short)) for hits, stay in SECOND_YEAR.items()
    )
    taste = economy.drug_taste + economy.taste_trend * year + economy.habit_strength * habit
    drugs = use * (taste + economy.drug_curvature * use) + later(1, kept * habit + use)
    illegal = theft * economy.loot_share * prices.mean_income / economy.theft_arrest_probability
    illegal += (
        sale * (prices.street_price - economy.wholesale_price) / economy.sale_arrest_probability
    )
    shocks, free, value = np.linspace(-4.5, 4.5, 61), chance((0, 0, 0)), 0.0
    weights, idle = np.exp(-(shocks**2) / 2), unemployment(economy, 0, year, habit)
    for unemployed, share in enumerate((1 - idle, idle)):
        money = legal_income(economy, prices, 0, year, unemployed) - prices.premium
        money += illegal - prices.street_price * use
        level = np.where(money >= 0, free * (enjoy(money) + drugs) + punished, -np.inf)
        best = [(level + free * use * economy.taste_sd * shock).max() for shock in shocks]
        value += share * np.average(best, weights=weights)
    return value


@pytest.mark.parametrize("params", [addiction.Params(), A], ids=["default", "A"])
def test_choices_against_brute_force(params):
    economy, rules, outcome = addiction.solve(params, habit_points=150)._in_full()
    for year, node in itertools.product((0, 12), (0, 60, 90)):
        brute = brute_value(economy, outcome.prices, rules, year, node)
        # A year's income is worth about 50, and the brute's own grid loses a little.
        assert -0.02 < rules.values[0, year, node] - brute < 0.25


def test_the_cohort_against_simulated_lives():
    base = addiction.solve(A)
    economy, rules, _ = base._in_full()
    generator, count = np.random.default_rng(0), 100_000
    group = generator.choice(3, count, p=SCHOOLING_SHARES)
    place, back, thefts, users, free_years = np.zeros(count), np.zeros(count), 0.0, 0, 0
    points, kept = np.arange(rules.habits.size), 1 - economy.habit_depreciation
    for year in range(50):
        node, free = (
            (place + generator.random(count)).astype(int).clip(max=points[-1]),
            back <= year,
        )
        idle = np.array(
            [[unemployment(economy, g, year, h) for h in rules.habits] for g in range(3)]
        )
        state = (group, year, node, 1 * (generator.random(count) < idle[group, node]))
        chances = np.where(
            np.arange(A.use_points) < rules.counts[:3, year, ..., None],
            rules.choices["chance"][:3, year],
            0,
        )
        pick = (
            chances.cumsum(axis=-1)[group, node, state[3]] < 0.999999 * generator.random((count, 1))
        ).sum(axis=1)
        choice = rules.choices[(*state, pick)]
        thefts += choice["theft"][free].sum() / economy.theft_arrest_probability
        users, free_years = users + (choice["use"][free] > 0).sum(), free_years + free.sum()
        risks = economy.use_arrest_probability * choice["use"], choice["theft"], choice["sale"]
        hits = generator.random((3, count)) < risks
        stay = np.array([0, *map(SECOND_YEAR.get, sorted(SECOND_YEAR))])[np.dot([4, 2, 1], hits)]
        away = 2 + (generator.random(count) < stay)
        jailed = free & hits.any(axis=0)
        faded = np.interp(rules.habits[node] * kept**away, rules.habits, points)
        place = np.where(jailed, faded, np.where(free, choice["habit"], place))
        back = np.where(jailed, year + away, back)
    assert thefts / (50 * count) == pytest.approx(base.crime_rate, rel=0.03)
    assert users / free_years == pytest.approx(base.prevalence, rel=0.02)


def test_a_single_offence_has_its_own_chance_of_a_second_year():
    for hits, stay in SECOND_YEAR.items():
        assert crime.second_year_chance(*map(float, hits)) == pytest.approx(stay)


def test_beyond_the_tipping_point_the_collapse_is_flagged():
    before, beyond = (addiction.solve(A, legal_price=price) for price in (0.2, 0.195))
    assert not before.collapsed and before.crime_rate == pytest.approx(0.0291, rel=0.02)
    assert beyond.collapsed and beyond.prevalence > 0.99 and "Collapsed" in repr(beyond)
    assert beyond.diagnostics["market_error"] <= 1e-5


def test_with_no_equilibrium_there_is_an_error():
    with pytest.raises(ConvergenceError, match="Freezing that tax"):
        addiction.solve(B, legal_price=0.1532)
