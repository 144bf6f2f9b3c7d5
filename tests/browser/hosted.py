"""Serving the built site, and driving a lab on it."""

import contextlib
import functools
import http.server
import threading

from playwright.sync_api import expect

from tests.catalogue import ROOT

SITE = ROOT / "_build" / "html"
SLIDE = "(input, value) => { input.value = value; input.dispatchEvent(new Event('input')) }"
PATIENCE = 60_000  # milliseconds; tests check answers, never speed


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def serve():
    """The site's address. Serving the folder above it puts the site under a path prefix."""
    handler = functools.partial(QuietHandler, directory=SITE.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{SITE.name}/"
        server.shutdown()


def pages():
    return sorted(str(path.relative_to(SITE)) for path in SITE.glob("book/**/*.html"))


def page_of(lab):
    marker = f'id="lab-{lab.model}-{lab.name}"'
    return next(page for page in pages() if marker in (SITE / page).read_text("utf-8"))


class HostedLab:
    def __init__(self, page, site, lab, query="", alone=False, preset=None):
        """In its lesson, or ``alone`` on a preset's page for embedding, which loads much faster."""
        self.page, self.lab, name = page, lab, f"{lab.model}-{lab.name}"
        embed = name if preset in (None, lab.default_preset) else f"{name}-{preset}"
        page.goto(site + (f"embed/{embed}.html" if alone else page_of(lab)) + query)
        self.root = page.locator(f"#lab-{name}")
        self.settle()

    def settle(self):
        expect(self.root).not_to_have_attribute("data-state", "solving", timeout=PATIENCE)
        return self.root.get_attribute("data-state")

    def control(self, name):
        return self.root.locator(f'input[name="{name}"], select[name="{name}"]')

    def move(self, **changes):
        for name, value in changes.items():
            if isinstance(value, bool):
                self.control(name).set_checked(value)
            elif isinstance(value, str):
                self.control(name).select_option(value)
            else:
                self.control(name).evaluate(SLIDE, value)
        return self.settle()

    def press(self, label):
        self.root.get_by_role("button", name=label, exact=True).click()

    def readouts(self):
        script = "outputs => outputs.map(output => [output.name, output.dataset.value])"
        return {
            name: float(value) for name, value in self.root.locator("output").evaluate_all(script)
        }

    def shown_controls(self):
        script = "inputs => inputs.map(input => input.name)"
        return self.root.locator(".cm-control:visible [name]").evaluate_all(script)

    def status(self):
        return self.root.locator(".cm-status").inner_text()

    def copied(self, label):
        self.press(label)
        return self.root.locator(".cm-copied").input_value()
