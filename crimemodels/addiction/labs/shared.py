"""What this chapter's labs share: readouts, notes, and a memory of the baseline."""

import numpy as np

from crimemodels.addiction.equilibrium import Equilibrium, find_equilibrium, require_solved
from crimemodels.addiction.presets import WITH_RECKLESS_YEARS
from crimemodels.addiction.solution import COLLAPSE_NOTE, Solution
from crimemodels.core.jit import Array, kernel
from crimemodels.labs.description import Control, readouts_of
from crimemodels.labs.protocol import Request

SALE_ARREST = Control("sale_arrest_probability", "Arrests of sellers", 0.008, 0.07, 0.0001)
DISCRETIONARY = Control(
    "discretionary_share", "Income left by necessities", 0.05, 1, 0.01, presets=WITH_RECKLESS_YEARS
)
CRIME, PRICE, PREVALENCE = readouts_of(
    Solution,
    crime_rate="Thefts per man",
    street_price="Street price",
    prevalence="Men who use",
)
COLLAPSE = {"collapsed": COLLAPSE_NOTE}
POINT = 5  # the memory starts with the baseline's unknowns


@kernel
def solved(values: Array, baseline: Array, baseline_point: Array) -> Equilibrium:
    found = find_equilibrium(values, baseline, baseline_point)
    require_solved(found.status)
    return found


@kernel
def baseline_point(request: Request) -> Array:
    if request.memory.size:
        return request.memory[:POINT].copy()
    return solved(request.baseline.copy(), request.baseline.copy(), np.empty(0)).point
