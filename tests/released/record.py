"""What a release offers, as plain data.

The files in ``records`` come from commit c0f6d25. To write them again, put that commit's package
first on the path and run ``python tests/released/record.py [MODEL ...]``.
"""

import contextlib
import importlib
import itertools
import json
import sqlite3
import sys
import tempfile
import warnings
from pathlib import Path

import crimemodels
from crimemodels.labs.running import views

RECORDS = Path(__file__).with_name("records")
REFORMS = {
    "punishment": {"police_spending": 27.0, "sentence_years": 2.0},
    "police": {"police_multiplier": 1.1},
    "race_gap": {"arrest_probability": 0.052, "subsidy": 0.02},
    "education": {"sentence_years": 1.2, "high_school_subsidy": 0.1},
    "addiction": {"theft_arrest_probability": 0.054},
    "severance": {"severance_months": 6.0},
}
# One parameter that is quick to estimate, and the moment that it is fitted to.
ESTIMATES = {
    "punishment": ("loot", None),
    "police": ("crime_taste_constant", "crime_rate"),
    "race_gap": ("productivity", "mean_income"),
    "education": ("crime_taste", "crime_rate"),
    "addiction": ("wage_scale", "crime_rate"),
    "severance": ("discount_factor", "output_0"),
}


def results(model, preset):
    """A preset's parameters, outcomes, moments and one reform's channels."""
    params = model.preset(preset)
    with warnings.catch_warnings(action="ignore"):
        try:
            base = model.solve(params)
            split = model.decompose(base, **REFORMS[model.__name__.split(".")[1]])
            moments = model.moments(params)
        except crimemodels.ConvergenceError:
            return {"params": params.to_dict(), "solves": False}
    return {
        "params": params.to_dict(),
        "solves": True,
        "outcomes": base.to_dict(),
        "channels": split.channels,
        "absent": sorted(split.absent),
        "moments": dict(zip(moments["moment"], moments["value"], strict=True)),
    }


def readouts(lab, preset, changes, action=0):
    """The readouts when the work is done, or after the first step of a button's."""
    *_, view = itertools.islice(views(lab, preset, changes, action), 2 if action else None)
    return {readout.name: float(view[readout.name][0]) for readout in lab.readouts}


def opening(lab):
    """A lab's controls, and its readouts as it opens, after a move and after a step of Fit."""
    preset = next(iter(lab.params.presets))
    start = lab.starting_values(preset)
    moved = {
        control.name: start[control.name] + 0.05 * (control.high - start[control.name])
        for control in lab.controls
        if control.step
    }
    return {
        "preset": preset,
        "controls": {it.name: [it.low, it.high, start[it.name]] for it in lab.controls},
        "moved": moved,
        "at_first": readouts(lab, preset, {}),
        "after_moving": readouts(lab, preset, moved),
        "after_fitting": readouts(lab, preset, moved, 1) if lab.name == "estimate" else None,
    }


def long_runs(model, checkpoints):
    """A sweep and an estimate, each of which keeps its work in that folder."""
    name = model.__name__.split(".")[1]
    lever, level = next(iter(REFORMS[name].items()))
    table = crimemodels.sweep(model, checkpoint=checkpoints / "sweep", **{lever: [level]})
    free, moment = ESTIMATES[name]
    target = model.data_moments()
    target = target[target["moment"] == moment] if moment else target
    fit = model.estimate(target, [free], starts=1, checkpoint=checkpoints / "estimate")
    return table, fit


def _as_sql(path):
    with contextlib.closing(sqlite3.connect(path)) as database:
        marks = [
            f"PRAGMA {mark} = {database.execute(f'PRAGMA {mark}').fetchone()[0]};"
            for mark in ("application_id", "user_version")
        ]
        return [*marks, *database.iterdump()]


def _stored(model):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        _, fit = long_runs(model, folder)
        crimemodels.save(fit, folder / "saved")
        return {
            "checkpoints": {name: _as_sql(folder / name) for name in ("sweep", "estimate")},
            "saved_estimate": json.dumps(json.loads((folder / "saved").read_text("utf-8"))),
        }


def record(name):
    model = importlib.import_module(f"crimemodels.{name}")
    found = {
        "public": model.__all__,
        "labs": {title: opening(lab) for title, lab in model.labs.LABS.items()},
    }
    if name in crimemodels.MODELS:
        found["presets"] = {preset: results(model, preset) for preset in model.Params.presets}
        found |= _stored(model)
    return found


if __name__ == "__main__":
    RECORDS.mkdir(exist_ok=True)
    for name in sys.argv[1:] or (*crimemodels.MODELS, "compare"):
        (RECORDS / f"{name}.json").write_text(json.dumps(record(name), indent=1) + "\n", "utf-8")
