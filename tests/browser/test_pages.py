"""Every page, wide and narrow, light and dark."""

from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from crimemodels import punishment
from tests.browser.hosted import PATIENCE, SITE, pages
from tests.catalogue import LABS

CUT_OFF = """() => [...document.querySelectorAll(".cm-lab")].flatMap((lab) =>
    [...lab.querySelectorAll("label, output, button, input, canvas")].filter((item) => {
        const box = item.getBoundingClientRect();
        const frame = lab.getBoundingClientRect();
        const clipped = item.matches(".cm-exact") && item.scrollWidth > item.clientWidth + 1;
        return box.width && (clipped || box.left < frame.left - 1 || box.right > frame.right + 1);
    }).map((item) => item.textContent || item.value))"""
WIDE_EQUATIONS = """() => [...document.querySelectorAll("div.math svg")].filter((equation) =>
    equation.getBoundingClientRect().width > equation.closest(".math").clientWidth + 1).length"""
TOO_LONG_FOR_ITS_AXIS = """() => Object.values(window.Chart?.instances ?? {}).flatMap((chart) =>
    Object.values(chart.scales).filter(({ options, axis, left, right, top, bottom }) => {
        const [middle, whole] = axis === "x"
            ? [(left + right) / 2, chart.width] : [(top + bottom) / 2, chart.height];
        chart.ctx.font = `12px ${Chart.defaults.font.family}`;
        const { width } = chart.ctx.measureText(options.title.text);
        return width / 2 > Math.min(middle, whole - middle);
    }).map((scale) => scale.options.title.text))"""


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (400, "dark")])
def test_pages_are_whole_and_accessible(page, site, width, scheme):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    faults = []
    for address in pages():
        page.goto(site + address)
        page.wait_for_function(
            '!document.querySelector(".cm-lab:not([data-state=ready])")', timeout=PATIENCE
        )
        page.wait_for_function('!document.querySelector(".math") || window.MathJax?.version')
        page.evaluate("window.MathJax?.startup?.promise")
        has_lab = page.locator(".cm-lab").count() > 0
        assert page.evaluate("'Chart' in window") == has_lab, address
        assert page.evaluate("document.documentElement.scrollWidth") <= width, address
        assert (
            page.locator("[data-mml-node=merror], .math:not(:has(mjx-container))").count() == 0
        ), address
        assert width < 1280 or page.evaluate(WIDE_EQUATIONS) == 0, address  # on a phone they scroll
        assert page.evaluate(CUT_OFF) == [], address
        assert page.evaluate(TOO_LONG_FOR_ITS_AXIS) == [], address
        # The article is ours. The bars around it, and the colours of code, are the theme's.
        ours = {"include": ["article.bd-article"], "exclude": [".highlight"]}
        found = Axe().run(
            page, context=ours, options={"preload": False, "resultTypes": ["violations"]}
        )
        faults += [
            (address, fault["id"], fault["nodes"][0]["html"][:100])
            for fault in found.response["violations"]
            if fault["impact"] in ("serious", "critical")
        ]
    assert not faults


def test_solutions_are_folded_until_asked_for(page, site):
    page.goto(site + "book/punishment/model.html")
    solution = page.locator(".cm-solution").first
    assert not solution.locator(".cell_output").is_visible()
    solution.locator("summary").click()
    assert "On average" in solution.locator(".cell_output").inner_text()


def test_every_internal_link_and_anchor_exists(site):
    parsed = {
        SITE / name: BeautifulSoup((SITE / name).read_text("utf-8"), "html.parser")
        for name in pages()
    }
    anchors = {path: {tag["id"] for tag in soup.select("[id]")} for path, soup in parsed.items()}
    broken = []
    for path, soup in parsed.items():
        for tag in soup.select("a[href], img[src], script[src], link[href]"):
            link = urlsplit(tag.get("href") or tag["src"])
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            known = not link.fragment or link.fragment in anchors.get(target, ())
            if not link.scheme and not (target.is_relative_to(SITE) and target.exists() and known):
                broken.append((path.name, link.geturl()))
    assert len(parsed) > 40 and not broken


def test_every_lab_can_be_framed_in_a_course_page_with_its_settings(page, site):
    taught = {
        f"{name}-{lab.params.teaching_preset}"
        for name, lab in LABS.items()
        if lab.params.teaching_preset
    }
    assert {path.stem for path in SITE.glob("embed/*.html")} >= set(LABS) | taught
    page.goto(site + "book/teaching.html")
    link = f"{site}embed/punishment-policy.html?lab=lab-punishment-policy&police_spending=30"
    page.set_content(f'<iframe src="{link}" width="700" height="720"></iframe>')
    frame = page.frame_locator("iframe")
    expect(frame.locator(".cm-lab")).to_have_attribute("data-state", "ready", timeout=PATIENCE)
    crimes = float(frame.locator("output[name=crimes]").get_attribute("data-value"))
    assert crimes == pytest.approx(punishment.solve(police_spending=30).crimes)
