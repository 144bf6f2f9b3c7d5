"""From a panel and its views to the numbers drawn. ``web/static/traces.mjs`` is the page's twin."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array
from crimemodels.labs.description import Axis, Numbers, Panel, Series
from crimemodels.labs.protocol import View

ROOM_FOR_LABELS = 0.16  # of a bar chart's width, on each side


class Trace(NamedTuple):
    """A series with its numbers, in the units of the axes."""

    series: Series
    x: Array
    y: Array
    error: Array


def _gather(numbers: Numbers, view: View, scale: float) -> Array:
    items = (numbers,) if isinstance(numbers, str) else numbers
    parts = [view[item] if isinstance(item, str) else [item] for item in items]
    gathered = np.concatenate([np.empty(0), *parts]) * scale
    return np.where(np.isfinite(gathered), gathered, np.nan)


def traces_of(panel: Panel, view: View, baseline: View) -> list[Trace]:
    y_scale = panel.y.scale if panel.y else 1.0
    return [
        Trace(
            series,
            _gather(series.x, source := baseline if series.of_baseline else view, panel.x.scale),
            _gather(series.y, source, y_scale),
            _gather(series.error, source, y_scale),
        )
        for series in panel.series
    ]


def limits(axis: Axis, drawn: list[Array], room: float = 0.0) -> tuple[float, float]:
    """The axis's own limits, doubled as often as the numbers need."""
    numbers = np.concatenate(drawn)
    numbers = numbers[numbers > 0 if axis.log else np.isfinite(numbers)]
    if axis.fixed or not numbers.size:
        return axis.low, axis.high
    place = np.log10 if axis.log else np.asarray
    low, high, least, most = place([axis.low, axis.high, numbers.min(), numbers.max()]).tolist()
    while True:
        span = high - low
        if most > high - (room * span if most > 0 else 0):
            high += high if low < 0 < high and not axis.log else span
        elif least < low + (room * span if least < 0 else 0):
            low += low if low < 0 < high and not axis.log else -span
        else:
            return (10**low, 10**high) if axis.log else (low, high)
