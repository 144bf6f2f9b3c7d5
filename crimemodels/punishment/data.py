"""The data's moments, each as (value, variance), with their sources."""

import math

import pandas as pd

from crimemodels.core.errors import ParameterError, require_known
from crimemodels.estimation.targets import moments_table

# Our tabulation, following Appendix D.2.2, which does not print these figures. Each is an age
# group's share of the 2004 arrests at ages 18 to 64 for robbery, burglary, larceny and vehicle
# theft, with the sample variance of that share over 2002 to 2011. Source: FBI Crime Data Explorer,
# national arrests of adults (a US government work, in the public domain). The authors used the
# Sourcebook of Criminal Justice Statistics, so their figures may differ a little.
ARREST_SHARES = {
    "arrest_share_18": (0.085963, 3.1292e-05),
    "arrest_share_19": (0.072271, 1.4523e-05),
    "arrest_share_20": (0.058855, 6.7830e-06),
    "arrest_share_21": (0.051593, 3.2693e-06),
    "arrest_share_22": (0.045531, 1.6454e-06),
    "arrest_share_23": (0.041663, 8.9942e-07),
    "arrest_share_24": (0.038035, 1.4624e-06),
    "arrest_share_25_29": (0.142469, 8.2954e-05),
    "arrest_share_30_34": (0.121563, 6.6839e-05),
    "arrest_share_35_39": (0.116906, 1.8669e-04),
    "arrest_share_40_44": (0.103861, 9.0459e-05),
    "arrest_share_45_49": (0.066600, 2.3049e-05),
    "arrest_share_50_54": (0.033192, 3.7182e-05),
    "arrest_share_55_59": (0.014891, 1.1788e-05),
    "arrest_share_60_64": (0.006608, 2.1846e-06),
}

# Table 2 prints a standard error for each of four wider bands, by the first age in the band.
PRINTED_BAND_ERRORS = {18: 0.043, 25: 0.037, 35: 0.019, 45: 0.029}

# As printed in Appendix D.2.2.
FIRST_STAGE = ARREST_SHARES | {
    "crimes": (15032.0, 187683.71),  # National Crime Victimization Survey
    "prisoners": (509.7, 0.023538),  # Bureau of Justice Statistics
    "value_of_freedom": (62.22, 1395.4),  # Abrams and Rohlfs (2007)
    "offending_18_19": (0.02999, 3.5358e-5),  # National Longitudinal Survey of Youth 1997
}

# As printed in Appendix D.2.3.
ELASTICITIES = {
    "police_elasticity": (-0.501, 0.235**2),  # Levitt (2002)
    "prisoner_elasticity": (-0.261, 0.117**2),  # Levitt (1996)
}
SECOND_STAGE = {"detection_probability": (0.0230, 0.0006**2)} | ELASTICITIES

STANDARD_ERRORS = {
    name: math.sqrt(variance) for name, (_, variance) in (FIRST_STAGE | SECOND_STAGE).items()
}


def _scaled_to_printed_errors() -> dict[str, float]:
    """Our errors of the shares, times one factor for each band, so that the variances add up."""
    variances = pd.Series({name: variance for name, (_, variance) in ARREST_SHARES.items()})
    ages = [int(name.split("_")[2]) for name in ARREST_SHARES]
    bands = [max(first for first in PRINTED_BAND_ERRORS if first <= age) for age in ages]
    within_band = variances / variances.groupby(bands).transform("sum")
    return (within_band**0.5 * [PRINTED_BAND_ERRORS[band] for band in bands]).to_dict()


def data_moments(stage: int | None = None, *, errors: str = "ours") -> pd.DataFrame:
    """The United States in 2004, as a moments table.

    By default: the first stage's 19 moments and the two elasticities. ``stage=1`` gives only the
    19. ``stage=2`` gives the elasticities and the paper's estimate of the detection probability.

    The age shares' standard errors are ``"ours"``, from their variation over ten years.
    ``errors="printed"`` widens them to agree with Table 2, which prints one for each of four bands.
    """
    require_known(errors, ("ours", "printed"), "choice of errors")
    if stage not in (None, 1, 2):
        raise ParameterError(f"stage must be 1, 2 or None, not {stage!r}.")
    chosen = {None: FIRST_STAGE | ELASTICITIES, 1: FIRST_STAGE, 2: SECOND_STAGE}[stage]
    widened = _scaled_to_printed_errors() if errors == "printed" else {}
    values = {name: value for name, (value, _) in chosen.items()}
    return moments_table(values, STANDARD_ERRORS | widened)
