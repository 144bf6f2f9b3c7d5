"""The policy lab: one rise in the tax, spent on longer sentences or on a subsidy."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.education.equilibrium import CRIME, as_benchmark, solve_equilibrium
from crimemodels.education.experiments import TAX_RISE, spending_the_tax
from crimemodels.education.labs import shared
from crimemodels.education.markets import INSTRUMENT
from crimemodels.education.parameters import PARAMETER_COUNT, TAX, Params
from crimemodels.labs.description import Axis, Control, Lab, Panel, Readout, against_baseline
from crimemodels.labs.protocol import flatten, read_request


class View(NamedTuple):
    prison: float
    school: float
    months: float
    subsidy: float
    waiting: float
    perverse: float
    memory: Array  # the prison's two numbers, and then the benchmark
    progress: float


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    values, benchmark = request.values[:PARAMETER_COUNT].copy(), shared.remembered(request, 2)
    if not benchmark.record.size:
        benchmark, _, _ = shared.solve_benchmark(benchmark.values)
    values[TAX] += request.values[-1]
    school = request.step > 0
    record = as_benchmark(
        *solve_equilibrium(values, *spending_the_tax(values, benchmark.record, school))
    )
    found = np.array([record[CRIME] - benchmark.record[CRIME], record[INSTRUMENT]])
    prison, other = (request.memory[:2].copy(), found) if school else (found, np.full(2, np.nan))
    memory, perverse = shared.to_remember(prison, benchmark), 1.0 * (prison[0] > 0)
    view = View(
        prison[0], other[0], prison[1], other[1], 1.0 - school, perverse, memory, 0.5 + 0.5 * school
    )
    return flatten(view)


POINTS = Format("{} points", 3, 100)

CONTEST = Lab(
    name="policy",
    title="School against prison, at equal cost",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings={"tax_rise": TAX_RISE},
    controls=(
        Control("tax_rise", "Rise in the labour tax", 0.0001, 0.002, 0.0001),
        shared.ELIGIBLE,
        Control(
            "crime_noise",
            "Noise in the choice to steal",
            0.015,
            0.05,
            0.0005,
            presets=("deterring",),
        ),
        shared.DECLINE,
    ),
    readouts=(
        Readout("prison", "Crime, with longer sentences", POINTS, is_change=True),
        Readout("school", "Crime, with the subsidy", POINTS, is_change=True),
        Readout("months", "The sentence it buys", Format("{} months", 1, 12)),
        Readout("subsidy", "The subsidy it buys", Format("{} a year", 3)),
    ),
    panels=(
        Panel(
            "The change in crime",
            Axis("Percentage points", -0.8, 0.4, scale=100),
            None,
            against_baseline("bars", ("prison", "school")),
            categories=("Longer sentences", "Subsidy"),
            bar_format=Format("{}", 3),
        ),
    ),
    python='result = education.equal_cost(params, tax_rise={tax_rise})["crime_change"]',
    notes={"waiting": "Solving for the subsidy…", "perverse": shared.PERVERSE_NOTE},
)
