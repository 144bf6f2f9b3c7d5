"""The search lab: hunt for the best policy, then reveal the loss surface."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREY, RED, SKY, SLATE
from crimemodels.labs.description import Action, Axis, Control, Lab, Panel, Readout, Series
from crimemodels.labs.protocol import Request, appended, flatten, read_request
from crimemodels.numerics.contours import contours
from crimemodels.punishment.earnings import Grid, build_grid
from crimemodels.punishment.equilibrium import Policy, find_equilibrium, policy_of
from crimemodels.punishment.labs import shared
from crimemodels.punishment.parameters import Economy, Params, read_economy
from crimemodels.punishment.planner import accounts_under, best_policy
from crimemodels.punishment.solution import BILLION_DOLLARS
from crimemodels.punishment.welfare import Accounts, total_loss

POLICE = Control("police_spending", "Police spending", 10, 40, 0.1)
SENTENCE = Control("sentence_years", "Mean sentence", 0.5, 3.5, 0.01)
SIDE = 25
POLICE_LEVELS = np.linspace(POLICE.low, POLICE.high, SIDE)
SENTENCES = np.linspace(SENTENCE.low, SENTENCE.high, SIDE)
CONTOUR_LEVELS = np.array([0.5, 1.0, 2.0, 4.0, 8.0])
TRAIL_LENGTH = 200

# The lab's memory: the best policy and its loss (zero until revealed), the surface, and then the
# trail of policies tried. No other parameter has a control, so what is remembered stays true.
BEST, SURFACE, TRAIL = 0, 3, 3 + SIDE * SIDE


class View(NamedTuple):
    welfare_loss: float
    welfare_gain: float
    crimes: float
    prisoners: float
    losses: Array
    police: float
    sentence: float
    police_tried: Array
    sentences_tried: Array
    contour_x: Array
    contour_y: Array
    best_police: Array
    best_sentence: Array
    found: float
    revealed: float
    memory: Array
    progress: float


@kernel
def _accounts(economy: Economy, grid: Grid, policy: Policy) -> Accounts:
    return accounts_under(economy, grid, find_equilibrium(economy, grid, policy).punishment)


@kernel
def _remember(request: Request, policy: Policy) -> Array:
    memory = request.memory.copy() if request.memory.size else np.zeros(TRAIL)
    if request.action:
        return memory
    trail = memory[max(TRAIL, memory.size - 2 * TRAIL_LENGTH) :]
    here = np.empty(2)
    here[0], here[1] = policy
    return appended(memory[:TRAIL], appended(trail, here))


@kernel
def _survey(economy: Economy, grid: Grid, memory: Array, step: int) -> float:
    """Add five rows to the surface, and at the end the optimum. Returns the share done."""
    for row in range(5 * step, 5 * step + 5):
        for column in range(SIDE):
            accounts = _accounts(economy, grid, Policy(POLICE_LEVELS[column], SENTENCES[row]))
            memory[SURFACE + row * SIDE + column] = total_loss(accounts.losses)
    progress = (5 * step + 5) / SIDE
    if progress >= 1:
        best = best_policy(economy, grid, True)
        memory[BEST], memory[BEST + 1] = best
        memory[BEST + 2] = total_loss(_accounts(economy, grid, best).losses)
    return progress


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    economy = read_economy(request.values)
    grid, policy = build_grid(economy), policy_of(economy)
    accounts = _accounts(economy, grid, policy)
    loss = total_loss(accounts.losses)
    before = _accounts(economy, grid, policy_of(read_economy(request.baseline)))
    memory = _remember(request, policy)
    progress = _survey(economy, grid, memory, request.step) if request.action else 1.0

    least_loss = memory[BEST + 2]
    shown = 1 if least_loss > 0 else 0
    excess_loss = memory[SURFACE : SURFACE + shown * SIDE * SIDE].copy()
    for index in range(excess_loss.size):
        excess_loss[index] -= least_loss
    contour_x, contour_y = contours(POLICE_LEVELS, SENTENCES, excess_loss, CONTOUR_LEVELS)
    view = View(
        welfare_loss=loss,
        welfare_gain=total_loss(before.losses) - loss,
        crimes=accounts.crimes,
        prisoners=accounts.prisoners,
        losses=shared.as_vector(accounts.losses),
        police=policy.police,
        sentence=policy.sentence,
        police_tried=memory[TRAIL::2].copy(),
        sentences_tried=memory[TRAIL + 1 :: 2].copy(),
        contour_x=contour_x,
        contour_y=contour_y,
        best_police=memory[BEST : BEST + shown],
        best_sentence=memory[BEST + 1 : BEST + 1 + shown],
        found=1.0 * (loss < least_loss + 0.05),
        revealed=1.0 * shown,
        memory=memory,
        progress=progress,
    )
    return flatten(view)


MAP = Panel(
    "The policies you have tried",
    Axis("Police spending ($bn a year)", POLICE.low, POLICE.high, fixed=True),
    Axis("Mean sentence (years)", SENTENCE.low, SENTENCE.high, fixed=True),
    (
        Series("hairline", "Contours of the loss", "contour_x", "contour_y", GREY, in_legend=False),
        Series("rings", "Tried", "police_tried", "sentences_tried", SKY),
        Series("points", "Baseline", "police", "sentence", SLATE, of_baseline=True),
        Series("points", "Yours", "police", "sentence"),
        Series("diamond", "Best, once revealed", "best_police", "best_sentence", RED),
    ),
)

SEARCH = Lab(
    name="search",
    title="Find the policy with the least welfare loss",
    params=Params,
    entry=entry,
    fields=View._fields,
    controls=(POLICE, SENTENCE),
    readouts=(
        Readout("welfare_gain", "Your gain over 2004", BILLION_DOLLARS, is_change=True),
        shared.LOSS,
        shared.CRIMES,
        shared.PRISONERS,
    ),
    panels=(MAP, shared.LOSSES),
    python="result = punishment.solve(params)",
    actions=(Action("Reveal the best policy"),),
    notes={
        "revealed": "The innermost contour loses $0.5bn a year more than the best policy, and "
        "each further one loses twice as much.",
        "found": "You are within $50 million a year of the best.",
    },
)
