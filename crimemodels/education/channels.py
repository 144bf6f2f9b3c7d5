"""Why crime moves: start from the old equilibrium, and let one more thing respond at each step."""

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education.cohort import Setting, follow
from crimemodels.education.equilibrium import (
    holding_spending,
)
from crimemodels.education.generations import (
    State,
    evaluate,
    new_state,
    refined,
)
from crimemodels.education.lives import FREE, RELEASED, Rules
from crimemodels.education.outcomes import setting_of
from crimemodels.education.parameters import Economy
from crimemodels.education.schooling import by_career, youths_of
from crimemodels.numerics.linear import copy_into

CHANNELS = (
    *("deterrence", "incapacitation", "recidivism"),
    *("wealth", "schooling", "taxes_and_loot", "prices"),
)
# Crime is recorded before the first channel and after each. These are the last two records.
LEVELS = len(CHANNELS) + 1
IN_PARTIAL, IN_GENERAL = LEVELS - 2, LEVELS - 1
SETTLED = 1e-8


@kernel
def restored(values: Array, point: Array, inherited: Array) -> State:
    """A solved economy from what was recorded of it. Evaluating it recovers the rest."""
    state = new_state(values, point[:6].copy(), inherited.size)
    copy_into(state.inherited, inherited)
    return state


@kernel
def _inheritances_of(enrolled: Array) -> Array:
    inherited = np.zeros(enrolled.shape[3])
    for index, mass in enumerate(enrolled.ravel()):
        inherited[index % inherited.size] += mass
    return inherited


@kernel
def _crime(setting: Setting, enrolled: Array) -> tuple[float, float]:
    """The crime rate, and what prisoners would add to it if they were free."""
    offenders, prevented, workers = 0.0, 0.0, 0.0
    for tally in follow(setting, by_career(enrolled)).work.ravel():
        offenders, workers = offenders + tally.offenders, workers + tally.workers
        prevented += tally.prevented
    return offenders / workers, prevented / workers


@kernel
def _newly_offered(old: Economy, new: Economy, old_enrolled: Array) -> Array:
    """The old choices of schooling, with the subsidy going to those whom the new policy picks."""
    inherited, enrolled = _inheritances_of(old_enrolled), old_enrolled.copy()
    was, now = youths_of(old, inherited).offered, youths_of(new, inherited).offered
    for ability in range(4):
        for schooling in range(3):
            youths = enrolled[ability, schooling]
            for node in range(inherited.size):
                pool = youths[0, node] / (1 - was[node]) if now[node] > was[node] else 0.0
                pool = youths[1, node] / was[node] if now[node] < was[node] else pool
                youths[0, node] -= pool * (now[node] - was[node])
                youths[1, node] += pool * (now[node] - was[node])
    return enrolled


@kernel
def crime_at_old_prices(before: Array, after: Array, record: Array, enrolled: Array) -> Array:
    """Crime before and after each channel, while the recorded prices, tax and loot still hold.

    The last two levels are left blank, because each needs an equilibrium of its own.
    """
    held = holding_spending(record, True)
    state = restored(before, record, _inheritances_of(enrolled))
    was = setting_of(state, evaluate(before, held, state, SETTLED))
    reformed = refined(after, state, state.inherited.size)
    new = evaluate(after, held, reformed, SETTLED)
    now = setting_of(reformed, new)
    # The new risk of arrest, and the new sentence, for people who otherwise act as before.
    mixed = Rules(was.rules.grid, (was.rules.conduct[FREE], now.counted[RELEASED]), *was.rules[2:])

    at_first, _ = _crime(was, enrolled)
    deterred, old_prevented = _crime(
        Setting(was.economy, was.prices, was.rules, now.counted), enrolled
    )
    punished, new_prevented = _crime(Setting(now.economy, now.prices, mixed, now.counted), enrolled)
    incapacitated = deterred + (old_prevented - new_prevented)  # the old wealth, the new prisoners
    resaved, _ = _crime(now, _newly_offered(was.economy, now.economy, enrolled))
    reschooled, _ = _crime(now, new.enrolled)
    return np.array(
        [at_first, deterred, incapacitated, punished, resaved, reschooled, np.nan, np.nan]
    )
