"""The solve lab: one man's path into a habit and out of it, and the economy around him."""

from typing import NamedTuple

import numpy as np

from crimemodels.addiction.labs import shared
from crimemodels.addiction.lives import FIRST_AGE, YEARS
from crimemodels.addiction.outcomes import one_path, outcomes_of
from crimemodels.addiction.parameters import PARAMETER_COUNT, Params, read_economy
from crimemodels.addiction.presets import WITH_RECKLESS_YEARS
from crimemodels.addiction.solution import SHOCK
from crimemodels.core.jit import Array, kernel
from crimemodels.core.palette import GREEN, RED
from crimemodels.core.parameters import Parameter
from crimemodels.labs.description import Axis, Control, Lab, Panel, Series, against_baseline
from crimemodels.labs.protocol import flatten, read_request

AGES = tuple(float(FIRST_AGE + year) for year in range(YEARS))


class View(NamedTuple):
    crime_rate: float
    prevalence: float
    street_price: float
    collapsed: float
    habit: Array
    use: Array
    thefts: Array
    sales: Array
    chance_of_use: Array
    memory: Array


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    point, economy = shared.baseline_point(request), read_economy(request.values)
    found = shared.solved(request.values.copy(), request.baseline.copy(), point)
    settings, shocks = request.values[PARAMETER_COUNT:], np.zeros(YEARS)
    for year in range(YEARS):
        shocks[year] = settings[2] * (settings[0] <= FIRST_AGE + year < settings[0] + settings[1])
    path = one_path(economy, found.rules, 0, int(settings[3]), shocks)
    seen = outcomes_of(economy, found)
    view = View(
        seen.crime_rate, seen.prevalence, seen.street_price, seen.collapsed,
        path[0], path[1], path[2], path[3], path[4], point,
    )  # fmt: skip
    return flatten(view)


AGE = Axis("Age", 16, 65, fixed=True)

SOLVE = Lab(
    name="solve",
    title="One dropout's path into a habit, and out",
    params=Params,
    entry=entry,
    fields=View._fields,
    settings={
        "first_age": Parameter(20.0, "", "", "Age at which his temptation starts", "", "[16, 65]"),
        "spell": Parameter(3.0, "", "years", "How long it lasts", "", "[0, 50]"),
        "shock": SHOCK,
        "out_of_work": Parameter(False, "", "", "Whether he is always unemployed", ""),
    },
    controls=(
        Control("first_age", "He is tempted from age", 16, 55, 1),
        Control("spell", "For", 0, 12, 1),
        Control("shock", "By a shock of", 0, 4, 0.1),
        Control("out_of_work", "He has no job"),
        Control("wholesale_price", "Wholesale price", 0.13, 0.25, 0.0001),
        Control("habit_strength", "Strength of habit", 0, 30, 0.5, presets=WITH_RECKLESS_YEARS),
        shared.DISCRETIONARY,
    ),
    readouts=(shared.CRIME, shared.PREVALENCE, shared.PRICE),
    panels=(
        Panel(
            "His use and his habit",
            AGE,
            Axis("100 g", 0, 8),
            (
                *against_baseline("line", AGES, "use"),
                Series("hairline", "Habit", AGES, "habit", RED),
            ),
        ),
        Panel(
            "His chance of using, before the shock",
            AGE,
            Axis("Percent", 0, 100, scale=100, fixed=True),
            against_baseline("line", AGES, "chance_of_use"),
        ),
        Panel(
            "How he pays",
            AGE,
            Axis("A year", 0, 4),
            (
                Series("line", "Thefts", AGES, "thefts", RED),
                Series("dashes", "Sales, in 100 g", AGES, "sales", GREEN),
            ),
        ),
    ),
    python=(
        "result = addiction.solve(params)\n"
        "shocks = {age: {shock} for age in range(16, 66) if 0 <= age - {first_age} < {spell}}\n"
        "path = result.path(shocks, unemployed={out_of_work})"
    ),
    notes=shared.COLLAPSE,
)
