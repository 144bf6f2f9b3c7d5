"""The estimate lab: patience, the borrowing limit and the taste for crime, against three facts."""

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education.equilibrium import TOLERANCE, first_guess, settle, solve_equilibrium
from crimemodels.education.fitting import DATA, PRECISION
from crimemodels.education.generations import State, at_given_tax
from crimemodels.education.labs import shared
from crimemodels.education.meanings import MEANINGS
from crimemodels.education.outcomes import Outcomes, outcomes_of
from crimemodels.education.parameters import Params
from crimemodels.labs import fitting
from crimemodels.labs.description import Axis, Control, Lab
from crimemodels.labs.fitting import advance, fit_view, gaps_from, values_at
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.labs.targets import read_targets, target_settings
from crimemodels.numerics.linear import copy_into

CONTROLS = (
    Control("discount_factor", "Patience, β", 0.955, 0.985, 0.0005),
    Control("borrowing_limit", "Borrowing limit", -2.5, -0.5, 0.01),
    Control("crime_taste", "Utility of crime, χ", -0.4, -0.2, 0.001),
)
SLIDERS = fitting.slider_table(CONTROLS, Params.declared)
READOUTS = (shared.WEALTH, shared.PENNILESS, shared.CRIME)
TARGETS = {readout.name: DATA[readout.name] for readout in READOUTS}
UNITS = np.full(len(TARGETS), 0.01)
IN_PERCENT = PRECISION._replace(good_enough=1e-3)


@kernel
def _three(found: Outcomes) -> Array:
    return np.array([found.wealth_income_ratio, found.nonpositive_wealth_share, found.crime_rate])


@kernel
def _moments(point: Array, context: tuple[Array, State, Array]) -> Array:
    """Each solve starts from the last, or after a failure from the first."""
    values, state, safe = context
    outcome, found = settle(
        values_at(point, values, SLIDERS), at_given_tax(), state, TOLERANCE, False
    )
    if not found:
        copy_into(state.search.point, safe)
    return _three(outcomes_of(state, outcome)) if found else np.full(3, np.nan)


@kernel
def _gaps(point: Array, context: tuple[Array, State, Array]) -> Array:
    return gaps_from(_moments(point, context), read_targets(context[0], UNITS, False))


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    values = request.values.copy()
    state, outcome = solve_equilibrium(values, at_given_tax(), first_guess(values))
    moments, context = (
        _three(outcomes_of(state, outcome)),
        (values, state, state.search.point.copy()),
    )
    step = advance(_gaps, context, request, SLIDERS, IN_PERCENT)
    if request.step > 0:
        moments = _moments(step.point, context)
    targets = read_targets(values, UNITS, False)
    return flatten(fit_view(request, step, moments, targets, np.empty(0)))


ESTIMATE = Lab(
    name="estimate",
    title="Calibrate to the United States of 1980",
    params=Params,
    entry=entry,
    fields=fitting.fit_fields(TARGETS),
    settings=target_settings(MEANINGS, TARGETS, {}),
    controls=CONTROLS,
    readouts=(
        fitting.MISFIT,
        *fitting.against_data(READOUTS),
    ),
    panels=(
        fitting.gaps_panel([it.label for it in READOUTS], Axis("Percent", -40, 40)),
        fitting.descent_panel(0.01, 1e4),
    ),
    python="result = education.moments(params)",
    actions=(fitting.fit_button(CONTROLS),),
    notes=fitting.FIT_NOTES,
)
