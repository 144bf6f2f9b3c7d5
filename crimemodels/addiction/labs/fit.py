"""The estimate lab: a few parameters against all 26 moments."""

import math

import numpy as np

from crimemodels.addiction.equilibrium import CONNECTED, find_equilibrium
from crimemodels.addiction.fitting import PRECISION, sized_as_in
from crimemodels.addiction.labs import shared
from crimemodels.addiction.meanings import MEANINGS
from crimemodels.addiction.parameters import RECKLESS_SHARE, Params
from crimemodels.addiction.predictions import DATA, IMPORTANCE, MOMENT_COUNT, USE_AGES, moments_of
from crimemodels.addiction.presets import PRESETS, WITH_RECKLESS_YEARS
from crimemodels.core.display import PERCENT, Format
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import RED
from crimemodels.labs import fitting
from crimemodels.labs.description import (
    Axis,
    Control,
    Lab,
    Panel,
    Readout,
    Series,
    against_baseline,
)
from crimemodels.labs.fitting import advance, recorded, values_at
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.labs.targets import read_targets, target_settings
from crimemodels.numerics.least_squares import Step

OTHER_PRESETS = tuple(name for name in PRESETS if name not in WITH_RECKLESS_YEARS)
CONTROLS = (
    Control("drug_taste", "Taste for drugs at 16", 4, 22, 0.1, presets=OTHER_PRESETS),
    Control("susceptible_share", "Men who could want drugs", 0.05, 1, 0.005),
    shared.SALE_ARREST,
    Control(
        "reckless_share", "Reckless dropouts at 16", 0.01, 0.15, 0.001, (), WITH_RECKLESS_YEARS
    ),
    shared.DISCRETIONARY,
)
# Fit moves the sliders that show: the first three, or in a reckless economy the last four.
SLIDERS = fitting.slider_table(CONTROLS[:3], Params.declared)
RECKLESS_SLIDERS = fitting.slider_table(CONTROLS[1:], sized_as_in("reckless"))
POSITIONS = fitting.slider_table(CONTROLS, Params.declared)[fitting.POSITION].astype(np.int64)
UNITS = np.array([1 / weight for weight in IMPORTANCE.values()])


@kernel
def _log_gaps(moments: Array, values: Array) -> Array:
    """As ``estimation.targets.log_gaps``, with our weights."""
    gaps, data = np.empty(MOMENT_COUNT), read_targets(values, UNITS, False)[0]
    for index in range(MOMENT_COUNT):
        gaps[index] = math.log((moments[index] / data[index] + 0.02) / 1.02) / UNITS[index]
    return gaps


@kernel
def _moments(point: Array, context: tuple[Array, Array, Array]) -> Array:
    """Followed from the economy where the sliders are."""
    values, equilibrium, sliders = context
    found = find_equilibrium(values_at(point, values, sliders), values, equilibrium)
    connected = found.status == CONNECTED
    return moments_of(found.outcome.census) if connected else np.full(MOMENT_COUNT, np.nan)


@kernel
def _gaps(point: Array, context: tuple[Array, Array, Array]) -> Array:
    return _log_gaps(_moments(point, context), context[0])


@kernel
def _with_every_slider(step: Step, values: Array, sliders: Array) -> Step:
    """The view reports the hidden sliders too, where they were."""
    moved, point = values_at(step.point, values, sliders), np.empty(POSITIONS.size)
    for index in range(point.size):
        point[index] = moved[POSITIONS[index]]
    return Step(point, step.misfit, step.damping, step.finished)


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    values, baseline = request.values.copy(), request.baseline.copy()
    found = shared.solved(values, baseline, shared.solved(baseline, baseline, np.empty(0)).point)
    sliders = RECKLESS_SLIDERS.copy() if baseline[RECKLESS_SHARE] > 0 else SLIDERS.copy()
    context = values, found.point, sliders
    step = advance(_gaps, context, request, sliders, PRECISION)
    moments = _moments(step.point, context) if request.step else moments_of(found.outcome.census)
    step = _with_every_slider(step, values, sliders)
    gaps, data = _log_gaps(moments, values), read_targets(values, UNITS, False)[0]
    return flatten(recorded(request, step, (moments, data.copy(), gaps, np.empty(0))))


MIDDLE_AGES = tuple((low + high) / 2 for low, high in USE_AGES)
BY_AGE = tuple(f"prevalence_{low}_{high}" for low, high in USE_AGES)
PREVALENCE = Panel(
    "Who uses",
    Axis("Age", 16, 56, fixed=True),
    Axis("Men who use (%)", 0, 12, scale=100),
    (
        *against_baseline("line", MIDDLE_AGES, BY_AGE),
        Series("points", "Data", MIDDLE_AGES, tuple(f"target_{name}" for name in BY_AGE), RED),
    ),
)
READOUTS = (
    Readout("crime_rate", "Thefts per man", PERCENT),
    Readout("spending_50", "Median spending", Format("${}", 0)),
    Readout("inmates_sale", "Inmates who sold", Format("{}%", 1, 100)),
)

ESTIMATE = Lab(
    name="estimate",
    title="Fit the model to American men in 1996",
    params=Params,
    entry=entry,
    fields=fitting.fit_fields(DATA),
    settings=target_settings(MEANINGS, DATA, {}),
    controls=CONTROLS,
    readouts=(fitting.MISFIT, *fitting.against_data(READOUTS)),
    panels=(PREVALENCE, fitting.descent_panel(1, 1000)),
    python="result = addiction.moments(params)",
    actions=(fitting.fit_button(CONTROLS),),
    notes=fitting.FIT_NOTES,
)
