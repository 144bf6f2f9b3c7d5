"""Tasks that log each call, and kill their own process once."""

import functools
import os
import signal
import sys
from pathlib import Path

from crimemodels.estimation.running import Runner

ITEMS, FATAL = list(range(12)), 7


def square(folder, item):
    if item == FATAL and not (folder / "killed").exists():
        (folder / "killed").touch()
        os.kill(os.getpid(), signal.SIGKILL)
    with (folder / "calls").open("a") as log:
        print(item, file=log)
    return item**2


def run(folder, executor=None):
    runner = Runner(executor, folder / "run.checkpoint")
    return runner.run(functools.partial(square, folder), ITEMS, "Squaring", inputs=None)


if __name__ == "__main__":
    run(Path(sys.argv[1]))
