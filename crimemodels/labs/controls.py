"""A lab's controls as ipywidgets."""

import html
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from crimemodels.core.parameters import Parameter
from crimemodels.labs.description import Control


class ControlWidget(widgets.VBox):
    """A labelled slider with a box for exact values, or a switch, or a menu."""

    def __init__(self, control: Control, declared: Parameter, moved: Callable[[], None]) -> None:
        self._moved, self._slider = moved, None
        label = control.caption(declared)
        wide = widgets.Layout(width="auto", flex="1")
        if declared.options:
            options = list(zip(control.option_labels, declared.options, strict=True))
            self.input = widgets.Dropdown(options=options, layout=wide)
        elif isinstance(declared.default, bool):
            self.input = widgets.Checkbox(description="On", indent=False, layout=wide)
        else:
            self.input = widgets.FloatText(step=control.step, layout={"width": "7.5em"})
            self._slider = widgets.FloatSlider(
                min=control.low, max=control.high, step=control.step, readout=False, layout=wide
            )
            self._slider.observe(self._follow_slider, "value")
        self._following = False
        self.input.tooltip = label
        self.input.observe(self._changed, "value")
        row = widgets.HBox([part for part in (self._slider, self.input) if part is not None])
        heading = widgets.HTML(f'<span class="tex2jax_ignore">{html.escape(label)}</span>')
        super().__init__([heading, row], layout={"flex": "1 1 17em", "margin": "0 1em 0 0"})
        self.add_class(f"cm-control-{control.name}")

    def _follow_slider(self, change: dict[str, Any]) -> None:
        if not self._following:
            self.input.value = float(f"{change['new']:.12g}")

    def _changed(self, change: dict[str, Any]) -> None:
        if self._slider is not None:
            # The slider stops at its ends. The box must not, or a typing slip would pass unseen.
            self._following = True
            self._slider.value = change["new"]
            self._following = False
        self._moved()
