"""The estimate lab: what must 15 months of severance mean, to give the thesis's table?"""

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.labs import fitting
from crimemodels.labs.description import Axis, Control, Lab, Readout
from crimemodels.labs.fitting import advance, fit_view, gaps_from, values_at
from crimemodels.labs.protocol import appended, flatten, read_request
from crimemodels.labs.targets import read_targets, target_settings
from crimemodels.severance.careers import NEW_HIRE
from crimemodels.severance.equilibrium import SOLVED, Equilibrium, find_equilibrium, require_solved
from crimemodels.severance.fitting import DATA, PRECISION
from crimemodels.severance.meanings import MEANINGS
from crimemodels.severance.outcomes import allocation_of
from crimemodels.severance.parameters import MONTHS, Params, read_economy

CONTROLS = (
    Control("wages_per_month", "What a month of severance pays", 0.25, 1.25, 0.01),
    Control("tenure_probability", "Chance of a step in tenure", 0.02, 0.09, 0.0005),
)
SLIDERS = fitting.slider_table(CONTROLS, Params.declared)
READOUTS = (
    Readout("severance_paid_15", "Severance paid", Format("{}", 3)),
    Readout("labour_share_15", "Labour share", Format("{}%", 1, 100)),
    Readout("investment_share_15", "Investment share", Format("{}%", 1, 100)),
)
TARGETS = {readout.name: DATA[readout.name] for readout in READOUTS}
UNITS = np.full(len(TARGETS), 0.01)
IN_PERCENT = PRECISION._replace(difference=2e-3)
LEANEST_ENTRY, PENALTY = 0.1, 300.0  # as a share of the competitive wage, and for going below it


@kernel
def _moments(point: Array, values: Array) -> tuple[Array, Equilibrium]:
    moved = values_at(point, values, SLIDERS)
    moved[MONTHS] = 15.0
    economy = read_economy(moved)
    found = find_equilibrium(economy)
    seen, valid = allocation_of(economy, found), 1.0 if found.status == SOLVED else np.nan
    moments = np.array([valid * seen.severance_paid, seen.labour_share, seen.investment_share])
    return moments, found


@kernel
def _gaps(point: Array, values: Array) -> Array:
    """A penalty turns the search away from entry wages of zero, against which it would stall."""
    moments, found = _moments(point, values)
    entry_wage = found.paid.wages[NEW_HIRE] / found.paid.competitive[NEW_HIRE]
    penalty = np.full(1, PENALTY * max(LEANEST_ENTRY - entry_wage, 0.0))
    return appended(gaps_from(moments, read_targets(values, UNITS, False)), penalty)


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    step = advance(_gaps, request.values, request, SLIDERS, IN_PERCENT)
    moments, found = _moments(step.point, request.values)
    require_solved(found.status)
    targets = read_targets(request.values, UNITS, False)
    return flatten(fit_view(request, step, moments, targets, np.empty(0)))


ESTIMATE = Lab(
    name="estimate",
    title="Match the thesis's column for 15 months",
    params=Params,
    entry=entry,
    fields=fitting.fit_fields(TARGETS),
    settings=target_settings(MEANINGS, TARGETS, {}),
    controls=CONTROLS,
    readouts=(fitting.MISFIT, *fitting.against_data(READOUTS)),
    panels=(
        fitting.gaps_panel([it.label for it in READOUTS], Axis("Percent", -60, 30)),
        fitting.descent_panel(0.01, 1e4),
    ),
    python="result = severance.moments(params)",
    actions=(fitting.fit_button(CONTROLS),),
    notes=fitting.FIT_NOTES,
)
