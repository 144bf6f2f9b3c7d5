import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import entr

from crimemodels import ConvergenceError, ParameterError, education
from crimemodels.education import saving
from crimemodels.education.generations import at_given_tax, evaluate
from crimemodels.education.lives import FREE, RELEASED
from crimemodels.education.markets import PENSIONERS, SKILL_SHARES, prices_at
from crimemodels.education.people import ALIVE, EFFICIENCY

UNIVERSAL = {"high_school_subsidy": 0.1957}
MEANS_TESTED = UNIVERSAL | {"eligible_share": 0.35}
LOTTERY = {"sentence_lottery": True}


@pytest.fixture(scope="module")
def base():
    return education.solve()


def test_the_benchmark_and_its_grid_error(base):
    fine = education.solve(grid_points=640).crime_rate
    assert base.crime_rate == pytest.approx(0.056, rel=0.01)
    assert abs(base.crime_rate - fine) < 2e-4 and base.labour_tax == 0.27


@pytest.mark.parametrize(
    ("policy", "points"),
    [
        ({"sentence_years": 1.15}, -0.101),
        (UNIVERSAL | {"equilibrium": "partial"}, -0.233),
        (UNIVERSAL, -0.449),
        (MEANS_TESTED | {"equilibrium": "partial"}, -0.099),
        (MEANS_TESTED, -0.283),
    ],
)
def test_policy_check_points(base, policy, points):
    after = education.solve(**policy)
    assert 100 * (after.crime_rate - base.crime_rate) == pytest.approx(points, rel=0.07)
    assert (after.interest_rate == base.interest_rate) == ("equilibrium" in policy)


@pytest.mark.parametrize("preset", ["recalibrated", "deterring"])
@settings(max_examples=6)
@given(
    st.fixed_dictionaries(
        {
            "sentence_years": st.floats(1, 1.6),
            "arrest_probability": st.floats(0.06, 0.16),
            "high_school_subsidy": st.floats(0, 0.35),
            "eligible_share": st.floats(0, 1),
        }
    )
)
def test_a_policy_keeps_spending_and_factors_exhaust_output(preset, policy):
    def other_spending(found):
        transfers = found.subsidy_spending + 0.307 * PENSIONERS
        return found.tax_revenue - found.prison_spending - transfers

    base, after = (education.solve(education.preset(preset), **it) for it in ({}, policy))
    assert other_spending(after) == pytest.approx(other_spending(base), rel=2e-5)
    state, outcome = after._in_full()
    params, accounts = after.params, outcome.accounts
    labour = (SKILL_SHARES @ accounts.labour**params.substitution) ** (1 / params.substitution)
    output = params.productivity * accounts.capital**0.35 * labour**0.65
    assert output - params.depreciation * accounts.capital == pytest.approx(after.net_output, 1e-5)
    wealth = outcome.census.wealth
    assert wealth.min() >= 0 and wealth.sum() == pytest.approx(ALIVE.sum())
    assert state.inherited @ state.rules.grid == pytest.approx(
        outcome.census.estates @ state.rules.grid
    )


def test_the_upper_envelope_against_brute_force():
    def future(assets):
        """Two concave options, of which the better is taken: there is an upward kink."""
        poor, rich = -2 / np.sqrt(0.2 * assets + 0.6) - 1, -6 / np.sqrt(assets + 0.5) + 0.9
        slope = np.where(
            poor > rich, 0.2 * (0.2 * assets + 0.6) ** -1.5, 3 * (assets + 0.5) ** -1.5
        )
        return np.maximum(poor, rich), slope

    grid, options = np.linspace(0, 8, 800), np.linspace(0, 8, 40_001)
    worth = saving.Worth(*future(grid))
    planned = saving.planned_consumption(worth, 1.5)
    assert (np.diff(grid + planned) < 0).any()
    found, positions = saving.new_worth(grid.size), np.empty(grid.size)
    saving.spend(saving.menu_of(grid, worth, planned, 1.0, 1.5), 1.0, 0.4, 1.0, found, positions)

    values = -2 / np.sqrt(np.maximum(grid[::8, None] + 0.4 - options, 1e-9)) + future(options)[0]
    np.testing.assert_allclose(found.value[::8], values.max(axis=1), atol=1e-4)
    np.testing.assert_allclose(positions[::8] * grid[1], options[values.argmax(axis=1)], atol=0.003)


@pytest.mark.parametrize(
    ("preset", "changes"),
    [
        ("recalibrated", {}),
        ("recalibrated", {"crime_taste_lingers": True}),
        ("deterring", {"crime_taste_decline": 0.002}),
    ],
)
def test_simulated_dropouts_get_the_value_and_crime_that_we_compute(preset, changes):
    solution = education.solve(education.preset(preset), sentence_years=1.3, **changes)
    (state, outcome), params = solution._in_full(), solution.params
    rules, prices = state.rules, prices_at(outcome.economy, state.search.point)
    generator, size, nodes = np.random.default_rng(0), 40_000, np.arange(rules.grid.size)
    assets, convicted = np.zeros(size), np.zeros(size, dtype=bool)
    lifetime, offences = np.zeros(size), []

    def rule(table, *states):
        """Interpolate each person's own row."""
        place = np.interp(assets, rules.grid, nodes)
        cell = place.astype(int)
        return table[(*states, cell)] * (cell + 1 - place) + table[(*states, cell + 1)] * (
            place - cell
        )

    for age in range(50):
        idle, robbed, caught, unlucky = (
            (generator.random(size) < chance).astype(int)
            for chance in (0.175, prices.victimisation, 0.12, 0.3)
        )
        detained = convicted & (unlucky > 0) & params.sentence_lottery
        released = 1 * convicted * (not params.sentence_lottery)
        offend, saves = (
            np.array([getattr(rules.conduct[kind], name)[2, age] for kind in (FREE, RELEASED)])
            for name in ("offend", "saving")
        )
        chance = rule(offend, released, idle) * ~detained
        steals, served = (generator.random(size) < chance).astype(int), 0.3 * released
        convicted = (steals * caught).astype(bool)
        pay = prices.wages[0] * EFFICIENCY[2, age] * (1 - 0.26 * idle) * (1 - 0.19 * robbed)
        cash = prices.gross_return * assets + steals * prices.loot
        saved = np.interp(rule(saves, released, idle, steals, robbed), nodes, rules.grid)
        taste = params.crime_taste - params.crime_taste_decline * max(age - 14, 0)
        free = (1 - served) * -2 / np.sqrt(cash + (1 - served) * pay - saved)
        flow = np.where(convicted | detained, params.jail_utility, free)
        flow += served * (params.jail_utility + params.crime_taste_lingers * taste)
        flow += steals * taste + convicted * params.arrest_utility
        flow += params.crime_noise * (entr(chance) + entr(1 - chance))  # the chosen option's shock
        lifetime += params.discount_factor**age * ALIVE[age] * flow
        assets = np.where(convicted | detained, cash, saved)
        offences.append(steals.mean())
    for age in range(50, 80):
        saved = np.interp(rule(rules.retired, age - 50), nodes, rules.grid) * (age < 79)
        consumption = prices.gross_return * assets + params.pension - saved
        lifetime += params.discount_factor**age * ALIVE[age] * -2 / np.sqrt(consumption)
        assets = saved

    value = np.interp(0, rules.grid, rules.value_at_16[2, 0])
    assert lifetime.mean() == pytest.approx(value, rel=5e-4)
    crime = solution.lives([0]).loc[(3, 0), "crime_if_dropout"]
    assert np.average(offences, weights=ALIVE[:50]) == pytest.approx(crime, rel=0.02)


def test_with_a_sentence_of_one_year_the_lottery_changes_nothing():
    state = education.solve()._state()
    outcomes = [
        evaluate(values._vector(), at_given_tax(), state, 1e-10)
        for values in (education.Params(sentence_years=1, **it) for it in ({}, LOTTERY))
    ]
    for field in ("offenders", "at_liberty", "capital", "prison_spending"):
        without, with_lottery = (getattr(outcome.accounts, field) for outcome in outcomes)
        assert with_lottery == pytest.approx(without, rel=1e-8)


def test_nothing_to_steal_means_no_crime():
    assert education.solve(stolen_fraction=0).crime_rate < 1e-7


def test_the_benchmark_follows_the_other_parameters():
    taxed = education.Params(labour_tax=0.29, equilibrium="partial")
    assert education.solve(taxed).labour_tax == 0.29
    assert education.solve(taxed, sentence_years=1.0501).labour_tax == pytest.approx(0.29, abs=1e-5)


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"high_school_subsidy": 100}, ConvergenceError, "No labour tax can pay"),
        ({"high_school_subsidy": 1, "equilibrium": "partial"}, ConvergenceError, "group is empty"),
        ({"sentence_years": 2.5}, ParameterError, "sentence_years must be"),
        ({"crime_taste_decline": -0.001}, ParameterError, "crime_taste_decline must be"),
        ({"arrest_utility": -1000}, ParameterError, "arrest_utility must be"),
        (LOTTERY | {"crime_taste_lingers": True}, ParameterError, "crime_taste_lingers describes"),
        (LOTTERY | {"release_year": "prorated"}, ParameterError, "release_year='prorated' desc"),
        ({"borrowing_limit": -20}, ParameterError, "could not pay the interest"),
    ],
)
def test_bad_economies_name_the_cause(changes, error, words):
    with pytest.raises(error, match=words):
        education.solve(**changes)


def test_mass_at_the_top_of_the_grid_warns():
    with pytest.warns(UserWarning, match="top of the grid"):
        education.solve(asset_ceiling=25)
