"""A hosted lab's HTML, with the description that the page's script reads."""

import base64
import dataclasses
from typing import Any

import jinja2

from crimemodels.labs.description import Lab
from crimemodels.labs.figure import LabFigure
from crimemodels.labs.protocol import positions_of
from crimemodels.labs.running import final_view

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("crimemodels.web", "."),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)


def specification(lab: Lab, wasm_name: str) -> dict[str, Any]:
    """The lab as plain data."""
    positions = positions_of(lab.declared)
    return {
        "name": lab.name,
        "model": lab.model,
        "wasm": wasm_name,
        "fields": lab.fields,
        "constants": lab.constants().tolist(),
        "python": lab.python,
        "notes": list(lab.notes.items()),
        "default_preset": lab.default_preset,
        "presets": {
            name: lab.encode(lab.starting_values(name)).tolist() for name in lab.params.presets
        },
        "controls": [
            dataclasses.asdict(control) | {"position": positions[control.name]}
            for control in lab.controls
        ],
        "targets": [
            {"name": name, "label": lab.settings[name].meaning, "position": positions[name]}
            for name in lab.targets
        ],
        **{
            part: [dataclasses.asdict(item) for item in getattr(lab, part)]
            for part in ("readouts", "panels", "actions")
        },
    }


def lab_html(lab: Lab, preset: str, wasm_name: str, identifier: str) -> str:
    """The lab at its baseline. Its pictures stand in until the script runs, and in print."""
    baseline = final_view(lab, preset, {})
    stills = [LabFigure([panel]).png(baseline, baseline) for panel in lab.panels]
    return _TEMPLATES.get_template("lab.html").render(
        lab=lab,
        preset=preset,
        identifier=identifier,
        values=lab.starting_values(preset),
        baseline={readout.name: float(baseline[readout.name][0]) for readout in lab.readouts},
        stills=[base64.b64encode(still).decode() for still in stills],
        specification=specification(lab, wasm_name),
    )


def page_alone(lab: Lab, html: str) -> str:
    """A page with nothing but the lab, for a frame in a teacher's own page."""
    return _TEMPLATES.get_template("embed.html").render(title=lab.title, lab=html)
