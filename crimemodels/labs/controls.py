"""A lab's controls as ipywidgets."""

import html
import math
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from crimemodels.core.parameters import Parameter
from crimemodels.labs.description import Control


class ControlWidget(widgets.VBox):
    """A labelled slider with a box for exact values, or a switch, or a menu."""

    def __init__(self, control: Control, declared: Parameter, moved: Callable[[], None]) -> None:
        self._moved, self._step, self._slider = moved, control.step, None
        label = control.caption(declared)
        wide = widgets.Layout(width="auto", flex="1")
        if declared.options:
            options = list(zip(control.option_labels, declared.options, strict=True))
            self.input = widgets.Dropdown(options=options, layout=wide)
        elif isinstance(declared.default, bool):
            self.input = widgets.Checkbox(description="On", indent=False, layout=wide)
        else:
            self.input = widgets.FloatText(step=control.step, layout={"width": "8.5em"})
            # The slider counts steps. A FloatSlider would round 1.482 to 1.48 and send that back.
            low, high = round(control.low / control.step), round(control.high / control.step)
            self._slider = widgets.IntSlider(min=low, max=high, readout=False, layout=wide)
            self._slider.observe(self._follow_slider, "value")
        self._following = False
        self.input.tooltip = label
        self.input.observe(self._changed, "value")
        row = widgets.HBox([part for part in (self._slider, self.input) if part is not None])
        heading = widgets.HTML(f'<span class="tex2jax_ignore">{html.escape(label)}</span>')
        super().__init__([heading, row], layout={"flex": "0 1 21em", "margin": "0 1em 0 0"})
        self.add_class(f"cm-control-{control.name}")

    def _follow_slider(self, change: dict[str, Any]) -> None:
        if not self._following:
            self.input.value = float(f"{change['new'] * self._step:.12g}")

    def _changed(self, change: dict[str, Any]) -> None:
        if self._slider is not None and math.isfinite(change["new"]):
            # The slider stops at its ends. The box must not, or a typing slip would pass unseen.
            self._following = True
            self._slider.value = round(min(max(change["new"] / self._step, -1e9), 1e9))
            self._following = False
        self._moved()
