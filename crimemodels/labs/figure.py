"""A lab's panels, drawn with matplotlib."""

import io
import math
from collections.abc import Sequence
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from PIL import Image

from crimemodels.labs.description import Panel, Series
from crimemodels.labs.protocol import View
from crimemodels.labs.traces import ROOM_FOR_LABELS, Trace, limits, traces_of

PANEL_INCHES = 4.4, 3.1
MARKS: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 2},
    "dashes": {"linewidth": 2, "linestyle": "--"},
    "hairline": {"linewidth": 1},
    "points": {"linestyle": "", "marker": "o", "markersize": 6},
    "rings": {"linestyle": "", "marker": "o", "markersize": 6, "markerfacecolor": "none"},
    "dots": {"linestyle": "", "marker": "o", "markersize": 3.5, "markeredgewidth": 0},
    "diamond": {"linestyle": "", "marker": "D", "markersize": 8},
}


class LabFigure:
    """One figure, redrawn in place. Text is slow to draw, so the axes are kept as a backdrop."""

    def __init__(self, panels: Sequence[Panel]) -> None:
        self._panels = panels
        columns = min(len(panels), 2)
        rows = math.ceil(len(panels) / columns)
        with matplotlib.style.context("crimemodels.book"):
            self._figure = Figure(figsize=(columns * PANEL_INCHES[0], rows * PANEL_INCHES[1]))
            self._canvas = FigureCanvasAgg(self._figure)
            self._axes = [
                self._figure.add_subplot(rows, columns, at + 1) for at in range(len(panels))
            ]
            for axes, panel in zip(self._axes, panels, strict=True):
                _prepare(axes, panel)
        self._figure.set_layout_engine("constrained", w_pad=0.15)
        self._limits: list[Any] = []
        self._backdrop = None

    def png(self, view: View, baseline: View) -> bytes:
        traces = [traces_of(panel, view, baseline) for panel in self._panels]
        self._show_backdrop([_limits(*pair) for pair in zip(self._panels, traces, strict=True)])
        for axes, panel, drawn in zip(self._axes, self._panels, traces, strict=True):
            for artist in _bars(axes, panel, drawn) if panel.categories else _curves(axes, drawn):
                axes.draw_artist(artist)
                artist.remove()
            axes.containers.clear()
        buffer = io.BytesIO()
        picture = Image.fromarray(np.asarray(self._canvas.buffer_rgba())).convert("RGB")
        picture.save(buffer, "png", compress_level=3)
        return buffer.getvalue()

    def _show_backdrop(self, wanted: list[Any]) -> None:
        if wanted == self._limits:
            self._canvas.restore_region(self._backdrop)
            return
        for axes, (x_limits, y_limits) in zip(self._axes, wanted, strict=True):
            axes.set(xlim=x_limits, ylim=y_limits)
        self._canvas.draw()
        self._figure.set_layout_engine("none")  # laid out once, so that the panels stay still
        self._limits, self._backdrop = wanted, self._canvas.copy_from_bbox(self._figure.bbox)


def _limits(panel: Panel, traces: list[Trace]) -> tuple[tuple[float, float], tuple[float, float]]:
    across = [trace.x for trace in traces]
    if panel.y is None:
        return limits(panel.x, across, ROOM_FOR_LABELS), (len(panel.categories) - 0.5, -0.5)
    return limits(panel.x, across), limits(panel.y, [trace.y for trace in traces])


def _prepare(axes: Axes, panel: Panel) -> None:
    handles = [_handle(series) for series in panel.series if series.in_legend]
    legend_rows = math.ceil(len(handles) / 3)
    axes.set_title(panel.title, pad=6 + 14 * legend_rows)
    axes.set_xlabel(panel.x.label, parse_math=False)
    axes.set_xscale("log" if panel.x.log else "linear")
    if panel.y is None:
        axes.set_yticks(range(len(panel.categories)), panel.categories)
        axes.grid(visible=False, axis="y")
        axes.axvline(0, color="#666666", linewidth=0.8)
    else:
        axes.set_ylabel(panel.y.label, parse_math=False)
        axes.set_yscale("log" if panel.y.log else "linear")
    for ruler, axis in ((axes.xaxis, panel.x), (axes.yaxis, panel.y)):
        if axis and axis.log:
            ruler.set_major_formatter("{x:,.10g}")
    if handles:
        axes.legend(
            handles=handles,
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=3,
            borderaxespad=0,
            borderpad=0.2,
            columnspacing=1,
            handletextpad=0.4,
            labelspacing=0.2,
        )


def _handle(series: Series) -> Artist:
    if series.kind == "bars":
        return Patch(color=series.colour, label=series.label)
    return Line2D([], [], color=series.colour, label=series.label, **MARKS[series.kind])


def _curves(axes: Axes, traces: list[Trace]) -> list[Artist]:
    artists: list[Artist] = []
    for series, x, y, error in traces:
        if error.size:
            artists.append(axes.vlines(x, y - error, y + error, series.colour, linewidth=1))
        artists += axes.plot(x, y, color=series.colour, **MARKS[series.kind])
    return artists


def _bars(axes: Axes, panel: Panel, traces: list[Trace]) -> list[Artist]:
    artists: list[Artist] = []
    thickness = 0.8 / len(traces)
    for place, trace in enumerate(traces):
        centres = np.arange(trace.x.size) - 0.4 + (place + 0.5) * thickness
        own_colours = panel.category_colours and not trace.series.of_baseline
        colours = panel.category_colours if own_colours else trace.series.colour
        artists += axes.barh(centres, trace.x, thickness, color=colours)
        for centre, size in zip(centres, trace.x, strict=True):
            if np.isfinite(size):
                label = f" {panel.bar_format(size)} "
                side = "right" if size < 0 else "left"
                artists.append(axes.text(size, centre, label, ha=side, va="center", fontsize=8.5))
    return artists
