"""The estimate lab: three parameters against all 26 moments."""

import math

import numpy as np

from crimemodels.addiction.equilibrium import CONNECTED, find_equilibrium
from crimemodels.addiction.fitting import PRECISION
from crimemodels.addiction.labs import shared
from crimemodels.addiction.meanings import MEANINGS
from crimemodels.addiction.parameters import Params
from crimemodels.addiction.predictions import DATA, IMPORTANCE, MOMENT_COUNT, USE_AGES, moments_of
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

CONTROLS = (
    Control("drug_taste", "Taste for drugs at 16", 4, 22, 0.1),
    Control("susceptible_share", "Men who could want drugs", 0.1, 1, 0.005),
    shared.SALE_ARREST,
)
SLIDERS = fitting.slider_table(CONTROLS, Params.declared)
UNITS = np.array([1 / weight for weight in IMPORTANCE.values()])


@kernel
def _log_gaps(moments: Array, values: Array) -> Array:
    """As ``estimation.targets.log_gaps``, with our weights."""
    gaps, data = np.empty(MOMENT_COUNT), read_targets(values, UNITS, False)[0]
    for index in range(MOMENT_COUNT):
        gaps[index] = math.log((moments[index] / data[index] + 0.02) / 1.02) / UNITS[index]
    return gaps


@kernel
def _moments(point: Array, context: tuple[Array, Array]) -> Array:
    """Followed from the economy where the sliders are."""
    values, equilibrium = context
    found = find_equilibrium(values_at(point, values, SLIDERS), values, equilibrium)
    connected = found.status == CONNECTED
    return moments_of(found.outcome.census) if connected else np.full(MOMENT_COUNT, np.nan)


@kernel
def _gaps(point: Array, context: tuple[Array, Array]) -> Array:
    return _log_gaps(_moments(point, context), context[0])


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    values, baseline = request.values.copy(), request.baseline.copy()
    found = shared.solved(values, baseline, shared.solved(baseline, baseline, np.empty(0)).point)
    step = advance(_gaps, (values, found.point), request, SLIDERS, PRECISION)
    moments = (
        _moments(step.point, (values, found.point))
        if request.step
        else moments_of(found.outcome.census)
    )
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
