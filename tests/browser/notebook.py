"""Starting JupyterLab, and driving a lab in it."""

import contextlib
import os
import secrets
import socket
import subprocess
import sys
import time
import urllib.request

import nbformat
from playwright.sync_api import expect

from tests.browser.hosted import PATIENCE
from tests.catalogue import taught_preset

CLEAR = """async () => {
    await jupyterapp.restored;
    const panel = () => jupyterapp.shell.currentWidget;
    while (panel()?.sessionContext?.session?.kernel?.status !== "idle")
        await new Promise((resolve) => setTimeout(resolve, 100));
    await jupyterapp.commands.execute("notebook:clear-all-cell-outputs");
}"""
RUN = """async (code) => {
    jupyterapp.shell.currentWidget.content.widgets[0].model.sharedModel.setSource(code);
    await jupyterapp.commands.execute("notebook:run-all-cells");
}"""


@contextlib.contextmanager
def jupyterlab(folder):
    """A private server on loopback. Gives a function from a notebook's name to its address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, base = secrets.token_hex(), f"http://127.0.0.1:{port}"
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"),
        *(f"--IdentityProvider.token={token}", "--LabApp.expose_app_in_browser=True"),
        *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    environment = os.environ | {name: str(folder / f".{name}") for name in private}
    with (folder / "server.log").open("w") as log:
        command = [sys.executable, "-m", "jupyterlab", *options]
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        for _ in range(600):
            with contextlib.suppress(OSError):
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{base}/api")
                break
            assert server.poll() is None, (folder / "server.log").read_text()
            time.sleep(0.1)
        yield lambda name: f"{base}/lab/workspaces/{name}/tree/{name}.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait()


@contextlib.contextmanager
def open_notebook(browser, folder):
    """A page with an empty notebook and a running kernel, in which labs can take turns."""
    kernel = {"name": "python3", "display_name": "Python 3"}
    empty = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell()], metadata={"kernelspec": kernel}
    )
    nbformat.write(empty, folder / "labs.ipynb")
    with (
        jupyterlab(folder) as address_of,
        browser.new_context(viewport={"width": 1400, "height": 1400}) as context,
    ):
        page = context.new_page()
        page.goto(address_of("labs"))
        page.wait_for_function("window.jupyterapp", timeout=PATIENCE)
        yield page


class NotebookLab:
    def __init__(self, page, lab):
        """Under the preset that the lessons name."""
        self.page, self.root = page, page.locator(".cm-notebook-lab")
        page.evaluate(CLEAR)
        expect(self.root).to_have_count(0)
        call = f"{lab.model}.lab({lab.name!r}, {taught_preset(lab)!r})"
        page.evaluate(RUN, f"from crimemodels import {lab.model}\n{call}")
        expect(self.root.locator("img")).to_be_visible(timeout=PATIENCE)

    def control(self, name):
        return self.root.locator(f".cm-control-{name}")

    def move(self, name, value):
        if isinstance(value, bool):
            self.control(name).locator("input").set_checked(value)
        elif isinstance(value, str):
            self.control(name).locator("select").select_option(label=value)
        else:
            self.control(name).locator("input").fill(repr(value))
            self.control(name).locator("input").press("Enter")

    def press(self, label):
        self.root.get_by_role("button", name=label, exact=True).click()

    def await_readouts(self, expected):
        script = """(expected) => !document.querySelector(".cm-stale") &&
            Object.entries(expected).every(([name, value]) => {
                const shown = document.querySelector(`.cm-readout-${name}`).dataset.value;
                return shown === value || Math.abs(shown - value) <= 1e-6 * Math.abs(value) + 1e-9;
            })"""
        wanted = {name: repr(value) for name, value in expected.items()}
        self.page.wait_for_function(script, arg=wanted, timeout=PATIENCE)
