"""``decompose``: the channels as a reader sees them."""

import numpy as np

from crimemodels.addiction.channels import CHANNELS, crime_levels
from crimemodels.addiction.equilibrium import in_force
from crimemodels.addiction.outcomes import outcomes_of
from crimemodels.addiction.parameters import read_economy
from crimemodels.addiction.solution import COLLAPSE_NOTE, Solution, equilibrium_of
from crimemodels.core.decomposition import (
    Decomposition,
    describe_reform,
    reformed,
    require_solution,
)
from crimemodels.core.display import Format

REFORMS = (
    *(f"{offence}_arrest_probability" for offence in ("theft", "sale", "use")),
    *("treatment", "legal_price"),
)


def decompose(base: Solution, /, **changes: object) -> Decomposition:
    """Split the change in the crime rate.

    A reform may change the three arrest probabilities, ``treatment`` or ``legal_price``. A legal
    price is part of the policy, so it applies from the first step.
    """
    base = require_solution(base, Solution)
    params = reformed(base.params, changes, REFORMS)
    old, new = (read_economy(in_force(each._vector())) for each in (base.params, params))
    found = equilibrium_of(params)
    after, levels = outcomes_of(new, found), crime_levels(old, new, base._point, found)
    return Decomposition(
        before=base.crime_rate,
        after=after.crime_rate,
        channels=dict(zip(CHANNELS, np.diff(levels), strict=True)),
        absent={"load": "the risks of arrest do not depend on how much crime there is."},
        method=(
            "In this order: thefts respond at each habit; the number of free men does; habits "
            "follow the new arrests and releases, then the new use; the price and taxes adjust."
            + f" {COLLAPSE_NOTE}"
            * bool(after.collapsed)
        ),
        _heading=describe_reform(base, changes),
        _format=Format("{}", 3, scale=100),
        _unit="thefts per 100 men",
    )
