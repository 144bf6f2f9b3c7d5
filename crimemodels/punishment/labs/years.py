"""The transition lab: a reform's channels and its welfare gain, year by year."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.decomposition import FOUR_CHANNELS
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREY, channel_colour
from crimemodels.labs.description import Axis, Control, Lab, Panel, Readout, Series
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.punishment.equilibrium import policy_of
from crimemodels.punishment.labs import shared
from crimemodels.punishment.labs.reform import UNCHANGED
from crimemodels.punishment.parameters import Params, read_economy
from crimemodels.punishment.paths import HORIZON, discounted_gain, find_path


class View(NamedTuple):
    at_once: float
    in_the_end: float
    welfare_gain: float
    long_run_gain: float
    deterrence: Array
    incapacitation: Array
    recidivism: Array
    load: Array
    total: Array
    gains: Array
    unchanged: float


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    economy, old = read_economy(request.values), policy_of(read_economy(request.baseline))
    path, total = find_path(economy, old, policy_of(economy), HORIZON), np.empty(HORIZON)
    for year in range(HORIZON):
        total[year] = path.crimes[year] - path.before
    view = View(
        total[0], path.after - path.before, discounted_gain(economy, path), path.long_run_gain,
        path.channels[0], path.channels[1], path.channels[2], path.channels[3], total, path.gains,
        1.0 * (old == policy_of(economy)),
    )  # fmt: skip
    return flatten(view)


YEARS = tuple(map(float, range(HORIZON)))
AXIS, MILLIONS = Axis("Years since the reform", 0, 60, fixed=True), Format("{}m", 2, scale=1e-3)
CHANNELS = Panel(
    "The change in crime, by channel",
    AXIS,
    Axis("Million crimes a year", -4, 4, scale=1e-3),
    tuple(
        Series(
            "dashes" if name in FOUR_CHANNELS[1::2] else "line",
            name.capitalize(),
            YEARS,
            name,
            channel_colour(name),
        )
        for name in (*FOUR_CHANNELS, "total")
    ),
)
WELFARE = Panel(
    "The welfare gain",
    AXIS,
    Axis("$bn a year", -8, 8),
    (
        Series("dashes", "In the long run", (0.0, 59.0), ("long_run_gain",) * 2, GREY),
        Series("line", "Each year", YEARS, "gains"),
    ),
)

TRANSITION = Lab(
    name="transition",
    title="How long does a reform take?",
    params=Params,
    entry=entry,
    fields=View._fields,
    controls=(
        Control("police_spending", "Police spending", 12, 48, 0.1),
        Control("sentence_years", "Mean sentence", 0.75, 3, 0.01),
        shared.SCARRING,
    ),
    readouts=(
        Readout("at_once", "Crimes in the first year", MILLIONS, is_change=True),
        Readout("in_the_end", "In the long run", MILLIONS, is_change=True),
        Readout("welfare_gain", "Discounted welfare gain", Format("${}bn", 1), is_change=True),
    ),
    panels=(CHANNELS, WELFARE),
    python=(
        "result = punishment.transition(\n"
        "    params, police_spending={police_spending}, sentence_years={sentence_years}\n"
        ")"
    ),
    notes={"unchanged": UNCHANGED},
)
