"""The warning that a distribution has reached the top of its grid."""

import warnings

CROWDED_CEILING = 1e-6  # a share of the population
CEILING_WARNING = "Some people's wealth reaches the top of the grid, so the result is not reliable."


def warn_if_crowded(at_ceiling: float) -> None:
    if at_ceiling > CROWDED_CEILING:
        warnings.warn(f"{CEILING_WARNING} Raise asset_ceiling.", stacklevel=3)
