"""The notebook rendering, without a browser."""

import dataclasses
from unittest import mock

import numpy as np
import pytest

from crimemodels import punishment
from crimemodels.core.parameters import Preset
from crimemodels.labs.description import Axis
from crimemodels.labs.running import final_view
from crimemodels.labs.targets import settings_from
from crimemodels.labs.traces import limits
from crimemodels.labs.widget import LabWidget


def settle(lab):
    while (worker := lab._worker) is not None:
        worker.join()


def test_the_newest_position_wins():
    lab = punishment.lab()
    before = bytes(lab._picture.value)
    for police in range(10, 41):
        lab._controls["police_spending"]._slider.value = 10 * police
    settle(lab)
    assert f'data-value="{punishment.solve(police_spending=40).crimes!r}"' in lab._readouts.value
    assert bytes(lab._picture.value) != before
    lab._buttons["Reset"].click()
    settle(lab)
    assert bytes(lab._picture.value) == before


@pytest.mark.parametrize(
    ("value", "words"), [(0.99, "γ_t"), (0.2, "from 0.7 to 1"), (np.nan, "nan")]
)
def test_a_bad_value_is_explained_and_the_next_move_recovers(value, words):
    lab = punishment.lab("solve")
    picture, control = bytes(lab._picture.value), lab._controls["prison_productivity_factor"]
    control.input.value = value
    settle(lab)
    assert words in lab._status.value and "cm-stale" in lab._results._dom_classes
    assert bytes(lab._picture.value) == picture
    control.input.value = 0.9
    settle(lab)
    assert "cm-stale" not in lab._results._dom_classes


def test_fit_moves_the_sliders_and_can_be_stopped():
    lab = punishment.lab("estimate")
    lab._buttons["Fit"].click()
    lab._buttons["Stop"].click()
    settle(lab)
    assert "Stopped" in lab._status.value
    lab._buttons["Fit"].click()
    settle(lab)
    assert "Fit has finished" in lab._status.value
    assert lab._controls["opportunities"].input.value == pytest.approx(8.44, abs=0.02)


def test_axes_stay_still_until_the_numbers_outgrow_them():
    axis = Axis("", 0, 10)
    assert limits(axis, [np.array([1.0, 9.0, np.nan])]) == (0, 10)
    assert limits(axis, [np.array([35.0])]) == (0, 40)
    assert limits(Axis("", 1, 100, log=True), [np.array([0.0, 500.0])]) == (1, 10_000)


def upload(widget, content):
    file = {"name": "mine.csv", "type": "text/csv", "size": 1, "last_modified": None}
    widget._use_upload({"new": [file | {"content": memoryview(content.encode())}]})
    settle(widget)
    return widget._account.value


def test_an_uploaded_file_sets_the_targets_and_a_bad_one_changes_nothing():
    widget = punishment.lab("estimate")
    assert "1 of this lab&#x27;s 19" in upload(widget, "moment;value;se\nCrimes;12.000,5;400")
    assert "data 12.00 million" in widget._readouts.value
    complaint = upload(widget, "moment,value\n<b>,1")
    assert "mine.csv, row 2" in complaint and "<b>" not in complaint
    assert "data 12.00 million" in widget._readouts.value


@pytest.mark.parametrize("errors", [1.0, float("nan")])
def test_a_lab_weighs_its_targets_as_estimate_does(errors):
    lab, data = punishment.labs.LABS["estimate"], punishment.data_moments(stage=1)
    target = data.assign(value=1.02 * data["value"], standard_error=errors * data["standard_error"])
    view = final_view(lab, "printed", settings_from(target, lab.settings)[0])
    model = punishment.moments(detection_probability=0.023)["value"][:19]
    units = target["standard_error"].fillna(0.01 * target["value"])
    assert view["misfit"][0] == pytest.approx((((model - target["value"]) / units) ** 2).sum())


def test_a_control_shows_only_under_its_presets():
    lab = punishment.labs.LABS["solve"]
    first, *others = lab.controls
    presets = punishment.Params.presets | {"other": Preset("a test's", {"police_spending": 99})}
    limited = dataclasses.replace(
        lab, controls=(dataclasses.replace(first, presets=("printed",)), *others)
    )
    with mock.patch.object(punishment.Params, "presets", presets):
        widget = LabWidget(limited, "printed")
        assert widget._controls[first.name].layout.display is None
        widget._preset.value = "other"
        settle(widget)
    assert widget._controls[first.name].layout.display == "none"
    crimes = punishment.solve(police_spending=99).crimes  # beyond the hidden slider's range
    assert f'data-value="{crimes!r}"' in widget._readouts.value
