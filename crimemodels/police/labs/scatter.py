"""The nation lab: what a regression across cities finds, beside what police really do."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREY, RED, SKY, SLATE
from crimemodels.labs.description import Axis, Control, Lab, Panel, Readout, Series, fields_of
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.police.government import best_of_all, best_threshold
from crimemodels.police.labs import shared
from crimemodels.police.market import expected_crime
from crimemodels.police.nation import OUTCOMES, market_in, populate, record
from crimemodels.police.parameters import THRESHOLDS, Params, read_economy
from crimemodels.police.predictions import (
    CRIME,
    NATIONAL_MEANS,
    POLICE,
    national_means,
    seen_covariance,
)

# The first is the baseline and the last is the paper's experiment.
MULTIPLIERS = (1.0, 1.02, 1.05, 1.1, 1.2)
LINE_ENDS = (2.5, 7.5)


class View(NamedTuple):
    means: Array
    naive_slope: float
    causal_slope: float
    effect: float
    forces: Array
    crimes: Array
    naive_line: Array
    causal_line: Array
    under_thresholds: Array
    under_free_choice: Array


@kernel
def _line(means: Array, slope: float) -> Array:
    line = np.empty(2)
    for index, police in enumerate(LINE_ENDS):
        line[index] = means[CRIME] + slope * (police - means[POLICE])
    return line


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    economy = read_economy(request.values)
    nation = shared.nation_from(economy, request.constants)
    society = populate(economy, nation)
    outcomes: np.ndarray = np.zeros(nation.shocks.shape, OUTCOMES)
    curves, chosen = np.zeros((2, len(MULTIPLIERS))), 0 if economy.government == THRESHOLDS else 1
    for city in range(outcomes.shape[0]):
        for draw in range(outcomes.shape[1]):
            market = market_in(economy, society, city, draw)
            choices = (best_threshold(economy, market), best_of_all(economy, market))
            shocks = nation.shocks[city, draw]
            record(economy, market, choices[chosen], shocks, outcomes[city, draw])
            for government, police in enumerate(choices):
                for index, multiplier in enumerate(MULTIPLIERS):
                    crime = expected_crime(economy, market, multiplier * police)
                    curves[government, index] += crime
    for curve in curves:
        for index in range(curve.size - 1, -1, -1):
            curve[index] = curve[index] / curve[0] - 1

    means, covariance = national_means(outcomes), seen_covariance(outcomes)
    naive, effect = covariance[CRIME, POLICE] / covariance[POLICE, POLICE], curves[chosen, -1]
    causal = effect * means[CRIME] / ((MULTIPLIERS[-1] - 1) * means[POLICE])
    forces, crimes = np.empty(outcomes.shape[0]), np.empty(outcomes.shape[0])
    for city in range(forces.size):
        forces[city], crimes[city] = outcomes[city, 0].police_per_1000, outcomes[city, 0].seen_crime
    lines = _line(means, naive), _line(means, causal)
    return flatten(View(means, naive, causal, effect, forces, crimes, *lines, curves[0], curves[1]))


SCATTER = Panel(
    "238 synthetic cities",
    shared.POLICE_AXIS,
    shared.CRIME_AXIS,
    (
        Series("dots", "Cities", "forces", "crimes", SKY),
        Series("hairline", "Baseline regression", LINE_ENDS, "naive_line", GREY, of_baseline=True),
        Series("dashes", "Regression", LINE_ENDS, "naive_line", SLATE),
        Series("line", "True effect", LINE_ENDS, "causal_line", RED),
    ),
)
INCREASES = tuple(multiplier - 1 for multiplier in MULTIPLIERS)
RESPONSE = Panel(
    "What more police do, by government",
    Axis("More police in every city (%)", 0, 20, scale=100, fixed=True),
    Axis("Change in crime (%)", -15, 0, scale=100),
    (
        Series("line", "Among thresholds", INCREASES, "under_thresholds", RED),
        Series("dashes", "Freely", INCREASES, "under_free_choice"),
    ),
)
PER_OFFICER = Format("{}", 1, scale=1000)

NATION = Lab(
    name="nation",
    title="Do police cause crime?",
    params=Params,
    entry=entry,
    fields=fields_of(View, means=NATIONAL_MEANS),
    constants=shared.cities,
    controls=(
        Control("cost_sd", "Cities differ in the cost of police", 0, 0.6, 0.01),
        Control("leisure_sd", "Cities differ in the value of home", 0, 0.6, 0.01),
        shared.GOVERNMENT,
        shared.SELECTION,
    ),
    readouts=(
        shared.CRIME,
        Readout("naive_slope", "Crimes per officer: regression", PER_OFFICER, is_change=True),
        Readout("causal_slope", "Crimes per officer: truth", PER_OFFICER, is_change=True),
        Readout("effect", "20% more police", Format("{}%", 1, 100), is_change=True),
    ),
    panels=(SCATTER, RESPONSE),
    python="result = police.solve(params)\nmore = police.solve(params, police_multiplier=1.2)",
)
