"""The stationary equilibrium (Definition 2.1): the risk people expect is the risk they face."""

from typing import NamedTuple

from crimemodels.core.errors import ConvergenceError
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.roots import descend_to_root
from crimemodels.punishment.choice import Punishment, choose
from crimemodels.punishment.earnings import Grid
from crimemodels.punishment.parameters import Economy
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.population import live

TOLERANCE = 1e-11  # on the detection probability, relative to its size


class Policy(NamedTuple):
    """What the government chooses."""

    police: float  # k, in $bn
    sentence: float  # λ, in years


class Equilibrium(NamedTuple):
    """The detection probability that clears, and how well it does."""

    punishment: Punishment
    gap: float
    passes: int


@kernel
def policy_of(economy: Economy) -> Policy:
    return Policy(economy.police_spending, economy.sentence_years)


@kernel
def cutoffs_under(economy: Economy, grid: Grid, belief: Punishment) -> Array:
    return choose(economy, grid, belief, False).cutoffs


@kernel
def crimes_under(economy: Economy, grid: Grid, punishment: Punishment) -> float:
    """The supply of crime, v(p, λ), when people know the punishment they face."""
    cutoffs = cutoffs_under(economy, grid, punishment)
    return live(economy, grid, cutoffs, punishment, cutoffs, False).crimes


@kernel
def _overestimate(expected: float, context: tuple[Economy, Grid, Policy]) -> float:
    """Expected detection, less what the police achieve against the crime that follows."""
    economy, grid, policy = context
    crimes = crimes_under(economy, grid, Punishment(expected, policy.sentence))
    return expected - detection_achieved(economy, policy.police, crimes)


@kernel
def find_equilibrium(economy: Economy, grid: Grid, policy: Policy) -> Equilibrium:
    """Search down from the detection rate of a police force with nobody to arrest.

    Heavy congestion can allow several equilibria. This meets the one with least crime first.
    """
    highest = detection_achieved(economy, policy.police, 0.0)
    detection, gap, passes = descend_to_root(
        _overestimate, (economy, grid, policy), 0.0, highest, TOLERANCE * highest
    )
    if not abs(gap) <= 100 * TOLERANCE * highest:
        raise ConvergenceError(
            "No detection probability is consistent with the crime it causes. Congestion is "
            "probably so heavy that a small rise in crime overwhelms the police; lower it."
        )
    return Equilibrium(Punishment(detection, policy.sentence), gap, passes)
