"""The labs under the teaching preset."""

import numpy as np
import pytest

from crimemodels import addiction
from crimemodels.addiction.labs import LABS
from crimemodels.labs.running import final_view, moved_controls, views
from tests.catalogue import ends

RECKLESS = addiction.preset("reckless")


def positions(lab, seed):
    """Two opposite corners of the controls, and a point between."""
    generator, controls = np.random.default_rng(seed), lab.controls_under("reckless")
    sides = generator.integers(2, size=len(controls))
    corners = [
        {it.name: ends(lab, it)[side] for it, side in zip(controls, chosen, strict=True)}
        for chosen in (sides, 1 - sides)
    ]
    inside = {it.name: generator.uniform(it.low, it.high) for it in controls if it.step}
    return [*corners, corners[0] | inside]


@pytest.mark.parametrize("name", LABS)
def test_corners_and_random_points_solve(name):
    lab = LABS[name]
    for changes in [{}, *positions(lab, seed=0)]:
        view = next(views(lab, "reckless", changes))
        assert np.isfinite([view[readout.name][0] for readout in lab.readouts]).all(), changes


def test_the_decompose_lab_agrees_with_decompose():
    reform = {"theft_arrest_probability": 0.055, "treatment": True}
    view = final_view(LABS["decompose"], "reckless", reform)
    split = addiction.decompose(addiction.solve(RECKLESS), **reform)
    expected = {name: size for name, size in split.channels.items() if name != "load"}
    assert {name: view[name][0] for name in expected} == pytest.approx(expected, rel=1e-3)
    assert view["total"][0] == pytest.approx(split.total, rel=1e-3)


def test_the_legal_lab_traces_its_whole_curve():
    view = final_view(LABS["legal"], "reckless", {})
    assert (np.diff(view["crimes"]) < 0).all() and (np.diff(view["prevalences"]) > 0).all()


def test_fit_finds_known_values_and_leaves_the_hidden_slider():
    lab, truth = LABS["estimate"], addiction.moments(RECKLESS).set_index("moment")["value"]
    start = {
        "susceptible_share": 0.15,
        "sale_arrest_probability": 0.035,
        "reckless_share": 0.08,
        "discretionary_share": 0.33,
    }
    view = final_view(lab, "reckless", start | truth.add_prefix("target_").to_dict(), action=1)
    expected = {name: getattr(RECKLESS, name) for name in ("drug_taste", *start)}
    assert moved_controls(lab, 1, view) == pytest.approx(expected, rel=0.01)
