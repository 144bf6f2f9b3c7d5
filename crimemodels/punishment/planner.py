"""The planner's problem (Sections 4.1 and 4.3).

People respond to policy only through the detection probability and the sentence, and the police
budget that a detection probability needs is known in closed form. Searching over (p, λ) instead of
(k, λ) therefore needs no equilibrium loop.
"""

import math

import numpy as np

from crimemodels.core.errors import ConvergenceError
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.simplex import minimise
from crimemodels.punishment.choice import Punishment
from crimemodels.punishment.earnings import Grid
from crimemodels.punishment.equilibrium import Policy, cutoffs_under
from crimemodels.punishment.parameters import AGES, BILLIONS, Economy
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.welfare import Accounts, tally, total_loss

LEAST_DETECTION, MOST_POLICE = 1e-6, 499.0
SHORTEST_SENTENCE, LONGEST_SENTENCE = 0.01, 19.9


@kernel
def accounts_under(economy: Economy, grid: Grid, punishment: Punishment) -> Accounts:
    return tally(economy, grid, cutoffs_under(economy, grid, punishment), punishment)


@kernel
def social_loss(
    economy: Economy, grid: Grid, punishment: Punishment, offenders_count: bool
) -> float:
    """The welfare loss, with or without the offenders' own gains and suffering."""
    cutoffs = cutoffs_under(economy, grid, punishment)
    accounts = tally(economy, grid, cutoffs, punishment)
    if offenders_count:
        return total_loss(accounts.losses)
    return loss_without_offenders(economy, grid, cutoffs, punishment, accounts)


@kernel
def loss_without_offenders(
    economy: Economy, grid: Grid, cutoffs: Array, punishment: Punishment, accounts: Accounts
) -> float:
    """Table 7. Loot is a loss, and prison costs only the output of the free (Appendix C).

    That output is measured against people who follow the same cut-offs but are never scarred.
    """
    unscarred = Grid(grid.earnings, grid.spacing, grid.entrants, grid.growth, np.zeros(AGES), 0.0)
    idle_anyway = tally(economy, unscarred, cutoffs, punishment).idle_earnings
    output_lost = accounts.losses.human_capital + accounts.idle_earnings - idle_anyway
    per_crime = economy.victim_harm + economy.loot * (1 - punishment.detection)
    spending = accounts.losses.police + accounts.losses.prisons
    return spending + BILLIONS * per_crime * accounts.crimes + output_lost


@kernel
def punishment_at(economy: Economy, logs: Array) -> Punishment:
    """The search runs in logs. Points beyond the limits count as on them."""
    most_detection = detection_achieved(economy, MOST_POLICE, _most_crimes(economy))
    detection = min(max(math.exp(logs[0]), LEAST_DETECTION), most_detection)
    return Punishment(detection, min(max(math.exp(logs[1]), SHORTEST_SENTENCE), LONGEST_SENTENCE))


@kernel
def _most_crimes(economy: Economy) -> float:
    return AGES * economy.dishonest_share * economy.cohort_size * economy.opportunities


@kernel
def _loss_at(logs: Array, context: tuple[Economy, Grid, bool]) -> float:
    economy, grid, offenders_count = context
    return social_loss(economy, grid, punishment_at(economy, logs), offenders_count)


@kernel
def best_policy(economy: Economy, grid: Grid, offenders_count: bool) -> Policy:
    """The least loss: scan widely, then refine the best point of the scan."""
    context = (economy, grid, offenders_count)
    start, least = np.zeros(2), np.inf
    for police in (0.001, 2.0, 6.0, 15.0, 35.0, 80.0, 200.0):
        for sentence in (0.1, 0.7, 2.0, 5.0, 15.0):
            logs = np.empty(2)
            logs[0], logs[1] = (
                math.log(detection_achieved(economy, police, 0.0)),
                math.log(sentence),
            )
            loss = _loss_at(logs, context)
            if loss < least:
                start, least = logs, loss
    logs, converged = minimise(_loss_at, context, start, 0.25, 1e-4)
    if not converged:
        raise ConvergenceError(
            "The search for the best policy did not settle. The loss is probably flat, as when "
            "crime does not respond to punishment."
        )
    best = punishment_at(economy, logs)
    return Policy(accounts_under(economy, grid, best).losses.police, best.sentence)
