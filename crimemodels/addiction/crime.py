"""Theft and selling, for a man who has decided how much to use (Section 2.3.4 and Appendix A).

We work in the risks of arrest: q for use, x for theft and z for selling. He stays free with
probability (1 - q)(1 - x)(1 - z), and each kind of crime pays in proportion to its risk.

Three of our extensions enter here, and each leaves the best responses in closed form: a limit on
theft caps x, necessities raise the floor under consumption, and a thrill adds to the pay of crime.
"""

import math
from typing import NamedTuple

from crimemodels.core.jit import kernel

MOST_RISK, ROUNDS = 0.999, 4
# Table 2.8: the chance of a second year in prison, for each set of offences.
USE, THEFT, SALE, THEFT_USE, SALE_USE, THEFT_SALE, ALL_THREE = (
    0.25,
    0.48,
    0.37,
    0.59,
    0.56,
    0.71,
    0.94,
)


class Gamble(NamedTuple):
    """What he faces. Values are measured from that of the shortest spell in prison."""

    money: float  # legal income less spending on drugs, which may be negative
    theft_pay: float  # per unit of risk
    sale_pay: float  # zero if there are no dealers
    use_risk: float
    if_free: float  # the drugs and the future, leaving out other consumption
    second_year: float  # the value of staying another year in prison
    linear: float  # α_c
    square: float  # α_cc
    necessities: float  # the floor under consumption
    most_theft: float  # the risk that he runs by taking every opportunity
    thrill: float  # extra utility per unit of illegal income


@kernel
def second_year_terms(use_risk: float) -> tuple[float, float, float, float]:
    """The chance of arrest and a second year is the first, plus the others times x, z and xz."""
    alone, with_theft = use_risk * USE, THEFT + use_risk * (THEFT_USE - THEFT)
    with_sale = SALE + use_risk * (SALE_USE - SALE)
    with_both = THEFT_SALE + use_risk * (ALL_THREE - THEFT_SALE)
    return alone, with_theft - alone, with_sale - alone, with_both - with_theft - with_sale + alone


@kernel
def second_year_chance(use_risk: float, theft: float, sale: float) -> float:
    alone, per_theft, per_sale, per_both = second_year_terms(use_risk)
    return alone + per_theft * theft + per_sale * sale + per_both * theft * sale


@kernel
def value_of(gamble: Gamble, theft: float, sale: float) -> float:
    consumption = gamble.money + gamble.theft_pay * theft + gamble.sale_pay * sale
    free = (1 - gamble.use_risk) * (1 - theft) * (1 - sale)
    enjoyed = consumption * (gamble.linear + gamble.square * consumption) + gamble.if_free
    enjoyed += gamble.thrill * (consumption - gamble.money)
    return free * enjoyed + gamble.second_year * second_year_chance(gamble.use_risk, theft, sale)


@kernel
def _best_risk(
    gamble: Gamble, pay: float, most: float, other_pay: float, other_risk: float, longer: float
) -> float:
    """The best level of one crime, given the other. The objective is a cubic in it."""
    earned = other_pay * other_risk
    money = gamble.money + earned
    stake = money * (gamble.linear + gamble.square * money) + gamble.if_free
    stake += gamble.thrill * earned
    slope = pay * (gamble.linear + gamble.thrill + 2 * gamble.square * money)
    bend = gamble.square * pay**2
    free = (1 - gamble.use_risk) * (1 - other_risk)
    at_zero = free * (slope - stake) + gamble.second_year * longer
    least = max((gamble.necessities - money) / pay, 0.0)
    if at_zero <= 0:
        return least
    at_zero, fall = at_zero / free, slope - bend
    root = at_zero / (fall + math.sqrt(max(fall**2 + 3 * bend * at_zero, 0.0)))
    return max(min(root, most), least) if fall > 0 else least


@kernel
def _cheapest_mix(gamble: Gamble) -> tuple[float, float]:
    """The best way to raise exactly what he lacks for his necessities: a quadratic in x."""
    shortfall = gamble.necessities - gamble.money
    if gamble.sale_pay == 0:
        return shortfall / gamble.theft_pay, 0.0
    all_sale, rate = shortfall / gamble.sale_pay, gamble.theft_pay / gamble.sale_pay
    _, per_theft, per_sale, per_both = second_year_terms(gamble.use_risk)
    enjoyed = gamble.necessities * (gamble.linear + gamble.square * gamble.necessities)
    enjoyed += gamble.if_free + gamble.thrill * shortfall
    stake, longer = (1 - gamble.use_risk) * enjoyed, gamble.second_year
    slope = stake * (rate - 1 + all_sale) + longer * (
        per_theft - rate * per_sale + per_both * all_sale
    )
    bend = rate * (stake + longer * per_both)
    low, high = max((all_sale - MOST_RISK) / rate, 0.0), min(all_sale / rate, gamble.most_theft)
    if bend > 0:
        theft = min(max(0.5 * slope / bend, low), high)
    else:
        theft = high if slope > bend * (low + high) else low
    return theft, max(all_sale - rate * theft, 0.0)


@kernel
def best_crimes(gamble: Gamble, sale: float) -> tuple[float, float]:
    """The risks run in theft and in selling, by taking turns from this guess of the second."""
    _, per_theft, per_sale, per_both = second_year_terms(gamble.use_risk)
    theft, theft_pay, sale_pay = 0.0, gamble.theft_pay, gamble.sale_pay
    if gamble.money < gamble.necessities:
        theft, sale = _cheapest_mix(gamble)
    for _ in range(ROUNDS):
        before, longer = sale, per_theft + per_both * sale
        theft = _best_risk(gamble, theft_pay, gamble.most_theft, sale_pay, sale, longer)
        if sale_pay > 0:
            longer = per_sale + per_both * theft
            sale = _best_risk(gamble, sale_pay, MOST_RISK, theft_pay, theft, longer)
        if abs(sale - before) < 1e-12:
            break
    return theft, sale
