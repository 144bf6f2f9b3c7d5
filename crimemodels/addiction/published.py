"""``replicate``: our computation of each figure in ``published.csv``, in the thesis's units."""

from collections.abc import Collection

import pandas as pd

from crimemodels.addiction.explanations import evidence, summary
from crimemodels.addiction.parameters import Params, preset
from crimemodels.addiction.policies import experiments
from crimemodels.addiction.predictions import PERCENTILES, USE_AGES
from crimemodels.addiction.presets import FITTED, FITTED_IF_RECKLESS
from crimemodels.addiction.solution import solve
from crimemodels.core.replication import scorecard

Figures = dict[str, float]
TABLE_9 = {
    "alpha_cc": "consumption_curvature",
    "alpha_dd": "drug_curvature",
    "alpha_d": "drug_taste",
    "alpha_dh": "habit_strength",
    "taste_sd": "taste_sd",
    "habit_depreciation": "habit_depreciation",
    "gamma_const": "unemployment_constant",
    "gamma_habit": "unemployment_habit",
    "gamma_age": "unemployment_age",
    "gamma_age2": "unemployment_age_squared",
    "gamma_high_school": "unemployment_high_school",
    "gamma_college": "unemployment_college",
    "arrest_prob_use": "use_arrest_probability",
    "arrest_prob_sale": "sale_arrest_probability",
}
EXPERIMENTS = ("t11_no_habit", "t11_no_drugs", "t12_treatment", "t13_legalization")


def replicate() -> pd.DataFrame:
    """The thesis's 45 figures beside ours, each with its status and the reason for it.

    The printed parameters give almost universal use, so no experiment is run from them. Beside
    Table 2.9 we show our estimates, each from a fit in which it was free. None counts as a match.
    """
    printed, reckless, default = map(preset, ("printed", "reckless", "susceptible"))
    held_in_reckless = set(FITTED) - set(FITTED_IF_RECKLESS)
    return scorecard(
        "crimemodels.addiction",
        _fit(printed) | _drug_free(printed),
        {
            "reckless": figures(reckless) | _estimates(reckless, FITTED_IF_RECKLESS),
            "susceptible": _fit(default) | _estimates(default, held_in_reckless),
        },
        evidence(),
    )


def _estimates(params: Params, free: Collection[str]) -> Figures:
    return {f"t9_{row}": getattr(params, name) for row, name in TABLE_9.items() if name in free}


def _fit(params: Params) -> Figures:
    found = summary(params)
    shares = [f"prevalence_{low}_{high}" for low, high in USE_AGES]
    shares += ["persistence", "inmates_theft", "inmates_sale", "inmates_use"]
    return {
        **{f"t10_{name}": 100 * found[name] for name in shares},
        **{f"t10_spending_p{level}": found[f"spending_{level}"] for level in PERCENTILES},
        "t10_unemployment_users": 100 * found["unemployment_users_16_65"],
        "property_crime_rate": 100 * found["crime_rate"],
        "street_price": found["street_price"],
        "street_markup": 100 * (found["street_price"] / params.wholesale_price - 1),
    }


def _drug_free(params: Params) -> Figures:
    sober = solve(params, drugs_exist=False)
    honest = sober.path({})["thefts"] == 0
    return {
        "no_drugs_crime_rate": 100 * sober.crime_rate,
        "f8_first_age_without_theft": honest.idxmax(),
    }


def figures(params: Params) -> Figures:
    """Every outcome that we can compute, from one of our fits."""
    changes = 100 * experiments(params)["crime_change"]
    return {
        **_fit(params),
        **_drug_free(params),
        **dict(zip(EXPERIMENTS, changes, strict=True)),
        "non_drug_crime_share": 100 + changes["no_drugs"],
    }
