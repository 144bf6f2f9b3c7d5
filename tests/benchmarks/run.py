"""Print the benchmarks as Markdown: ``python -m tests.benchmarks.run [MODEL ...]``."""

import contextlib
import importlib
import os
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import crimemodels
from tests.benchmarks import labs, own_data
from tests.benchmarks.measuring import COLD_START, duration, in_new_process
from tests.browser import chromium, hosted, notebook
from tests.catalogue import LABS

LAB_COLUMNS = (
    "Lab",
    "Native call",
    "WebAssembly ÷ native",
    "Page to live",
    "Hosted move",
    "Notebook move",
)


@contextlib.contextmanager
def one_core():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    yield
    os.sched_setaffinity(0, cores)


def print_table(header, rows):
    for row in (header, ["---"] * len(header)):
        print(f"| {' | '.join(row)} |")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def model_rows(model):
    yield from importlib.import_module(f"tests.benchmarks.{model}").rows()
    if model not in crimemodels.MODELS:
        return
    with tempfile.TemporaryDirectory() as cache:
        code = COLD_START.format(model=model)
        first, *later = (in_new_process(code, CRIMEMODELS_CACHE_DIR=cache) for _ in range(6))
    targets = ("30 s", "2 s") if model == "punishment" else ("", "")
    yield "Import and first solve, uncached", duration(first), targets[0]
    yield "Import and first solve, cached", duration(statistics.median(later)), targets[1]


def lab_rows(model):
    with (
        sync_playwright() as playwright,
        hosted.serve() as site,
        tempfile.TemporaryDirectory() as folder,
    ):
        browser = chromium.launch(playwright)
        own = [lab for lab in LABS.values() if lab.model == model]
        rows = [(lab.name, *labs.hosted_row(browser, site, lab)) for lab in own]
        with notebook.open_notebook(browser, Path(folder)) as page:
            for lab, row in zip(own, rows, strict=True):
                yield *row, labs.notebook_time(page, lab)


if __name__ == "__main__":
    for model in sys.argv[1:] or (*crimemodels.MODELS, "compare", "own_data"):
        if model == "own_data":
            print("## Files and long runs\n")
            print_table(("Measure", "Result", "Target"), own_data.rows())
            continue
        print(f"## `{model}`\n")
        with one_core():
            print_table(("Measure", "Result", "Target"), model_rows(model))
        print_table(LAB_COLUMNS, lab_rows(model))
