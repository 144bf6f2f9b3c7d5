"""The seeded global search behind the default preset: ``python -m crimemodels.addiction.search``.

It fits the 26 moments of the data, and nothing else. Prices are treated as extra parameters with
heavily weighted market errors, so that each trial costs one pass instead of an equilibrium. Sobol
points are screened on a coarse grid, the best are improved there, and the best of those are
finished on a finer one. It takes a few minutes.
"""

import argparse
import math

import numpy as np
from scipy import optimize, stats

from crimemodels.addiction.lives import new_rules
from crimemodels.addiction.markets import evaluate
from crimemodels.addiction.parameters import Params, preset, read_economy
from crimemodels.addiction.predictions import DATA, IMPORTANCE, moments_of
from crimemodels.addiction.presets import LIMITS
from crimemodels.core.jit import Array
from crimemodels.estimation.progress import progress_bar
from crimemodels.estimation.targets import log_gaps

# Where to look. Ranges of one sign are searched in logs.
RANGES = {
    "consumption_curvature": (-5.0, -0.001),
    "drug_taste": (-5.0, 25.0),
    "taste_trend": (-0.8, 0.1),
    "drug_curvature": (-5.0, -0.1),
    "habit_strength": (0.1, 4.0),
    "taste_sd": (0.5, 12.0),
    "habit_depreciation": LIMITS["habit_depreciation"],
    "susceptible_share": LIMITS["susceptible_share"],
    "unemployment_habit": LIMITS["unemployment_habit"],
    "unemployment_high_school": LIMITS["unemployment_high_school"],
    "unemployment_college": LIMITS["unemployment_college"],
    "use_arrest_probability": (0.002, 0.06),
    "sale_arrest_probability": (0.01, 0.1),
    # The log odds of a dropout's unemployment at three ages, which set the three age terms.
    "at_18": (-2.5, -0.5),
    "at_30": (-3.4, -1.5),
    "at_50": (-3.8, -1.5),
    "sale_pay": (0.4, 1.3),  # the dealers' margin per unit of risk
    "unemployment_tax": (0.012, 0.035),
    "justice_tax": (0.0001, 0.002),
    "premium": (0.001, 0.004),
    "wage_scale": (0.09, 0.098),
}
ALMOST_KNOWN = 4  # the last ones hardly differ among good fits, and are held until the end
MARKET_WEIGHTS = np.array([100.0, 1000.0, 1000.0, 1000.0, 1000.0])
COARSE, FINER = {"habit_points": 16, "use_points": 16}, {"habit_points": 30, "use_points": 24}
TARGET, WEIGHTS = np.array(list(DATA.values())), np.array(list(IMPORTANCE.values()))


def _economy(unit: Array, grid: dict[str, int]) -> tuple[Params, Array]:
    """The parameters and prices at a point of the unit cube."""
    places = [*unit, *[0.5] * (len(RANGES) - unit.size)]
    values = {
        name: low * (high / low) ** place if low * high > 0 else low + (high - low) * place
        for (name, (low, high)), place in zip(RANGES.items(), places, strict=True)
    }
    ages = (18, 30, 50)
    square, slope, constant = np.polyfit(ages, [values.pop(f"at_{age}") for age in ages], 2)
    margin = math.log(values.pop("sale_pay") * values["sale_arrest_probability"])
    taxes = [values.pop(name) for name in ("unemployment_tax", "justice_tax", "premium")]
    terms = {"constant": constant, "age": slope, "age_squared": square}
    values |= {f"unemployment_{term}": value for term, value in terms.items()}
    return preset("printed").replace(**values, **grid), np.array([margin, *taxes, 1.0])


def residuals(unit: Array, grid: dict[str, int]) -> Array:
    """The 26 weighted gaps, and then the errors in the markets whose prices are free."""
    params, point = _economy(unit, grid)
    economy = read_economy(params._vector())
    outcome = evaluate(economy, point, new_rules(economy))
    gaps = WEIGHTS * log_gaps(np.nan_to_num(moments_of(outcome.census)), TARGET)
    markets = (MARKET_WEIGHTS * outcome.errors)[: 5 if unit.size == len(RANGES) else 1]
    return np.concatenate([gaps, markets / (10 if grid == COARSE else 1)])


def _improve(unit: Array, grid: dict[str, int]) -> tuple[float, Array]:
    # SciPy's steps are proportional to the point, so the cube is moved away from zero.
    options = {"bounds": (10, 11), "diff_step": 2e-4, "x_scale": 0.02, "ftol": 1e-4}
    found = optimize.least_squares(
        lambda moved: residuals(moved - 10, grid), unit + 10, max_nfev=50, **options
    )
    return 2 * found.cost, found.x - 10


def search(
    seed: int = 0, screened: int = 2048, improved: int = 32, finished: int = 4
) -> list[tuple[float, Params]]:
    """The best fits with their scores, best first."""
    points = stats.qmc.Sobol(len(RANGES) - ALMOST_KNOWN, seed=seed).random(screened)
    scores = [np.sum(residuals(unit, COARSE) ** 2) for unit in progress_bar(points, "Screening")]
    starts = points[np.argsort(scores)[:improved]]
    fits = [_improve(unit, COARSE) for unit in progress_bar(starts, "Improving")]
    best = [unit for _, unit in sorted(fits, key=lambda fit: fit[0])[:finished]]
    widened = [np.append(unit, [0.5] * ALMOST_KNOWN) for unit in best]
    fits = [_improve(unit, FINER) for unit in progress_bar(widened, "Finishing")]
    return [(score, _economy(unit, {})[0]) for score, unit in sorted(fits, key=lambda fit: fit[0])]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    for score, params in search(parser.parse_args().seed):
        print(f"Score {score:.3f}. {params._provenance()}\n")
