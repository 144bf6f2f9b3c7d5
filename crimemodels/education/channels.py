"""Why crime moves: start from the old equilibrium, and let one more thing respond at each step."""

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.education.cohort import Setting, follow
from crimemodels.education.generations import Closure, Outcome, State, evaluate, new_state, refined
from crimemodels.education.lives import FREE, RELEASED, Rules
from crimemodels.education.outcomes import setting_of
from crimemodels.education.schooling import by_career, youths_of
from crimemodels.numerics.linear import copy_into

CHANNELS = ("deterrence", "recidivism", "wealth", "schooling", "taxes_and_loot", "prices")
SETTLED = 1e-8


@kernel
def restored(values: Array, point: Array, inherited: Array) -> State:
    """A solved economy from what was recorded of it. Evaluating it recovers the rest."""
    state = new_state(values, point[:6].copy(), inherited.size)
    copy_into(state.inherited, inherited)
    return state


@kernel
def _crime(setting: Setting, enrolled: Array) -> float:
    offenders, workers = 0.0, 0.0
    for tally in follow(setting, by_career(enrolled)).work.ravel():
        offenders, workers = offenders + tally.offenders, workers + tally.workers
    return offenders / workers


@kernel
def _newly_offered(old: Outcome, new: Outcome, inherited: Array) -> Array:
    """The old choices of schooling, with the subsidy going to those whom the new policy picks."""
    was, now = youths_of(old.economy, inherited).offered, youths_of(new.economy, inherited).offered
    enrolled = old.enrolled.copy()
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
def early_channels(before: Array, after: Array, held: Closure, state: State) -> Array:
    """The first four channels, at the prices, tax and loot of ``state``, which ``held`` fixes."""
    old, reformed = (
        evaluate(before, held, state, SETTLED),
        refined(after, state, state.inherited.size),
    )
    new = evaluate(after, held, reformed, SETTLED)
    was, now = setting_of(state, old), setting_of(reformed, new)
    # The new risk of arrest, and the new year of release, for people who otherwise act as before.
    mixed = Rules(was.rules.grid, (was.rules.conduct[FREE], now.counted[RELEASED]), *was.rules[2:])
    levels = (
        _crime(was, old.enrolled),
        _crime(Setting(was.economy, was.prices, was.rules, now.counted), old.enrolled),
        _crime(Setting(now.economy, now.prices, mixed, now.counted), old.enrolled),
        _crime(now, _newly_offered(old, new, state.inherited)),
        _crime(now, new.enrolled),
    )
    channels = np.full(len(CHANNELS), np.nan)
    for step in range(4):
        channels[step] = levels[step + 1] - levels[step]
    return channels
