"""The solve lab: move a parameter and see the whole equilibrium."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREY, RED
from crimemodels.labs.description import Axis, Control, Lab, Panel, Series, against_baseline
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.punishment.choice import Punishment
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.equilibrium import (
    crimes_under,
    cutoffs_under,
    find_equilibrium,
    policy_of,
)
from crimemodels.punishment.labs import shared
from crimemodels.punishment.parameters import AGES, Params, read_economy
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.welfare import tally, total_loss

CURVE_POINTS, MOST_DETECTION = 31, 0.06


class View(NamedTuple):
    crimes: float
    prisoners: float
    detection_probability: float
    welfare_loss: float
    cutoffs: Array
    crimes_by_age: Array
    losses: Array
    risks: Array
    supply: Array
    achieved: Array
    caseloads: Array
    all_offend: float


@kernel
def entry(flat: Array) -> Array:
    economy = read_economy(read_request(flat).values)
    grid = build_grid(economy)
    punishment = find_equilibrium(economy, grid, policy_of(economy)).punishment
    cutoffs = cutoffs_under(economy, grid, punishment)
    accounts = tally(economy, grid, cutoffs, punishment)
    all_offend = 0.0
    for age in range(AGES):
        cutoffs[age] *= grid.growth[age]
        all_offend += cutoffs[age] == np.inf

    risks, supply = np.empty(CURVE_POINTS), np.empty(CURVE_POINTS)
    achieved, caseloads = np.empty(CURVE_POINTS), np.empty(CURVE_POINTS)
    for point in range(CURVE_POINTS):
        share = point / (CURVE_POINTS - 1)
        risks[point] = share * MOST_DETECTION
        supply[point] = crimes_under(economy, grid, Punishment(risks[point], punishment.sentence))
        caseloads[point] = share * max(supply[0], accounts.crimes)
        achieved[point] = detection_achieved(economy, economy.police_spending, caseloads[point])

    view = View(
        crimes=accounts.crimes,
        prisoners=accounts.prisoners,
        detection_probability=punishment.detection,
        welfare_loss=total_loss(accounts.losses),
        cutoffs=cutoffs,
        crimes_by_age=accounts.crimes_by_age,
        losses=shared.as_vector(accounts.losses),
        risks=risks,
        supply=supply,
        achieved=achieved,
        caseloads=caseloads,
        all_offend=all_offend,
    )
    return flatten(view)


CUTOFFS = Panel(
    "People who earn less than this offend",
    shared.AGE_AXIS,
    Axis("Earnings ($1,000 a year)", 0, 10, scale=0.1),
    against_baseline("line", shared.EVERY_AGE, "cutoffs"),
)
CROSSING = Panel(
    "Where offenders and police meet",
    Axis("Crimes detected (%)", 0, 100 * MOST_DETECTION, scale=100, fixed=True),
    Axis("Million crimes a year", 0, 160, scale=1e-3),
    (
        Series("line", "Crime supplied", "risks", "supply"),
        Series("dashes", "Detection achieved", "achieved", "caseloads", RED),
        Series("rings", "Baseline", "detection_probability", "crimes", GREY, of_baseline=True),
        Series("points", "Equilibrium", "detection_probability", "crimes", RED),
    ),
)

SOLVE = Lab(
    name="solve",
    title="Solve the economy",
    params=Params,
    entry=entry,
    fields=View._fields,
    controls=(
        shared.POLICE,
        shared.SENTENCE,
        Control("loot", "Loot per crime", 2, 16, 0.02),
        shared.PRISON_CONSUMPTION,
        Control("prison_productivity_factor", "Earning power kept per prison year", 0.7, 1, 0.005),
        shared.CONGESTION,
    ),
    readouts=(shared.CRIMES, shared.PRISONERS, shared.DETECTION, shared.LOSS),
    panels=(CUTOFFS, shared.CRIMES_BY_AGE, CROSSING, shared.LOSSES),
    python="result = punishment.solve(params)",
    notes={
        "all_offend": "Where the cut-off line stops, every dishonest person offends. At 65 there "
        "is no prison left to fear, so any crime that pays is committed."
    },
)
