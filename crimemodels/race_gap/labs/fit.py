"""The estimate lab: the curvature of loot and two borrowing limits, against three facts."""

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.labs import fitting
from crimemodels.labs.description import Axis, Control, Lab
from crimemodels.labs.fitting import advance, fit_view, gaps_from, values_at
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.labs.targets import read_targets, target_settings
from crimemodels.race_gap.equilibrium import SOLVED, find_equilibrium, require_solved
from crimemodels.race_gap.fitting import DATA, PRECISION
from crimemodels.race_gap.labs import shared
from crimemodels.race_gap.meanings import MEANINGS
from crimemodels.race_gap.outcomes import outcomes_of
from crimemodels.race_gap.parameters import Params, read_economy

CONTROLS = (
    shared.CURVATURE,
    Control("borrowing_limit_white", "White men's borrowing limit", -3.5, 0, 0.01),
    shared.BLACK_LIMIT,
)
SLIDERS = fitting.slider_table(CONTROLS, Params.declared)
READOUTS = (shared.RATIO, shared.WHITE_DEBT, shared.BLACK_DEBT)
TARGETS = {readout.name: DATA[readout.name] for readout in READOUTS}
UNITS = np.ones(len(TARGETS))  # gaps are proportional


@kernel
def _moments(point: Array, values: Array) -> tuple[Array, int]:
    economy = read_economy(values_at(point, values, SLIDERS))
    found, moments = find_equilibrium(economy), np.full(3, np.nan)
    if found.status == SOLVED:
        seen = outcomes_of(economy, found)
        moments[0], moments[1] = seen.arrest_ratio, seen.debt_share_white
        moments[2] = seen.debt_share_black
    return moments, found.status


@kernel
def _gaps(point: Array, values: Array) -> Array:
    return gaps_from(_moments(point, values)[0], read_targets(values, UNITS, False))


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    step = advance(_gaps, request.values, request, SLIDERS, PRECISION)
    moments, status = _moments(step.point, request.values)
    require_solved(status)
    targets = read_targets(request.values, UNITS, False)
    return flatten(fit_view(request, step, moments, targets, np.empty(0)))


ESTIMATE = Lab(
    name="estimate",
    title="Calibrate to the United States of 1996",
    params=Params,
    entry=entry,
    fields=fitting.fit_fields(TARGETS),
    settings=target_settings(MEANINGS, TARGETS, {}),
    controls=CONTROLS,
    readouts=(
        fitting.RELATIVE_MISFIT,
        *fitting.against_data(READOUTS),
    ),
    panels=(
        fitting.gaps_panel([it.label for it in READOUTS], Axis("Percent", -120, 60, scale=100)),
        fitting.descent_panel(1e-4, 10),
    ),
    python="result = race_gap.moments(params)",
    actions=(fitting.fit_button(CONTROLS),),
    notes=fitting.FIT_NOTES,
)
