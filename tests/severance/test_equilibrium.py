import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from crimemodels import ParameterError, severance
from crimemodels.numerics.drift import Moves, accumulate, look_ahead
from crimemodels.severance.careers import PER_AGE, STATES, prospects
from crimemodels.severance.parameters import read_economy

TABLE = severance.preset("table")


@pytest.fixture(scope="module")
def generous():
    return severance.solve(TABLE, severance_months=15)


def test_check_points(generous):
    assert severance.solve(TABLE).output == pytest.approx(1.221, rel=0.01)
    assert generous.output == pytest.approx(1.312, rel=0.01)
    assert generous.log_welfare == pytest.approx(-0.0794, rel=0.01)
    assert generous.unemployment_rate == pytest.approx(0.0343, abs=5e-5)


def test_the_output_gain_is_within_a_tenth_of_a_point_of_a_fine_grid_s():
    usual, fine = (
        severance.solve(params, severance_months=15).output / severance.solve(params).output
        for params in (TABLE, TABLE.replace(grid_points=1200))
    )
    assert usual == pytest.approx(fine, abs=1e-3)


@pytest.mark.parametrize(("name", "months"), [("stated", 15), ("table", 6), ("inferred", 15)])
def test_the_finest_grid_solves_and_agrees_with_the_usual_one(name, months):
    params = severance.preset(name).replace(severance_months=months)
    usual, fine = severance.solve(params), severance.solve(params, grid_points=4000)
    assert usual.output == pytest.approx(fine.output, rel=2e-3)
    assert usual.log_welfare == pytest.approx(fine.log_welfare, rel=0.01, abs=2e-4)


def test_the_goods_market_and_the_fund_s_budget_clear(generous):
    people, params = generous._own.found.people, generous.params
    assert people.mass.sum() == pytest.approx(1, abs=1e-6) and people.mass.min() >= 0
    consumption = np.sum(people.mass * people.consumption)
    assert consumption / generous.output + generous.investment_share == pytest.approx(1, abs=1e-5)
    paid = generous.severance_paid * (1 - generous.unemployment_rate) * params.survival_probability
    assert generous.interest_rate * generous.mutual_fund == pytest.approx(paid - generous.profits)


def lottery(grid, assets):
    cell = np.clip(np.searchsorted(grid, assets, "right") - 1, 0, grid.size - 2)
    share = np.clip((assets - grid[cell]) / np.diff(grid)[cell], 0, 1)
    places = np.tile(np.arange(grid.size), 2), np.append(cell, cell + 1)
    return sparse.csr_array((np.append(1 - share, share), places), shape=(grid.size,) * 2)


def test_wealth_values_and_saving_against_one_large_matrix():
    own = severance.solve(severance_months=9, grid_points=60)
    people, budgets, params = own._own.found.people, own._own.found.budgets, own.params
    grid, blocks = people.grid, [[None] * STATES for _ in range(STATES)]
    cash = budgets.gross_return * grid + budgets.incomes[:, None]
    for state, row in enumerate(blocks):
        stays, dismissed, moves = prospects(read_economy(params._vector()), state)
        saved = lottery(grid, cash[state] - people.consumption[state])
        paid = lottery(grid, grid + budgets.severance[state] / budgets.gross_return)
        row[state - state % PER_AGE] = dismissed * saved @ paid
        for other, chance in ((state, stays), *moves):
            row[other] = chance * saved if row[other] is None else row[other] + chance * saved
    moves = params.survival_probability * sparse.block_array(blocks, format="csc")
    identity, born = sparse.eye_array(moves.shape[0], format="csc"), np.zeros(moves.shape[0])
    born[: grid.size] = lottery(grid, np.zeros(grid.size)).toarray()[0]
    mass = spsolve((identity - moves).T, born * (1 - params.survival_probability))
    np.testing.assert_allclose(people.mass.ravel(), mass, atol=1e-7)
    values = spsolve(identity - params.discount_factor * moves, 1 - 1 / people.consumption.ravel())
    np.testing.assert_allclose(own._own.values.ravel(), values, atol=1e-3)

    marginal = people.consumption.ravel() ** -2.0
    euler = params.discount_factor * budgets.gross_return * (moves @ marginal) / marginal
    free = (cash - people.consumption).ravel() > budgets.limit + 1e-6
    assert mass[free] @ np.abs(euler[free] - 1) < 0.01
    assert euler[~free].max() < 1.001


@pytest.mark.parametrize("seed", range(5))
def test_drifting_systems_against_a_dense_solve(seed):
    generator, grid = np.random.default_rng(seed), np.arange(30.0)
    places = np.clip(np.sort(grid + generator.normal(0, 1.5, 30)), 0, 28.99)
    moves, matrix = Moves(places.astype(np.uint32), places % 1), lottery(grid, places).toarray()
    flows, weights = generator.random((2, 30))
    values, mass = flows.copy(), flows.copy()
    look_ahead(moves, weights, values)
    accumulate(moves, 0.9, mass)
    np.testing.assert_allclose(values - weights * (matrix @ values), flows)
    np.testing.assert_allclose(mass - 0.9 * mass @ matrix, flows)


def test_the_interest_rate_may_exceed_the_rate_of_impatience():
    base = severance.solve()
    assert base.interest_rate > 1 / base.params.discount_factor - 1


@pytest.mark.parametrize(
    "changes",
    [
        {"risk_aversion": 1},
        {"risk_aversion": 4},
        {"job_finding_probability": 0.15},
        {"separation_probability": 0.005},
        {"grid_points": 50},
    ],
)
def test_saving_settles_from_a_poor_first_guess(changes):
    assert severance.solve(severance_months=15, **changes).diagnostics["market_error"] < 1e-5


def test_an_income_that_is_not_positive_names_its_state_and_cause():
    with pytest.raises(ParameterError, match=r"At age \d+ with 0 years of tenure.*prepaying"):
        severance.solve(severance_months=40)
    with pytest.raises(ParameterError, match=r"At age \d+ with \d+ years.*severance_months"):
        severance.solve(severance_months=15, severance_base="own_wage")


def test_a_low_ceiling_warns():
    with pytest.warns(UserWarning, match="asset_ceiling"):
        severance.solve(asset_ceiling=100)
