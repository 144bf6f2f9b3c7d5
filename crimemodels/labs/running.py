"""Calling a lab's entry from Python until its work is done."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from crimemodels.core.jit import Array
from crimemodels.labs.description import Lab
from crimemodels.labs.protocol import Request, View, progress_of, read_view, write_request


def views(
    lab: Lab, preset: str, changes: Mapping[str, Any], action: int = 0, memory: Array | None = None
) -> Iterator[View]:
    """Each view on the way to the answer. Stop iterating to stop the work."""
    start = lab.starting_values(preset)
    values = start | {name: lab.declared[name].checked(name, new) for name, new in changes.items()}
    for control in lab.controls_under(preset):
        control.check(values[control.name])
    memory = np.empty(0) if memory is None else memory
    for step in itertools.count():
        request = Request(
            lab.encode(values), lab.encode(start), memory, action, step, lab.constants()
        )
        view = read_view(lab.entry(write_request(request)), lab.fields)
        yield view
        if progress_of(view) >= 1:
            return
        memory = view.get("memory", memory)
        values |= moved_controls(lab, action, view)


def moved_controls(lab: Lab, action: int, view: View) -> dict[str, float]:
    """The sliders that an action has just moved."""
    moves = lab.actions[action - 1].moves if action else ()
    return dict(zip(moves, view["moved"].tolist(), strict=True)) if moves else {}


def final_view(lab: Lab, preset: str, changes: Mapping[str, Any], action: int = 0) -> View:
    *_, view = views(lab, preset, changes, action)
    return view
