"""The 2,000 types, and the order in which they turn to crime (Sections 2.4 and 4.1.1).

A type has a skill l, a taste for home κ and a taste for crime η. It offends if the gain from crime,
which is the same for all, exceeds its *reluctance* T = max(ln l, ln l₁ + κ) - η (equation 6). Only
the better of work and home matters, so the types collapse into groups: 29 honest options times 8
tastes for crime. Of the other two tastes, the lowest never offends and the highest always does.
"""

import math
from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.draws import normal_quantile
from crimemodels.numerics.linear import dot
from crimemodels.numerics.normal import normal_cdf
from crimemodels.numerics.sorting import ascending
from crimemodels.police.demographics import (
    CELLS,
    CRIME_TASTE_INDEX,
    HOME_TASTE_INDEX,
    MEAN_SHARES,
    SKILL_INDEX,
    cells_from,
)
from crimemodels.police.parameters import Economy

SKILLS, HOME_TASTES, CRIME_TASTES = 20, 10, 10
ALWAYS, NOT_ALWAYS = CRIME_TASTES - 1, CRIME_TASTES  # rows of the shares of tastes for crime
# Rows of an options table: work at each skill, home at each taste, then four means per person.
OPTIONS = SKILLS + HOME_TASTES
LABOUR, LABOUR_SQUARED, WORKERS, LOOT = range(OPTIONS, OPTIONS + 4)

GROUP = np.dtype(
    [("reluctance", "f8"), ("skill", "f8"), ("loot", "f8"), ("option", "i8"), ("taste", "i8")]
)


class Types(NamedTuple):
    """What is common to all cities."""

    log_skills: Array
    home_tastes: Array
    crime_tastes: Array
    groups: np.ndarray  # by rising reluctance; `skill` is zero for those who would stay at home
    skill_shares: Array  # by skill and cell


@kernel
def _mass_points(mean: float, deviation: float, count: int, top_level: float) -> Array:
    """Quantiles 1/n, 2/n, ... of a normal distribution, and then the one at the top level."""
    points = np.empty(count)
    for index in range(count):
        level = (index + 1) / count if index < count - 1 else top_level
        points[index] = mean + deviation * normal_quantile(level)
    return points


@kernel
def _rounded_up(points: Array, index: Array, shift: float, deviation: float) -> Array:
    """Equations 10 to 12: each cell's normal draws go to the next point up, or else to the last."""
    shares = np.empty((points.size, CELLS))
    for cell in range(CELLS):
        below = 0.0
        for point in range(points.size - 1):
            up_to = normal_cdf((points[point] - index[cell] - shift) / deviation)
            shares[point, cell], below = up_to - below, up_to
        shares[-1, cell] = 1 - below
    return shares


@kernel
def _crime_tastes(economy: Economy, mean: float, log_skills: Array, least_home: float) -> Array:
    """η*, too low ever to offend (footnote 30), then quantiles of the tastes above it."""
    richest_haul = economy.theft_share * math.exp(log_skills[-1]) + math.exp(log_skills[0])
    never = log_skills[0] + least_home + math.log((1 - economy.theft_share) / richest_haul)
    above = normal_cdf((mean - never) / economy.crime_taste_sd)
    tastes = np.full(CRIME_TASTES + 1, np.inf)  # the spare one makes room for NOT_ALWAYS
    tastes[0] = never
    for index in range(1, ALWAYS):
        level = index / (ALWAYS - 1) if index < ALWAYS - 1 else economy.top_crime_level
        tastes[index] = mean - economy.crime_taste_sd * normal_quantile((1 - level) * above)
    return tastes


@kernel
def log_haul(economy: Economy, skill: float, lowest_skill: float) -> float:
    """ln((α y + b) / r): a thief's log consumption after robbing someone of this skill."""
    return math.log(economy.theft_share * max(skill, lowest_skill) + lowest_skill)


@kernel
def _groups(economy: Economy, log_skills: Array, home_tastes: Array, tastes: Array) -> np.ndarray:
    groups, reluctance, count = np.empty(OPTIONS * ALWAYS, GROUP), np.empty(OPTIONS * ALWAYS), 0
    for option in range(OPTIONS):
        works = option < SKILLS
        honest = log_skills[option] if works else log_skills[0] + home_tastes[option - SKILLS]
        if honest < log_skills[0] + home_tastes[0]:
            continue  # nobody would take this job
        for taste in range(1, ALWAYS):
            group = groups[count]
            group.option, group.taste = option, taste
            group.skill = math.exp(honest) if works else 0.0
            group.loot = log_haul(economy, group.skill, math.exp(log_skills[0]))
            reluctance[count] = group.reluctance = honest - tastes[taste]
            count += 1
    ranked = np.empty(count, GROUP)
    for rank, index in enumerate(ascending(reluctance[:count])):
        ranked[rank] = groups[index]
    return ranked


@kernel
def build_types(economy: Economy) -> Types:
    """Place the mass points around the national mean, which is the mean city's."""
    nation = cells_from(MEAN_SHARES.copy())
    skill_mean = economy.skill_constant + dot(nation, SKILL_INDEX)
    home_mean = economy.home_taste_constant + dot(nation, HOME_TASTE_INDEX)
    taste_mean = economy.crime_taste_constant + dot(nation, CRIME_TASTE_INDEX)

    log_skills = _mass_points(skill_mean, economy.skill_sd, SKILLS, economy.top_skill_level)
    home = _mass_points(home_mean, economy.home_taste_sd, HOME_TASTES, economy.top_home_level)
    for index in range(HOME_TASTES):
        home[index] = math.exp(home[index])
    tastes = _crime_tastes(economy, taste_mean, log_skills, home[0])

    skills = _rounded_up(log_skills, SKILL_INDEX, economy.skill_constant, economy.skill_sd)
    return Types(log_skills, home, tastes, _groups(economy, log_skills, home, tastes), skills)


@kernel
def taste_shares(economy: Economy, types: Types, crime_shock: float) -> Array:
    """Each cell's shares by taste for crime (equation 11), whose mean our fifth shock moves."""
    shift = economy.crime_taste_constant + economy.crime_shock_sd * crime_shock
    shares = _rounded_up(types.crime_tastes, CRIME_TASTE_INDEX, shift, economy.crime_taste_sd)
    for cell in range(CELLS):
        shares[NOT_ALWAYS, cell] = 1 - shares[ALWAYS, cell]
    return shares


@kernel
def honest_options(economy: Economy, types: Types, leisure_shock: float) -> Array:
    """Each cell's shares by best honest option (equation 5), and their means per person."""
    log_tastes = np.empty(HOME_TASTES)
    for taste in range(HOME_TASTES):
        log_tastes[taste] = math.log(types.home_tastes[taste])
    shift = economy.home_taste_constant + economy.leisure_sd * leisure_shock
    home_shares = _rounded_up(log_tastes, HOME_TASTE_INDEX, shift, economy.home_taste_sd)

    table, lowest = np.zeros((LOOT + 1, CELLS)), math.exp(types.log_skills[0])
    for skill in range(SKILLS):
        for taste in range(HOME_TASTES):
            works = types.log_skills[skill] >= types.log_skills[0] + types.home_tastes[taste]
            row = table[skill if works else SKILLS + taste]
            for cell in range(CELLS):
                row[cell] += types.skill_shares[skill, cell] * home_shares[taste, cell]
    for option in range(OPTIONS):
        labour = math.exp(types.log_skills[option]) if option < SKILLS else 0.0
        amounts = (labour, labour**2, 1.0 * (option < SKILLS), log_haul(economy, labour, lowest))
        for mean, amount in enumerate(amounts):
            for cell in range(CELLS):
                table[LABOUR + mean, cell] += amount * table[option, cell]
    return table
