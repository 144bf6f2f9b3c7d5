"""The decompose lab: a reform in partial and then in general equilibrium, by channel."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.education.channels import CHANNELS, early_channels, restored
from crimemodels.education.equilibrium import CRIME, as_benchmark, holding_spending
from crimemodels.education.labs import shared
from crimemodels.education.labs.shared import Benchmark
from crimemodels.education.outcomes import outcomes_of
from crimemodels.education.parameters import Params
from crimemodels.labs.description import Axis, Lab, Panel, Readout, Series, channel_panel, fields_of
from crimemodels.labs.protocol import flatten, read_request

KEPT = len(CHANNELS) + 2  # the channels, then dropouts in the benchmark and in partial equilibrium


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
    if not benchmark.record.size:
        state, outcome = shared.solved(*shared.benchmark_problem(benchmark))
        benchmark = Benchmark(benchmark.values, as_benchmark(state, outcome), state.inherited)
        kept[-2] = outcomes_of(state, outcome).dropout_share
    before, channels, dropouts = benchmark.record[CRIME], kept[:-2], np.full(3, kept[-2])
    crime, reformed = before, shared.differ(values, benchmark.values, shared.POLICIES)
    partial = reformed and request.step == 0
    if reformed:
        closure = holding_spending(benchmark.record, partial)
        found = outcomes_of(*shared.solved(values, closure, benchmark.record))
        crime, dropouts[2] = found.crime_rate, np.nan if partial else found.dropout_share
        if partial:
            state = restored(benchmark.values, benchmark.record, benchmark.inherited)
            for step, size in enumerate(early_channels(benchmark.values, values, closure, state)):
                channels[step] = size
            channels[4], kept[-1] = crime - before - channels[:4].sum(), found.dropout_share
        else:
            channels[5] = crime - before - channels[:5].sum()
        dropouts[1] = kept[-1]
    else:
        channels.fill(0.0)
    view = View(
        crime_rate=crime,
        channels=channels,
        total=crime - before,
        in_partial=channels[:5].sum(),
        in_general=channels.sum(),
        dropouts=dropouts,
        waiting=1.0 * partial,
        perverse=1.0 * shared.is_perverse(values, benchmark, channels[0] + channels[1]),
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
    controls=(shared.SUBSIDY, shared.ELIGIBLE, shared.SENTENCE, shared.ARREST),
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
