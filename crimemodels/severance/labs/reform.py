"""The decompose lab: who gains and who loses from severance, by channel."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREY
from crimemodels.labs.description import Axis, Lab, Panel, Series, channel_panel, fields_of
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.severance.channels import CHANNELS, welfare_by_step
from crimemodels.severance.households import lifetime_utility
from crimemodels.severance.labs import shared
from crimemodels.severance.parameters import Params, read_economy, without_severance
from crimemodels.severance.welfare import (
    EVERYBODY,
    FIRST_LEVEL,
    NEWBORN,
    SUMMARY_SIZE,
    compensation,
    summarise,
)


class View(NamedTuple):
    log_welfare: float
    compensation: float
    newborn_log_welfare: float
    channels: Array
    newborn_channels: Array
    by_age: Array
    unchanged: float


@kernel
def entry(flat: Array) -> Array:
    values = read_request(flat).values
    economy, benchmark = read_economy(values), read_economy(without_severance(values))
    steps, gains = np.zeros((len(CHANNELS) + 1, SUMMARY_SIZE)), np.zeros(SUMMARY_SIZE)
    if economy.severance_months > 0:
        new, old = shared.solved(economy), shared.solved(benchmark)
        after = summarise(economy, new.people, lifetime_utility(economy, new.people))
        steps = welfare_by_step(economy, old, new)
        for whose in range(SUMMARY_SIZE):
            gains[whose] = after[whose] - steps[0, whose]
    channels, newborn = np.empty(len(CHANNELS)), np.empty(len(CHANNELS) + 1)
    for channel in range(len(CHANNELS)):
        channels[channel] = steps[channel + 1, EVERYBODY] - steps[channel, EVERYBODY]
        newborn[channel] = steps[channel + 1, NEWBORN] - steps[channel, NEWBORN]
    newborn[-1] = gains[NEWBORN]
    view = View(
        gains[EVERYBODY], compensation(gains[EVERYBODY]), gains[NEWBORN], channels, newborn,
        gains[FIRST_LEVEL:], 1.0 * (economy.severance_months == 0),
    )  # fmt: skip
    return flatten(view)


POINTS = "Log points of consumption"

DECOMPOSE = Lab(
    name="decompose",
    title="Who gains from severance, and why?",
    params=Params,
    entry=entry,
    fields=fields_of(View, channels=CHANNELS),
    controls=(shared.MONTHS, shared.FINDING, shared.SEPARATION, shared.AVERSION, shared.CREDIT),
    readouts=(
        shared.readout("log_welfare", "Welfare of the population", is_change=True),
        shared.readout("compensation", "Compensation that it needs", is_change=True),
        shared.readout("newborn_log_welfare", "Welfare of the newborn", is_change=True),
    ),
    panels=(
        channel_panel(
            CHANNELS,
            Axis(POINTS, -6, 6, scale=100),
            2,
            "The population",
            (*CHANNELS, "log_welfare"),
        ),
        channel_panel(
            CHANNELS, Axis(POINTS, -40, 10, scale=100), 2, "The newborn", "newborn_channels"
        ),
        Panel(
            "By age",
            shared.AGE_AXIS,
            Axis(POINTS, -20, 10, scale=100),
            (
                Series("hairline", "No change", (20.0, 60.0), (0.0, 0.0), GREY, in_legend=False),
                Series("line", "Yours", shared.AGE_POINTS, "by_age", in_legend=False),
            ),
        ),
    ),
    python=(
        "base = severance.solve(params)\n"
        "result = severance.decompose(base, severance_months={severance_months})"
    ),
    notes={"unchanged": "There is no severance yet. Move the first slider."},
)
