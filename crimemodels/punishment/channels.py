"""Why crime moves when policy does: deterrence, incapacitation, recidivism and load.

A reform is cut into small steps. In each we move what people *believe* about punishment apart from
what *actually* happens to them, in both orders, and average. The ideas are those of Section 4.2;
the definitions are ours, chosen so that the four channels add up to the change in crime.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.sequences import halfway
from crimemodels.punishment.choice import Punishment, crimes_per_offender
from crimemodels.punishment.earnings import Grid
from crimemodels.punishment.equilibrium import Policy, crimes_under, cutoffs_under, find_equilibrium
from crimemodels.punishment.parameters import AGES, Economy
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.population import live

# Positions in a split. Recidivism is the sum of its two halves, which come last.
DETERRENCE, INCAPACITATION, RECIDIVISM, LOAD, SCARRING_AVOIDED, SCARRING_ADDED = range(6)
MOST_STEPS = 256
SETTLED = 0.003  # halving the steps quarters the error, which leaves about a third of this


class State(NamedTuple):
    """A policy and its equilibrium crime."""

    policy: Policy
    crimes: float


class Path(NamedTuple):
    """A reform's split, the steps it took, and how much the last halving of them moved it."""

    split: Array
    steps: int
    movement: float


@kernel
def state_under(economy: Economy, grid: Grid, policy: Policy) -> State:
    punishment = find_equilibrium(economy, grid, policy).punishment
    return State(policy, crimes_under(economy, grid, punishment))


@kernel
def split_step(economy: Economy, grid: Grid, before: State, after: State) -> Array:
    """The channels of one small step."""
    # Holding the police's caseload still leaves the direct effects. The rest is load.
    caseload = 0.5 * (before.crimes + after.crimes)
    old = _punishment_at(economy, before.policy, caseload)
    new = _punishment_at(economy, after.policy, caseload)
    beliefs = (cutoffs_under(economy, grid, old), cutoffs_under(economy, grid, new))

    # Recidivism: the crimes of everybody, free or jailed, below cut-offs that do not move.
    yardstick = halfway(beliefs[0], beliefs[1])
    rate = crimes_per_offender(economy, 0.5 * (old.detection + new.detection))

    crimes, potential = np.zeros((2, 2)), np.zeros((2, 2))  # rows: believed; columns: actual
    for believed, cutoffs in enumerate(beliefs):
        for actual, punishment in enumerate((old, new)):
            cohort = live(economy, grid, cutoffs, punishment, yardstick, False)
            crimes[believed, actual] = cohort.crimes
            for age in range(AGES):
                potential[believed, actual] += rate * cohort.tempted[age]
    return from_corners(crimes, potential, before.crimes, after.crimes)


@kernel
def from_corners(crimes: Array, potential: Array, before: float, after: float) -> Array:
    """The channels, from crime and potential crime under each pair of beliefs and reality."""
    split = np.empty(6)
    split[SCARRING_AVOIDED], split[SCARRING_ADDED] = _belief_and_reality(potential)
    by_belief, by_reality = _belief_and_reality(crimes)
    split[DETERRENCE] = by_belief - split[SCARRING_AVOIDED]
    split[INCAPACITATION] = by_reality - split[SCARRING_ADDED]
    split[RECIDIVISM] = split[SCARRING_AVOIDED] + split[SCARRING_ADDED]
    split[LOAD] = (crimes[0, 0] - before) + (after - crimes[1, 1])
    return split


@kernel
def _punishment_at(economy: Economy, policy: Policy, caseload: float) -> Punishment:
    return Punishment(detection_achieved(economy, policy.police, caseload), policy.sentence)


@kernel
def _belief_and_reality(corners: Array) -> tuple[float, float]:
    """The effect of changing rows, and of changing columns, each averaged over the other."""
    belief = (corners[1, 0] - corners[0, 0]) + (corners[1, 1] - corners[0, 1])
    reality = (corners[0, 1] - corners[0, 0]) + (corners[1, 1] - corners[1, 0])
    return 0.5 * belief, 0.5 * reality


@kernel
def _severity(policy: Policy) -> float:
    return (policy.police + 1) * (policy.sentence + 0.1)


@kernel
def part_way(start: Policy, end: Policy, step: int, steps: int) -> tuple[float, Policy]:
    """How far along the straight line between two policies a step ends, and the policy there."""
    # Crime is most sensitive where punishment is mild, so the steps are shortest at that end.
    tilt = math.log(_severity(end) / _severity(start))
    share = math.expm1(tilt * step / steps) / math.expm1(tilt) if tilt else step / steps
    police = (1 - share) * start.police + share * end.police
    return share, Policy(police, (1 - share) * start.sentence + share * end.sentence)


@kernel
def split_in_steps(economy: Economy, grid: Grid, start: State, end: State, steps: int) -> Array:
    """Add up steps along the straight line between two policies."""
    total, before = np.zeros(6), start
    for step in range(1, steps + 1):
        policy = part_way(start.policy, end.policy, step, steps)[1]
        after = end if step == steps else state_under(economy, grid, policy)
        split = split_step(economy, grid, before, after)
        for channel in range(split.size):
            total[channel] += split[channel]
        before = after
    return total


@kernel
def split_reform(economy: Economy, grid: Grid, start: State, end: State) -> Path:
    """Halve the steps until the four channels settle."""
    if start.policy == end.policy:
        return Path(np.zeros(6), 0, 0.0)
    steps, movement = 4, np.inf
    split = split_in_steps(economy, grid, start, end, steps)
    while movement > SETTLED and steps < MOST_STEPS:
        steps *= 2
        coarse, split = split, split_in_steps(economy, grid, start, end, steps)
        moved, size = 0.0, 1e-9  # the floor keeps rounding from counting as movement
        for channel in range(LOAD + 1):
            moved += abs(split[channel] - coarse[channel])
            size += abs(split[channel])
        movement = moved / size
    return Path(split, steps, movement)


@kernel
def neighbours(policy: Policy, of_police: bool) -> tuple[Policy, Policy, float]:
    """Policies a little either side in one instrument, and the distance between them."""
    level = policy.police if of_police else policy.sentence
    reach = max(0.005 * level, 1e-3)  # wide enough to average over the grid's small kinks
    low, high = max(level - reach, 0.0), level + reach
    if of_police:
        return Policy(low, policy.sentence), Policy(high, policy.sentence), high - low
    return Policy(policy.police, low), Policy(policy.police, high), high - low


@kernel
def split_at_margin(economy: Economy, grid: Grid, policy: Policy, of_police: bool) -> Array:
    """The channels per extra $bn of police, or per extra year of sentence."""
    low, high, distance = neighbours(policy, of_police)
    before, after = state_under(economy, grid, low), state_under(economy, grid, high)
    split = split_step(economy, grid, before, after)
    for channel in range(split.size):
        split[channel] /= distance
    return split
