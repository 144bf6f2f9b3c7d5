"""The policy and decompose labs: change police or sentences, and split the change in crime."""

import dataclasses
from typing import NamedTuple

from crimemodels.core.decomposition import FOUR_CHANNELS
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.labs.description import Axis, Lab, Panel, Readout, against_baseline, channel_panel
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.punishment import channels
from crimemodels.punishment.channels import State, split_at_margin, split_reform, state_under
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.equilibrium import find_equilibrium, policy_of
from crimemodels.punishment.labs import shared
from crimemodels.punishment.parameters import Params, read_economy
from crimemodels.punishment.planner import accounts_under
from crimemodels.punishment.welfare import total_loss


class View(NamedTuple):
    crimes: float
    prisoners: float
    detection_probability: float
    welfare_loss: float
    deterrence: float
    incapacitation: float
    recidivism: float
    load: float
    total: float
    at_margin: Array
    crimes_by_age: Array
    unchanged: float
    attracts: float


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    economy = read_economy(request.values)
    grid, policy = build_grid(economy), policy_of(economy)
    punishment = find_equilibrium(economy, grid, policy).punishment
    accounts = accounts_under(economy, grid, punishment)
    # The reform starts from the baseline's policy in the reader's own economy.
    before = state_under(economy, grid, policy_of(read_economy(request.baseline)))
    split = split_reform(economy, grid, before, State(policy, accounts.crimes)).split
    at_margin = split_at_margin(economy, grid, policy, True)
    view = View(
        crimes=accounts.crimes,
        prisoners=accounts.prisoners,
        detection_probability=punishment.detection,
        welfare_loss=total_loss(accounts.losses),
        deterrence=split[channels.DETERRENCE],
        incapacitation=split[channels.INCAPACITATION],
        recidivism=split[channels.RECIDIVISM],
        load=split[channels.LOAD],
        total=accounts.crimes - before.crimes,
        at_margin=at_margin[: channels.LOAD + 1],
        crimes_by_age=accounts.crimes_by_age,
        unchanged=1.0 * (before.policy == policy),
        attracts=at_margin[channels.DETERRENCE],
    )
    return flatten(view)


BARS = (*FOUR_CHANNELS, "total")
CHANGE = channel_panel(FOUR_CHANNELS, Axis("Million crimes a year", -6, 6, scale=1e-3))
MARGIN = Panel(
    "What one more $bn of police would do",
    Axis("Thousand crimes a year", -1000, 400),
    None,
    against_baseline("bars", "at_margin"),
    categories=tuple(map(str.capitalize, FOUR_CHANNELS)),
    bar_format=Format("{}", 0),
)
UNCHANGED = "This is the policy of 2004. Move police spending or the sentence to see a change."

POLICY = Lab(
    name="policy",
    title="Police, prison and property crime in the United States",
    params=Params,
    entry=entry,
    fields=View._fields,
    controls=(shared.POLICE, shared.SENTENCE),
    readouts=(shared.CRIMES, shared.PRISONERS, shared.DETECTION, shared.LOSS),
    panels=(CHANGE, shared.CRIMES_BY_AGE),
    python=(
        "base = punishment.solve(params)\n"
        "result = punishment.decompose(\n"
        "    base, police_spending={police_spending}, sentence_years={sentence_years}\n"
        ")"
    ),
    notes={"unchanged": UNCHANGED},
)

DECOMPOSE = dataclasses.replace(
    POLICY,
    name="decompose",
    title="Split a reform into its channels",
    controls=(*POLICY.controls, shared.PRISON_CONSUMPTION, shared.CONGESTION, shared.SCARRING),
    readouts=(
        shared.CRIMES,
        *(Readout(name, name.capitalize(), Format("{}m", 3, scale=1e-3), True) for name in BARS),
    ),
    panels=(CHANGE, MARGIN),
    notes={
        "unchanged": UNCHANGED,
        "attracts": "Here more police would attract offenders instead of deterring them: for the "
        "poorest, prison is better than freedom.",
    },
)
