"""Every lab on the static site, against the package."""

from urllib.parse import urlencode

import pandas as pd
import pytest

from crimemodels import punishment
from tests.browser.expected import expected
from tests.browser.hosted import HostedLab, page_of
from tests.catalogue import LABS, agreement, corner, ends, near_preset, taught_preset
from tests.released.test_released import LESSON_OF, RELEASED

every_lab = pytest.mark.parametrize("lab", LABS.values(), ids=LABS)
WITH_ACTIONS = {name: lab for name, lab in LABS.items() if lab.actions}
WITH_TARGETS = {name: lab for name, lab in LABS.items() if lab.targets}
POLICY, SOLVE, FIT = (LABS[f"punishment-{name}"] for name in ("policy", "solve", "estimate"))


def assert_shows(hosted, wanted, tolerance=None):
    if isinstance(wanted, str):
        assert hosted.settle() == "error" and wanted in hosted.status()
        assert "cm-stale" in hosted.root.get_attribute("class")
    else:
        assert hosted.settle() == "ready"
        assert hosted.readouts() == pytest.approx(
            wanted, rel=tolerance or agreement(hosted.lab), abs=1e-7, nan_ok=True
        )


@every_lab
def test_every_control_at_an_end_and_another_preset(page, site, lab):
    hosted, changes = HostedLab(page, site, lab, alone=True), corner(lab, seed=7)
    hosted.move(**changes)
    assert_shows(hosted, expected(lab, changes))
    for preset in list(lab.params.presets)[1:2]:
        hosted.move(preset=preset)
        assert_shows(hosted, expected(lab, {}, preset=preset))


@pytest.mark.parametrize("name", [name for name in LESSON_OF if LABS[name].params.teaching_preset])
def test_a_released_embed_page_and_link_open_as_they_did(page, site, name):
    lab = LABS[name]
    then = RELEASED[lab.model]["labs"][lab.name]

    def assert_as_released(hosted, readouts):
        assert hosted.settle() == "ready"
        assert hosted.root.get_attribute("data-preset") == then["preset"]
        assert hosted.shown_controls() == list(then["controls"])
        assert f"The book teaches from '{taught_preset(lab)}'" in hosted.root.inner_text()
        shown = {name: hosted.readouts()[name] for name in readouts}
        assert shown == pytest.approx(readouts, rel=10 * agreement(lab), abs=1e-5, nan_ok=True)

    assert_as_released(HostedLab(page, site, lab, alone=True), then["at_first"])
    assert page_of(lab) == f"book/{lab.model}/{LESSON_OF[name]}.html"
    # A link that was typed by hand may leave the preset out.
    named = {} if lab.name == "solve" else {"preset": then["preset"]}
    query = urlencode({"lab": f"lab-{name}"} | named | then["moved"])
    assert_as_released(HostedLab(page, site, lab, f"?{query}"), then["after_moving"])


@pytest.mark.parametrize("name", [name for name in LABS if name.startswith("punishment-")])
def test_every_control_at_both_ends(page, site, name):
    lab = LABS[name]
    hosted = HostedLab(page, site, lab, alone=True)
    for end in (0, -1):
        changes = {control.name: ends(lab, control)[end] for control in lab.controls}
        hosted.move(**changes)
        assert_shows(hosted, expected(lab, changes))


@every_lab
def test_other_values_travel_by_link_and_as_python(page, site, lab):
    hosted, preset = HostedLab(page, site, lab), taught_preset(lab)
    assert hosted.root.get_attribute("data-preset") == preset
    assert hosted.shown_controls() == [control.name for control in lab.controls_under(preset)]
    hosted.move(**(changes := near_preset(lab, 3, preset)))
    wanted = expected(lab, changes, preset=preset)
    assert_shows(hosted, wanted)
    for readout in lab.readouts:
        words = readout.format(wanted[readout.name], signed=readout.is_change)
        assert hosted.root.locator(f"output[name={readout.name}]").inner_text() == words

    names = {}
    exec(hosted.copied("Copy as Python"), names)
    result = names["result"]
    if isinstance(result, pd.DataFrame):
        numbers = dict(zip(result.iloc[:, 0], result.iloc[:, 1], strict=True))
    elif hasattr(result, "channels"):
        numbers = result.channels | {lab.readouts[0].name: result.after}
    else:
        numbers = result.to_dict() if hasattr(result, "to_dict") else vars(result)
    shared = {name: wanted[name] for name in wanted.keys() & numbers}
    assert shared and shared == pytest.approx(
        {name: numbers[name] for name in shared}, rel=10 * agreement(lab), abs=1e-7
    )

    page.goto(hosted.copied("Copy link"))
    assert_shows(hosted, wanted)
    hosted.press("Reset")
    assert_shows(hosted, expected(lab, {}, preset=preset))


@pytest.mark.parametrize("lab", WITH_ACTIONS.values(), ids=WITH_ACTIONS)
def test_buttons_run_to_the_package_s_answer(page, site, lab):
    preset = taught_preset(lab)
    hosted = HostedLab(page, site, lab, alone=True, preset=preset)
    hosted.move(**(changes := near_preset(lab, 4, preset)))
    hosted.press(lab.actions[0].label)
    assert_shows(hosted, expected(lab, changes, 1, preset), tolerance=2e-3)


def test_fit_shows_progress_and_stops(page, site):
    hosted = HostedLab(page, site, FIT)
    stop_when_shown = """root => new Promise((resolve) => {
        const working = root.querySelector(".cm-working");
        const stop = () => working.hidden || resolve(working.querySelector("button").click());
        new MutationObserver(stop).observe(working, { attributes: true });
        root.querySelector(".cm-action").click();
    })"""
    hosted.root.evaluate(stop_when_shown)
    assert hosted.settle() == "ready" and "Stopped" in hosted.status()
    assert hosted.readouts()["misfit"] > 100


def test_the_first_screen_has_a_lab_that_answers_to_mouse_and_keyboard(page, site):
    page.goto(site)
    page.wait_for_url("**/book/intro.html")
    hosted = HostedLab(page, site, POLICY)
    chart = hosted.root.locator(".cm-chart").first.bounding_box()
    assert chart["y"] + chart["height"] < page.viewport_size["height"]

    slider = hosted.control("police_spending")
    slider.press("ArrowRight")
    hosted.settle()
    assert hosted.readouts()["crimes"] == pytest.approx(
        punishment.solve(police_spending=24.1).crimes
    )
    box = slider.bounding_box()
    page.mouse.move(box["x"] + 0.35 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + box["height"] / 2, steps=30)
    page.mouse.up()
    hosted.settle()
    police = float(slider.input_value())
    assert police > 45 and police == round(police, 1)
    split = punishment.decompose(punishment.solve(), police_spending=police)
    drawn = hosted.root.locator("canvas").first.evaluate(
        "it => Chart.getChart(it).data.datasets[0].data"
    )
    assert [1000 * size for size in drawn] == pytest.approx([*split.channels.values(), split.total])


def test_bad_typing_is_explained_and_the_next_move_recovers(page, site):
    hosted = HostedLab(page, site, SOLVE)
    before, box = hosted.readouts(), hosted.root.locator(".cm-exact").first
    for text in ("lots", "NaN", "", "1e9", "0x10"):
        box.fill(text)
        box.press("Enter")
        assert_shows(hosted, "Police spending must be a number from 5 to 60.")
        assert hosted.readouts() == before
    box.fill("31.234")
    box.press("Enter")
    assert_shows(hosted, expected(SOLVE, {"police_spending": 31.234}))


@pytest.mark.parametrize(
    "setting",
    [
        "police_spending=<b id=ours>1</b>",
        "preset=<b id=ours>",
        "preset=constructor",
        "sentence_years=99",
    ],
)
def test_a_bad_link_is_refused_and_never_becomes_markup(page, site, setting):
    hosted = HostedLab(page, site, POLICY, f"?lab=lab-punishment-policy&{setting}")
    assert "link could not be used" in hosted.status()
    assert_shows(hosted, expected(POLICY, {}))
    assert page.locator("#ours").count() == 0


def test_the_csv_holds_the_plotted_numbers(page, site):
    hosted = HostedLab(page, site, SOLVE)
    hosted.move(loot=9.5)
    with page.expect_download() as download:
        hosted.press("Download CSV")
    table = pd.read_csv(download.value.path()).query(
        "panel == 'Who commits the crimes' and series == 'Yours'"
    )
    crimes = punishment.solve(loot=9.5).profiles["crimes"]
    assert table["x"].tolist() == crimes.index.tolist()
    assert (1000 * table["y"].astype(float)).tolist() == pytest.approx(crimes.tolist(), abs=1e-6)


def test_the_baseline_stands_in_without_script_and_in_print(browser, page, site):
    hosted = HostedLab(page, site, POLICY)
    assert not hosted.root.locator(".cm-still").first.is_visible()
    page.emulate_media(media="print")
    assert hosted.root.locator(".cm-still").first.is_visible()

    with browser.new_context(java_script_enabled=False) as context:
        plain = context.new_page()
        plain.goto(site + page_of(POLICY))
        assert plain.locator(".cm-still").first.is_visible()
        assert not plain.locator("input[name=police_spending]").is_visible()
        assert plain.locator("output[name=crimes]").inner_text() == "14.58 million"


@pytest.mark.parametrize("lab", WITH_TARGETS.values(), ids=WITH_TARGETS)
def test_a_typed_target_is_used_checked_and_shared(page, site, lab):
    hosted, name = HostedLab(page, site, lab, alone=True), f"target_{lab.readouts[1].name}"
    value, box = 0.9 * lab.settings[name].default, hosted.control(name)
    hosted.root.get_by_text("Type your own targets").click()
    box.fill("lots")
    box.press("Enter")
    assert_shows(hosted, "type a positive number")
    box.fill(repr(value))
    box.press("Enter")
    wanted = expected(lab, {name: value})
    assert wanted["misfit"] != pytest.approx(expected(lab, {})["misfit"])
    assert_shows(hosted, wanted)
    assert f"data {lab.readouts[1].format(value)}" in hosted.root.inner_text()
    exec(hosted.copied("Copy as Python"), names := {})
    assert value in names["target"]["value"].tolist()
    page.goto(hosted.copied("Copy link"))
    assert_shows(hosted, wanted)
