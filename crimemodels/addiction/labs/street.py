"""The decompose lab: enforcement against users, sellers or thieves, and the street market."""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.addiction.channels import CHANNELS, crime_levels
from crimemodels.addiction.cohort import overall
from crimemodels.addiction.labs import shared
from crimemodels.addiction.markets import MARGIN, evaluate
from crimemodels.addiction.outcomes import outcomes_of
from crimemodels.addiction.parameters import Params, read_economy
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import BLUE, GREY, RED
from crimemodels.labs.description import (
    Axis,
    Control,
    Lab,
    Panel,
    Readout,
    Series,
    channel_panel,
    fields_of,
)
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.numerics.sequences import differences

MARGINS = (0.5, 0.8, 0.92, 1.0, 1.08, 1.2)  # multiples of the dealers' margin in equilibrium
CONTROLS = (
    Control("use_arrest_probability", "Arrests of users", 0, 0.04, 0.0001),
    shared.SALE_ARREST,
    Control("theft_arrest_probability", "Arrests of thieves", 0.044, 0.06, 0.0001),
    Control("treatment", "Treat prisoners' habits"),
)


class View(NamedTuple):
    crime_rate: float
    prevalence: float
    street_price: float
    collapsed: float
    channels: Array
    total: float
    percent: float
    prices: Array
    demand: Array
    supply: Array
    memory: Array


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    point, after = shared.baseline_point(request), read_economy(request.values)
    found = shared.solved(request.values.copy(), request.baseline.copy(), point)
    seen = outcomes_of(after, found)
    levels = crime_levels(read_economy(request.baseline), after, point, found)
    channels, total = differences(levels), seen.crime_rate - levels[0]

    curves, trial = np.empty((3, len(MARGINS))), found.point.copy()
    for index, multiple in enumerate(MARGINS):
        trial[MARGIN] = found.point[MARGIN] + math.log(multiple)
        prices, census, _ = found.outcome if multiple == 1 else evaluate(after, trial, found.rules)
        curves[0, index], curves[1, index] = prices.street_price, overall(census.ages["use"])
        curves[2, index] = overall(census.ages["sales"])
    view = View(
        seen.crime_rate, seen.prevalence, seen.street_price, seen.collapsed, channels, total,
        total / levels[0], curves[0], curves[1], curves[2], point,
    )  # fmt: skip
    return flatten(view)


MARKET = Panel(
    "The street market",
    Axis("Grams per man and year", 0, 4, scale=100),
    Axis("Price of 100 g", 0.155, 0.175),
    (
        Series("hairline", "Baseline", "demand", "prices", GREY, of_baseline=True),
        Series("hairline", "Baseline", "supply", "prices", GREY, of_baseline=True, in_legend=False),
        Series("line", "Demand", "demand", "prices", BLUE),
        Series("dashes", "Supply", "supply", "prices", RED),
    ),
)

DECOMPOSE = Lab(
    name="decompose",
    title="Go after users, sellers or thieves",
    params=Params,
    entry=entry,
    fields=fields_of(View, channels=CHANNELS),
    controls=CONTROLS,
    readouts=(
        shared.CRIME,
        Readout("percent", "Change in theft", Format("{}%", 1, 100), is_change=True),
        shared.PREVALENCE,
        shared.PRICE,
    ),
    panels=(channel_panel(CHANNELS, Axis("Thefts per 100 men", -0.5, 0.5, scale=100)), MARKET),
    python=(
        "result = addiction.decompose(\n    addiction.solve(params),\n"
        + "".join(f"    {control.name}={{{control.name}}},\n" for control in CONTROLS)
        + ")"
    ),
    notes=shared.COLLAPSE,
)
