"""The wages lab: how a job's pay tilts as severance grows, at a fixed interest rate."""

from typing import NamedTuple

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREY
from crimemodels.core.parameters import Parameter
from crimemodels.labs.description import (
    Axis,
    Control,
    Lab,
    Panel,
    Readout,
    Series,
    against_baseline,
)
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.severance.bonding import INTEREST
from crimemodels.severance.careers import LEVELS, NEW_HIRE, PER_AGE
from crimemodels.severance.contracts import contracts_at, job_values
from crimemodels.severance.labs import shared
from crimemodels.severance.parameters import Params, read_economy
from crimemodels.severance.solution import AGES, TENURES

RATE, AGE_OPTIONS = INTEREST.default, tuple(map(str, AGES))


class View(NamedTuple):
    entry_wage: float
    wages: float
    severance: float
    total: float
    by_tenure: Array
    competitive: Array
    negative: float


@kernel
def entry(flat: Array) -> Array:
    values = read_request(flat).values
    economy, hire = read_economy(values), int(values[-1]) * PER_AGE + NEW_HIRE
    paid = contracts_at(economy, RATE)
    wages, severance = job_values(economy, RATE, paid)
    view = View(
        paid.wages[hire], wages[hire], severance[hire], wages[hire] + severance[hire],
        paid.wages[hire : hire + LEVELS], paid.competitive[hire : hire + LEVELS], -paid.wages.min(),
    )  # fmt: skip
    return flatten(view)


YEARS = tuple(map(float, TENURES))

WAGES = Lab(
    name="wages",
    title="Who pays for severance?",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings={"age": Parameter("40", "", "", "The worker's age", "", options=AGE_OPTIONS)},
    controls=(
        shared.MONTHS,
        shared.SEPARATION,
        Control("age", "Age", option_labels=AGE_OPTIONS),
        Control(
            "severance_base",
            "Severance follows",
            option_labels=("the competitive wage", "one's own wage"),
        ),
    ),
    readouts=(
        Readout("entry_wage", "Entry wage", Format("{}", 3)),
        Readout("total", "The job's value to a new hire", Format("{}", 3)),
    ),
    panels=(
        Panel(
            "Wages over tenure",
            Axis("Years of tenure", 0, 20, fixed=True),
            Axis("Wage per period", 0, 2),
            (
                Series("dashes", "Without severance", YEARS, "competitive", GREY),
                Series("line", "Yours", YEARS, "by_tenure"),
            ),
        ),
        Panel(
            "Present values for a new hire",
            Axis("Goods", 0, 64),
            None,
            against_baseline("bars", ("wages", "severance", "total")),
            categories=("Wages", "Severance", "Total"),
        ),
    ),
    python=(
        "wages = severance.wage_schedule(params)\n"
        "result = severance.new_hires(params).loc[int({age})]"
    ),
    notes={
        "negative": "Some wages are negative, at this age or another, so there is no equilibrium."
    },
)
