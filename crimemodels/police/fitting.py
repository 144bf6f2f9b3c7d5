"""``moments`` and ``estimate``: simulated moments, for what the printed figures identify."""

import dataclasses
import functools
import math
from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.calibration import calibration_problem
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.problem import Bounds, free_parameters
from crimemodels.estimation.running import Runner
from crimemodels.estimation.search import fit
from crimemodels.estimation.targets import moments_table, read_target
from crimemodels.files.sheets import Source
from crimemodels.numerics.least_squares import Precision
from crimemodels.police.nation import FREE_TO_CHOOSE, Nation, draw_nation, solve_nation
from crimemodels.police.own_cities import REPORTED, in_model_terms, vectors_of
from crimemodels.police.parameters import Params, as_economy
from crimemodels.police.predictions import (
    NATIONAL_MEANS,
    SEEN,
    correlation,
    national_means,
    seen_covariance,
)
from crimemodels.police.reading import read_cities
from crimemodels.police.solution import nation_of

# Tables 2, 4 and 5: the mean and standard deviation across the 238 cities. The paper prints no
# standard errors for means, so we derive them as the standard deviation over the root of 238.
ACROSS_CITIES = ((0.0565, 0.0170), (0.1903, 0.0685), (4.78, 1.91), (0.7333, 0.0669), (38142, 7340))
MEANS = {
    name: (mean, deviation / math.sqrt(238))
    for name, (mean, deviation) in zip(NATIONAL_MEANS, ACROSS_CITIES, strict=True)
}
# Table 6, with its bootstrap standard errors.
CORRELATIONS = {
    "correlation_police_crime": (0.35, 0.16),
    "correlation_police_arrest": (-0.08, 0.08),
    "correlation_police_employment": (-0.18, 0.09),
    "correlation_police_wage": (0.18, 0.13),
    "correlation_employment_crime": (-0.30, 0.14),
    "correlation_employment_arrest": (0.10, 0.09),
    "correlation_employment_wage": (0.06, 0.07),
    "correlation_crime_arrest": (-0.20, 0.10),
    "correlation_crime_wage": (-0.16, 0.09),
    "correlation_arrest_wage": (-0.11, 0.08),
}
STANDARD_ERRORS = {name: error for name, (_, error) in (MEANS | CORRELATIONS).items()}
IDENTIFIED = (
    "crime_taste_constant",
    "home_taste_constant",
    "skill_constant",
    "arrest_constant",
    "arrest_weight",
)
SPREAD = "log_crime_sd"  # across cities; the paper does not print it
MOVES = {"crime_rate": "crime_taste_constant", "police_per_1000": "arrest_weight"}
FIRST_CRIME_SHOCK_SD = 0.2  # at zero the spread of crime has no slope in it, so no search can start
CRIME_SHOCK = Parameter(False, "", "", "Whether to fit the fifth shock", "")
# Cities jump between thresholds, so slopes need wide steps and a perfect fit cannot be had.
PRECISION = Precision(difference=0.02, tolerance=0.05, good_enough=0.01, central=False)


def data_moments() -> pd.DataFrame:
    """The paper's data for 2008: five means across cities, then ten correlations between them."""
    values = {name: value for name, (value, _) in (MEANS | CORRELATIONS).items()}
    return moments_table(values, STANDARD_ERRORS)


def moments(params: Params | None = None, /, **changes: object) -> pd.DataFrame:
    """The model's own version of ``data_moments()``, with the data's standard errors.

    If ``crime_shock_sd`` is above zero, a last row holds the moment that reveals it: the standard
    deviation of log crime across cities.
    """
    params = Params._resolve(params, changes)
    predicted = _predict(params)
    if params.crime_shock_sd == 0:
        del predicted[SPREAD]
    if not all(map(math.isfinite, predicted.values())):
        raise ParameterError(
            "An outcome is the same in every city, so its correlations are undefined."
        )
    return moments_table(predicted, STANDARD_ERRORS)


def _predict(params: Params, nation: Nation | None = None) -> dict[str, float]:
    outcomes = solve_nation(as_economy(params), nation or nation_of(params), FREE_TO_CHOOSE)
    covariance = seen_covariance(outcomes)
    means = dict(zip(NATIONAL_MEANS, national_means(outcomes).tolist(), strict=True))
    correlations = {
        name: correlation(covariance, *map(SEEN.index, name.split("_")[1:]))
        for name in CORRELATIONS
    }
    log_crime = np.log(np.maximum(outcomes["seen_crime"], 1e-12))
    return means | correlations | {SPREAD: float(log_crime.std())}


def estimate(
    target: pd.DataFrame | None = None,
    free: Sequence[str] | None = None,
    start: Params | None = None,
    *,
    cities: Source | None = None,
    crime_shock: bool = False,
    covariance: pd.DataFrame | None = None,
    bounds: Bounds | None = None,
    starts: int = 3,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: CheckpointPath = None,
) -> Estimate:
    """Fit parameters to moments by simulation, holding the cities and their draws fixed.

    With no arguments it fits five parameters to the five means of Table 4: the constants of the
    tastes for crime and home, of skill and of arrests, and the government's weight on arrests. The
    paper fits 56 parameters to 171 moments, most of which it does not print.

    Given ``cities``, from ``read_cities``, it simulates those. By default it then fits the taste
    for crime to their mean crime, and the weight on arrests to their mean police, if reported.
    Real cities differ more than the paper's model allows. To reach them, pass ``crime_shock=True``,
    which also fits our fifth shock, ``crime_shock_sd``, to the spread of their log crime.

    ``target`` holds any rows of ``moments()``. ``start`` gives the first of the ``starts``, and the
    values of whatever is not ``free``. ``bounds`` is ``{name: (lowest, highest)}``. The starts
    run on the ``executor``, and resume from the ``checkpoint``, as in ``crimemodels.sweep``.
    ``covariance`` is that of the target's moments, by name, if their errors are not independent.
    """
    start, data, usual = Params._resolve(start, {}), {}, list(IDENTIFIED)
    nation, observed = None, 238
    named = [] if free is None else [*free_parameters(free, Params.declared, start.to_dict(), None)]
    fits_shock = CRIME_SHOCK.checked("crime_shock", crime_shock) or "crime_shock_sd" in named
    if cities is not None:
        data["cities"] = read_cities(cities)
        own = in_model_terms(data["cities"])
        nation, observed = _sample_of(own, start), len(own)
        if target is None:
            target = _reported_means(own)
            usual = [MOVES[name] for name in target["moment"]]
            if fits_shock:
                target = pd.concat([target, _reported_spread(own)])
    target = data_moments().head(5) if target is None else target
    aim = read_target(target, [*STANDARD_ERRORS, SPREAD], covariance=covariance)
    free = named or usual
    if crime_shock and SPREAD not in aim.names:
        raise ParameterError(f"crime_shock=True needs cities, or a target with the row {SPREAD}.")
    if fits_shock:
        free = list(dict.fromkeys([*free, "crime_shock_sd"]))
        start = start.replace(crime_shock_sd=start.crime_shock_sd or FIRST_CRIME_SHOCK_SD)
    precision = PRECISION if aim.has_errors else PRECISION._replace(good_enough=1e-6)
    predict = functools.partial(_predict, nation=nation)
    problem = calibration_problem(aim, free, start, bounds, predict, precision)
    inflation = 1 + observed / (nation or nation_of(start)).shocks.size
    problem = dataclasses.replace(problem, variance_inflation=inflation, data=data)
    return fit(problem, starts, seed, Runner(executor, checkpoint))


def _sample_of(own: pd.DataFrame, params: Params) -> Nation:
    """As many draws as the synthetic nation has, spread evenly over the reader's cities."""
    places = np.linspace(0, len(own), params.city_count, endpoint=False).astype(int)
    return draw_nation(vectors_of(own.iloc[places]), params.draws, params.seed, False)


def _reported_means(own: pd.DataFrame) -> pd.DataFrame:
    """Each mean across cities, with the standard error of a mean."""
    reported = own[[f"reported_{name}" for name in REPORTED]].set_axis(REPORTED, axis=1)
    if (reported := reported.dropna(axis=1, how="all")).columns.empty:
        raise ParameterError(
            "These cities report neither crime nor officers: there is nothing to fit."
        )
    errors = reported.sem()
    return moments_table(reported.mean().to_dict(), errors[errors > 0].to_dict())


def _reported_spread(own: pd.DataFrame) -> pd.DataFrame:
    """The standard deviation of log crime, with a standard error by the delta method."""
    crime = own["reported_crime_rate"]
    logs = np.log(crime[crime > 0].to_numpy())
    if np.unique(logs).size < 3:
        raise ParameterError(
            "crime_shock_sd is fitted to the spread of crime, so at least three cities must report "
            "different crime rates above zero."
        )
    spread, squares = logs.std(ddof=1), (logs - logs.mean()) ** 2
    error = squares.std(ddof=1) / math.sqrt(logs.size) / (2 * spread)
    return moments_table({SPREAD: spread}, {SPREAD: error})
