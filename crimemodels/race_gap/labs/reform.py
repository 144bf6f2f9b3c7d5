"""The decompose lab: the same money on a subsidy or on police, by channel."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.ceiling import CROWDED_CEILING
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.labs.description import Axis, Control, Lab, Readout, channel_panel
from crimemodels.labs.protocol import flatten, positions_of, read_request
from crimemodels.race_gap.channels import CHANNELS, crime_by_step
from crimemodels.race_gap.decomposing import NO_RECIDIVISM
from crimemodels.race_gap.equilibrium import solved
from crimemodels.race_gap.labs import shared
from crimemodels.race_gap.parameters import DOLLARS, Params, read_economy
from crimemodels.race_gap.policies import POLICIES, SPENDING, what_it_buys

MOVED = tuple(positions_of(Params.declared)[name] for name in POLICIES.values())


class View(NamedTuple):
    subsidy: float
    police: float
    transfer: float
    arrest_risk: float
    by_subsidy: Array
    by_police: Array
    crowded: float
    no_recidivism: float


@kernel
def entry(flat: Array) -> Array:
    values = read_request(flat).values
    before = read_economy(values)
    base, bought = solved(before), what_it_buys(before, values[-1])
    changes, crowded = np.empty((2, len(CHANNELS) + 1)), False
    for policy, bars in enumerate(changes):
        after = values.copy()
        after[MOVED[policy]] = bought[policy]
        steps = crime_by_step(before, base, read_economy(after))
        for step in range(len(CHANNELS)):
            bars[step] = (steps.levels[step + 1] - steps.levels[step]) / steps.before
        bars[-1] = steps.after / steps.before - 1
        crowded = crowded or steps.at_ceiling > CROWDED_CEILING
    notes = 1.0 * crowded, before.jailed_keep_saving
    return flatten(View(changes[0, -1], changes[1, -1], *bought, changes[0], changes[1], *notes))


CHANGE, AXIS = Format("{}%", 1, 100), Axis("Change in crime (%)", -24, 8, scale=100)

DECOMPOSE = Lab(
    name="decompose",
    title="A subsidy to dropouts against more police, at the same cost",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings={"spending": SPENDING},
    controls=(
        Control("spending", "Extra spending", 0, 300, 1),
        Control("police_yield", "Arrest risk that police buy", 0.0005, 0.02, 0.0001),
        shared.AWARENESS,
        shared.CURVATURE,
        Control("financed", "Pay for it with the justice tax"),
    ),
    readouts=(
        Readout("subsidy", "Crime, with the subsidy", CHANGE, is_change=True),
        Readout("police", "Crime, with more police", CHANGE, is_change=True),
        Readout("transfer", "Each dropout would get", Format("${}", 0, DOLLARS)),
        Readout("arrest_risk", "Police would arrest", Format("{}%", 2, 100)),
    ),
    panels=(
        channel_panel(CHANNELS, AXIS, 1, "The subsidy, by channel", "by_subsidy"),
        channel_panel(CHANNELS, AXIS, 1, "More police, by channel", "by_police"),
    ),
    python=(
        "table = race_gap.compare_policies(params, spending={spending})\n"
        "base = race_gap.solve(params)\n"
        'split = race_gap.decompose(base, subsidy=table.loc["subsidy", "subsidy"])\n'
        'result = table["crime_change"]'
    ),
    notes=shared.CEILING_NOTE | {"no_recidivism": f"No recidivism: {NO_RECIDIVISM}"},
)
