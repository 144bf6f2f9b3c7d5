"""Every lab in live JupyterLab, against the package."""

import pytest
from playwright.sync_api import expect

from tests.browser.expected import expected
from tests.browser.hosted import PATIENCE
from tests.browser.notebook import NotebookLab, open_notebook
from tests.catalogue import LABS, ends, near_preset, taught_preset


@pytest.fixture(scope="module")
def notebook(browser, tmp_path_factory):
    with open_notebook(browser, tmp_path_factory.mktemp("notebooks")) as page:
        yield page


def await_answer(live, wanted):
    if isinstance(wanted, str):
        expect(live.root).to_contain_text(wanted, timeout=PATIENCE)
    else:
        live.await_readouts(wanted)


@pytest.mark.parametrize("lab", LABS.values(), ids=LABS)
def test_controls_and_buttons(notebook, lab):
    live, preset = NotebookLab(notebook, lab), taught_preset(lab)
    changes = near_preset(lab, 5, preset)
    for name, value in changes.items():
        live.move(name, value)
    for control in lab.controls_under(preset):
        if not control.step:
            value = changes[control.name] = ends(lab, control)[-1]
            live.move(control.name, control.option_labels[-1] if control.option_labels else value)
    await_answer(live, expected(lab, changes, preset=preset))
    if lab.actions and lab.model in ("punishment", "police"):  # the rest are slow, and alike
        live.press(lab.actions[0].label)
        await_answer(live, expected(lab, changes, 1, preset))
    live.press("Reset")
    await_answer(live, expected(lab, {}, preset=preset))


@pytest.mark.parametrize("name", [name for name in LABS if name.startswith("punishment-")])
def test_every_control_at_both_ends(notebook, name):
    lab = LABS[name]
    live = NotebookLab(notebook, lab)
    for end in (0, -1):
        changes = {control.name: ends(lab, control)[end] for control in lab.controls}
        for control, value in changes.items():
            live.move(control, value)
        await_answer(live, expected(lab, changes))


def test_a_slider_s_handle_and_an_uploaded_file(notebook):
    lab = LABS["punishment-estimate"]
    live = NotebookLab(notebook, lab)
    live.control("opportunities").locator(".noUi-handle").press("End")
    await_answer(live, expected(lab, {"opportunities": 20}))
    file = {
        "name": "mine.csv",
        "mimeType": "text/csv",
        "buffer": b"moment,value,se\ncrimes,9000,50",
    }
    with live.page.expect_file_chooser() as chooser:
        live.root.get_by_role("button", name="Your moments").click()
    chooser.value.set_files(file)
    await_answer(
        live, expected(lab, {"opportunities": 20, "target_crimes": 9000, "error_crimes": 50})
    )
