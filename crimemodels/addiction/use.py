"""How much to use, for every taste shock at once.

Habit makes the problem non-concave, so we compare all levels of use. With his crimes fixed, the
value of each level is a straight line in the shock ε, whose slope is the use that he expects to
enjoy. The best level follows the upper envelope of these lines, and the normal distribution is
integrated exactly over each piece. Prevalence therefore moves smoothly, even far into the tail.
"""

from typing import NamedTuple

import numpy as np

from crimemodels.addiction.crime import MOST_RISK, Gamble, best_crimes, value_of
from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.cubic import cubic_between
from crimemodels.numerics.grids import locate
from crimemodels.numerics.normal_table import TABLE_EDGE, tabulated_normal

# A choice, and the chance of the shocks under which it is made. `habit` is next year's, as a
# position on the grid, and `theft` and `sale` are the risks of arrest that he runs.
CHOICE = np.dtype([(name, "f8") for name in ("chance", "use", "theft", "sale", "habit")])
LINE = np.dtype(
    [(name, "f8") for name in ("use", "habit", "if_free", "sale", "start", "level", "slope")]
)
A_TASTE = 1e-4  # the least use, which sets the shock at which a man starts
RISK_FOR_DRUGS = 0.7  # the heaviest use that we try needs this much risk from one kind of crime


class Temptation(NamedTuple):
    """One man's year, before he learns his taste shock."""

    sober: Gamble  # if he uses nothing; `if_free` leaves out the future
    price: float
    taste: float  # with his habit, but without the shock
    satiation: float  # α_dd
    shock_sd: float
    arrest: float  # per unit of use
    kept_habit: float


class Future(NamedTuple):
    """The discounted value of being free next year, by habit."""

    habits: Array
    value: Array
    slope: Array


@kernel
def _illegal_income(sober: Gamble, step: int, steps: int) -> float:
    """Steps up to all that he can steal, where many users stop, and then into dealing."""
    loot, by_theft = sober.theft_pay * sober.most_theft, steps - steps // 3 * (sober.sale_pay > 0)
    if step <= by_theft:
        return loot * step / by_theft
    share = (step - by_theft) / (steps - by_theft)
    return loot + RISK_FOR_DRUGS * sober.sale_pay * share * (0.15 + 0.85 * share)


@kernel
def level_of_use(man: Temptation, index: int, count: int) -> float:
    """Nothing, a taste, steps up to all that he can spare, and then steps that crime pays for."""
    half, spare = count // 2 + 1, man.sober.money - man.sober.necessities
    affordable = max(spare, 0.0) / man.price
    if index < 2:
        return index * A_TASTE
    if index <= half:
        share = (index - 1) / (half - 1)
        return A_TASTE + affordable * share * (0.25 + 0.75 * share) - A_TASTE * share
    if man.sober.most_theft < RISK_FOR_DRUGS:
        return affordable + _illegal_income(man.sober, index - half, count - 1 - half) / man.price
    share = (index - half) / (count - 1 - half)
    most = RISK_FOR_DRUGS * max(man.sober.theft_pay, man.sober.sale_pay) / man.price
    return affordable + most * share * (0.15 + 0.85 * share)


@kernel
def _gamble(man: Temptation, use: float, if_free: float) -> Gamble:
    sober = man.sober
    return Gamble(
        sober.money - man.price * use, sober.theft_pay, sober.sale_pay, man.arrest * use, if_free,
        sober.second_year, sober.linear, sober.square, sober.necessities, sober.most_theft,
        sober.thrill,
    )  # fmt: skip


@borrowing
def _envelope(man: Temptation, future: Future, cell: int, count: int, lines: np.ndarray) -> int:
    """Keep the lines that are best for some shock, in order. Returns how many."""
    kept, shock, sale, edge = 0, 0.0, 0.0, TABLE_EDGE * man.shock_sd
    for index in range(count):
        use = level_of_use(man, index, count)
        if man.arrest * use > MOST_RISK:
            break
        cell, fraction = locate(future.habits, man.kept_habit + use, cell)
        fraction = min(fraction, 1.0)
        if_free = cubic_between(future.habits, future.value, future.slope, cell, fraction)
        if_free += man.sober.if_free + use * (man.taste + man.satiation * use)
        # His crimes depend a little on the shock, which we guess from where the last line began.
        gamble = _gamble(man, use, if_free + shock * use)
        theft, sale = best_crimes(gamble, sale)
        slope = (1 - gamble.use_risk) * (1 - theft) * (1 - sale) * use
        level, start = value_of(gamble, theft, sale) - slope * shock, -np.inf
        if kept > 0 and not slope > lines[kept - 1].slope:
            continue  # he would be arrested so often that he would enjoy less
        while kept > 0:
            start = (lines[kept - 1].level - level) / (slope - lines[kept - 1].slope)
            if start > lines[kept - 1].start:
                break
            kept -= 1
        line, kept, shock = lines[kept], kept + 1, min(max(start, -edge), edge)
        line.use, line.habit, line.if_free, line.sale = use, cell + fraction, if_free, sale
        line.start, line.level, line.slope = start, level, slope
    return kept


@borrowing
def choose_use(
    man: Temptation, future: Future, cell: int, count: int, lines: np.ndarray, choices: np.ndarray
) -> tuple[float, int]:
    """Fill in his choices among ``count`` levels. Returns his expected value, and their number."""
    kept, made, value = _envelope(man, future, cell, count, lines), 0, 0.0
    low, below, low_density = -TABLE_EDGE, 0.0, 0.0
    for index in range(kept):
        high = lines[index + 1].start / man.shock_sd if index + 1 < kept else TABLE_EDGE
        up_to, high_density = tabulated_normal(high)
        chance, line = up_to - below, lines[index]
        if chance > 0:
            shock = man.shock_sd * min(max((low_density - high_density) / chance, low), high)
            gamble, choice = _gamble(man, line.use, line.if_free + shock * line.use), choices[made]
            choice.theft, choice.sale = best_crimes(gamble, line.sale)
            choice.chance, choice.use, choice.habit = chance, line.use, line.habit
            value, made = value + chance * value_of(gamble, choice.theft, choice.sale), made + 1
        low, below, low_density = high, up_to, high_density
    return value, made
