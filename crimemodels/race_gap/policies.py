"""Table 7: the same money, spent on a subsidy to dropouts or on police."""

import pandas as pd

from crimemodels.core.jit import kernel, uncompiled
from crimemodels.core.parameters import Parameter
from crimemodels.race_gap.markets import dropout_share
from crimemodels.race_gap.parameters import DOLLARS, Economy, Params, read_economy
from crimemodels.race_gap.solution import solve

SPENDING = Parameter(73.0, "", "$ a man", "Extra public spending", "Section 6.4", "[0, 2000]")
POLICIES = {"subsidy": "subsidy", "police": "arrest_probability"}  # and what each one moves


@kernel
def what_it_buys(economy: Economy, spending: float) -> tuple[float, float]:
    """The subsidy if all of it goes to dropouts, and the arrest risk if all goes to police."""
    subsidy = economy.subsidy + spending / DOLLARS / dropout_share(economy)
    return subsidy, economy.arrest_probability + economy.police_yield * spending / 100


def compare_policies(
    params: Params | None = None, /, *, spending: float = 73.0, **changes: object
) -> pd.DataFrame:
    """Spend this many dollars a man in each way. With ``financed=True`` the justice tax pays.

    Each row has the policy's ``subsidy`` and ``arrest_probability``, the crime rate and arrest
    ratio that follow, and the proportional ``crime_change``.
    """
    base = solve(params, **changes)
    economy = read_economy(base.params._vector())
    levels = uncompiled(what_it_buys)(economy, SPENDING.checked("spending", spending))
    rows = {}
    for (policy, name), level in zip(POLICIES.items(), levels, strict=True):
        after = solve(base.params, **{name: level})
        rows[policy] = {moved: getattr(after.params, moved) for moved in POLICIES.values()}
        rows[policy] |= {"crime_rate": after.crime_rate, "arrest_ratio": after.arrest_ratio}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("policy")
    return table.assign(crime_change=table["crime_rate"] / base.crime_rate - 1)
