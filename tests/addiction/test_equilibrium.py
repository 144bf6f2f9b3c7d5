import itertools

import numpy as np
import pytest

from crimemodels import ConvergenceError, addiction
from crimemodels.addiction import crime
from crimemodels.addiction.cohort import overall
from crimemodels.addiction.lives import SCHOOLING_SHARES, new_rules, unemployment
from crimemodels.addiction.markets import evaluate
from crimemodels.addiction.parameters import read_economy
from tests.addiction.brute_force import SECOND_YEAR, draw_chances, value_of_crimes, values_by_draw

A, B = addiction.preset("reestimated"), addiction.preset("age_trend")
RECKLESS = addiction.preset("reckless")


def test_check_points():
    base = addiction.solve(A)
    assert (base.crime_rate, base.street_price) == pytest.approx((0.0407, 0.1715), rel=0.01)
    assert addiction.solve(B).crime_rate == pytest.approx(0.0438, rel=0.01)
    assert addiction.solve(addiction.preset("printed")).prevalence > 0.99


@pytest.mark.parametrize("params", [addiction.Params(), A, RECKLESS], ids=lambda it: it.preset)
def test_crime_is_within_one_percent_of_a_fine_grid_s(params):
    fine = addiction.solve(params, habit_points=120, use_points=96)
    assert addiction.solve(params).crime_rate == pytest.approx(fine.crime_rate, rel=0.01)


@pytest.mark.parametrize("params", [addiction.Params(), RECKLESS], ids=lambda it: it.preset)
def test_people_drugs_and_budgets_add_up(params):
    base = addiction.solve(params)
    ages = base._ages
    assert overall(ages["free"]) + base.prisoners == pytest.approx(1, abs=1e-9)
    assert overall(ages["sales"]) == pytest.approx(overall(ages["use"]), rel=2e-4)
    benefits = 0.5 * overall(ages["lost_wages"])
    assert base.unemployment_tax * overall(ages["wages"]) == pytest.approx(benefits, abs=2e-5)


@pytest.mark.parametrize("params", [addiction.Params(), A], ids=["default", "A"])
def test_choices_against_brute_force(params):
    economy, rules, outcome = addiction.solve(params, habit_points=150)._in_full()
    for year, node in itertools.product((0, 12), (0, 60, 90)):
        values = values_by_draw(economy, outcome.prices, rules, year, node, most_use=12)
        brute = values @ draw_chances(economy, 0, year, rules.habits[node])
        # A year's income is worth about 50, and the brute's own grid loses a little.
        assert -0.02 < rules.values[0, year, node] - brute < 0.25


def test_choices_in_reckless_years_and_calm_ones_against_brute_force():
    """Half of these men are reckless and half are unemployed, so that every draw counts."""
    point = addiction.solve(RECKLESS)._point
    even = {"reckless_share": 0.5, "reckless_decline": 0.0, "unemployment_constant": 3.0}
    economy = read_economy(RECKLESS.replace(**even, habit_points=120, use_points=96)._vector())
    rules = new_rules(economy)
    prices = evaluate(economy, point, rules).prices
    for year, node in ((0, 0), (12, 60), (30, 20)):
        values = values_by_draw(economy, prices, rules, year, node, most_use=3)
        brute = values @ draw_chances(economy, 0, year, rules.habits[node])
        assert -0.05 < rules.values[0, year, node] - brute < 0.5


def test_the_closed_form_crimes_against_a_grid():
    """Seeded gambles, in which the limit on theft and the floor each bind in some."""
    generator, binding = np.random.default_rng(0), np.zeros(3)
    for _ in range(300):
        money, stake, pay, most = generator.uniform([-0.1, 20, 0.4, 0.05], [1, 400, 1.2, 0.3])
        thrill = 365.0 * generator.integers(2)
        gamble = crime.Gamble(money, 0.89, pay, 0.01, stake, -40.0, 52.12, -0.57, 0.3, most, thrill)
        thefts, sales = np.meshgrid(np.linspace(0, most, 101), np.linspace(0, 0.999, 1000))
        theft, sale = crime.best_crimes(gamble, 0.0)
        best, consumption = value_of_crimes(gamble, theft, sale)
        values, consumptions = value_of_crimes(gamble, thefts, sales)
        assert 0 <= theft <= most + 1e-12 and sale >= 0 and consumption >= 0.3 - 1e-12
        # Four turns leave a man who commits both crimes a hair from the very top.
        assert best >= values[consumptions >= 0.3].max() - 1e-4 * abs(best)
        binding += theft > most - 1e-9, consumption < 0.3 + 1e-9, 0 < theft < most - 1e-9
    assert binding.min() >= 10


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
