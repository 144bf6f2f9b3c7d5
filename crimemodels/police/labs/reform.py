"""The decompose lab: a national reform, split into its channels."""

from typing import NamedTuple

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.labs.description import Axis, Control, Lab, Readout, channel_panel, fields_of
from crimemodels.labs.protocol import flatten, positions_of, read_request
from crimemodels.numerics.sequences import differences
from crimemodels.police.channels import CHANNELS, crime_by_step
from crimemodels.police.labs import shared
from crimemodels.police.parameters import Params, read_economy

# These menus describe the economy rather than the reform, so they apply before it as well.
RULES = tuple(positions_of(Params.declared)[name] for name in ("government", "selection"))


class View(NamedTuple):
    crime_rate: float
    channels: Array
    total: float
    percent: float
    unchanged: float


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    baseline = request.baseline.copy()
    for position in RULES:
        baseline[position] = request.values[position]
    before, after = read_economy(baseline), read_economy(request.values)
    levels = crime_by_step(before, after, shared.nation_from(after, request.constants))
    channels, total = differences(levels), levels[-1] - levels[0]
    return flatten(View(levels[-1], channels, total, total / levels[0], 1.0 * (abs(total) < 1e-12)))


DECOMPOSE = Lab(
    name="decompose",
    title="Split a national reform into its channels",
    params=Params,
    entry=entry,
    fields=fields_of(View, channels=CHANNELS),
    constants=shared.cities,
    controls=(
        shared.MULTIPLIER,
        Control("hiring_subsidy", "Hiring subsidy", 0, 0.8, 0.01),
        Control("arrest_constant", "Difficulty of arrests", 10, 40, 0.1),
        shared.IF_ARRESTED,
        shared.GOVERNMENT,
        shared.SELECTION,
    ),
    readouts=(
        shared.CRIME,
        Readout("percent", "Change in crime", Format("{}%", 1, 100), is_change=True),
        Readout("deterrence", "Deterrence", Format("{} points", 3, 100), is_change=True),
    ),
    panels=(channel_panel(CHANNELS, Axis("Percentage points of crime", -1.5, 1.5, scale=100), 3),),
    python=(
        "result = police.decompose(\n"
        "    police.solve(params),\n"
        "    police_multiplier={police_multiplier},\n"
        "    hiring_subsidy={hiring_subsidy},\n"
        "    arrest_constant={arrest_constant},\n"
        "    consumption_if_arrested={consumption_if_arrested},\n"
        ")"
    ),
    notes={
        "unchanged": "Nothing has changed yet. Incapacitation and recidivism never appear here, "
        "because the model has only one period."
    },
)
