"""The bookkeeping of a lab's Fit button: what it remembers between steps, and when it is done."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.labs.protocol import Request, appended
from crimemodels.numerics.least_squares import FIRST_DAMPING, MOST_ITERATIONS, Step


class History(NamedTuple):
    """The fit so far."""

    steps: Array
    misfits: Array
    memory: Array  # the damping, then the misfits
    progress: float


@kernel
def damping_so_far(request: Request) -> float:
    return request.memory[0] if request.step > 0 else FIRST_DAMPING


@kernel
def history_after(request: Request, step: Step) -> History:
    """Add a step to the record. A new request starts a new record."""
    earlier = request.memory[1:] if request.step > 0 else np.empty(0)
    misfits = appended(earlier, np.full(1, step.misfit))
    steps = np.empty(misfits.size)
    for index in range(steps.size):
        steps[index] = index
    done = step.finished or request.action == 0 or request.step >= MOST_ITERATIONS
    # Nobody knows how many steps are left, so the bar slows as it fills.
    progress = 1.0 if done else (request.step + 1) / (request.step + 8)
    return History(steps, misfits, appended(np.full(1, step.damping), misfits), progress)
