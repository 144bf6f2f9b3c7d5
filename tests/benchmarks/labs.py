"""The labs in Chromium: WebAssembly against native code, and slider to picture."""

import statistics

import numpy as np
from playwright.sync_api import expect

from crimemodels.labs.protocol import Request, write_request
from crimemodels.web.wasm import wasm_file
from tests.benchmarks.measuring import duration, seconds
from tests.browser.hosted import PATIENCE, HostedLab
from tests.browser.notebook import NotebookLab
from tests.catalogue import controls, ends, near_preset, taught_preset

KERNEL = """async ([assets, file, request]) => {
    const { loadKernel } = await import(assets + "kernel.mjs");
    const kernel = await loadKernel(await (await fetch(assets + file)).arrayBuffer());
    const times = [];
    for (const end = performance.now() + 300; times.length < 3 || performance.now() < end; ) {
        const start = performance.now();
        let calls = 0;
        do { kernel(request); calls++; } while (performance.now() < start + 20);
        times.push((performance.now() - start) / calls);
    }
    return times.sort((a, b) => a - b)[times.length >> 1] / 1000;
}"""
HOSTED_MOVE = """(input, value) => new Promise((resolve) => {
    const [root, start] = [input.closest(".cm-lab"), performance.now()];
    const painted = () => setTimeout(() => resolve((performance.now() - start) / 1000));
    if (input.type === "checkbox") input.click();
    else {
        input.value = value;
        input.dispatchEvent(new Event("input"));
    }
    new MutationObserver(() => requestAnimationFrame(painted))
        .observe(root, { attributeFilter: ["data-state"] });
})"""
WATCH_FOR_LIFE = """new MutationObserver(([{ target }]) => {
    if (target.id === "%s" && target.dataset.state === "ready")
        window.live ??= performance.now() / 1000;
}).observe(document, { subtree: true, attributeFilter: ["data-state"] })"""
WATCH_PICTURE = """(image) => {
    addEventListener("keydown", () => (window.pressed = performance.now()), true);
    image.addEventListener("load", () => (window.taken = (performance.now() - pressed) / 1000));
}"""


def moved_control(lab):
    """The first slider, or the first switch in a lab that has none."""
    shown = controls(lab, taught_preset(lab))
    sliders = [control for control in shown if control.step]
    switches = [control for control in shown if ends(lab, control) == [False, True]]
    return (sliders + switches)[0]


def time_to_life(browser, site, lab):
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        page = context.new_page()
        page.add_init_script(WATCH_FOR_LIFE % f"lab-{lab.model}-{lab.name}")
        HostedLab(page, site, lab)
        return page.evaluate("window.live")


def hosted_row(browser, site, lab):
    start = lab.starting_values(taught_preset(lab))
    request = write_request(
        Request(
            lab.encode(start | near_preset(lab, 0, taught_preset(lab))),
            lab.encode(start),
            np.empty(0),
            0,
            0,
            lab.constants(),
        )
    )
    control = moved_control(lab)
    live = statistics.median(time_to_life(browser, site, lab) for _ in range(3))
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        page = context.new_page()
        hosted = HostedLab(page, site, lab)
        hosted.root.scroll_into_view_if_needed()
        page.wait_for_timeout(1500)
        positions = np.linspace(*ends(lab, control), 12).tolist()
        moves = [hosted.control(control.name).evaluate(HOSTED_MOVE, value) for value in positions]
        arguments = [f"{site}_static/crimemodels/", wasm_file(lab).name, request.tolist()]
        # A shared machine's speed drifts, so the two take turns and each keeps its best round.
        rounds = [
            (seconds(lambda: lab.entry(request), 0.3), page.evaluate(KERNEL, arguments))
            for _ in range(5)
        ]
        native, in_browser = np.min(rounds, axis=0)
    spread = f"{duration(statistics.median(moves))} ({duration(max(moves))})"
    return duration(native), f"{in_browser / native:.1f}", duration(live), spread


def notebook_time(page, lab):
    control = moved_control(lab)
    live = NotebookLab(page, lab)
    live.root.locator("img").evaluate(WATCH_PICTURE)
    moves = []
    for key in ["PageUp", "PageUp", "PageDown", "PageDown"] * 2:  # further up, a solve may refuse
        live.page.wait_for_timeout(300)
        expect(live.root.get_by_role("button", name="Stop")).to_be_hidden(timeout=PATIENCE)
        live.page.evaluate("window.taken = 0")
        handle = live.control(control.name).locator(".noUi-handle, [type=checkbox]")
        handle.press(key if control.step else "Space")
        moves.append(live.page.wait_for_function("window.taken").json_value())

    return f"{duration(statistics.median(moves))} ({duration(max(moves))})"
