"""The allocate lab: one budget, shared among the cities by six rules."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import RED
from crimemodels.labs.description import (
    Axis,
    Control,
    Lab,
    Panel,
    Readout,
    Series,
    against_baseline,
    fields_of,
)
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.numerics.linear import dot
from crimemodels.police.allocating import BUDGET, CAVEAT
from crimemodels.police.budget import RULES, share_budget
from crimemodels.police.cities import POPULATION
from crimemodels.police.labs import shared
from crimemodels.police.parameters import Params, read_economy

LABELS = ("Exact optimum", "Observables only", "Uniform", "By crime", "By arrests", "By GDP")


class View(NamedTuple):
    changes: Array
    crime: Array
    exact_extra: Array
    by_crime_extra: Array
    always: float


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    economy = read_economy(request.values)
    nation = shared.nation_from(economy, request.constants)
    shares = share_budget(economy, nation, request.values[-1], 1)
    sizes = nation.cities[:, POPULATION].copy()
    changes = np.empty(len(RULES))
    for rule in range(changes.size):
        changes[rule] = dot(shares.crime_after[rule], sizes) / dot(shares.crime, sizes) - 1
    return flatten(View(changes, shares.crime, shares.extra[0], shares.extra[3], 1.0))


ALLOCATE = Lab(
    name="allocate",
    title="Share a national budget among 238 synthetic cities",
    params=Params,
    entry=entry,
    fields=fields_of(View, changes=RULES),
    constants=shared.cities,
    settings={"budget": BUDGET},
    controls=(
        Control("budget", "Extra police, as a share of all", 0, 0.6, 0.01),
        shared.GOVERNMENT,
    ),
    readouts=tuple(
        Readout(rule, label, Format("{}%", 1, 100), is_change=True)
        for rule, label in zip(RULES[:3], LABELS, strict=False)
    ),
    panels=(
        Panel(
            "What each rule achieves",
            Axis("Change in crime (%)", -36, 0, scale=100),
            None,
            against_baseline("bars", RULES),
            categories=LABELS,
            bar_format=Format("{}", 1),
        ),
        Panel(
            "Who gets the police",
            Axis("Crime rate before (%)", 2, 12, scale=100),
            Axis("Extra police per 1,000", 0, 8),
            (
                Series("dots", "Exact optimum", "crime", "exact_extra"),
                Series("rings", "By crime", "crime", "by_crime_extra", RED),
            ),
        ),
    ),
    python='result = police.allocate(params, budget={budget}).table["change"]',
    notes={"always": CAVEAT},
)
