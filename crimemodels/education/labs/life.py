"""The solve lab: who studies and who steals, and one youth's life."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED
from crimemodels.core.parameters import Parameter
from crimemodels.education.equilibrium import CRIME, holding_spending, solve_equilibrium
from crimemodels.education.labs import shared
from crimemodels.education.outcomes import outcomes_of, prospect_of
from crimemodels.education.parameters import PARAMETER_COUNT, SUBSIDY, Params
from crimemodels.education.people import FIRST_AGE, WORKING_YEARS
from crimemodels.education.tables import INHERITANCE
from crimemodels.labs.description import Axis, Control, Lab, Panel, Series
from crimemodels.labs.protocol import flatten, read_request

SUMS = (0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 11.0, 15.0)
GROUPS = ("1", "2", "3", "4")


class View(NamedTuple):
    crime_rate: float
    dropout_share: float
    labour_tax: float
    partial: float
    perverse: float
    memory: Array
    progress: float
    if_dropout: Array
    if_high_school: Array
    if_college: Array
    studies_1: Array
    studies_2: Array
    studies_3: Array
    studies_4: Array
    steals_1: Array
    steals_2: Array
    steals_3: Array
    steals_4: Array


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    values, benchmark = request.values[:PARAMETER_COUNT].copy(), shared.remembered(request, 0)
    reformed = shared.differ(values, benchmark.values, shared.POLICIES)
    if not (reformed and benchmark.record.size):
        benchmark, state, outcome = shared.solve_benchmark(benchmark.values)
    partial = reformed and request.step == 0
    if reformed:
        closure = holding_spending(benchmark.record, partial)
        state, outcome = solve_equilibrium(values, closure, benchmark.record)

    studies, steals = np.empty((4, len(SUMS))), np.empty((4, len(SUMS)))
    for index, inheritance in enumerate(SUMS):
        prospect = prospect_of(state, outcome, inheritance)
        for ability in range(4):
            studies[ability, index] = 1 - prospect.chances[ability, 0]
            steals[ability, index] = prospect.lifetime_crime[ability, 3]
    life = prospect_of(state, outcome, request.values[-1]).crime_by_age[int(request.values[-2])]
    found = outcomes_of(state, outcome)
    change = found.crime_rate - benchmark.record[CRIME]
    perverse = shared.is_perverse(values, benchmark, change) and (
        change > 0 or values[SUBSIDY] == 0
    )
    view = View(
        found.crime_rate, found.dropout_share, found.labour_tax, 1.0 * partial, 1.0 * perverse,
        shared.to_remember(np.empty(0), benchmark), 1 - 0.5 * partial,
        life[0], life[1], life[2], studies[0], studies[1], studies[2], studies[3],
        steals[0], steals[1], steals[2], steals[3],
    )  # fmt: skip
    return flatten(view)


def _by_ability(title: str, field: str, axis: Axis) -> Panel:
    colours = zip(GROUPS, (RED, ORANGE, GREEN, BLUE), strict=True)
    baselines = (
        Series("hairline", "Baseline", SUMS, f"{field}_{group}", GREY, True, in_legend=group == "1")
        for group in GROUPS
    )
    lines = (
        Series("line", f"Ability {it}", SUMS, f"{field}_{it}", colour) for it, colour in colours
    )
    return Panel(
        title,
        Axis("Inheritance (mean earnings are 1.9)", 0, 15, fixed=True),
        axis,
        (*baselines, *lines),
    )


AGES = tuple(float(FIRST_AGE + age) for age in range(WORKING_YEARS))
ONE_LIFE = Panel(
    "One youth's life, by schooling",
    Axis("Age", 16, 65, fixed=True),
    Axis("Chance of stealing (%)", 0, 100, scale=100, fixed=True),
    (
        Series("line", "Dropout", AGES, "if_dropout", PINK),
        Series("dashes", "High school", AGES, "if_high_school", BLUE),
        Series("hairline", "College", AGES, "if_college", GREEN),
    ),
)

SOLVE = Lab(
    name="solve",
    title="Who studies, and who steals?",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings={
        "ability": Parameter("3", "", "", "Ability group", "Section 4", options=GROUPS),
        "inheritance": INHERITANCE,
    },
    controls=(
        shared.SUBSIDY,
        shared.ARREST,
        Control("stolen_fraction", "Share of earnings stolen", 0.12, 0.24, 0.001),
        Control("unemployment_incidence", "Chance of a jobless spell", 0, 0.4, 0.005),
        Control(
            "ability", "One youth's ability", option_labels=("1, lowest", "2", "3", "4, highest")
        ),
        Control("inheritance", "One youth's inheritance", 0, 15, 0.1),
        shared.DECLINE,
    ),
    readouts=(shared.CRIME, shared.DROPOUTS, shared.TAX),
    panels=(
        _by_ability(
            "Who finishes high school", "studies", Axis("Chance (%)", 0, 100, 100, fixed=True)
        ),
        _by_ability("Who steals", "steals", Axis("Working years with theft (%)", 0, 80, scale=100)),
        ONE_LIFE,
    ),
    python=(
        "result = education.solve(params)\n"
        "youth = result.lives([{inheritance}]).loc[int({ability})]"
    ),
    notes={"partial": shared.PARTIAL_NOTE, "perverse": shared.PERVERSE_NOTE},
)
