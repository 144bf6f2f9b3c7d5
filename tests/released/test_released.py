"""Programs, links and files made with commit c0f6d25 keep working, and keep their results."""

import contextlib
import importlib
import json
import sqlite3

import pytest

import crimemodels
from tests.catalogue import LABS
from tests.released import record

RELEASED = {path.stem: json.loads(path.read_text("utf-8")) for path in record.RECORDS.iterdir()}
PRESETS = [(name, it) for name in crimemodels.MODELS for it in RELEASED[name]["presets"]]
OPENINGS = [(name, it) for name in sorted(RELEASED) for it in RELEASED[name]["labs"]]
LESSON_OF = {  # a link names the lesson in which its lab stood
    f"{model}-{lab}": lesson
    for model, lessons in {
        "punishment": {"model": "solve", "policy": "decompose search"},
        "police": {"model": "solve nation", "policy": "decompose allocate"},
        "race_gap": {"model": "solve", "policy": "gaps decompose"},
        "education": {"model": "solve", "policy": "decompose policy"},
        "addiction": {"model": "solve", "policy": "decompose legal"},
        "severance": {"model": "wages solve", "policy": "decompose"},
    }.items()
    for lesson, labs in (lessons | {"estimation": "estimate"}).items()
    for lab in labs.split()
} | {"compare-enforcement": "enforcement"}


def model_called(name):
    return importlib.import_module(f"crimemodels.{name}")


def assert_kept(now, then, tolerance):
    """Every released number is still there. Later releases may have more."""
    kept = {name: now[name] for name in then}
    assert kept == pytest.approx(then, rel=tolerance, abs=tolerance / 100, nan_ok=True)


@pytest.mark.parametrize("name", sorted(RELEASED))
def test_public_names_and_the_default_preset_stay(name):
    model = model_called(name)
    assert set(RELEASED[name]["public"]) <= set(model.__all__)
    if name in crimemodels.MODELS:
        default = next(iter(RELEASED[name]["presets"]))
        assert model.Params().preset == model.preset().preset == default


@pytest.mark.parametrize(("name", "preset"), PRESETS)
def test_a_preset_keeps_its_values_and_results(name, preset):
    model, then = model_called(name), RELEASED[name]["presets"][preset]
    now = record.results(model, preset)
    in_use = json.loads(json.dumps(model.preset(preset)._values_in_use()))
    assert list(in_use.items()) == list(then["params"].items())
    assert now["solves"] == then["solves"]
    if then["solves"]:
        assert now["absent"] == then["absent"] and list(now["moments"]) == list(then["moments"])
        for part in ("outcomes", "channels", "moments"):
            assert_kept(now[part], then[part], 2e-4 if name == "addiction" else 1e-5)


@pytest.mark.parametrize(("name", "title"), OPENINGS)
def test_a_lab_opens_and_answers_as_it_did(name, title):
    lab, then = LABS[f"{name}-{title}"], RELEASED[name]["labs"][title]
    preset = then["preset"]
    assert model_called(name).lab.__defaults__[-1] == lab.default_preset == preset
    controls = {control.name: control for control in lab.controls_under(preset)}
    assert list(controls) == list(then["controls"])
    for control, (low, high, start) in then["controls"].items():
        assert controls[control].low <= low and controls[control].high >= high
        assert lab.starting_values(preset)[control] == start
    tolerance = 2e-3 if name in ("addiction", "compare") else 1e-5
    assert_kept(record.readouts(lab, preset, {}), then["at_first"], tolerance)
    assert_kept(record.readouts(lab, preset, then["moved"]), then["after_moving"], tolerance)
    if then["after_fitting"]:
        assert_kept(record.readouts(lab, preset, then["moved"], 1), then["after_fitting"], 1e-2)


@pytest.mark.parametrize("name", crimemodels.MODELS)
def test_checkpoints_resume_and_saved_estimates_open(name, tmp_path):
    model, then = model_called(name), RELEASED[name]
    for run, statements in then["checkpoints"].items():
        with contextlib.closing(sqlite3.connect(tmp_path / run)) as database:
            database.executescript("\n".join(statements))
    (tmp_path / "saved").write_text(then["saved_estimate"], "utf-8")
    saved = crimemodels.load(tmp_path / "saved")

    table, fit = record.long_runs(model, tmp_path)
    assert fit.params == saved.params  # to the last digit, since the search was not run again
    assert table[list(model.Solution.declared)].notna().all(axis=None)
    crimemodels.save(saved, tmp_path / "again")
    assert json.loads((tmp_path / "again").read_text("utf-8")) == json.loads(then["saved_estimate"])


def test_a_search_keeps_the_bounds_that_its_checkpoint_recorded(monkeypatch):
    """These four valid ranges have been widened, and are otherwise the default bounds."""
    then = {"drug_taste": (-200, 200), "taste_trend": (-10, 10)}
    then |= {"drug_curvature": (-50, 0), "taste_sd": (0.05, 200)}
    addiction = model_called("addiction")
    monkeypatch.setattr(addiction.fitting, "fit", lambda problem, *_: problem.free)
    for free in (addiction.estimate(), addiction.estimate(free=list(then))):
        assert {name: (free[name].lower, free[name].upper) for name in then} == then
