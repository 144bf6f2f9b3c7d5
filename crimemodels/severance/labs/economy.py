"""The solve lab: households' saving and the firms' fund, in equilibrium."""

from typing import NamedTuple

from crimemodels.core.ceiling import CEILING_WARNING, CROWDED_CEILING
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.labs.description import Axis, Lab, Panel, against_baseline
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.severance.labs import shared
from crimemodels.severance.outcomes import allocation_of, mass_at_ceiling, wealth_by_age
from crimemodels.severance.parameters import Params, read_economy


class View(NamedTuple):
    output: float
    mutual_fund: float
    annual_interest_rate: float
    constrained_share: float
    capital: float
    households: float
    wealth: Array
    crowded: float


@kernel
def entry(flat: Array) -> Array:
    economy = read_economy(read_request(flat).values)
    found = shared.solved(economy)
    seen, crowded = allocation_of(economy, found), 1.0 * (mass_at_ceiling(found) > CROWDED_CEILING)
    view = View(
        seen.output, seen.mutual_fund, seen.annual_interest_rate, seen.constrained_share,
        seen.capital, seen.capital - seen.mutual_fund, wealth_by_age(found), crowded,
    )  # fmt: skip
    return flatten(view)


SOLVE = Lab(
    name="solve",
    title="Saving and the fund in equilibrium",
    params=Params,
    entry=entry,
    fields=View._fields,
    controls=(shared.MONTHS, shared.SEPARATION, shared.FINDING, shared.AVERSION, shared.CREDIT),
    readouts=(
        shared.readout("output", "Output"),
        shared.readout("mutual_fund", "The fund"),
        shared.readout("annual_interest_rate", "Yearly interest"),
        shared.readout("constrained_share", "At the borrowing limit"),
    ),
    panels=(
        Panel(
            "Who owns the capital",
            Axis("Goods per person", 0, 36),
            None,
            against_baseline("bars", ("households", "mutual_fund", "capital")),
            categories=("Households", "The fund", "In all"),
            bar_format=Format("{}", 1),
        ),
        Panel(
            "Households' wealth by age",
            shared.AGE_AXIS,
            Axis("Mean assets", -5, 75),
            against_baseline("line", shared.AGE_POINTS, "wealth"),
        ),
    ),
    python="result = severance.solve(params)",
    notes={"crowded": CEILING_WARNING},
)
