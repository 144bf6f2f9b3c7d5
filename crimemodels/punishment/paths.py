"""The perfect-foresight path after a surprise, permanent reform, and its channels in each year."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.errors import ConvergenceError
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.anderson import is_fixed, new_history
from crimemodels.numerics.sequences import halfway
from crimemodels.punishment.channels import (
    LOAD,
    State,
    from_corners,
    part_way,
    split_reform,
    state_under,
)
from crimemodels.punishment.choice import crimes_per_offender
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.equilibrium import Policy, find_equilibrium
from crimemodels.punishment.generations import (
    Regime,
    World,
    Years,
    foreseen_cutoffs,
    live_through,
    steady_world,
)
from crimemodels.punishment.parameters import Economy
from crimemodels.punishment.planner import accounts_under
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.welfare import total_loss

HORIZON, TOLERANCE, MOST_ROUNDS = 60, 1e-9, 100


class TimePath(NamedTuple):
    """The arrays are by year."""

    crimes: Array
    prisoners: Array
    detections: Array
    gains: Array  # the old steady state's welfare loss less this year's
    channels: Array
    before: float  # crime in the two steady states
    after: float
    long_run_gain: float


@kernel
def _regime(economy: Economy, policy: Policy, caseloads: Array) -> Regime:
    detections = np.empty(caseloads.size)
    for year, caseload in enumerate(caseloads):
        detections[year] = detection_achieved(economy, policy.police, caseload)
    return Regime(detections, policy.sentence)


@kernel
def _clear_every_year(world: World, end: State, years: int) -> tuple[Regime, Years]:
    """Find the path of crime that, foreseen by police and offenders alike, brings itself about."""
    crimes, scale = np.full(years, end.crimes), np.full(years, 1 + end.crimes)
    history = new_history(years)
    for _ in range(MOST_ROUNDS):
        regime = _regime(world.economy, end.policy, crimes)
        found = live_through(world, foreseen_cutoffs(world, regime), regime, np.empty((0, 0)))
        if is_fixed(history, crimes, found.crimes, scale, TOLERANCE):
            return regime, found
        for year in range(years):
            crimes[year] = max(crimes[year], 0.0)
    raise ConvergenceError(
        "No path was found on which detection matches the crime it causes. Congestion is probably "
        "so heavy that the police can be overwhelmed on the way; lower it."
    )


@kernel
def _add_step(world: World, policies: tuple, crimes: tuple, channels: Array) -> None:
    """As ``channels.split_step``, for every year at once."""
    economy, caseloads = world.economy, halfway(crimes[0], crimes[1])
    old, new = _regime(economy, policies[0], caseloads), _regime(economy, policies[1], caseloads)
    beliefs = (foreseen_cutoffs(world, old), foreseen_cutoffs(world, new))
    yardstick = halfway(beliefs[0].ravel(), beliefs[1].ravel()).reshape(beliefs[0].shape)
    detections = halfway(old.detections, new.detections)
    corners, potential = np.empty((caseloads.size, 2, 2)), np.empty((caseloads.size, 2, 2))
    for believed, cutoffs in enumerate(beliefs):
        for actual, regime in enumerate((old, new)):
            found = live_through(world, cutoffs, regime, yardstick)
            for year, detection in enumerate(detections):
                corners[year, believed, actual] = found.crimes[year]
                rate = crimes_per_offender(economy, detection)
                potential[year, believed, actual] = rate * found.tempted[year]
    for year in range(caseloads.size):
        split = from_corners(corners[year], potential[year], crimes[0][year], crimes[1][year])
        for channel in range(LOAD + 1):
            channels[channel, year] += split[channel]


@kernel
def _split_path(world: World, start: State, end: State, crimes: Array) -> Array:
    """Take the steady state's steps, so that the channels end where its channels are.

    Crime under a policy on the way only sets the caseload, and cancels from the sum. So we do not
    solve its path, but give it its own steady state, plus its share of the final path's distance.
    """
    economy, grid, channels = world.economy, world.grid, np.zeros((LOAD + 1, crimes.size))
    steps = split_reform(economy, grid, start, end).steps
    last_policy, last_crimes = start.policy, np.full(crimes.size, start.crimes)
    for step in range(1, steps + 1):
        share, policy = part_way(start.policy, end.policy, step, steps)
        steady = end.crimes if step == steps else state_under(economy, grid, policy).crimes
        path = np.empty(crimes.size)
        for year in range(path.size):
            path[year] = steady + share * (crimes[year] - end.crimes)
        _add_step(world, (last_policy, policy), (last_crimes, path), channels)
        last_policy, last_crimes = policy, path
    return channels


@kernel
def find_path(economy: Economy, old: Policy, new: Policy, years: int) -> TimePath:
    grid = build_grid(economy)
    punishment = find_equilibrium(economy, grid, old).punishment
    before = accounts_under(economy, grid, punishment)
    after = accounts_under(economy, grid, find_equilibrium(economy, grid, new).punishment)
    world, end = steady_world(economy, grid, punishment), State(new, after.crimes)
    regime, found = _clear_every_year(world, end, years)
    gains, old_loss = np.empty(years), total_loss(before.losses)
    for year in range(years):
        gains[year] = old_loss - new.police - found.losses[year]
    return TimePath(
        found.crimes, found.prisoners, regime.detections, gains,
        _split_path(world, State(old, before.crimes), end, found.crimes),
        before.crimes, after.crimes, old_loss - total_loss(after.losses),
    )  # fmt: skip


@kernel
def discounted_gain(economy: Economy, path: TimePath) -> float:
    """In $bn at year 0. After the path comes the new steady state, for ever."""
    total, weight = 0.0, 1.0
    for gain in path.gains:
        total, weight = total + weight * gain, weight * economy.discount_factor
    return total + weight * path.long_run_gain / (1 - economy.discount_factor)
