"""What accounts for the gap: Table 6's twelve economies, and the Shapley split over all 32."""

import dataclasses

import numpy as np
import pandas as pd

from crimemodels.core.display import Format, Report, Shown
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.jit import uncompiled
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.progress import progress_bar
from crimemodels.race_gap.causes import ALL_CAUSES, CAUSES, keeping, shapley_values
from crimemodels.race_gap.parameters import Params, read_economy
from crimemodels.race_gap.solution import solve

SWITCH = Parameter(False, "", "", "Give Black men white men's value", "Table 6")
DIFFERENCES = ("efficiency_units", "hours", "unemployment_rates", "population_shares")


def _keeping(params: Params, causes: int) -> Params:
    economy = read_economy(uncompiled(keeping)(params._vector(), causes))
    names = ("borrowing_limit_black", *DIFFERENCES)
    return params.replace(**{name: getattr(economy, name) for name in names})


def close_gaps(params: Params | None = None, /, **causes: bool) -> Params:
    """The parameters in which Black men have white men's values of the named causes.

    The causes are ``borrowing_limit``, ``efficiency``, ``hours``, ``unemployment`` and
    ``education``, as in ``close_gaps(efficiency=True)``. The number of Black men stays the same.
    """
    for name in causes:
        require_known(name, CAUSES, "cause")
    closed = sum(SWITCH.checked(name, on) << CAUSES.index(name) for name, on in causes.items())
    return _keeping(Params._resolve(params, {}), ALL_CAUSES - closed)


def _economies(params: Params | None, sets: list[int]) -> pd.DataFrame:
    params = Params._resolve(params, {})
    found = [solve(_keeping(params, causes)) for causes in progress_bar(sets, "Solving")]
    rows = [(economy.arrest_ratio, economy.crime_rate) for economy in found]
    return pd.DataFrame(rows, columns=["arrest_ratio", "crime_rate"])


def counterfactuals(params: Params | None = None, /) -> pd.DataFrame:
    """Table 6: close one gap at a time, and then open one at a time.

    ``crime_change`` is proportional: from the baseline above, and from ``all_equal`` below.
    """
    sets = {"baseline": ALL_CAUSES}
    sets |= {f"equal_{name}": ALL_CAUSES - (1 << bit) for bit, name in enumerate(CAUSES)}
    sets |= {"all_equal": 0} | {f"only_{name}": 1 << bit for bit, name in enumerate(CAUSES)}
    table = _economies(params, list(sets.values())).set_axis(pd.Index(sets, name="economy"))
    table["crime_change"] = table["crime_rate"] / np.repeat(table["crime_rate"][::6].array, 6) - 1
    return table


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Shapley(Shown):
    """The gap in arrests, by cause.

    Attributes
    ----------
    table : DataFrame
        By cause. The ``levels`` add up to the arrest ratio less one, and the ``logs`` to its log.
    economies : DataFrame
        The 32 economies: which causes are present, the arrest ratio and the crime rate.
    """

    params: Params
    table: pd.DataFrame
    economies: pd.DataFrame

    def _report(self) -> Report:
        table = pd.concat([self.table, self.table.sum().to_frame("total").T])
        table = table.map(Format("{}", 2), signed=True).rename_axis("cause").reset_index()
        note = "The levels add up to the arrest ratio less one, and the logs to its logarithm."
        return Report(self.params._provenance(), table, [note])


def shapley(params: Params | None = None, /) -> Shapley:
    """Split the arrest ratio among its five causes, averaging over every order of adding them."""
    params, sets = Params._resolve(params, {}), np.arange(ALL_CAUSES + 1)
    economies = _economies(params, sets.tolist())
    ratios = economies["arrest_ratio"].to_numpy().copy()
    if not (ratios > 0).all():
        raise ParameterError(
            "There is no gap to split: in some of the 32 economies one race commits no crime, so "
            "the arrest ratio or its logarithm is undefined."
        )
    split = uncompiled(shapley_values)
    columns = {"levels": split(ratios, ALL_CAUSES), "logs": split(np.log(ratios), ALL_CAUSES)}
    present = pd.DataFrame({name: sets & (1 << bit) > 0 for bit, name in enumerate(CAUSES)})
    table = pd.DataFrame(columns, index=pd.Index(CAUSES, name="cause"))
    return Shapley(params, table, present.join(economies))
