"""``decompose``: the channels as a reader sees them."""

import numpy as np

from crimemodels.core.ceiling import warn_if_crowded
from crimemodels.core.decomposition import (
    Decomposition,
    describe_reform,
    reformed,
    require_solution,
)
from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.race_gap.channels import CHANNELS, crime_by_step
from crimemodels.race_gap.equilibrium import solved
from crimemodels.race_gap.parameters import read_economy
from crimemodels.race_gap.solution import Solution

REFORMS = ("arrest_probability", "prison_consumption", "subsidy", "replacement_rate")


@kernel
def _levels(before: Array, after: Array) -> tuple[Array, float]:
    economy = read_economy(before)
    return crime_by_step(economy, solved(economy), read_economy(after))


def decompose(base: Solution, /, **changes: float) -> Decomposition:
    """Split the change in the crime rate.

    A reform may change ``arrest_probability``, ``prison_consumption``, ``subsidy`` or
    ``replacement_rate``. Jail freezes a man's assets, and that is the only recidivism here.
    """
    base = require_solution(base, Solution)
    after = reformed(base.params, changes, REFORMS)
    levels, at_ceiling = _levels(base.params._vector(), after._vector())
    warn_if_crowded(at_ceiling)
    return Decomposition(
        before=base.crime_rate,
        after=float(levels[-1]),
        channels=dict(zip(CHANNELS, np.diff(levels), strict=True)),
        absent={
            "incapacitation": "arrest follows the period's crimes, and all are free in the next.",
            "load": "the risk of arrest does not depend on how much crime there is.",
        },
        method=(
            "In this order: crime responds to punishment, then to income; wealth follows the new "
            "saving, then the new spells in jail, which freeze it; prices and taxes adjust."
        ),
        _heading=describe_reform(base, changes),
        _format=Format("{}", 3, scale=1000),
        _unit="crimes per 1,000 men",
    )
