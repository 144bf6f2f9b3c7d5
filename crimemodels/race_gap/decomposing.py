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
from crimemodels.race_gap.channels import CHANNELS, Steps, crime_by_step
from crimemodels.race_gap.equilibrium import solved
from crimemodels.race_gap.parameters import read_economy
from crimemodels.race_gap.solution import Solution

REFORMS = ("arrest_probability", "prison_consumption", "subsidy", "replacement_rate")
ABSENT = {
    "incapacitation": "arrest follows the period's crimes, and all are free in the next.",
    "load": "the risk of arrest does not depend on how much crime there is.",
}
NO_RECIDIVISM = "the jailed keep their saving, so jail leaves no trace on a man."


@kernel
def _steps(before: Array, after: Array) -> Steps:
    economy = read_economy(before)
    return crime_by_step(economy, solved(economy), read_economy(after))


def decompose(base: Solution, /, **changes: float) -> Decomposition:
    """Split the change in the crime rate.

    A reform may change ``arrest_probability``, ``prison_consumption``, ``subsidy`` or
    ``replacement_rate``. Jail freezes a man's assets, and that is the only recidivism here.
    Under ``jailed_keep_saving`` there is none.
    """
    base = require_solution(base, Solution)
    after = reformed(base.params, changes, REFORMS)
    steps = _steps(base.params._vector(), after._vector())
    warn_if_crowded(steps.at_ceiling)
    freezes = not after.jailed_keep_saving
    spells = ", then the new spells in jail, which freeze it" if freezes else ""
    prices = "the wage, taxes and the premium" if after.interest_shortfall else "prices and taxes"
    return Decomposition(
        before=base.crime_rate,
        after=steps.after,
        channels=dict(zip(CHANNELS, np.diff(steps.levels), strict=True)),
        absent=ABSENT | ({} if freezes else {"recidivism": NO_RECIDIVISM}),
        method=(
            "In this order: crime responds to punishment, then to income; wealth follows the new "
            f"saving{spells}; {prices} adjust."
        ),
        _heading=describe_reform(base, changes),
        _format=Format("{}", 3, scale=1000),
        _unit="crimes per 1,000 men",
    )
