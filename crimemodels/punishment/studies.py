"""Around the optimum: the loss surface, its uncertainty, and the paper's further exercises."""

import dataclasses
from collections.abc import Iterable

import numpy as np
import pandas as pd
import scipy

import crimemodels
from crimemodels.core.display import Report, Shown
from crimemodels.core.errors import ParameterError
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.progress import progress_bar
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.optimal import optimum
from crimemodels.punishment.parameters import Params, as_economy

POLICY = ["police_spending", "sentence_years"]
SENTENCES = tuple(tenths / 10 for tenths in range(5, 36))
POLICE_SHARE = Parameter(0.27, "h", "fraction", "Police work on property crime", "", "[0.01, 1]")
LEVEL = Parameter(0.95, "", "fraction", "Confidence level", "", "(0, 1)")


def loss_surface(
    params: Params | None = None,
    /,
    *,
    police_spending: Iterable[float] = tuple(range(10, 41)),
    sentence_years: Iterable[float] = SENTENCES,
) -> pd.DataFrame:
    """The welfare loss in $bn, with a row for each sentence and a column for each police budget."""
    table = crimemodels.sweep(
        crimemodels.punishment,
        params,
        police_spending=police_spending,
        sentence_years=sentence_years,
    )
    for reason in filter(None, table["reason"]):
        raise ParameterError(reason)
    return table.pivot_table("welfare_loss", index="sentence_years", columns="police_spending")


def optimum_by_police_share(
    params: Params | None = None, /, *, shares: Iterable[float] = (0.21, 0.24, 0.27, 0.30, 0.33)
) -> pd.DataFrame:
    """Table 6: the optimum if property crime takes a share h of police budgets, instead of 27%.

    A different h relabels the 2004 budget but not its results, so police efficiency moves the
    other way and the 2004 equilibrium stays as it was.
    """
    params = Params._resolve(params, {})
    rows = {}
    for share in shares:
        factor = POLICE_SHARE.checked("A share", share) / POLICE_SHARE.default
        budget = factor * params.police_spending
        efficiency = params.police_efficiency / factor
        best = optimum(params, police_spending=budget, police_efficiency=efficiency).to_dict()
        rows[share] = {"police_before": budget} | {
            name: best[name] for name in (*POLICY, "crimes", "welfare_gain")
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("police_share")


def optimum_by_targeting(
    params: Params | None = None,
    /,
    *,
    targeting: Iterable[float] = (0.0, 0.02, 0.04, 0.06, 0.08, 0.10),
    returns: Iterable[float] = (0.0, 0.15),
) -> pd.DataFrame:
    """Figures 6 and 7: the budget-neutral optimum with schooling, by return and targeting.

    ``boost`` is η, the proportional gain of the very poorest. Each ``*_change`` column is a
    fraction of the outcome at the optimum without schooling.
    """
    params = Params._resolve(params, {})
    plain, levels = optimum(params).to_dict(), list(targeting)
    compared = ("welfare_gain", "crimes", "security_spending", "ever_imprisoned", *POLICY)
    rows = []
    for rate, aim in progress_bar(
        [(rate, aim) for rate in returns for aim in levels], "Optimising"
    ):
        point = {"schooling_return": rate, "schooling_targeting": aim}
        best = optimum(params.replace(**point), objective="schooling")
        found = best.to_dict()
        rows.append(
            point
            | {name: found[name] for name in ("schooling_spending", *compared)}
            | {"boost": build_grid(as_economy(best.params)).schooling_boost}
            | {f"{name}_change": found[name] / plain[name] - 1 for name in compared}
        )
    return pd.DataFrame(rows)


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Region(Shown):
    """The best policy (``centre``) and its sampling ``covariance``, by the delta method."""

    centre: pd.Series
    covariance: pd.DataFrame

    @property
    def standard_errors(self) -> pd.Series:
        return pd.Series(np.sqrt(np.diag(self.covariance)), index=POLICY)

    def pvalue(self, police_spending: float, sentence_years: float) -> float:
        """Wald's test of whether this policy could be the best one."""
        policy = Params(police_spending=police_spending, sentence_years=sentence_years)
        gap = np.array([policy.police_spending, policy.sentence_years]) - self.centre.to_numpy()
        return float(scipy.special.chdtrc(2, gap @ np.linalg.solve(self.covariance, gap)))

    def boundary(self, level: float = 0.95) -> pd.DataFrame:
        """Points around the confidence ellipse."""
        radius = np.sqrt(scipy.special.chdtri(2, 1 - LEVEL.checked("level", level)))
        angles = np.linspace(0, 2 * np.pi, 101)
        circle = radius * np.column_stack([np.cos(angles), np.sin(angles)])
        offsets = circle @ np.linalg.cholesky(self.covariance).T
        return pd.DataFrame(self.centre.to_numpy() + offsets, columns=POLICY)

    def _report(self) -> Report:
        rows = [
            (name, f"{self.centre[name]:.2f}", f"{self.standard_errors[name]:.2f}", declared.unit)
            for name, declared in Params.declared.items()
            if name in POLICY
        ]
        columns = ["policy", "best", "standard error", "unit"]
        return Report("The best policy at the estimates.", pd.DataFrame(rows, columns=columns))


def confidence_region(fit: Estimate) -> Region:
    """How far sampling error in an estimate could move the welfare-maximising policy."""
    if not isinstance(fit, Estimate) or fit.covariance is None:
        raise ParameterError("A confidence region needs an estimate() that has standard errors.")
    names = [name for name in fit.covariance if name in Params.declared]
    if len(names) < 2 or ("detection_probability" in fit.covariance and not fit.stages):
        raise ParameterError(
            "A confidence region needs at least two estimated parameters, and police_efficiency "
            "rather than the detection probability alone: run both stages."
        )
    return region_from(fit.params, fit.covariance.loc[names, names])


def region_from(params: Params, covariance: pd.DataFrame) -> Region:
    """Move each parameter a little, find the optimum again, and carry the covariance through."""

    # The loss is flat, so its minimum feels the grid's small kinks: use a fine grid and wide steps.
    params = params.replace(grid_points=max(params.grid_points, 4000))

    def best(name: str, value: float) -> pd.Series:
        return pd.Series(optimum(params.replace(**{name: value})).to_dict())[POLICY]

    slopes = {}
    for name in covariance:
        value, declared = getattr(params, name), Params.declared[name]
        reach = 0.02 * (abs(value) or abs(declared.default) or 1.0)
        low, high = np.clip([value - reach, value + reach], *declared.bounds).tolist()
        slopes[name] = (best(name, high) - best(name, low)) / (high - low)
    jacobian = pd.DataFrame(slopes)
    centre = pd.Series(optimum(params).to_dict())[POLICY]
    return Region(centre, jacobian @ covariance @ jacobian.T)
