"""Print the benchmarks as Markdown: ``python -m tests.benchmarks.run [MODEL ...]``."""

import contextlib
import importlib
import os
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
        for state, target in (("uncached", "30 s"), ("cached", "2 s")):
            target = target if model == "punishment" else ""
            taken = in_new_process(COLD_START.format(model=model), CRIMEMODELS_CACHE_DIR=cache)
            yield f"Import and first solve, {state}", duration(taken), target


def lab_rows(model):
    with (
        sync_playwright() as playwright,
        hosted.serve() as site,
        tempfile.TemporaryDirectory() as folder,
    ):
        browser = chromium.launch(playwright)
        with notebook.jupyterlab(Path(folder)) as address_of:
            for lab in (lab for lab in LABS.values() if lab.model == model):
                on_page = labs.hosted_row(browser, site, lab)
                yield (
                    lab.name,
                    *on_page,
                    labs.notebook_time(browser, (address_of, Path(folder)), lab),
                )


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
