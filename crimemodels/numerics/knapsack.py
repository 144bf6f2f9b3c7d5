"""The multiple-choice knapsack: take one option from each menu, for the least harm on a budget.

Put a price on the budget and let each menu choose for itself. That gives an affordable plan, and a
bound on how well any plan could do. An option's *regret* is how much worse it is than its menu's
choice at that price. A plan within some margin of the bound has regrets that sum to less than the
margin, and such plans are few enough to search completely.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crimemodels.core.errors import ConvergenceError
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.sorting import ascending

Indices = NDArray[np.int64]
MOST_PLANS = 20_000_000
PLAN = np.dtype([("cost", "f8"), ("harm", "f8"), ("parent", "i4"), ("option", "i4")])


class Menus(NamedTuple):
    """Menu m holds options ``starts[m]`` up to ``starts[m + 1]``. Its first costs nothing."""

    starts: Indices
    costs: Array
    harms: Array


class Priced(NamedTuple):
    """The affordable plan that a price brings about, and the bound that it proves."""

    plan: Indices
    price: float
    bound: float


@kernel
def total(amounts: Array, plan: Indices) -> float:
    summed = 0.0
    for option in plan:
        summed += amounts[option]
    return summed


@kernel
def _choices_at(menus: Menus, price: float) -> Indices:
    starts, costs, harms = menus
    plan = starts[:-1].copy()
    for menu in range(plan.size):
        least = np.inf
        for option in range(starts[menu], starts[menu + 1]):
            if harms[option] + price * costs[option] < least:
                plan[menu], least = option, harms[option] + price * costs[option]
    return plan


@kernel
def priced_plan(menus: Menus, budget: float) -> Priced:
    """Bisect on the price until the menus' own choices just fit the budget."""
    low, high = 0.0, 0.0
    while total(menus.costs, _choices_at(menus, high)) > budget:
        low, high = high, max(4 * high, 1e-9)
    for _ in range(45):
        middle = 0.5 * (low + high)
        if total(menus.costs, _choices_at(menus, middle)) > budget:
            low = middle
        else:
            high = middle
    plan = _choices_at(menus, high)
    unspent = budget - total(menus.costs, plan)
    return Priced(plan, high, total(menus.harms, plan) - high * unspent)


@kernel
def good_plan(menus: Menus, budget: float) -> Indices:
    """The priced plan, topped up: like menus all switch at one price, and only some can be paid."""
    priced = priced_plan(menus, budget)
    plan, eager = priced.plan, _choices_at(menus, 0.999 * priced.price)
    unspent = budget - total(menus.costs, plan)
    for menu in range(plan.size):
        extra_cost = menus.costs[eager[menu]] - menus.costs[plan[menu]]
        if extra_cost <= unspent:
            plan[menu] = eager[menu]
            unspent -= extra_cost
    return plan


@kernel
def best_plan(menus: Menus, budget: float) -> Indices:
    """The exact optimum: widen the margin until some plan lies within it."""
    priced = priced_plan(menus, budget)
    widest = total(menus.harms, priced.plan) - priced.bound
    margin = widest / 1024
    while margin < 1.5 * widest:
        plan = _search(menus, budget, priced, margin)
        if plan.size:
            return plan
        margin *= 2
    return priced.plan


@kernel
def _regret(menus: Menus, priced: Priced, menu: int, option: int) -> float:
    choice = priced.plan[menu]
    extra_cost = menus.costs[option] - menus.costs[choice]
    return menus.harms[option] - menus.harms[choice] + priced.price * extra_cost


@kernel
def _swings(menus: Menus, priced: Priced, margin: float) -> tuple[Array, Array]:
    """How much less, and how much more, each menu could spend within the margin."""
    less, more = np.zeros(priced.plan.size), np.zeros(priced.plan.size)
    for menu in range(priced.plan.size):
        for option in range(menus.starts[menu], menus.starts[menu + 1]):
            if _regret(menus, priced, menu, option) <= margin:
                extra_cost = menus.costs[option] - menus.costs[priced.plan[menu]]
                less[menu], more[menu] = min(less[menu], extra_cost), max(more[menu], extra_cost)
    return less, more


@kernel
def _search(menus: Menus, budget: float, priced: Priced, margin: float) -> Indices:
    """The best plan within the margin, or none. Costs and harms are changes from the priced plan.

    Menus are opened one at a time, keeping only plans that no other beats on both cost and harm.
    """
    less, more = _swings(menus, priced, margin)
    unspent = budget - total(menus.costs, priced.plan)
    widths, can_save, can_spend = np.empty(less.size), 0.0, 0.0
    for menu in range(less.size):
        widths[menu] = less[menu] - more[menu]
        can_save, can_spend = can_save - less[menu], can_spend + more[menu]

    plans, first, end = np.zeros(1024, PLAN), 0, 1
    opened = 0
    order = ascending(widths)  # big swings first, so that what is left soon rules plans out
    while opened < order.size and widths[order[opened]] < 0:
        menu = order[opened]
        opened += 1
        can_save, can_spend = can_save + less[menu], can_spend - more[menu]
        limits = (unspent - can_spend, unspent + max(can_save, 0.0), priced.price, margin)
        frontier = np.empty(0, PLAN)
        for option in range(menus.starts[menu], menus.starts[menu + 1]):
            if _regret(menus, priced, menu, option) <= margin:
                choice = priced.plan[menu]
                cost = menus.costs[option] - menus.costs[choice]
                change = (cost, menus.harms[option] - menus.harms[choice], option)
                frontier = _merged(frontier, _extended(plans, first, end, change, limits))
        plans, first, end = _stored(plans, end, frontier), end, end + frontier.size

    if end == first or plans[end - 1].harm + priced.price * unspent > margin:
        return np.empty(0, np.int64)
    plan, at = priced.plan.copy(), end - 1  # along a frontier, the dearest does the least harm
    for step in range(opened - 1, -1, -1):
        plan[order[step]], at = plans[at].option, int(plans[at].parent)
    return plan


@kernel
def _extended(
    plans: np.ndarray,
    first: int,
    end: int,
    change: tuple[float, float, int],
    limits: tuple[float, float, float, float],
) -> np.ndarray:
    """Each plan with one more option, unless it must overspend or exceed the margin."""
    wasteful_below, dearest, price, margin = limits
    extended, count = np.empty(end - first, PLAN), 0
    for parent in range(first, end):
        cost, harm = plans[parent].cost + change[0], plans[parent].harm + change[1]
        if cost <= dearest and harm + price * max(cost, wasteful_below) <= margin:
            plan = extended[count]
            plan.cost, plan.harm, plan.parent, plan.option = cost, harm, parent, change[2]
            count += 1
    return extended[:count]


@kernel
def _merged(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Two lists in order of cost as one, without the plans that cost more and harm no less."""
    merged, count = np.empty(left.size + right.size, PLAN), 0
    at_left, at_right, least_harm = 0, 0, np.inf
    for _ in range(merged.size):
        if at_right == right.size or (
            at_left < left.size and left[at_left].cost <= right[at_right].cost
        ):
            merged[count] = left[at_left]
            at_left += 1
        else:
            merged[count] = right[at_right]
            at_right += 1
        if merged[count].harm < least_harm:
            least_harm = merged[count].harm
            count += 1
    return merged[:count]


@kernel
def _stored(plans: np.ndarray, end: int, frontier: np.ndarray) -> np.ndarray:
    if end + frontier.size > MOST_PLANS:
        raise ConvergenceError(
            "Too many ways of spending the budget are almost equally good to compare them all. "
            "The cities are probably nearly identical."
        )
    if end + frontier.size > plans.size:
        larger = np.empty(min(2 * (end + frontier.size), MOST_PLANS), PLAN)
        for index in range(end):
            larger[index] = plans[index]
        plans = larger
    for index in range(frontier.size):
        plans[end + index] = frontier[index]
    return plans
