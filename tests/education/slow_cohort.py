"""A second method for the channels: the cohort in plain NumPy, with SciPy to clear markets."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from crimemodels.education.generations import evaluate
from crimemodels.education.lives import new_rules, solve_lives
from crimemodels.education.markets import prices_at
from crimemodels.education.parameters import read_economy
from crimemodels.education.people import ABILITY_SHARES, ALIVE, SCHOOL_YEARS

CAREER = np.array([[ability, 4 + ability, 8] for ability in range(4)])
EMPLOYMENT = (0.825, 0.175)


class Lives(NamedTuple):
    """By career, age and assets: those at large and those who serve a second year."""

    free: np.ndarray
    detained: np.ndarray
    estates: np.ndarray

    def thefts(self, rules, *, of="free"):
        """Those people's thefts by these rules, per head of the labour force."""
        offend = np.einsum("caun,u->can", rules.conduct[0].offend, EMPLOYMENT)
        people = getattr(self, of)
        return (people * offend)[people > 0].sum() / (self.free + self.detained).sum()


def rules_at(params, grid, point):
    economy, rules = read_economy(params._vector()), new_rules(grid)
    solve_lives(economy, prices_at(economy, point), rules)
    return rules


def moved(mass, places):
    cell = np.minimum(places.astype(int), mass.size - 2)
    above = mass * (places - cell)
    return np.bincount(cell, mass - above, mass.size) + np.bincount(cell + 1, above, mass.size)


def follow(params, rules, robbed, enrolled):
    """Youths by ability, schooling, subsidy and inheritance, under the sentence lottery."""
    size, risk = rules.grid.size, params.arrest_probability
    lives = Lives(np.zeros((9, 50, size)), np.zeros((9, 50, size)), np.zeros(size))
    deaths, retired = -np.diff(ALIVE), np.zeros(size)
    for career in range(9):
        first_job, free, convicts = SCHOOL_YEARS[career // 4], np.zeros(size), np.zeros(size)
        for subsidised, youths in enumerate(enrolled[career == CAREER].sum(axis=0)):
            for age in range(first_job):
                youths = moved(youths, rules.students[career, subsidised, age])
                lives.estates[:] += deaths[age] * youths
            free += youths
        for age in range(first_job, 50):
            detained = (params.sentence_years - 1) * convicts
            free = free + convicts - detained
            lives.free[career, age] = ALIVE[age] * free
            lives.detained[career, age] = ALIVE[age] * detained
            offend, saving = (rule[career, age] for rule in rules.conduct[0])
            after, convicts = moved(detained, rules.detained), np.zeros(size)
            for idle, chance in enumerate(EMPLOYMENT):
                honest, thieves = chance * free * (1 - offend[idle]), chance * free * offend[idle]
                convicts += moved(risk * thieves, rules.arrested)
                for steals, people in enumerate((honest, (1 - risk) * thieves)):
                    for victim, luck in enumerate((1 - robbed, robbed)):
                        after += moved(luck * people, saving[idle, steals, victim])
            free = after
            lives.estates[:] += deaths[age] * (free + convicts)
        retired += free + convicts
    for age in range(50, 79):
        retired = moved(retired, rules.retired[age - 50])
        lives.estates[:] += deaths[age] * retired
    return lives


def enrol(params, rules, inherited):
    """The logit choice of schooling, when everybody is offered the subsidy."""
    yearly = np.array(
        [[getattr(params, f"{level}_taste_{group}") for group in "1234"]
         for level in ("high_school", "high_school", "college", "college", "college")]
    )  # fmt: skip
    tastes = np.cumsum(yearly.T * params.discount_factor ** np.arange(5) * ALIVE[:5], axis=1)
    values = rules.value_at_16[CAREER, 1] + np.c_[np.zeros(4), tastes[:, [1, 4]]][:, :, None]
    enrolled = np.zeros((4, 3, 2, inherited.size))
    chances = special.softmax(values / params.school_noise, axis=1)
    enrolled[:, :, 1] = ABILITY_SHARES[:, None, None] * chances * inherited
    return enrolled


def settled(params, rules, robbed, inherited):
    """Generations follow one another, each inheriting the last one's estates, net of debts."""
    grid = rules.grid
    for _ in range(8):
        lives = follow(params, rules, robbed, enrol(params, rules, inherited))
        positive = np.maximum(grid, 0)
        shrunk = positive * (lives.estates @ grid) / (lives.estates @ positive)
        inherited = moved(lives.estates, np.interp(shrunk, grid, np.arange(grid.size)))
        inherited[grid == 0] += 1 - inherited.sum()
    return lives


def cleared(params, closure, state):
    """The unknowns at which the economy has no errors, by SciPy's search from the state's."""
    point, first = state.search.point, 3 if closure.fixed_prices else 0

    def errors(unknowns):
        point[first:] = unknowns
        return evaluate(params._vector(), closure, state, 1e-9).errors[first:]

    found = optimize.root(errors, point[first:].copy(), options={"eps": 1e-8, "xtol": 1e-7})
    assert np.abs(errors(found.x)).max() < 1e-6
    return point.copy()
