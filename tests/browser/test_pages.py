"""Every page, wide and narrow, light and dark."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.hosted import PATIENCE, pages

CUT_OFF = """() => [...document.querySelectorAll(".cm-lab")].flatMap((lab) =>
    [...lab.querySelectorAll("label, output, button, input, canvas")].filter((item) => {
        const box = item.getBoundingClientRect();
        const frame = lab.getBoundingClientRect();
        const clipped = item.matches(".cm-exact") && item.scrollWidth > item.clientWidth + 1;
        return box.width && (clipped || box.left < frame.left - 1 || box.right > frame.right + 1);
    }).map((item) => item.textContent || item.value))"""
TOO_LONG_FOR_ITS_AXIS = """() => Object.values(window.Chart?.instances ?? {}).flatMap((chart) =>
    Object.values(chart.scales).filter(({ options, axis, left, right, top, bottom }) => {
        const [middle, whole] = axis === "x"
            ? [(left + right) / 2, chart.width] : [(top + bottom) / 2, chart.height];
        chart.ctx.font = `12px ${Chart.defaults.font.family}`;
        const { width } = chart.ctx.measureText(options.title.text);
        return width / 2 > Math.min(middle, whole - middle);
    }).map((scale) => scale.options.title.text))"""


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (400, "dark")])
def test_pages_are_whole_and_labs_accessible(page, site, width, scheme):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    for address in pages():
        page.goto(site + address)
        page.wait_for_function(
            '!document.querySelector(".cm-lab:not([data-state=ready])")', timeout=PATIENCE
        )
        page.evaluate("window.MathJax?.startup?.promise")
        has_lab = page.locator(".cm-lab").count() > 0
        assert page.evaluate("'Chart' in window") == has_lab, address
        assert page.evaluate("document.documentElement.scrollWidth") <= width, address
        assert (
            page.locator("[data-mml-node=merror], .math:not(:has(mjx-container))").count() == 0
        ), address
        assert page.evaluate(CUT_OFF) == [], address
        assert page.evaluate(TOO_LONG_FOR_ITS_AXIS) == [], address
        if has_lab:
            found = (
                Axe()
                .run(page, context=".cm-lab", options={"preload": False})
                .response["violations"]
            )
            assert not [fault for fault in found if fault["impact"] in ("serious", "critical")], (
                address
            )


def test_solutions_are_folded_until_asked_for(page, site):
    page.goto(site + "book/punishment/model.html")
    solution = page.locator(".cm-solution").first
    assert not solution.locator(".cell_output").is_visible()
    solution.locator("summary").click()
    assert "On average" in solution.locator(".cell_output").inner_text()
