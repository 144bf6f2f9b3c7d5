"""Controls, readouts and data that several of this chapter's labs use."""

from crimemodels.core.jit import Array, kernel
from crimemodels.labs.description import Axis, Control, readouts_of
from crimemodels.police.cities import CITY_SIZE, synthetic_cities
from crimemodels.police.nation import Nation, draw_nation
from crimemodels.police.parameters import Economy, Params
from crimemodels.police.solution import Solution

MULTIPLIER = Control("police_multiplier", "Scale every city's police by", 0.5, 2, 0.01)
GOVERNMENT = Control(
    "government", "Cities choose their police", option_labels=("among thresholds", "freely")
)
SELECTION = Control(
    "selection",
    "Which equilibrium comes about",
    option_labels=("by the estimated rule", "the highest crime", "the lowest crime"),
)
IF_ARRESTED = Control("consumption_if_arrested", "Consumption if arrested", 0.01, 0.18, 0.005)

CRIME, ARRESTS, POLICE, EMPLOYMENT, WAGE = readouts_of(
    Solution,
    crime_rate="Crime rate",
    arrest_rate="Arrest rate",
    police_per_1000="Police",
    employment_rate="Employment",
    mean_wage="Mean wage",
)
POLICE_AXIS = Axis("Police per 1,000", 0, 12)
CRIME_AXIS = Axis("Crime rate (%)", 0, 12, scale=100)


def cities() -> Array:
    """The synthetic cities, which need SciPy to make and so travel with each request."""
    return synthetic_cities(Params().city_count, Params().seed).ravel()


@kernel
def nation_from(economy: Economy, constants: Array) -> Nation:
    rows = constants.copy().reshape(int(economy.city_count), CITY_SIZE)
    return draw_nation(rows, int(economy.draws), int(economy.seed), False)
