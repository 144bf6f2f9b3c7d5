"""The solve lab: one city's staircase of best responses, and all its equilibria."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREY, RED
from crimemodels.labs.description import Axis, Control, Lab, Panel, Readout, Series
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.numerics.linear import dot
from crimemodels.police.cities import City
from crimemodels.police.labs import shared
from crimemodels.police.market import Market
from crimemodels.police.one_city import FORCE, equilibria_of, market_of, staircase
from crimemodels.police.parameters import PARAMETER_COUNT, Params, read_economy


class View(NamedTuple):
    crime_rate: float
    arrest_rate: float
    employment_rate: float
    equilibria: float
    expected: Array
    actual: Array
    crimes: Array
    forces: Array
    shelf_forces: Array
    shelf_crimes: Array
    several: float
    splits: float


@kernel
def _shelves(market: Market) -> tuple[Array, Array]:
    """Each candidate's interval of forces, as a line broken by NaN."""
    size = 3 * (market.candidates.size - 1)
    forces, crimes = np.full(size, np.nan), np.full(size, np.nan)
    for index, candidate in enumerate(market.candidates[:-1]):
        if candidate.least_police < candidate.most_police:
            forces[3 * index] = candidate.least_police
            forces[3 * index + 1] = min(candidate.most_police, 1000.0)
            crimes[3 * index] = crimes[3 * index + 1] = candidate.crime
    return forces, crimes


@kernel
def entry(flat: Array) -> Array:
    values = read_request(flat).values
    economy, police = read_economy(values), values[-1]
    market = market_of(economy, values[PARAMETER_COUNT:-1])
    columns = equilibria_of(economy, market, police).T.copy()
    splits, count = market.candidates[-1].probability, columns.shape[1]
    expected, actual = staircase(economy, market, police)
    shelf_forces, shelf_crimes = _shelves(market)
    view = View(
        crime_rate=dot(columns[0], columns[1]),
        arrest_rate=dot(columns[0], columns[2]),
        employment_rate=dot(columns[0], columns[3]),
        equilibria=1.0 * count,
        expected=expected,
        actual=actual,
        crimes=columns[1],
        forces=np.full(count, police),
        shelf_forces=shelf_forces,
        shelf_crimes=shelf_crimes,
        several=count - 1.0,
        splits=splits,
    )
    return flatten(view)


STAIRCASE = Panel(
    "Expected crime and the crime it causes",
    Axis("Expected crime rate (%)", 2, 10, scale=100),
    Axis("Actual crime rate (%)", 2, 10, scale=100),
    (
        Series("hairline", "Self-fulfilling", (0.02, 0.1), (0.02, 0.1), GREY),
        Series("dashes", "Baseline", "expected", "actual", GREY, of_baseline=True),
        Series("line", "Yours", "expected", "actual"),
        Series("points", "Equilibrium", "crimes", "crimes", RED),
    ),
)
SHELVES = Panel(
    "The equilibria at every force",
    Axis("Police per 1,000", 0, 12, fixed=True),
    Axis("Crime rate (%)", 2, 10, scale=100),
    (
        Series("dashes", "Baseline", "shelf_forces", "shelf_crimes", GREY, of_baseline=True),
        Series("line", "Yours", "shelf_forces", "shelf_crimes"),
        Series("points", "At your force", "forces", "crimes", RED),
    ),
)

CITY = Lab(
    name="solve",
    title="Find all of one city's equilibria",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings=City.declared | {"police_per_1000": FORCE},
    controls=(
        Control("police_per_1000", "Police", 0, 12, 0.01),
        Control("efficiency_shock", "Police efficiency", -3, 3, 0.1),
        Control("dropout_share", "Dropouts", 0, 0.8, 0.01),
        Control("productivity_shock", "Productivity", -3, 3, 0.1),
        Control("theft_share", "Share of income stolen", 0.02, 0.3, 0.005),
        shared.IF_ARRESTED,
    ),
    readouts=(
        shared.CRIME,
        shared.ARRESTS,
        shared.EMPLOYMENT,
        Readout("equilibria", "Equilibria", Format("{}", 0)),
    ),
    panels=(STAIRCASE, SHELVES),
    python=(
        "result = police.solve_city(\n"
        "    params,\n"
        "    police_per_1000={police_per_1000},\n"
        "    dropout_share={dropout_share},\n"
        "    efficiency_shock={efficiency_shock},\n"
        "    productivity_shock={productivity_shock},\n"
        ")"
    ),
    notes={
        "several": "There are several equilibria. The readouts are means over them.",
        "splits": "No crime rate with whole groups is self-fulfilling here, so one group splits: "
        "just enough of it offends to leave it indifferent.",
    },
)
