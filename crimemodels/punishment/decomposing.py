"""``decompose`` and ``marginal``: the channels as a reader sees them, and the paper's version."""

import numpy as np

from crimemodels.core.decomposition import (
    FOUR_CHANNELS,
    Decomposition,
    describe_reform,
    reformed,
    require_solution,
)
from crimemodels.core.display import Format
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.jit import Array
from crimemodels.punishment import channels
from crimemodels.punishment.choice import (
    Punishment,
    crimes_per_offender,
    prison_risk,
    release_probability,
)
from crimemodels.punishment.earnings import Grid, build_grid, mass_below
from crimemodels.punishment.equilibrium import cutoffs_under, policy_of
from crimemodels.punishment.parameters import AGES, Economy, as_economy
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.population import live
from crimemodels.punishment.solution import Solution

INSTRUMENTS = {"police_spending": "$bn of police", "sentence_years": "year of sentence"}
THOUSANDS = Format("{}", 1)


def decompose(base: Solution, /, **changes: float) -> Decomposition:
    """Split the change in crime from a new ``police_spending``, ``sentence_years`` or both.

    The result's ``parts`` are the two halves of recidivism: ``scarring_avoided`` by those whom the
    reform deters, and ``scarring_added`` to those whom it imprisons.
    """
    base = require_solution(base, Solution)
    reform = as_economy(reformed(base.params, changes, INSTRUMENTS))
    economy = as_economy(base.params)
    grid = build_grid(economy)
    start = channels.State(policy_of(economy), base.crimes)
    end = channels.state_under(economy, grid, policy_of(reform))
    split, steps, movement = channels.split_reform(economy, grid, start, end)
    method = (
        f"Split in {steps} steps along the straight line between the two policies, "
        "moving beliefs and reality in both orders."
    )
    if movement > channels.SETTLED:
        method += f" Crime jumps on the way, so the parts are good only to {movement:.1%}."
    return Decomposition(
        before=start.crimes,
        after=end.crimes,
        channels=_four(split),
        parts=_halves(split),
        method=method,
        _heading=describe_reform(base, changes),
        _format=THOUSANDS,
        _unit="thousand crimes a year",
    )


def marginal(
    base: Solution, instrument: str = "police_spending", *, definition: str = "exact"
) -> Decomposition:
    """The channels of a very small reform, per $bn of police or per year of sentence.

    ``total`` is the slope of crime, so ``after`` is a straight-line forecast one unit on.
    ``definition="paper"`` follows Appendix E, for police only. Its channels overlap, and the
    ``residual`` shows by how much.
    """
    base = require_solution(base, Solution)
    require_known(instrument, INSTRUMENTS, "instrument")
    require_known(definition, ("exact", "paper"), "definition")
    of_police = instrument == "police_spending"
    if definition == "paper" and not of_police:
        raise ParameterError("The paper defines its channels for police_spending only.")

    economy = as_economy(base.params)
    grid = build_grid(economy)
    split = channels.split_at_margin(economy, grid, policy_of(economy), of_police)
    low, high, distance = channels.neighbours(policy_of(economy), of_police)
    fewer, more = (channels.state_under(economy, grid, policy).crimes for policy in (low, high))
    sizes = _four(split)
    method = "Slopes at this policy, moving beliefs and reality in both orders."
    if definition == "paper":
        sizes |= _as_in_the_paper(economy, grid, base)
        method = "Slopes at this policy, as defined in the paper's Appendix E."
    return Decomposition(
        before=base.crimes,
        after=base.crimes + (more - fewer) / distance,
        channels=sizes,
        parts=_halves(split),
        method=method,
        _heading=base.params._provenance(),
        _format=THOUSANDS,
        _unit=f"thousand crimes per {INSTRUMENTS[instrument]}",
    )


def _four(split: Array) -> dict[str, float]:
    return dict(zip(FOUR_CHANNELS, split.tolist(), strict=False))


def _halves(split: Array) -> dict[str, float]:
    return {
        "scarring_avoided": float(split[channels.SCARRING_AVOIDED]),
        "scarring_added": float(split[channels.SCARRING_ADDED]),
    }


def _as_in_the_paper(economy: Economy, grid: Grid, base: Solution) -> dict[str, float]:
    """Appendix E's deterrence and incapacitation. Its other two channels are the same as ours."""
    now = Punishment(base.detection_probability, economy.sentence_years)
    cutoffs = cutoffs_under(economy, grid, now)
    cohort = live(economy, grid, cutoffs, now, cutoffs, True)
    rate = crimes_per_offender(economy, now.detection)

    def free_below(limits: Array) -> Array:
        return np.array([mass_below(cohort.free[age], grid, limits[age]) for age in range(AGES)])

    # Years of offending that are lost if every offender starts next year in prison.
    years_lost = sum(
        mass_below(cohort.free[arrest], grid, min(cutoffs[arrest], cutoffs[age]))
        * (1 - release_probability(now)) ** (age - arrest - 1)
        for arrest in range(AGES)
        for age in range(arrest + 1, AGES)
    )

    def effects(police: float) -> Array:
        then = Punishment(detection_achieved(economy, police, base.crimes), now.sentence)
        willing = rate * free_below(cutoffs_under(economy, grid, then)).sum()
        this_year = crimes_per_offender(economy, then.detection) * cohort.offenders.sum()
        return np.array([willing, this_year - prison_risk(economy, then) * rate * years_lost])

    low, high, distance = channels.neighbours(policy_of(economy), True)
    deterrence, incapacitation = (effects(high.police) - effects(low.police)) / distance
    return {"deterrence": deterrence, "incapacitation": incapacitation}
