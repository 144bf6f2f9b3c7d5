"""What this chapter's labs share: controls, notes, and a memory of the benchmark."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education.equilibrium import as_benchmark, first_guess, solve_equilibrium
from crimemodels.education.generations import Outcome, State, at_given_tax
from crimemodels.education.parameters import PARAMETER_COUNT, POLICY, benchmark_of
from crimemodels.education.solution import Solution
from crimemodels.labs.description import Control, readouts_of
from crimemodels.labs.protocol import Request, appended

SENTENCE = Control("sentence_years", "Sentence", 1, 1.6, 0.01)
ARREST = Control("arrest_probability", "Risk of arrest", 0.06, 0.16, 0.001)
SUBSIDY = Control("high_school_subsidy", "High-school subsidy", 0, 0.35, 0.0001)
ELIGIBLE = Control("eligible_share", "Youths who qualify, poorest first", 0.1, 1, 0.01)
DECLINE = Control(
    "crime_taste_decline", "Fall in the taste for crime, each year past 30", 0, 0.004, 0.0001,
    presets=("deterring",),
)  # fmt: skip
CRIME, DROPOUTS, TAX, WEALTH, PENNILESS = readouts_of(
    Solution,
    crime_rate="Crime rate",
    dropout_share="Dropouts",
    labour_tax="Labour tax",
    wealth_income_ratio="Wealth over income",
    nonpositive_wealth_share="People with no wealth",
)
PARTIAL_NOTE = (
    "This is the partial equilibrium, at the old wages and interest. Solving the general one…"
)
PERVERSE_NOTE = (
    "Here more punishment means more crime. At these parameters, thieves find a year in prison "
    "pleasanter than a year of poverty. At the values of the preset 'deterring', arrests deter."
)
POLICIES, RECORD = len(POLICY), 8


class Benchmark(NamedTuple):
    """As much of the solved benchmark as later calls need."""

    values: Array
    record: Array
    enrolled: Array  # flattened


@kernel
def differ(first: Array, second: Array, count: int) -> bool:
    differences = 0
    for index in range(count):
        differences += first[index] != second[index]
    return differences > 0


@kernel
def remembered(request: Request, skip: int) -> Benchmark:
    """The benchmark kept after ``skip`` numbers of the memory. It is empty if out of date."""
    values, kept = benchmark_of(request.values), request.memory[skip:].copy()
    if kept.size == 0 or differ(values, kept, PARAMETER_COUNT):
        return Benchmark(values, np.empty(0), np.empty(0))
    rest = kept[PARAMETER_COUNT:]
    return Benchmark(values, rest[:RECORD], rest[RECORD:])


@kernel
def solve_benchmark(values: Array) -> tuple[Benchmark, State, Outcome]:
    state, outcome = solve_equilibrium(values, at_given_tax(), first_guess(values))
    return Benchmark(values, as_benchmark(state, outcome), outcome.enrolled.ravel()), state, outcome


@kernel
def to_remember(own: Array, benchmark: Benchmark) -> Array:
    return appended(appended(own, benchmark.values), appended(benchmark.record, benchmark.enrolled))


@kernel
def is_perverse(values: Array, benchmark: Benchmark, change_in_crime: float) -> bool:
    """Whether the sentence and the risk of arrest moved one way, and crime moved with them."""
    longer, surer = values[0] - benchmark.values[0], values[1] - benchmark.values[1]
    return longer * surer >= 0 and (longer + surer) * change_in_crime > 1e-9
