"""The gaps lab: five switches, and the Shapley split of whatever gap they leave."""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.labs.description import Axis, Control, Lab, Panel, against_baseline
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.race_gap.causes import ALL_CAUSES, CAUSES, keeping, shapley_values
from crimemodels.race_gap.equilibrium import solved
from crimemodels.race_gap.gaps import SWITCH
from crimemodels.race_gap.labs import shared
from crimemodels.race_gap.outcomes import outcomes_of
from crimemodels.race_gap.parameters import PARAMETER_COUNT, Params, read_economy

LABELS = ("Borrowing limit", "Hourly pay", "Hours", "Unemployment", "Education")
SWITCHES = tuple(f"equal_{cause}" for cause in CAUSES)
ECONOMIES, AT_A_TIME = ALL_CAUSES + 1, 4


class View(NamedTuple):
    arrest_ratio: float
    crime_rate: float
    by_race: Array
    shares: Array
    waiting: float
    memory: Array  # each economy's crime: in all, by white men and by Black men; NaN until solved
    progress: float


@kernel
def entry(flat: Array) -> Array:
    request, present = read_request(flat), ALL_CAUSES
    for cause, closed in enumerate(request.values[PARAMETER_COUNT:]):
        present -= int(closed) << cause
    memory = request.memory.copy() if request.memory.size else np.full(3 * ECONOMIES, np.nan)
    crime = memory.reshape(ECONOMIES, 3)

    log_ratios, solves, left = np.empty(ECONOMIES), 0, 0
    for turn in range(ECONOMIES):
        causes = (present + turn) % ECONOMIES  # the reader's own economy comes first
        rates = crime[causes]
        if np.isnan(rates[0]) and solves < (AT_A_TIME if request.step else 1):
            economy = read_economy(keeping(request.values, causes))
            found, solves = outcomes_of(economy, solved(economy)), solves + 1
            rates[0], rates[1] = found.crime_rate, found.crime_rate_white
            rates[2] = found.crime_rate_black
        left += np.isnan(rates[0])
        log_ratios[causes] = math.log(rates[2] / rates[1])
    own, shares = crime[present], shapley_values(log_ratios, present)
    progress = 1 - left / ECONOMIES
    return flatten(View(own[2] / own[1], own[0], own[1:], shares, 1.0 * left, memory, progress))


GAPS = Lab(
    name="gaps",
    title="Give Black men white men's markets, one gap at a time",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings=dict.fromkeys(SWITCHES, SWITCH),
    controls=tuple(
        Control(cause, f"Equal {label.lower()}")
        for cause, label in zip(SWITCHES, LABELS, strict=True)
    ),
    readouts=(shared.RATIO, shared.CRIME),
    panels=(
        Panel(
            "Shapley split of the remaining gap",
            Axis("Log of the arrest ratio", -0.7, 1.4),
            None,
            against_baseline("bars", "shares"),
            categories=LABELS,
        ),
        Panel(
            "Crime by race",
            Axis("Crimes per 1,000 men", 0, 80, scale=1000),
            None,
            against_baseline("bars", "by_race"),
            categories=("White", "Black"),
            bar_format=Format("{}", 1),
        ),
    ),
    python=(
        "closed = race_gap.close_gaps(\n    params,\n"
        + "".join(f"    {cause}={{equal_{cause}}},\n" for cause in CAUSES)
        + ")\nresult = race_gap.solve(closed)\nsplit = race_gap.shapley(closed)"
    ),
    notes={"waiting": "Solving all 32 economies for the Shapley split…"},
)
