"""Every lab in live JupyterLab, against the package."""

import pytest
from playwright.sync_api import expect

from tests.browser.expected import expected
from tests.browser.hosted import PATIENCE
from tests.browser.notebook import NotebookLab, jupyterlab
from tests.catalogue import LABS, default_preset, ends, near_preset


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
    start = lab.starting_values(default_preset(lab))
    with browser.new_context(viewport={"width": 1400, "height": 1400}) as context:
        live = NotebookLab(context.new_page(), *server, lab)
        for control in lab.controls:
            labels = dict(
                zip(lab.declared[control.name].options, control.option_labels, strict=True)
            )
            for value, key in zip(ends(lab, control), ("Home", "End", *[""] * 9), strict=False):
                if control.step:
                    live.control(control.name).locator(".noUi-handle").press(key)
                else:
                    live.move(control.name, labels.get(value, value))
                await_answer(live, expected(lab, {control.name: value}))
            live.move(control.name, labels.get(start[control.name], start[control.name]))
            await_answer(live, expected(lab, {}))

        changes = near_preset(lab, seed=5)
        for name, value in changes.items():
            live.move(name, value)
        await_answer(live, expected(lab, changes))
        for number, action in enumerate(lab.actions, start=1):
            live.press(action.label)
            await_answer(live, expected(lab, changes, action=number))
        live.press("Reset")
        await_answer(live, expected(lab, {}))
        live.close()
