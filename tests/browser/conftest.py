import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import chromium, hosted
from tests.catalogue import ROOT


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture(scope="session")
def site():
    builder = Path(sys.executable).with_name("jupyter-book")
    subprocess.run([builder, "build", ROOT, "--warningiserror", "--keep-going"], check=True)
    with hosted.serve() as address:
        yield address


@pytest.fixture
def page(browser, site):
    """A page on which any script error, failed request or outside request fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("response", lambda reply: reply.ok or reply.status == 304 or faults.append(reply.url))

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda address: not address.startswith((site, "blob:")), refuse)
    yield page
    context.close()
    assert not faults
