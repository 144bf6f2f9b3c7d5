"""The enforcement lab. Each call solves one more model, so the quick ones answer at once."""

from typing import NamedTuple

import numpy as np

from crimemodels.addiction import channels as addiction_channels
from crimemodels.addiction import equilibrium as addiction_equilibrium
from crimemodels.addiction.cohort import overall
from crimemodels.addiction.parameters import read_economy as addiction_economy
from crimemodels.compare.question import CONTESTANTS, PARTS, TAUGHT, Params
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.education import channels as education_channels
from crimemodels.education.equilibrium import (
    CRIME,
    as_benchmark,
    first_guess,
    holding_spending,
    solve_equilibrium,
)
from crimemodels.education.generations import at_given_tax
from crimemodels.labs.description import (
    Axis,
    Control,
    Lab,
    Readout,
    channel_panel,
    fields_of,
)
from crimemodels.labs.protocol import flatten, positions_of, read_request
from crimemodels.police import channels as police_channels
from crimemodels.police.labs.shared import cities, nation_from
from crimemodels.police.parameters import read_economy as police_economy
from crimemodels.punishment.channels import split_reform, state_under
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.equilibrium import policy_of
from crimemodels.punishment.parameters import read_economy as punishment_economy
from crimemodels.race_gap import channels as race_gap_channels
from crimemodels.race_gap.equilibrium import solved as race_gap_solved
from crimemodels.race_gap.parameters import read_economy as race_gap_economy

COUNT = len(CONTESTANTS)
LEVERS = np.array([positions_of(it.params.declared)[it.lever] for it in CONTESTANTS.values()])
# The lab's constants are each default's parameters, each teaching preset's, and then the cities.
VECTORS = [contestant.params._vector() for contestant in (*CONTESTANTS.values(), *TAUGHT.values())]
STARTS = np.cumsum([0, *(vector.size for vector in VECTORS)])
OTHER, TOTAL = PARTS.index("other"), PARTS.index("total")
# For each step of a model's split, the part of the table in which it counts.
POLICE, RACE_GAP, EDUCATION, ADDICTION = (
    np.array([PARTS.index(name) if name in PARTS else OTHER for name in model.CHANNELS])
    for model in (police_channels, race_gap_channels, education_channels, addiction_channels)
)


def constants() -> Array:
    return np.concatenate([*VECTORS, cities()])


@kernel
def _by_part(levels: Array, parts: Array, before: float, after: float) -> Array:
    """The ``PARTS`` as shares of crime, from its level at each step and in the two equilibria."""
    shares = np.zeros(len(PARTS))
    for step, part in enumerate(parts):
        shares[part] += (levels[step + 1] - levels[step]) / before
    shares[TOTAL] = after / before - 1
    return shares


@kernel
def _punishment(before: Array, after: Array) -> Array:
    economy = punishment_economy(before)
    grid = build_grid(economy)
    start = state_under(economy, grid, policy_of(economy))
    end = state_under(economy, grid, policy_of(punishment_economy(after)))
    split, shares = split_reform(economy, grid, start, end).split, np.zeros(len(PARTS))
    for channel in range(OTHER):
        shares[channel] = split[channel] / start.crimes
    shares[TOTAL] = end.crimes / start.crimes - 1
    return shares


@kernel
def _police(before: Array, after: Array, rows: Array) -> Array:
    old, new = police_economy(before), police_economy(after)
    levels = police_channels.crime_by_step(old, new, nation_from(new, rows))
    return _by_part(levels, POLICE, levels[0], levels[-1])


@kernel
def _race_gap(before: Array, after: Array) -> Array:
    old, new = race_gap_economy(before), race_gap_economy(after)
    steps = race_gap_channels.crime_by_step(old, race_gap_solved(old), new)
    return _by_part(steps.levels, RACE_GAP, steps.before, steps.after)


@kernel
def _education(before: Array, after: Array) -> Array:
    state, outcome = solve_equilibrium(before, at_given_tax(), first_guess(before))
    record = as_benchmark(state, outcome)
    levels = education_channels.crime_at_old_prices(before, after, record, outcome.enrolled)
    crime = as_benchmark(*solve_equilibrium(after, holding_spending(record, False), record))[CRIME]
    # The last two steps both count as "other", so the economy between them need not be solved.
    levels[-2] = levels[-1] = crime
    return _by_part(levels, EDUCATION, record[CRIME], crime)


@kernel
def _addiction(before: Array, after: Array) -> Array:
    base = addiction_equilibrium.find_equilibrium(before, before, np.empty(0))
    found = addiction_equilibrium.find_equilibrium(after, before, base.point)
    addiction_equilibrium.require_solved(found.status)
    old, new = addiction_economy(before), addiction_economy(after)
    levels = addiction_channels.crime_levels(old, new, base.point, found)
    thefts = base.outcome.census.ages["thefts"], found.outcome.census.ages["thefts"]
    return _by_part(levels, ADDICTION, overall(thefts[0]), overall(thefts[1]))


@kernel
def _answer(model: int, values: Array, numbers: Array) -> Array:
    step, economy = values[0], COUNT * int(values[1]) + model
    before = numbers[STARTS[economy] : STARTS[economy + 1]].copy()
    after = before.copy()
    after[LEVERS[model]] *= 1 + step
    if model == 0:
        return _punishment(before, after)
    if model <= 2:
        return _police(before, after, numbers[STARTS[-1] :])
    if model == 3:
        return _race_gap(before, after)
    return _education(before, after) if model == 4 else _addiction(before, after)


class View(NamedTuple):
    deterrence: Array
    incapacitation: Array
    recidivism: Array
    load: Array
    other: Array
    total: Array
    waiting: float
    memory: Array
    progress: float


@kernel
def entry(flat: Array) -> Array:
    request, shape = read_request(flat), (len(PARTS), COUNT)
    table = request.memory.copy().reshape(shape) if request.step else np.full(shape, np.nan)
    model = request.step
    for part, share in enumerate(_answer(model, request.values, request.constants)):
        table[part, model] = share
    view = View(
        table[0], table[1], table[2], table[3], table[4], table[5],
        COUNT - 1.0 - model, table.ravel(), (model + 1) / COUNT,
    )  # fmt: skip
    return flatten(view)


LABELS = (
    "Punishment",
    "Police, thresholds",
    "Police, unrestricted",
    "Race gap",
    "Education",
    "Addiction",
)
AXIS = Axis("Change in crime (%)", -80, 50, scale=100)
# Each total goes by its model's name, and each channel by both names.
FIELDS = {part: [f"{model}_{part}" for model in CONTESTANTS] for part in PARTS[:-1]}

ENFORCEMENT = Lab(
    name="enforcement",
    title="One question, five models",
    params=Params,
    entry=entry,
    fields=fields_of(View, total=CONTESTANTS, **FIELDS),
    constants=constants,
    controls=(Control("step", "Rise in enforcement", -0.1, 0.5, 0.01),),
    readouts=tuple(
        Readout(name, label, Format("{}%", 1, 100), is_change=True)
        for name, label in zip(CONTESTANTS, LABELS, strict=True)
    ),
    panels=tuple(
        channel_panel(PARTS[:-1], AXIS, 1, label, (*(f"{name}_{it}" for it in PARTS[:-1]), name))
        for name, label in zip(CONTESTANTS, LABELS, strict=True)
    ),
    python='table = compare.enforcement({step}, {preset})\nresult = table["total"]',
    notes={"waiting": "The slower models are still solving…"},
)
