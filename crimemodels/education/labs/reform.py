"""The decompose lab: a reform in partial and then in general equilibrium, by channel."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.education.channels import (
    CHANNELS,
    IN_GENERAL,
    IN_PARTIAL,
    LEVELS,
    crime_at_old_prices,
)
from crimemodels.education.equilibrium import CRIME, holding_spending, solve_equilibrium
from crimemodels.education.labs import shared
from crimemodels.education.outcomes import outcomes_of
from crimemodels.education.parameters import Params
from crimemodels.labs.description import Axis, Lab, Panel, Readout, Series, channel_panel, fields_of
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.numerics.linear import copy_into
from crimemodels.numerics.sequences import differences

KEPT = LEVELS + 3  # crime at each step, then dropouts before, in partial and in general equilibrium
PUNISHMENT_CHANNELS = CHANNELS.index("wealth")  # those that come before it


class View(NamedTuple):
    crime_rate: float
    channels: Array
    total: float
    in_partial: float
    in_general: float
    dropouts: Array
    waiting: float
    perverse: float
    memory: Array
    progress: float


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    values, benchmark = request.values.copy(), shared.remembered(request, KEPT)
    kept = request.memory[:KEPT].copy() if benchmark.record.size else np.zeros(KEPT)
    levels, dropouts = kept[:LEVELS], kept[LEVELS:]
    if not benchmark.record.size:
        benchmark, state, outcome = shared.solve_benchmark(benchmark.values)
        dropouts[0] = outcomes_of(state, outcome).dropout_share
    before = crime = benchmark.record[CRIME]
    reformed = shared.differ(values, benchmark.values, shared.POLICIES)
    partial = reformed and request.step == 0
    if reformed:
        closure = holding_spending(benchmark.record, partial)
        found = outcomes_of(*solve_equilibrium(values, closure, benchmark.record))
        crime = found.crime_rate
        if partial:
            enrolled = benchmark.enrolled.reshape((4, 3, 2, -1))
            copy_into(
                levels, crime_at_old_prices(benchmark.values, values, benchmark.record, enrolled)
            )
            levels[IN_PARTIAL], dropouts[1], dropouts[2] = crime, found.dropout_share, np.nan
        else:
            levels[IN_GENERAL], dropouts[2] = crime, found.dropout_share
    else:
        levels.fill(before)
        dropouts.fill(dropouts[0])
    channels = differences(levels)
    view = View(
        crime_rate=crime,
        channels=channels,
        total=crime - before,
        in_partial=levels[IN_PARTIAL] - before,
        in_general=levels[IN_GENERAL] - before,
        dropouts=dropouts,
        waiting=1.0 * partial,
        perverse=1.0 * shared.is_perverse(values, benchmark, channels[:PUNISHMENT_CHANNELS].sum()),
        memory=shared.to_remember(kept, benchmark),
        progress=0.5 if partial else 1.0,
    )
    return flatten(view)


POINTS = Format("{} points", 3, 100)

DECOMPOSE = Lab(
    name="decompose",
    title="A small experiment against a national policy",
    params=Params,
    entry=entry,
    fields=fields_of(View, channels=CHANNELS),
    controls=(shared.SUBSIDY, shared.ELIGIBLE, shared.SENTENCE, shared.ARREST, shared.DECLINE),
    readouts=(
        shared.CRIME,
        Readout("in_partial", "Partial equilibrium", POINTS, is_change=True),
        Readout("in_general", "General equilibrium", POINTS, is_change=True),
    ),
    panels=(
        channel_panel(CHANNELS, Axis("Percentage points of crime", -0.8, 0.8, scale=100), 3),
        Panel(
            "Youths who drop out",
            Axis("Percent", 0, 40, scale=100),
            None,
            (Series("bars", "Dropouts", "dropouts", in_legend=False),),
            categories=("Before", "Partial", "General"),
            bar_format=Format("{}", 1),
        ),
    ),
    python=(
        "result = education.decompose(\n    education.solve(params),\n"
        + "".join(
            f"    {control.name}={{{control.name}}},\n"
            for control in (shared.SUBSIDY, shared.ELIGIBLE, shared.SENTENCE, shared.ARREST)
        )
        + ")"
    ),
    notes={"waiting": shared.PARTIAL_NOTE, "perverse": shared.PERVERSE_NOTE},
)
