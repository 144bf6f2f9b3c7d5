"""What every estimate lab shares: the Fit button's steps, and the panel that shows them."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, inlined, kernel
from crimemodels.core.parameters import Parameter
from crimemodels.labs.description import (
    Action,
    Axis,
    Control,
    Panel,
    Readout,
    Series,
    against_baseline,
    fields_of,
)
from crimemodels.labs.protocol import Fields, Request, appended, positions_of
from crimemodels.labs.targets import DATA, UNIT, VALUE
from crimemodels.numerics.least_squares import (
    FIRST_DAMPING,
    MOST_ITERATIONS,
    Box,
    Precision,
    Step,
    improve,
    linearise,
)
from crimemodels.numerics.linear import dot

POSITION, LOWER, UPPER, SCALE = range(4)  # the rows of a table of sliders


class FitView(NamedTuple):
    """An estimate lab's view."""

    misfit: float
    moments: Array
    targets: Array
    gaps: Array  # model less data, in each moment's unit
    picture: Array  # whatever else the lab draws
    steps: Array
    misfits: Array
    fitted: float
    moved: Array
    memory: Array  # the damping, then the misfits so far
    progress: float


def slider_table(controls: Sequence[Control], declared: Mapping[str, Parameter]) -> Array:
    """The sliders that Fit moves, for a kernel to read. Their ranges are its bounds."""
    positions = positions_of(declared)
    columns = [
        (positions[slider.name], slider.low, slider.high, abs(declared[slider.name].default))
        for slider in controls
    ]
    return np.array(columns).T.copy()


@kernel
def values_at(point: Array, values: Array, sliders: Array) -> Array:
    """The lab's values, with the sliders moved to this point."""
    moved = values.copy()
    for index in range(point.size):
        moved[int(sliders[POSITION, index])] = point[index]
    return moved


@kernel
def gaps_from(moments: Array, targets: Array) -> Array:
    gaps = np.empty(moments.size)
    for index in range(gaps.size):
        gaps[index] = (moments[index] - targets[DATA, index]) / targets[UNIT, index]
    return gaps


@kernel
def _where_the_sliders_are(request: Request, sliders: Array) -> Step:
    point = np.empty(sliders.shape[1])
    for index in range(point.size):
        point[index] = request.values[int(sliders[POSITION, index])]
    return Step(point, np.nan, request.memory[0] if request.step > 0 else FIRST_DAMPING, False)


@inlined
def advance(
    gaps: Callable[[Array, Any], Array],
    context: Any,
    request: Request,
    sliders: Array,
    precision: Precision,
) -> Step:
    """Stay put on a request's first call. On each later one, take the estimator's step."""
    step = _where_the_sliders_are(request, sliders)
    if request.step > 0:
        box = Box(sliders[LOWER].copy(), sliders[UPPER].copy(), sliders[SCALE].copy(), precision)
        step = improve(gaps, context, linearise(gaps, context, step.point, box), step.damping, box)
    return step


@kernel
def fit_view(
    request: Request, step: Step, moments: Array, targets: Array, picture: Array
) -> FitView:
    shown = (moments, targets[DATA].copy(), gaps_from(moments, targets), picture)
    return recorded(request, step, shown)


@kernel
def recorded(request: Request, step: Step, shown: tuple[Array, Array, Array, Array]) -> FitView:
    """Add a step to the record. A new request starts a new record."""
    moments, data, gaps, picture = shown
    misfit = dot(gaps, gaps)
    earlier = request.memory[1:] if request.step > 0 else np.empty(0)
    misfits = appended(earlier, np.full(1, misfit))
    steps = np.empty(misfits.size)
    for index in range(steps.size):
        steps[index] = index
    done = step.finished or request.action == 0 or request.step >= MOST_ITERATIONS
    # Nobody knows how many steps are left, so the bar slows as it fills.
    progress = 1.0 if done else (request.step + 1) / (request.step + 8)
    memory = appended(np.full(1, step.damping), misfits)
    fitted = 1.0 * step.finished
    return FitView(
        misfit, moments, data, gaps, picture, steps, misfits, fitted, step.point, memory, progress
    )


def fit_fields(moments: Iterable[str], **split: Iterable[str]) -> Fields:
    """The view's fields, with a name for each moment and for its target."""
    return fields_of(FitView, moments=moments, targets=[VALUE + name for name in moments], **split)


MISFIT = Readout("misfit", "Misfit", Format("{}", 2))
RELATIVE_MISFIT = Readout("misfit", "Misfit", Format("{}", 4))
FIT_NOTES = {"fitted": "Fit has finished: no small move within the sliders' ranges helps further."}


def fit_button(controls: Sequence[Control]) -> Action:
    return Action("Fit", moves=tuple(control.name for control in controls), pause=0.1)


def against_data(readouts: Iterable[Readout]) -> list[Readout]:
    return [dataclasses.replace(readout, has_target=True) for readout in readouts]


def gaps_panel(labels: Sequence[str], axis: Axis) -> Panel:
    bars = against_baseline("bars", "gaps")
    return Panel("Model less data", axis, None, bars, tuple(labels), bar_format=Format("{}", 1))


def descent_panel(lowest: float, highest: float) -> Panel:
    return Panel(
        "The misfit as Fit works",
        Axis("Step", 0, 12),
        Axis("Sum of squared gaps", lowest, highest, log=True),
        (Series("points", "Misfit", "steps", "misfits", in_legend=False),),
    )
