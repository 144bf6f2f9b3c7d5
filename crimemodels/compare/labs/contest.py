"""The enforcement lab. Each call solves one more model, so the quick ones answer at once."""

from typing import NamedTuple

import numpy as np

from crimemodels.addiction import channels as addiction_channels
from crimemodels.addiction import equilibrium as addiction_equilibrium
from crimemodels.addiction.cohort import overall
from crimemodels.addiction.parameters import read_economy as addiction_economy
from crimemodels.compare.question import CONTESTANTS, PARTS, Params
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.education.channels import early_channels, restored
from crimemodels.education.equilibrium import CRIME, as_benchmark, first_guess, holding_spending
from crimemodels.education.generations import at_given_tax
from crimemodels.education.labs.shared import solved as education_solved
from crimemodels.education.outcomes import outcomes_of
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
# The lab's constants are each economy's parameters, end to end, and then the synthetic cities.
STARTS = np.cumsum([0, *(it.params._vector().size for it in CONTESTANTS.values())])
# Crime before and after, and then the four channels.
Answer = tuple[float, float, float, float, float, float]


def constants() -> Array:
    return np.concatenate([*(it.params._vector() for it in CONTESTANTS.values()), cities()])


@kernel
def _punishment(before: Array, after: Array) -> Answer:
    economy = punishment_economy(before)
    grid = build_grid(economy)
    start = state_under(economy, grid, policy_of(economy))
    end = state_under(economy, grid, policy_of(punishment_economy(after)))
    split = split_reform(economy, grid, start, end).split
    return start.crimes, end.crimes, split[0], split[1], split[2], split[3]


@kernel
def _police(before: Array, after: Array, rows: Array) -> Answer:
    old, new = police_economy(before), police_economy(after)
    levels = police_channels.crime_by_step(old, new, nation_from(new, rows))
    return levels[0], levels[-1], levels[1] - levels[0], 0.0, 0.0, levels[2] - levels[1]


@kernel
def _race_gap(before: Array, after: Array) -> Answer:
    old, new = race_gap_economy(before), race_gap_economy(after)
    levels = race_gap_channels.crime_by_step(old, race_gap_solved(old), new)[0]
    return levels[0], levels[-1], levels[1] - levels[0], 0.0, levels[4] - levels[3], 0.0


@kernel
def _education(before: Array, after: Array) -> Answer:
    state, outcome = education_solved(before, at_given_tax(), first_guess(before))
    record = as_benchmark(state, outcome)
    old = restored(before, record, state.inherited)
    early = early_channels(before, after, holding_spending(record, True), old)
    state, outcome = education_solved(after, holding_spending(record, False), record)
    return record[CRIME], outcomes_of(state, outcome).crime_rate, early[0], 0.0, early[1], 0.0


@kernel
def _addiction(before: Array, after: Array) -> Answer:
    point = addiction_equilibrium.find_equilibrium(before, before, np.empty(0)).point
    found = addiction_equilibrium.find_equilibrium(after, before, point)
    addiction_equilibrium.require_solved(found.status)
    levels = addiction_channels.crime_by_step(
        addiction_economy(before), addiction_economy(after), point
    )
    crime = overall(found.outcome.census.ages["thefts"])
    return (
        levels[0],
        crime,
        levels[1] - levels[0],
        levels[2] - levels[1],
        levels[3] - levels[2],
        0.0,
    )


@kernel
def _answer(model: int, step: float, numbers: Array) -> Answer:
    before = numbers[STARTS[model] : STARTS[model + 1]].copy()
    after = before.copy()
    after[LEVERS[model]] *= 1 + step
    if model == 0:
        return _punishment(before, after)
    if model <= 2:
        return _police(before, after, numbers[STARTS[COUNT] :])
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
    answer = _answer(model, request.values[0], request.constants)
    table[4, model] = table[5, model] = answer[1] / answer[0] - 1
    for channel in range(4):
        table[channel, model] = answer[2 + channel] / answer[0]
        table[4, model] -= table[channel, model]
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
    python='table = compare.enforcement({step})\nresult = table["total"]',
    notes={"waiting": "The slower models are still solving…"},
)
