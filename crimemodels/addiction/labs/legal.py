"""The legal lab: crime and prevalence as the state's price falls, down to any tipping point."""

from typing import NamedTuple

import numpy as np

from crimemodels.addiction.equilibrium import CONNECTED, find_equilibrium
from crimemodels.addiction.labs import shared
from crimemodels.addiction.markets import UNEMPLOYMENT_TAX
from crimemodels.addiction.outcomes import outcomes_of
from crimemodels.addiction.parameters import FROZEN_TAX, LEGAL_PRICE, Params, read_economy
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREY, RED
from crimemodels.core.parameters import Parameter
from crimemodels.labs.description import Axis, Control, Lab, Panel, Series
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.numerics.linear import copy_into

PRICES = (0.26, 0.23, 0.21, 0.2, 0.19, 0.175, 0.16, 0.145, 0.13, 0.12)
COUNT, AT_A_TIME = len(PRICES), 2
# After the baseline's unknowns, the memory holds: its crime and prevalence; the reader's outcomes;
# whether the curves are for a frozen tax; how many prices are done; the tipping price; the last
# price's unknowns; and the two curves.
ILLEGAL, OWN, FROZEN, DONE, TIPPING, LAST, CURVES = 5, 7, 10, 11, 12, 13, 18


class View(NamedTuple):
    crime_rate: float
    prevalence: float
    collapsed: float
    price: float
    illegal_crime: float
    illegal_prevalence: float
    crimes: Array
    prevalences: Array
    tipping_price: float
    memory: Array
    progress: float


@kernel
def _trace_next_price(values: Array, baseline: Array, memory: Array) -> None:
    """Follow the branch down from the last price. It may end, and the curve with it."""
    done, last, here = int(memory[DONE]), values.copy(), values.copy()
    here[LEGAL_PRICE], last[LEGAL_PRICE] = PRICES[done], PRICES[max(done - 1, 0)]
    start = memory[LAST:CURVES] if done else memory[: shared.POINT]
    found = find_equilibrium(here, last if done else baseline, start.copy())
    if found.status == CONNECTED:
        seen = outcomes_of(read_economy(here), found)
        memory[CURVES + done], memory[CURVES + COUNT + done] = seen.crime_rate, seen.prevalence
        copy_into(memory[LAST:], found.point)
        memory[DONE] += 1
    else:
        memory[TIPPING], memory[DONE] = 0.5 * (here[LEGAL_PRICE] + last[LEGAL_PRICE]), COUNT


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    values, baseline, memory = request.values.copy(), request.baseline.copy(), request.memory.copy()
    price, frozen = values[-2], values[-1]
    if not memory.size:
        memory, found = (
            np.full(CURVES + 2 * COUNT, np.nan),
            shared.solved(baseline, baseline, np.empty(0)),
        )
        seen = outcomes_of(read_economy(baseline), found)
        copy_into(memory, found.point)
        memory[ILLEGAL], memory[ILLEGAL + 1] = seen.crime_rate, seen.prevalence
    if memory[FROZEN] != frozen:
        memory[FROZEN:].fill(np.nan)
        memory[FROZEN], memory[DONE] = frozen, 0
    values[LEGAL_PRICE], values[FROZEN_TAX] = price, frozen * memory[UNEMPLOYMENT_TAX]
    if request.step == 0:
        found = shared.solved(values, baseline, memory[: shared.POINT].copy())
        seen = outcomes_of(read_economy(values), found)
        memory[OWN], memory[OWN + 1], memory[OWN + 2] = (
            seen.crime_rate,
            seen.prevalence,
            seen.collapsed,
        )
    for _ in range(AT_A_TIME * (request.step > 0)):
        if memory[DONE] < COUNT:
            _trace_next_price(values, baseline, memory)
    view = View(
        memory[OWN], memory[OWN + 1], memory[OWN + 2], price, memory[ILLEGAL], memory[ILLEGAL + 1],
        memory[CURVES : CURVES + COUNT], memory[CURVES + COUNT :], memory[TIPPING], memory,
        memory[DONE] / COUNT,
    )  # fmt: skip
    return flatten(view)


def _panel(title: str, curve: str, own: str, illegal: str, axis: Axis) -> Panel:
    return Panel(
        title,
        Axis("Legal price of 100 g", 0.12, 0.26, fixed=True),
        axis,
        (
            Series("dashes", "Prohibition", (0.12, 0.26), (illegal, illegal), GREY),
            Series("line", "Legal", PRICES, curve),
            Series(
                "hairline", "Tipping point", ("tipping_price",) * 2, (0.0, axis.high / 100), RED
            ),
            Series("points", "Your price", "price", own, RED),
        ),
    )


LEGAL = Lab(
    name="legal",
    title="Set the legal price",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings={
        "price": Parameter(0.21, "", "per 100 g", "The legal price", "Section 2.6.3", "[0.01, 10]"),
        "freeze": Parameter(False, "", "", "Hold the unemployment tax at its baseline", "Ours"),
    },
    controls=(
        Control("price", "Legal price", 0.12, 0.26, 0.0001),
        Control("freeze", "Freeze the unemployment tax"),
    ),
    readouts=(shared.CRIME, shared.PREVALENCE),
    panels=(
        _panel(
            "Theft", "crimes", "crime_rate", "illegal_crime", Axis("Thefts per 100 men", 0, 8, 100)
        ),
        _panel(
            "Use",
            "prevalences",
            "prevalence",
            "illegal_prevalence",
            Axis("Men who use (%)", 0, 8, 100),
        ),
    ),
    python=(
        "tax = addiction.solve(params).unemployment_tax if {freeze} else None\n"
        "result = addiction.solve(params, legal_price={price}, frozen_tax=tax)"
    ),
    notes=shared.COLLAPSE
    | {"tipping_price": "The curves stop near the tipping point, where this equilibrium ends."},
)
