"""Welfare by a second route: simulated lives, which use neither the values nor the distribution."""

import numpy as np
import pandas as pd

from crimemodels.core.decomposition import require_solution
from crimemodels.core.jit import Array
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.search import SEED
from crimemodels.severance.careers import PER_AGE, STATES, prospects
from crimemodels.severance.equilibrium import Equilibrium
from crimemodels.severance.parameters import Params, read_economy
from crimemodels.severance.solution import Solution

LIVES = Parameter(2000, "", "", "Lives to simulate", "", "[100, 100000]")
BATCHES, LAST_SURVIVORS = 20, 1e-3


def _next_states(params: Params) -> tuple[Array, Array]:
    """By state: the five places that a survivor can go, the first on dismissal, and their odds."""
    economy, rows = read_economy(params._vector()), []
    for state in range(STATES):
        stays, dismissed, moves = prospects(economy, state)
        rows.append([(state - state % PER_AGE, dismissed), *moves, (state, stays)])
    return np.array(rows)[:, :, 0].astype(int), np.array(rows)[:, :-1, 1].cumsum(axis=1)


def _lives(params: Params, found: Equilibrium, lives: int, seed: int) -> Array:
    """Each life's mean utility, weighted as the population's and as the newborn's lifetime is.

    Nobody dies here; a period counts by the chance of reaching it. It enters the lifetime utility
    of every earlier self, which is why the population's weights rise before they fall.
    """
    generator, (places, odds) = np.random.default_rng(seed), _next_states(params)
    grid, rule, budgets = found.people.grid, found.people.consumption, found.budgets
    periods = np.arange(np.log(LAST_SURVIVORS) / np.log(params.survival_probability))
    alive, patience = params.survival_probability**periods, params.discount_factor**periods
    weights = np.array([alive * patience.cumsum(), alive * patience])
    state, assets, means = np.zeros(lives, int), np.zeros(lives), np.zeros((2, lives))
    for weight in (weights / weights.sum(axis=1, keepdims=True)).T:
        cell = np.clip(np.searchsorted(grid, assets) - 1, 0, grid.size - 2)
        low, high = rule[state, cell], rule[state, cell + 1]
        cash = budgets.gross_return * assets + budgets.incomes[state]
        consumption = low + (high - low) * (assets - grid[cell]) / (grid[cell + 1] - grid[cell])
        consumption = np.minimum(consumption, cash - budgets.limit)
        power = 1 - params.risk_aversion
        means += weight[:, None] * (consumption**power if power else np.log(consumption))
        move = (generator.random((lives, 1)) >= odds[state]).sum(axis=1)
        assets = cash - consumption + (move == 0) * budgets.severance[state] / budgets.gross_return
        state = places[state, move]
    return means


def simulate_welfare(solution: Solution, /, *, lives: int = 2000, seed: int = 0) -> pd.DataFrame:
    """``log_welfare`` and its standard error, for the population and the newborn, by simulation.

    The same people meet the same luck with severance and without it.
    """
    solution = require_solution(solution, Solution)
    lives, seed = LIVES.checked("lives", lives) // BATCHES * BATCHES, SEED.checked("seed", seed)
    power = 1 - solution.params.risk_aversion
    own, benchmark = (
        _lives(solution.params, each.found, lives, seed).reshape(2, BATCHES, -1).mean(axis=2)
        for each in (solution._own, solution._benchmark)
    )

    def gain(first: Array, second: Array) -> Array:
        return np.log(first / second) / power if power else first - second

    error = gain(own, benchmark).std(axis=1, ddof=1) / np.sqrt(BATCHES)
    columns = {
        "log_welfare": gain(own.mean(axis=1), benchmark.mean(axis=1)),
        "standard_error": error,
    }
    return pd.DataFrame(columns, index=["population", "newborn"])
