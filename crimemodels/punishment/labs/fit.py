"""The estimate lab: the first stage by hand, and then by the estimator's own step."""

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import RED
from crimemodels.labs.description import (
    Axis,
    Control,
    Lab,
    Panel,
    Readout,
    Series,
    against_baseline,
)
from crimemodels.labs.fitting import (
    FIT_NOTES,
    MISFIT,
    advance,
    against_data,
    descent_panel,
    fit_button,
    fit_fields,
    fit_view,
    gaps_from,
    slider_table,
    values_at,
)
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.labs.targets import read_targets, target_settings
from crimemodels.numerics.least_squares import Precision
from crimemodels.numerics.linear import dot
from crimemodels.punishment import data
from crimemodels.punishment.earnings import Grid, build_grid
from crimemodels.punishment.fitting import DECLARED, DETECTION, DETECTION_PARAMETER
from crimemodels.punishment.labs import shared
from crimemodels.punishment.meanings import MEANINGS
from crimemodels.punishment.parameters import Params, read_economy
from crimemodels.punishment.predictions import AGE_GROUPS, SINGLE_YEARS, first_stage_moments

CONTROLS = (
    Control("crime_cost", "Cost of a crime at 18", 0, 8, 0.02),
    Control("crime_cost_growth", "Rise in that cost with age", 0.1, 0.4, 0.002),
    Control("opportunities", "Opportunities", 4, 20, 0.1),
    shared.PRISON_CONSUMPTION,
    Control(DETECTION, "Chance of detection", 0.01, 0.05, 0.0001),
)
SLIDERS = slider_table(CONTROLS, DECLARED)
TARGETS = {name: value for name, (value, _) in data.FIRST_STAGE.items()}
UNITS = np.full(len(TARGETS), 0.01)
GROUP_YEARS = np.where(np.arange(AGE_GROUPS) < SINGLE_YEARS, 1.0, 5.0)
PRECISION = Precision()

# The picture: five shares of the misfit. Then, per year of age, each group's share in the model and
# in the data, and twice its standard error.
SHARES, SEEN, BARS = (
    tuple(f"{row}_{group}" for group in range(AGE_GROUPS)) for row in ("share", "seen", "bar")
)
PARTS = tuple(f"part_{part}" for part in range(5))


@kernel
def _moments(point: Array, context: tuple[Array, Grid]) -> Array:
    values = values_at(point, context[0], SLIDERS)
    return first_stage_moments(read_economy(values), context[1], point[-1])


@kernel
def _gaps(point: Array, context: tuple[Array, Grid]) -> Array:
    return gaps_from(_moments(point, context), read_targets(context[0], UNITS, True))


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    context = (request.values, build_grid(read_economy(request.values)))
    step = advance(_gaps, context, request, SLIDERS, PRECISION)
    moments = _moments(step.point, context)
    targets = read_targets(request.values, UNITS, True)
    gaps = gaps_from(moments, targets)
    misfit = dot(gaps, gaps)
    if not np.isfinite(misfit):
        raise ParameterError(
            "Nobody offends here, so there is no age profile to compare with the data. "
            "Lower the cost of a crime or the chance of detection."
        )
    picture, errors = np.zeros(5 + 3 * AGE_GROUPS), request.values[-gaps.size :]
    for index in range(gaps.size):
        picture[max(index + 1 - AGE_GROUPS, 0)] += gaps[index] ** 2 / misfit
    for group in range(AGE_GROUPS):
        for row, share in enumerate((moments[group], targets[0, group], 2 * errors[group])):
            picture[5 + row * AGE_GROUPS + group] = share / GROUP_YEARS[group]
    return flatten(fit_view(request, step, moments, targets, picture))


MIDDLE_AGES = tuple((17.5 + np.cumsum(GROUP_YEARS) - GROUP_YEARS / 2).tolist())
ARRESTS = Panel(
    "Arrests by age",
    Axis("Age", 16, 65),
    Axis("Share at each year of age (%)", 0, 12, scale=100),
    (
        *against_baseline("line", MIDDLE_AGES, SHARES),
        Series(
            "points",
            "Data ± 2 s.e.",
            MIDDLE_AGES,
            SEEN,
            RED,
            error=BARS,
        ),
    ),
)
BLAME = Panel(
    "Which moments are missed",
    Axis("Share of the misfit (%)", 0, 125, scale=100),
    None,
    (Series("bars", "Share of the misfit", PARTS, in_legend=False),),
    categories=("Age shares", "Crimes", "Prisoners", "Value of freedom", "Young offenders"),
    bar_format=Format("{}%", 0),
)

READOUTS = (
    Readout("crimes", "Crimes", shared.CRIMES.format),
    Readout("prisoners", "Prisoners", shared.PRISONERS.format),
    Readout("value_of_freedom", "Value of freedom", Format("${}", 0, 100)),
    Readout("offending_18_19", "Offending at 18–19", Format("{}%", 2, 100)),
)

ESTIMATE = Lab(
    name="estimate",
    title="Fit the model to the data of 2004",
    params=Params,
    entry=entry,
    fields=fit_fields(TARGETS, picture=PARTS + SHARES + SEEN + BARS),
    controls=CONTROLS,
    settings={DETECTION: DETECTION_PARAMETER}
    | target_settings(MEANINGS, TARGETS, data.STANDARD_ERRORS),
    readouts=(MISFIT, *against_data(READOUTS)),
    panels=(ARRESTS, BLAME, descent_panel(10, 1e7)),
    python=(
        "result = punishment.moments(params, detection_probability={detection_probability})\n"
        "fit = punishment.estimate(punishment.data_moments(stage=1), start=params)"
    ),
    actions=(fit_button(CONTROLS),),
    notes=FIT_NOTES,
)
