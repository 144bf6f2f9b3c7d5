"""What ``estimate`` returns."""

import dataclasses
from typing import Any

import numpy as np
import pandas as pd

from crimemodels.core.display import Report, Shown
from crimemodels.estimation.inference import j_pvalue, weighted_j_pvalue


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Estimate(Shown):
    """Parameters fitted to moments.

    If any moment lacks a standard error this is a calibration: it has a sensitivity table, but no
    standard errors, intervals, covariance or J test.

    Attributes
    ----------
    params : Params
        The fitted economy.
    table : DataFrame
        By parameter: the estimate, its standard error and its 95% interval.
    moments : DataFrame
        By moment: the data, their standard error and the fitted model.
    sensitivity : DataFrame
        How far each estimate (columns) moves if one moment (rows) is higher by a standard error,
        or in a calibration by 1%.
    covariance : DataFrame or None
        The sandwich covariance of the estimates.
    objective : float
        The weighted sum of squared gaps.
    j_statistic, j_pvalue : float or None
        The test of whether the gaps are larger than sampling error explains. If the target has a
        covariance, the p-value allows for it.
    starts : DataFrame
        Where the search ended from each start.
    warnings : list of str
        Reasons for distrust: a flat direction, a bound, starts that disagree, an unfinished search.
    converged : bool
        True only if there is no warning.
    stages : tuple of Estimate
        The separate stages, if there was more than one.
    """

    params: Any
    table: pd.DataFrame
    moments: pd.DataFrame
    sensitivity: pd.DataFrame
    covariance: pd.DataFrame | None
    objective: float
    j_statistic: float | None
    degrees_of_freedom: int
    starts: pd.DataFrame
    warnings: list[str]
    _call: dict[str, Any]  # the arguments that repeat it
    _variance_inflation: float = 1.0
    stages: tuple["Estimate", ...] = ()
    _residual_maker: pd.DataFrame | None = None  # by moment; see ``inference.Inference``

    @property
    def converged(self) -> bool:
        return not self.warnings

    @property
    def j_pvalue(self) -> float | None:
        if self.j_statistic is None:
            return None
        if self._residual_maker is None:
            return j_pvalue(self.j_statistic, self.degrees_of_freedom)
        maker = self._residual_maker
        weights = np.linalg.eigvalsh(maker @ self._call["covariance"] @ maker.T)
        return weighted_j_pvalue(self.j_statistic, weights)

    def _report(self) -> Report:
        table = pd.DataFrame({"parameter": self.table.index})
        table["estimate"] = [f"{value:.3g}" for value in self.table["estimate"]]
        if self.covariance is not None:
            table["standard error"] = [f"{value:.2g}" for value in self.table["standard_error"]]
        table["unit"] = self.table["unit"].to_numpy()

        kind = "Calibrated" if self.covariance is None else "Estimated"
        heading = (
            f"{kind} on {len(self.moments)} moments. "
            f"The other parameters come from preset '{self.params.preset}', with any changes given."
        )
        notes = [f"Warning: {warning}" for warning in self.warnings] or ["Converged."]
        if self.covariance is None:
            notes.append("Some moments have no standard error, so there are no intervals or tests.")
        elif self.j_statistic is not None:
            allowing = "" if self._residual_maker is None else ", given the moments' covariance"
            notes.append(
                f"J = {self.j_statistic:.1f} on {self.degrees_of_freedom} degrees of freedom "
                f"(p-value {self.j_pvalue:.3f}{allowing})."
            )
        return Report(heading, table, [*notes, *self.params._advice(self.params.preset)])


def estimates_table(
    estimates: pd.Series, covariance: pd.DataFrame | None, units: list[str]
) -> pd.DataFrame:
    """Estimates with their standard errors and 95% intervals, blank in a calibration."""
    errors = np.nan if covariance is None else np.sqrt(np.diag(covariance))
    table = pd.DataFrame({"estimate": estimates, "standard_error": errors})
    table["low"] = table["estimate"] - 1.96 * table["standard_error"]
    table["high"] = table["estimate"] + 1.96 * table["standard_error"]
    return table.assign(unit=units).rename_axis("parameter")
