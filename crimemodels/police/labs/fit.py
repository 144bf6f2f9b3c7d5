"""The estimate lab: five parameters against five national means."""

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.labs import fitting
from crimemodels.labs.description import Axis, Control, Lab
from crimemodels.labs.fitting import advance, fit_view, gaps_from, values_at
from crimemodels.labs.protocol import flatten, read_request
from crimemodels.labs.targets import read_targets, target_settings
from crimemodels.police.fitting import MEANS, PRECISION, STANDARD_ERRORS
from crimemodels.police.labs import shared
from crimemodels.police.meanings import MEANINGS
from crimemodels.police.nation import Nation, solve_nation
from crimemodels.police.parameters import Params, read_economy
from crimemodels.police.predictions import national_means

CONTROLS = (
    Control("crime_taste_constant", "Taste for crime", -1.8, -0.9, 0.01),
    Control("home_taste_constant", "Taste for home", -2.4, -1.2, 0.01),
    Control("skill_constant", "Skill", 0.5, 1.3, 0.01),
    Control("arrest_constant", "Difficulty of arrests", 10, 40, 0.1),
    Control("arrest_weight", "Government's weight on arrests", 1, 4, 0.01),
)
SLIDERS = fitting.slider_table(CONTROLS, Params.declared)
TARGETS = {name: value for name, (value, _) in MEANS.items()}
UNITS = np.full(len(TARGETS), 0.01)
READOUTS = (shared.CRIME, shared.ARRESTS, shared.POLICE, shared.EMPLOYMENT, shared.WAGE)


@kernel
def _moments(point: Array, context: tuple[Array, Nation]) -> Array:
    economy = read_economy(values_at(point, context[0], SLIDERS))
    return national_means(solve_nation(economy, context[1], np.empty((0, 0))))


@kernel
def _gaps(point: Array, context: tuple[Array, Nation]) -> Array:
    return gaps_from(_moments(point, context), read_targets(context[0], UNITS, True))


@kernel
def entry(flat: Array) -> Array:
    request = read_request(flat)
    context = (request.values, shared.nation_from(read_economy(request.values), request.constants))
    step = advance(_gaps, context, request, SLIDERS, PRECISION)
    targets = read_targets(request.values, UNITS, True)
    return flatten(fit_view(request, step, _moments(step.point, context), targets, np.empty(0)))


ESTIMATE = Lab(
    name="estimate",
    title="Fit the synthetic nation to the data of 2008",
    params=Params,
    entry=entry,
    fields=fitting.fit_fields(TARGETS),
    settings=target_settings(MEANINGS, TARGETS, STANDARD_ERRORS),
    constants=shared.cities,
    controls=CONTROLS,
    readouts=(
        fitting.MISFIT,
        *fitting.against_data(READOUTS),
    ),
    panels=(
        fitting.gaps_panel(
            [it.label for it in READOUTS], Axis("Standard errors, or else %", -6, 6)
        ),
        fitting.descent_panel(0.01, 1e4),
    ),
    python="result = police.moments(params)\n# police.estimate(start=params) does what Fit does.",
    actions=(fitting.fit_button(CONTROLS),),
    notes=fitting.FIT_NOTES,
)
