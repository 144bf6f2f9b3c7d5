"""A life from 16 to 65, solved backwards (Section 2.4.1 and Appendix A)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crimemodels.addiction.crime import MOST_RISK, Gamble
from crimemodels.addiction.parameters import Economy
from crimemodels.addiction.use import CHOICE, LINE, Future, Temptation, choose_use
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.cubic import cubic_between, smooth_slopes
from crimemodels.numerics.grids import locate

FIRST_AGE, YEARS = 16, 50
SCHOOLING = ("dropout", "high_school", "college")
SCHOOLING_SHARES = np.array([0.1521, 0.5915, 0.2564])
GROUPS = 6  # the susceptible by schooling, and then the rest, whom the thesis does not have
# Table 2.7, before scaling.
_LOG_WAGE = np.polyval([2.11e-7, -0.000034, 0.00117, 0.0292, 0.8944], FIRST_AGE + np.arange(YEARS))
WAGES = np.exp(np.array([[0.0], [0.2303], [0.3956]]) + _LOG_WAGE)
# Schooling makes reckless years rarer. We borrow the shifts of Table 2.9's unemployment equation.
RECKLESS_SHIFTS = (0.0, -0.68, -1.41)
UNEMPLOYED, RECKLESS = 1, 2  # a year's draw is the sum of those that apply


class Prices(NamedTuple):
    """What men take as given."""

    street_price: float
    unemployment_tax: float
    justice_tax: float
    premium: float
    mean_income: float


class Rules(NamedTuple):
    """Everybody's choices, by group, age, habit and the year's draw."""

    habits: Array
    choices: np.ndarray  # and then one for each range of the taste shock
    counts: NDArray[np.int64]
    values: Array  # of being free, before the year's draws; zero after 65


@kernel
def draw_count(economy: Economy) -> int:
    return 4 if economy.reckless_share > 0 else 2


@kernel
def new_rules(economy: Economy) -> Rules:
    size, levels = int(economy.habit_points), int(economy.use_points)
    choices = np.empty((GROUPS, YEARS, size, draw_count(economy), levels), CHOICE)
    counts = np.zeros((GROUPS, YEARS, size, draw_count(economy)), np.int64)
    return Rules(np.empty(size), choices, counts, np.zeros((GROUPS, YEARS + 3, size)))


@kernel
def share_of(economy: Economy, group: int) -> float:
    could = economy.susceptible_share
    return (could if group < 3 else 1 - could) * SCHOOLING_SHARES[group % 3]


@kernel
def may_use(economy: Economy, group: int) -> bool:
    return group < 3 and economy.drugs_exist > 0


@kernel
def unemployment(economy: Economy, group: int, year: int, habit: float) -> float:
    age, shifts = (
        FIRST_AGE + year,
        (0.0, economy.unemployment_high_school, economy.unemployment_college),
    )
    odds = economy.unemployment_constant + shifts[group % 3] + economy.unemployment_habit * habit
    odds += age * (economy.unemployment_age + economy.unemployment_age_squared * age)
    return 1 / (1 + math.exp(-odds))


@kernel
def draw_chances(
    economy: Economy, group: int, year: int, habit: float
) -> tuple[float, float, float, float]:
    """The chance of each draw. Losing a job and being reckless are independent."""
    idle = unemployment(economy, group, year, habit)
    shift = RECKLESS_SHIFTS[group % 3] - economy.reckless_decline * year
    reckless = economy.reckless_share * math.exp(shift)
    calm = 1 - reckless
    return (1 - idle) * calm, idle * calm, (1 - idle) * reckless, idle * reckless


@kernel
def legal_income(economy: Economy, prices: Prices, group: int, year: int, unemployed: int) -> float:
    wage = economy.wage_scale * WAGES[group % 3, year]
    if unemployed:
        return economy.replacement_rate * (1 - prices.justice_tax) * wage
    return (1 - prices.unemployment_tax - prices.justice_tax) * wage


@kernel
def _future(habits: Array, values: Array, discount: float) -> Future:
    discounted = np.empty(values.size)
    for node, value in enumerate(values):
        discounted[node] = discount * value
    return Future(habits, discounted, smooth_slopes(habits, discounted))


@kernel
def _on_release(economy: Economy, future: Future, habit: float, node: int) -> float:
    """Treatment erases habit. On the way to it from the baseline, it does so with some chance."""
    cell, fraction = locate(future.habits, habit, min(node, future.habits.size - 2))
    kept = cubic_between(future.habits, future.value, future.slope, cell, fraction)
    return kept + economy.treatment * (future.value[0] - kept)


@kernel
def _sober_gamble(
    economy: Economy, prices: Prices, income: float, draw: int, jailed: float, second_year: float
) -> Gamble:
    """What a man faces if he uses nothing, given the value of a short spell in prison."""
    money, margin = income - prices.premium, max(prices.street_price - economy.wholesale_price, 0.0)
    dealers = economy.legal_price == 0 and economy.drugs_exist > 0
    return Gamble(
        money=money,
        theft_pay=economy.loot_share * prices.mean_income / economy.theft_arrest_probability,
        sale_pay=dealers * margin / economy.sale_arrest_probability,
        use_risk=0.0,
        if_free=-jailed,
        second_year=second_year,
        linear=economy.consumption_weight,
        square=economy.consumption_curvature,
        necessities=(1 - economy.discretionary_share) * max(money, 0.0),
        most_theft=min(economy.theft_arrest_probability * economy.theft_limit, MOST_RISK),
        thrill=economy.thrill * economy.consumption_weight if draw & RECKLESS else 0.0,
    )


@kernel
def _solve_year(economy: Economy, prices: Prices, rules: Rules, group: int, year: int) -> None:
    beta, kept, habits = economy.discount_factor, 1 - economy.habit_depreciation, rules.habits
    ahead, values = _future(habits, rules.values[group, year + 1], beta), rules.values[group]
    early, late = (
        _future(habits, values[year + 2], beta**2),
        _future(habits, values[year + 3], beta**3),
    )
    linear, square = economy.consumption_weight, economy.consumption_curvature
    in_prison = economy.prison_consumption * (linear + square * economy.prison_consumption)
    levels = rules.choices.shape[-1] if may_use(economy, group) else 1
    usual_taste = economy.drug_taste + economy.taste_trend * year
    lines, cell = np.empty(levels, LINE), 0

    for node in range(habits.size if levels > 1 else 1):
        habit = habits[node]
        # An arrest forfeits this year and the next, and perhaps a third.
        released = _on_release(economy, early, kept**2 * habit, node)
        jailed = in_prison * (1 + beta * (year + 1 < YEARS)) + released - economy.shame
        second_year = beta**2 * in_prison * (year + 2 < YEARS) - released
        second_year += _on_release(economy, late, kept**3 * habit, node)
        taste = usual_taste + economy.habit_strength * habit
        cell = locate(habits, kept * habit, cell)[0]
        chances = draw_chances(economy, group, year, habit)
        values[year, node] = jailed
        for draw in range(draw_count(economy)):
            income = legal_income(economy, prices, group, year, draw & UNEMPLOYED)
            man = Temptation(
                _sober_gamble(economy, prices, income, draw, jailed, second_year),
                prices.street_price, taste, economy.drug_curvature, economy.taste_sd,
                economy.use_arrest_probability, kept * habit,
            )  # fmt: skip
            state = (group, year, node, draw)
            value, rules.counts[state] = choose_use(
                man, ahead, cell, levels, lines, rules.choices[state]
            )
            values[year, node] += chances[draw] * value
    if levels == 1:
        values[year].fill(values[year, 0])


@kernel
def _deepest_habit(economy: Economy) -> float:
    """The top of the grid: what twice the cash of a man on mean income would sustain."""
    cash = economy.discretionary_share + economy.loot_share * economy.theft_limit
    cash = min(max(cash, 1 / 3), 1.0)  # one who can spare and steal little can still deal
    return 2 * cash / (economy.wholesale_price * economy.habit_depreciation)


@kernel
def solve_lives(economy: Economy, prices: Prices, rules: Rules) -> None:
    """Fill in the rules."""
    top = _deepest_habit(economy)
    for node in range(rules.habits.size):
        rules.habits[node] = top * (node / (rules.habits.size - 1)) ** 3
    for group in range(GROUPS):
        if share_of(economy, group) > 0:
            for year in range(YEARS - 1, -1, -1):
                _solve_year(economy, prices, rules, group, year)
