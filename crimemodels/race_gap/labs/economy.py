"""The solve lab: crime against wealth, over the distribution of wealth."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.ceiling import CROWDED_CEILING
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import BLUE, GREY, ORANGE
from crimemodels.core.parameters import Parameter
from crimemodels.labs.description import (
    Axis,
    Control,
    Lab,
    Panel,
    Series,
    against_baseline,
)
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.numerics.grids import mass_below
from crimemodels.race_gap.equilibrium import Equilibrium, solved
from crimemodels.race_gap.labs import shared
from crimemodels.race_gap.outcomes import by_group, mass_at_ceiling, outcomes_of, wealth_by_race
from crimemodels.race_gap.parameters import SCHOOLING, Params, read_economy
from crimemodels.race_gap.solution import WRONG_WEALTH_GAP

RICHEST_SHOWN = 6.0
LEVELS = ("dropout", "high school", "college")


class View(NamedTuple):
    crime_rate: float
    arrest_ratio: float
    interest_rate: float
    debt_share_black: float
    by_group: Array
    white_assets: Array
    white_employed: Array
    white_unemployed: Array
    white_poorer: Array
    black_assets: Array
    black_employed: Array
    black_unemployed: Array
    black_poorer: Array
    crowded: float
    no_ratio: float
    wrong_wealth_gap: float


@kernel
def _curves(found: Equilibrium, group: int) -> tuple[Array, Array, Array, Array]:
    """Assets, crimes when employed and when not, and the share of men who are poorer."""
    (outlook, choices), shown = found.plans[group], 1
    while outlook.assets[shown - 1] < RICHEST_SHOWN:
        shown += 1
    employed, unemployed, poorer = np.empty(shown), np.empty(shown), np.empty(shown)
    for node in range(shown):
        employed[node], unemployed[node] = choices[node, 0].crimes, choices[node, 1].crimes
        poorer[node] = mass_below(outlook.assets, found.mass[group], outlook.assets[node])
    return outlook.assets[:shown].copy(), employed, unemployed, poorer


@kernel
def entry(flat: Array) -> Array:
    values = read_request(flat).values
    economy, schooling = read_economy(values), int(values[-1])
    found, rates = solved(economy), np.empty(6)
    groups = by_group(economy, found)
    white_wealth, black_wealth = wealth_by_race(groups)
    for index, group in enumerate(groups):
        rates[index] = group.crime_rate
    outcomes = outcomes_of(economy, found)
    wrong_wealth_gap = economy.interest_shortfall > 0 and black_wealth > white_wealth
    view = View(
        outcomes.crime_rate,
        outcomes.arrest_ratio,
        outcomes.interest_rate,
        outcomes.debt_share_black,
        rates,
        *_curves(found, schooling),
        *_curves(found, 3 + schooling),
        1.0 * (mass_at_ceiling(economy, found.mass) > CROWDED_CEILING),
        1.0 * np.isnan(outcomes.arrest_ratio),
        1.0 * wrong_wealth_gap,
    )
    return flatten(view)


WEALTH = Axis("Assets (years of mean income)", -4, RICHEST_SHOWN, fixed=True)
RULES = Panel(
    "Crime falls with wealth",
    WEALTH,
    Axis("Crimes per man", 0, 2.4, fixed=True),  # a spike at the limit would flatten the rest
    (
        Series("line", "White", "white_assets", "white_employed", ORANGE),
        Series("line", "Black", "black_assets", "black_employed", BLUE),
        Series("dashes", "White", "white_assets", "white_unemployed", ORANGE, in_legend=False),
        Series("dashes", "If unemployed", "black_assets", "black_unemployed", BLUE),
    ),
)
DISTRIBUTION = Panel(
    "Where the men are",
    WEALTH,
    Axis("Share who are poorer (%)", 0, 100, scale=100, fixed=True),
    (
        Series("hairline", "Baseline", "white_assets", "white_poorer", GREY, of_baseline=True),
        Series("hairline", "Baseline", "black_assets", "black_poorer", GREY, True, in_legend=False),
        Series("line", "White", "white_assets", "white_poorer", ORANGE),
        Series("line", "Black", "black_assets", "black_poorer", BLUE),
    ),
)
GROUPS = Panel(
    "Crime in each group",
    Axis("Crimes per 1,000 men", 0, 320, scale=1000),
    None,
    against_baseline("bars", "by_group"),
    categories=tuple(f"{race}, {level}" for race in ("White", "Black") for level in LEVELS),
    bar_format=Format("{}", 1),
)

SOLVE = Lab(
    name="solve",
    title="Poverty and crime in general equilibrium",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings={"schooling": Parameter("dropout", "", "", "The men shown", "", options=SCHOOLING)},
    controls=(
        shared.CURVATURE,
        Control("loot_share", "Loot from one crime", 0, 0.06, 0.0001),
        Control("arrest_probability", "Risk of arrest", 0.04, 0.1, 0.0001),
        Control("replacement_rate", "Unemployment benefit", 0.3, 0.7, 0.01),
        shared.BLACK_LIMIT,
        shared.SHORTFALL,
        shared.AWARENESS,
        Control("schooling", "Draw the curves for", option_labels=LEVELS),
    ),
    readouts=(shared.CRIME, shared.RATIO, shared.INTEREST, shared.BLACK_DEBT),
    panels=(RULES, DISTRIBUTION, GROUPS),
    python=(
        "result = race_gap.solve(params)\n"
        'curves = result.profiles.loc[["white_" + {schooling}, "black_" + {schooling}]]'
    ),
    notes=shared.CEILING_NOTE
    | {"no_ratio": "No white man commits a crime here, so the arrest ratio is undefined."}
    | {"wrong_wealth_gap": WRONG_WEALTH_GAP},
)
