"""Every lab in live JupyterLab, against the package."""

import pytest
from playwright.sync_api import expect

from tests.browser.expected import expected
from tests.browser.hosted import PATIENCE
from tests.browser.notebook import NotebookLab, jupyterlab
from tests.catalogue import LABS, ends, near_preset


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebooks")
    with jupyterlab(folder) as address_of:
        yield address_of, folder


def await_answer(live, wanted):
    if isinstance(wanted, str):
        expect(live.root).to_contain_text(wanted, timeout=PATIENCE)
    else:
        live.await_readouts(wanted)


@pytest.mark.parametrize("lab", LABS.values(), ids=LABS)
def test_controls_and_buttons(browser, server, lab):
    with browser.new_context(viewport={"width": 1400, "height": 1400}) as context:
        live, changes = NotebookLab(context.new_page(), *server, lab), near_preset(lab, seed=5)
        for name, value in changes.items():
            live.move(name, value)
        for control in lab.controls:
            if not control.step:
                value = changes[control.name] = ends(lab, control)[-1]
                live.move(
                    control.name, control.option_labels[-1] if control.option_labels else value
                )
        await_answer(live, expected(lab, changes))
        if lab.actions and lab.model in ("punishment", "police"):  # the rest are slow, and alike
            live.press(lab.actions[0].label)
            await_answer(live, expected(lab, changes, action=1))
        live.press("Reset")
        await_answer(live, expected(lab, {}))
        live.close()


def test_a_slider_s_handle_and_an_uploaded_file(browser, server):
    lab = LABS["punishment-estimate"]
    with browser.new_context(viewport={"width": 1400, "height": 1400}) as context:
        live = NotebookLab(context.new_page(), *server, lab)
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
        live.close()
