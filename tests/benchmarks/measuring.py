"""Timing and memory, and the rows of the benchmark's table."""

import json
import os
import statistics
import subprocess
import sys
import time

COLD_START = """
import json, time
start = time.perf_counter()
from crimemodels import {model}
{model}.solve()
print(json.dumps(time.perf_counter() - start))
"""
# The kernel's own high-water mark: a child's rusage would inherit this process's.
PEAK_MEMORY = """
import re
from crimemodels import {model}
{work}
print(int(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""


def seconds(work, patience=1.0):
    """The median of at least five warm runs."""
    work()
    times, deadline = [], time.perf_counter() + patience
    while len(times) < 5 or time.perf_counter() < deadline:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def in_new_process(code, **environment):
    command = [sys.executable, "-c", code]
    return json.loads(subprocess.check_output(command, env=os.environ | environment))


def duration(time_taken):
    return f"{time_taken:.3g} s" if time_taken >= 1 else f"{1000 * time_taken:.3g} ms"


def timed(name, work, target=None):
    return name, duration(seconds(work)), duration(target) if target else ""


def scaling(name, usual, tenfold):
    return name, f"{seconds(tenfold) / seconds(usual):.1f} times the time", "about 10, or less"


def against_default(model, preset):
    """An equilibrium under a preset: its time beside the default's, and its memory."""
    params, name = model.preset(preset), model.__name__.split(".")[1]
    usual, ours = seconds(model.solve), seconds(lambda: model.solve(params))
    ratio = f"{duration(ours)}, {ours / usual:.2f} times the default's"
    yield f"Equilibrium, {preset}", ratio, "1.5 times"
    yield peak_memory(name, preset, f"{name}.solve({name}.preset({preset!r}))", 500)


def peak_memory(model, name, work, target):
    megabytes = in_new_process(PEAK_MEMORY.format(model=model, work=work))
    return f"Peak memory, {name}", f"{megabytes:.0f} MB", f"{target} MB" if target else ""
