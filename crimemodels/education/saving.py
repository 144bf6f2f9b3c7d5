"""One year's choice between consuming and saving, by endogenous grid points.

Crime is all or nothing, so the value of assets is not concave, and the first-order condition can
hold at several levels of saving. We compare them all, and keep the upper envelope.
"""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.grids import between, unsigned
from crimemodels.numerics.utility import consumption_at, marginal_utility

# Utility continues in a straight line below this. That gives a finite and very low value to states
# that nobody would choose, such as owing more than a pension can repay.
LEAST_CONSUMPTION = 0.01


class Worth(NamedTuple):
    """A value at each point of the asset grid, and its slope."""

    value: Array
    marginal: Array


class Menu(NamedTuple):
    """For each level of saving, the cash at which it meets the first-order condition."""

    cash: Array
    worth: Worth  # of that cash
    saving: Array  # as a position on the grid
    grid: Array
    future_at_limit: float
    weight: float  # on this year's utility
    risk_aversion: float


@kernel
def new_worth(size: int) -> Worth:
    return Worth(np.zeros(size), np.zeros(size))


@kernel
def enjoy(consumption: float, risk_aversion: float) -> tuple[float, float]:
    """c^(1-σ) / (1-σ), and its slope."""
    floored = max(consumption, LEAST_CONSUMPTION)
    marginal = marginal_utility(floored, risk_aversion)
    return marginal * (floored / (1 - risk_aversion) + consumption - floored), marginal


@kernel
def planned_consumption(future: Worth, risk_aversion: float) -> Array:
    """The consumption whose marginal utility equals that of each level of saving."""
    consumption = np.empty(future.marginal.size)
    for node, marginal in enumerate(future.marginal):
        consumption[node] = consumption_at(marginal, risk_aversion)
    return consumption


@borrowing
def worth_between(worth: Worth, cell: int, fraction: float, width: float) -> tuple[float, float]:
    """The slope is a straight line across the cell, so the value is a parabola."""
    low, high = unsigned(cell), unsigned(cell + 1)
    rise, turn = worth.value[high] - worth.value[low], worth.marginal[high] - worth.marginal[low]
    value = worth.value[low] + fraction * (rise - 0.5 * (1 - fraction) * width * turn)
    return value, worth.marginal[low] + fraction * turn


@borrowing
def _at_limit(menu: Menu, cash: float) -> tuple[float, float]:
    """The value and slope of cash to someone who borrows all they can."""
    utility, marginal = enjoy(cash - menu.grid[0], menu.risk_aversion)
    return menu.weight * utility + menu.future_at_limit, menu.weight * marginal


@borrowing
def _is_beaten(menu: Menu, node: int, first: int, end: int) -> bool:
    """Whether another level of saving, among these cells, does better with this node's cash."""
    cash, value = menu.cash[node], menu.worth.value[node]
    for cell in range(first, end):
        low, high = menu.cash[cell], menu.cash[cell + 1]
        if low < cash < high:
            rival, _ = worth_between(menu.worth, cell, (cash - low) / (high - low), high - low)
            if rival > value:
                return True
    return cash < menu.cash[0] and _at_limit(menu, cash)[0] > value


@kernel
def upper_envelope(menu: Menu) -> Menu:
    """Drop the levels of saving that are never best. Cash then rises along the menu."""
    size = menu.cash.size
    least_ahead = np.full(size + 1, np.inf)
    for node in range(size - 1, -1, -1):
        least_ahead[node] = min(least_ahead[node + 1], menu.cash[node])
    cash, (value, marginal), saving = np.empty(size), new_worth(size), np.empty(size)
    count, first, end, most_behind = 0, 0, 0, -np.inf
    for node in range(size):
        if most_behind < menu.cash[node] < least_ahead[node + 1]:
            first, kept = node, True  # nothing else meets the first-order condition here
        else:
            while end < size - 1 and least_ahead[end] < menu.cash[node]:
                end += 1
            rises = count == 0 or menu.cash[node] > cash[count - 1]
            kept = rises and not _is_beaten(menu, node, first, end)
        most_behind = max(most_behind, menu.cash[node])
        if kept:
            cash[count], value[count] = menu.cash[node], menu.worth.value[node]
            marginal[count], saving[count], count = menu.worth.marginal[node], node, count + 1
    return Menu(cash[:count], Worth(value, marginal), saving, *menu[3:])


@kernel
def menu_of(grid: Array, future: Worth, planned: Array, weight: float, aversion: float) -> Menu:
    """The choices of someone who maximises weight × u(c) + future(a')."""
    cash, value, saving = np.empty(grid.size), np.empty(grid.size), np.empty(grid.size)
    scale, folds = weight ** (1 / aversion), False
    for node in range(grid.size):
        consumption = scale * planned[node]
        cash[node], saving[node] = grid[node] + consumption, node
        value[node] = future.marginal[node] * consumption / (1 - aversion) + future.value[node]
        folds |= node > 0 and cash[node] <= cash[node - 1]
    menu = Menu(
        cash, Worth(value, future.marginal), saving, grid, future.value[0], weight, aversion
    )
    return upper_envelope(menu) if folds else menu


@borrowing
def spend(
    menu: Menu, gross_return: float, income: float, chance: float, total: Worth, saving: Array
) -> None:
    """Choose at each level of assets, and add the result to ``total`` with this chance."""
    cell, last = 0, menu.cash.size - 2
    for node in range(menu.grid.size):
        cash = gross_return * menu.grid[node] + income
        if cash < menu.cash[0] or last < 0:
            (value, slope), saving[node] = _at_limit(menu, cash), 0.0
        else:
            while cell < last and menu.cash[unsigned(cell + 1)] <= cash:
                cell += 1
            low, high = menu.cash[unsigned(cell)], menu.cash[unsigned(cell + 1)]
            fraction = min((cash - low) / (high - low), 1.0)
            value, slope = worth_between(menu.worth, cell, fraction, high - low)
            value += slope * max(cash - high, 0.0)  # what will not fit on the grid is consumed
            saving[node] = between(menu.saving, cell, fraction)
        total.value[node] += chance * value
        total.marginal[node] += chance * gross_return * slope
