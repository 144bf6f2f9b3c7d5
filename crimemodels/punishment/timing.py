"""``transition``: how long a reform takes, as a reader sees it."""

import dataclasses
import warnings
from typing import TYPE_CHECKING

import pandas as pd

from crimemodels.core.decomposition import FOUR_CHANNELS, describe_reform, reformed
from crimemodels.core.display import Format, Report, Shown
from crimemodels.core.errors import ParameterError
from crimemodels.core.palette import channel_colour
from crimemodels.core.parameters import Parameter
from crimemodels.punishment.decomposing import INSTRUMENTS, THOUSANDS
from crimemodels.punishment.equilibrium import policy_of
from crimemodels.punishment.parameters import Params, as_economy
from crimemodels.punishment.paths import HORIZON, discounted_gain, find_path
from crimemodels.punishment.solution import Solution, solve

if TYPE_CHECKING:
    from matplotlib.axes import Axes

YEARS = Parameter(HORIZON, "", "years", "Length of the path", "Ours", "[1, 500]")
BILLIONS = Format("${}bn")
LINES = dict(zip((*FOUR_CHANNELS, "total"), ("-", "--", "-.", ":", "-"), strict=True))


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Transition(Shown):
    """The years after a surprise, permanent reform.

    Attributes
    ----------
    path : DataFrame
        By year, from 0: ``crimes``, ``prisoners``, ``detection_probability`` and that year's
        ``welfare_gain``; then the four channels, and their sum, the ``total`` change in crime.
    before, after : float
        Crime in the old and new steady states.
    welfare_gain : float
        The discounted sum of all years' gains, in $bn. Earnings count when they are lost.
    long_run_gain : float
        The yearly gain in the new steady state, in $bn.
    """

    path: pd.DataFrame
    before: float
    after: float
    welfare_gain: float
    long_run_gain: float
    _heading: str

    def _report(self) -> Report:
        rows = self.path.filter([0, 1, 2, 5, 10, 20, 40], axis=0)[list(LINES)]
        table = (
            rows.map(lambda size: THOUSANDS(size, signed=True)).rename_axis("year").reset_index()
        )
        notes = [
            f"In thousands of crimes a year. In the long run the change is "
            f"{THOUSANDS(self.after - self.before, signed=True)}.",
            f"The discounted welfare gain is {BILLIONS(self.welfare_gain)}. In the long run the "
            f"gain is {BILLIONS(self.long_run_gain)} a year.",
        ]
        return Report(self._heading, table, notes)

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the channels and their total by year, on the given axes or on new ones."""
        import matplotlib.pyplot as plt

        with plt.style.context("crimemodels.book"):
            axes = axes or plt.subplots()[1]
            for name, line in LINES.items():
                width = 3 if name == "total" else 1.8
                axes.plot(self.path[name], line, c=channel_colour(name), lw=width, label=name)
            axes.set(xlabel="Years since the reform", ylabel="Thousand crimes a year")
            axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, columnspacing=1)
        return axes


def transition(
    base: Solution | Params | None = None, /, *, years: int = HORIZON, **changes: float
) -> Transition:
    """The perfect-foresight path after a new ``police_spending``, ``sentence_years`` or both.

    It starts from the steady state ``base``. The news comes at the start of year 0, the new rate of
    release applies to sitting prisoners too, and detection clears in every year. The channels are
    those of ``decompose``, by believed against actual policy.
    """
    base = base if isinstance(base, Solution) else solve(base)
    years, economy = YEARS.checked("years", years), as_economy(base.params)
    reform = as_economy(reformed(base.params, changes, INSTRUMENTS))
    if economy.discount_factor == 1:
        raise ParameterError("discount_factor must be below 1, or the welfare gain is infinite.")
    found = find_path(economy, policy_of(economy), policy_of(reform), max(years, HORIZON))
    if abs(found.crimes[-1] - found.after) > 1e-3 * (1 + found.after):
        warnings.warn("The path has not reached the new steady state. Raise years.", stacklevel=2)
    columns = {
        "crimes": found.crimes,
        "prisoners": found.prisoners,
        "detection_probability": found.detections,
        "welfare_gain": found.gains,
        **dict(zip(FOUR_CHANNELS, found.channels, strict=True)),
        "total": found.crimes - found.before,
    }
    path, gain = pd.DataFrame(columns).rename_axis("year")[:years], discounted_gain(economy, found)
    heading = describe_reform(base, changes)
    return Transition(path, found.before, found.after, gain, found.long_run_gain, heading)
