"""The estimate lab: the first stage by hand, and then by the estimator's own step."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import RED
from crimemodels.labs.description import (
    Action,
    Axis,
    Control,
    Lab,
    Panel,
    Readout,
    Series,
    against_baseline,
)
from crimemodels.labs.fitting import damping_so_far, history_after
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.numerics.least_squares import Box, Step, improve, linearise
from crimemodels.numerics.linear import dot
from crimemodels.punishment import data, predictions
from crimemodels.punishment.earnings import Grid, build_grid
from crimemodels.punishment.fitting import DECLARED, DETECTION, DETECTION_PARAMETER
from crimemodels.punishment.labs import shared
from crimemodels.punishment.parameters import Params, read_economy
from crimemodels.punishment.predictions import AGE_GROUPS, SINGLE_YEARS, first_stage_moments

CONTROLS = (
    Control("crime_cost", "Cost of a crime at 18", 0, 8, 0.02),
    Control("crime_cost_growth", "Rise in that cost with age", 0.1, 0.4, 0.002),
    Control("opportunities", "Opportunities", 4, 20, 0.1),
    shared.PRISON_CONSUMPTION,
    Control(DETECTION, "Chance of detection", 0.01, 0.05, 0.0001),
)
POSITIONS = np.array([list(DECLARED).index(control.name) for control in CONTROLS])
LOWER = np.array([float(control.low) for control in CONTROLS])
UPPER = np.array([float(control.high) for control in CONTROLS])
SCALE = np.array([DECLARED[control.name].default for control in CONTROLS])
DATA = np.array([value for value, _ in data.FIRST_STAGE.values()])
ERRORS = np.array([data.STANDARD_ERRORS[name] for name in data.FIRST_STAGE])
GROUP_YEARS = np.where(np.arange(AGE_GROUPS) < SINGLE_YEARS, 1.0, 5.0)


class View(NamedTuple):
    misfit: float
    crimes: float
    prisoners: float
    value_of_freedom: float
    offending_18_19: float
    shares_per_year: Array
    misfit_parts: Array
    steps: Array
    misfits: Array
    fitted: float
    moved: Array
    memory: Array
    progress: float


@kernel
def _moments(point: Array, context: tuple[Array, Grid]) -> Array:
    values, grid = context[0].copy(), context[1]
    for index in range(point.size):
        values[POSITIONS[index]] = point[index]
    return first_stage_moments(read_economy(values), grid, values[-1])


@kernel
def _gaps(point: Array, context: tuple[Array, Grid]) -> Array:
    gaps = _moments(point, context)
    for index in range(gaps.size):
        gaps[index] = (gaps[index] - DATA[index]) / ERRORS[index]
    return gaps


@kernel
def _fit_step(point: Array, context: tuple[Array, Grid], damping: float) -> Step:
    box = Box(LOWER.copy(), UPPER.copy(), SCALE.copy(), 1e-4, 1e-7)
    return improve(_gaps, context, linearise(_gaps, context, point, box), damping, box)


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    context = (request.values, build_grid(read_economy(request.values)))
    point = np.empty(POSITIONS.size)
    for index in range(point.size):
        point[index] = request.values[POSITIONS[index]]
    gaps = _gaps(point, context)
    step = Step(point, dot(gaps, gaps), damping_so_far(request), False)
    if not np.isfinite(step.misfit):
        raise ParameterError(
            "Nobody offends here, so there is no age profile to compare with the data. "
            "Lower the cost of a crime or the chance of detection."
        )
    if request.step > 0:
        step = _fit_step(point, context, step.damping)

    moments, gaps = _moments(step.point, context), _gaps(step.point, context)
    shares, parts = np.empty(AGE_GROUPS), np.zeros(5)
    for index in range(gaps.size):
        parts[max(0, index - AGE_GROUPS + 1)] += gaps[index] ** 2 / step.misfit
        if index < AGE_GROUPS:
            shares[index] = moments[index] / GROUP_YEARS[index]
    history = history_after(request, step)
    view = View(
        misfit=step.misfit,
        crimes=moments[predictions.CRIMES],
        prisoners=moments[predictions.PRISONERS],
        value_of_freedom=moments[predictions.VALUE_OF_FREEDOM],
        offending_18_19=moments[predictions.OFFENDING],
        shares_per_year=shares,
        misfit_parts=parts,
        steps=history.steps,
        misfits=history.misfits,
        fitted=1.0 * step.finished,
        moved=step.point,
        memory=history.memory,
        progress=history.progress,
    )
    return flatten(view)


def _against_data(name: str, label: str, format: Format) -> Readout:
    return Readout(name, f"{label} (data {format(data.FIRST_STAGE[name][0])})", format)


MIDDLE_AGES = tuple((17.5 + np.cumsum(GROUP_YEARS) - GROUP_YEARS / 2).tolist())
ARRESTS = Panel(
    "Arrests by age",
    Axis("Age", 16, 65),
    Axis("Share at each year of age (%)", 0, 12, scale=100),
    (
        *against_baseline("line", MIDDLE_AGES, "shares_per_year"),
        Series(
            "points",
            "Data ± 2 s.e.",
            MIDDLE_AGES,
            tuple((DATA[:AGE_GROUPS] / GROUP_YEARS).tolist()),
            RED,
            error=tuple((2 * ERRORS[:AGE_GROUPS] / GROUP_YEARS).tolist()),
        ),
    ),
)
BLAME = Panel(
    "Which moments are missed",
    Axis("Share of the misfit (%)", 0, 125, scale=100),
    None,
    (Series("bars", "Share of the misfit", "misfit_parts", in_legend=False),),
    categories=("Age shares", "Crimes", "Prisoners", "Value of freedom", "Young offenders"),
    bar_format=Format("{}%", 0),
)
DESCENT = Panel(
    "The misfit as Fit works",
    Axis("Step", -1, 24),
    Axis("Sum of squared gaps", 10, 1e7, log=True),
    (Series("points", "Misfit", "steps", "misfits", in_legend=False),),
)

ESTIMATE = Lab(
    name="estimate",
    title="Fit the model to the data of 2004",
    params=Params,
    entry=entry,
    fields=View._fields,
    controls=CONTROLS,
    settings={DETECTION: DETECTION_PARAMETER},
    readouts=(
        Readout("misfit", "Misfit", Format("{}", 1)),
        _against_data("crimes", "Crimes", shared.CRIMES.format),
        _against_data("prisoners", "Prisoners", shared.PRISONERS.format),
        _against_data("value_of_freedom", "Value of freedom", Format("${}", 0, 100)),
        _against_data("offending_18_19", "Offending at 18–19", Format("{}%", 2, 100)),
    ),
    panels=(ARRESTS, BLAME, DESCENT),
    python=(
        "result = punishment.moments(params, detection_probability={detection_probability})\n"
        "fit = punishment.estimate(punishment.data_moments(stage=1), start=params)"
    ),
    actions=(Action("Fit", moves=tuple(control.name for control in CONTROLS), pause=0.1),),
    notes={"fitted": "Fit has finished: no small move within the sliders' ranges helps any more."},
)
