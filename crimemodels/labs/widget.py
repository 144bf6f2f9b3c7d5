"""A lab in a notebook. Solving happens on a thread, so that the controls never freeze."""

import base64
import html
import io
import threading
import time
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

import ipywidgets as widgets

from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.files.moments import read_moments
from crimemodels.labs.controls import ControlWidget
from crimemodels.labs.description import MIME_TYPE, Lab, Readout
from crimemodels.labs.figure import LabFigure
from crimemodels.labs.protocol import View, progress_of
from crimemodels.labs.running import final_view, moved_controls, views
from crimemodels.labs.targets import VALUE, settings_from


class Job(NamedTuple):
    """The controls as they stood when the reader last did something."""

    preset: str
    changes: dict[str, Any]
    action: int
    forget: bool


class LabWidget(widgets.VBox):
    """Controls, readouts and one figure that is replaced in place."""

    def __init__(self, lab: Lab, preset: str) -> None:
        self._lab, self._figure = lab, LabFigure(lab.panels)
        self._baselines = {preset: final_view(lab, preset, {})}
        self._memory = self._baselines[preset].get("memory")
        self._lock = threading.RLock()
        self._waiting: Job | None = None
        self._worker: threading.Thread | None = None
        self._stopped = self._adjusting = False
        self._targets: dict[str, float] = {}
        super().__init__(self._build(preset))
        self.add_class("cm-notebook-lab")
        self._use_preset(preset)
        self._draw(self._baselines[preset], self._baselines[preset])
        self._still = self._picture.value

    def _build(self, preset: str) -> list[widgets.Widget]:
        lab = self._lab
        self._controls = {
            control.name: ControlWidget(control, lab.declared[control.name], self._ask)
            for control in lab.controls
        }
        self._preset = widgets.Dropdown(
            options=list(lab.params.presets), value=preset, description="Preset"
        )
        self._preset.observe(lambda _: self._reset(), "value")
        self._buttons = {
            "Reset": _button("Reset", self._reset),
            "Stop": _button("Stop", self._stop),
        }
        actions = {
            action.label: _button(action.label, lambda number=number: self._ask(number), "primary")
            for number, action in enumerate(lab.actions, start=1)
        }
        self._buttons = actions | self._buttons
        self._progress = widgets.FloatProgress(min=0, max=1, layout={"width": "10em"})
        self._show_progress(1.0)
        self._status, self._readouts = widgets.HTML(), widgets.HTML()
        widest = "62em" if len(self._lab.panels) > 1 else "36em"
        self._picture = widgets.Image(format="png", layout={"width": "100%", "max_width": widest})
        self._results = widgets.VBox([self._readouts, self._picture])
        self._upload, self._account = widgets.FileUpload(description="Your moments"), widgets.HTML()
        self._upload.observe(self._use_upload, "value")
        upload = [self._upload] * bool(lab.targets)
        return [
            widgets.HTML(
                f"<style>.cm-stale {{opacity: 0.35}}</style><b>{html.escape(lab.title)}</b>"
            ),
            _wrapping([*self._controls.values()]),
            _wrapping([self._preset, *self._buttons.values(), *upload, self._progress]),
            self._account,
            self._results,
            self._status,
        ]

    def _use_preset(self, preset: str) -> None:
        for control in self._lab.controls:
            shown = control.shows_under(preset)
            self._controls[control.name].layout.display = None if shown else "none"
        self._adjust(self._lab.starting_values(preset))

    def _adjust(self, values: Mapping[str, Any]) -> None:
        """Move controls without asking for a solve."""
        with self._lock:
            self._adjusting = True
            for name in self._controls.keys() & values.keys():
                self._controls[name].input.value = values[name]
            self._adjusting = False

    def _use_upload(self, change: dict[str, Any]) -> None:
        """Aim at the reader's moments. A file that cannot be used leaves the targets alone."""
        for upload in change["new"]:
            file = io.BytesIO(upload["content"])
            file.name = upload["name"]
            try:
                with warnings.catch_warnings(action="ignore"):  # the account says what was used
                    table = read_moments(file, model=self._lab.model)
                self._targets, account = settings_from(table, self._lab.settings)
                self._ask()
            except ParameterError as error:
                account = f"{error} The targets are unchanged."
            words = html.escape(account)
            self._account.value = f'<span class="tex2jax_ignore mathjax_ignore">{words}</span>'
            self._upload.value = ()  # so that a corrected file of the same name is news

    def _reset(self) -> None:
        with self._lock:
            self._targets, self._account.value = {}, ""
            self._use_preset(self._preset.value)
            self._ask(forget=True)

    def _stop(self) -> None:
        self._stopped = True

    def _ask(self, action: int = 0, forget: bool = False) -> None:
        """Replace whatever is waiting: the newest position wins."""
        with self._lock:
            if self._adjusting:
                return
            shown = self._lab.controls_under(self._preset.value)
            changes = {control.name: self._controls[control.name].input.value for control in shown}
            forget = forget or bool(self._waiting and self._waiting.forget)
            self._waiting = Job(self._preset.value, changes | self._targets, action, forget)
            self._stopped = False
            if self._worker is None:
                self._worker = threading.Thread(target=self._work, daemon=True)
                self._worker.start()

    def _work(self) -> None:
        while True:
            with self._lock:
                job, self._waiting = self._waiting, None
                if job is None:
                    self._worker = None
                    return
            try:
                self._run(job)
            except Exception as error:  # a thread's traceback would go unseen, and end the lab
                known = isinstance(error, ParameterError | ConvergenceError)
                cause = html.escape(str(error) if known else f"The lab failed: {error!r}")
                self._status.value = f"<b>{cause}</b> The picture is the last one that solved."
                self._results.add_class("cm-stale")
            self._show_progress(1.0)

    def _run(self, job: Job) -> None:
        lab = self._lab
        if job.preset not in self._baselines:
            self._baselines[job.preset] = final_view(lab, job.preset, {})
        if job.forget:
            self._memory = self._baselines[job.preset].get("memory")
        for view in views(lab, job.preset, job.changes, job.action, self._memory):
            self._memory = view.get("memory")
            with self._lock:
                if self._waiting is None:
                    self._adjust(moved_controls(lab, job.action, view))
            self._draw(view, self._baselines[job.preset])
            self._show_progress(progress_of(view))
            if job.action:
                time.sleep(lab.actions[job.action - 1].pause)
            if self._stopped and progress_of(view) < 1:
                self._status.value += " Stopped before the end."
            if self._stopped or self._waiting is not None:
                return

    def _show_progress(self, progress: float) -> None:
        self._progress.value = progress
        for widget in (self._progress, self._buttons["Stop"]):
            widget.layout.visibility = "hidden" if progress >= 1 else "visible"

    def _draw(self, view: View, baseline: View) -> None:
        lab = self._lab
        self._picture.value = self._figure.png(view, baseline)
        cells = "".join(_readout(readout, view, baseline) for readout in lab.readouts)
        style = "display: flex; flex-wrap: wrap; gap: 0.5em 2em; line-height: 1.4"
        self._readouts.value = f'<div style="{style}">{cells}</div>'
        notes = [note for field, note in lab.notes.items() if view[field][0] > 0]
        self._status.value = html.escape(" ".join(notes))
        self._results.remove_class("cm-stale")

    def __repr__(self) -> str:
        return f"{self._lab.model}.lab({self._lab.name!r})"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The live widget, a still for viewers without a kernel, and a marker for the book."""
        marker = {"model": self._lab.model, "lab": self._lab.name, "preset": self._preset.value}
        still = base64.b64encode(self._still).decode()
        return super()._repr_mimebundle_(**options) | {"image/png": still, MIME_TYPE: marker}


def _button(label: str, pressed: Any, style: str = "") -> widgets.Button:
    button = widgets.Button(description=label, button_style=style, layout={"width": "auto"})
    button.on_click(lambda _: pressed())
    return button


def _wrapping(children: list[widgets.Widget]) -> widgets.HBox:
    return widgets.HBox(children, layout={"flex_flow": "row wrap"})


def _readout(readout: Readout, view: View, baseline: View) -> str:
    value = float(view[readout.name][0])
    shown = html.escape(readout.format(value, signed=readout.is_change))
    before = html.escape(readout.format(baseline[readout.name][0]))
    if readout.has_target:
        before += f", data {html.escape(readout.format(view[VALUE + readout.name][0]))}"
    return (
        f'<div><div>{html.escape(readout.label)}</div><div class="cm-readout-{readout.name}" '
        f'style="font-size: 1.25em; font-weight: bold" data-value="{value!r}">{shown}</div>'
        + ("" if readout.is_change else f"<div>baseline {before}</div>")
        + "</div>"
    )
