"""``bootstrap`` and ``monte_carlo``: estimate again and again, on moments drawn afresh."""

import dataclasses
import functools
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from crimemodels.core.display import Report, Shown
from crimemodels.core.errors import ConvergenceError
from crimemodels.core.jit import Array
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.covariance import correlated
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.repeating import attempt, model_of, require_errors
from crimemodels.estimation.running import Runner
from crimemodels.estimation.search import SEED
from crimemodels.files.moments import meanings_of

RENORMALISE = Parameter(True, "", "", "Whether shares keep their sum", "", "")
DRAWS = Parameter(200, "", "", "Estimates to make", "", "[2, 100000]")


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Study(Shown):
    """Many estimates, each from its own draw of the moments.

    Attributes
    ----------
    table : DataFrame
        By parameter, a summary of the draws that worked.
    draws : DataFrame
        By draw: each estimate, any ``warnings``, and for a failed draw the ``reason``.
    failed : int
        How many draws failed. They are left out of ``table``.
    """

    table: pd.DataFrame
    draws: pd.DataFrame
    _heading: str

    @property
    def failed(self) -> int:
        return int((self.draws["reason"] != "").sum())

    def _report(self) -> Report:
        reasons, warned = self.draws["reason"], (self.draws["warnings"] != "").sum()
        notes = [f"{self.failed} of {len(self.draws)} draws failed, and {warned} had a warning."]
        notes += [f"The commonest failure: {it}" for it in reasons[reasons != ""].mode()[:1]]
        return Report(self._heading, self.table.map("{:.3g}".format).reset_index(), notes)


class Noise(NamedTuple):
    """How data sets are drawn."""

    centre: Array
    seed: int
    renormalise: bool = True  # shares of one whole stay positive, and keep their sum


def redrawn(fit: Estimate, noise: Noise, draw: int) -> pd.DataFrame:
    """The target with normal noise."""
    target, centre = fit._call["target"], noise.centre
    shocks = np.random.default_rng([noise.seed, draw]).standard_normal(len(target))
    if "covariance" in fit._call:
        return target.assign(value=centre + correlated(shocks, fit._call["covariance"]))
    values = centre + target["standard_error"].to_numpy() * shocks
    if not noise.renormalise:
        return target.assign(value=values)
    meanings = meanings_of(model_of(fit).__name__.rpartition(".")[2])
    wholes = np.array([meanings[name].whole for name in target["moment"]])
    for whole in set(wholes) - {""}:
        parts = wholes == whole
        if parts.sum() == sum(moment.whole == whole for moment in meanings.values()):
            values[parts] = np.maximum(values[parts], 1e-9)
            values[parts] *= centre[parts].sum() / values[parts].sum()
    return target.assign(value=values)


def _estimate_draw(fit: Estimate, noise: Noise, draw: int) -> dict[str, Any]:
    return attempt(fit, target=redrawn(fit, noise, draw))


def _run(
    fit: Estimate, noise: Noise, draws: int, runner: Runner, label: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each draw's estimates with any complaints, and its standard errors."""
    numbers = list(range(DRAWS.checked("draws", draws)))
    noise = noise._replace(seed=SEED.checked("seed", noise.seed))
    task = functools.partial(_estimate_draw, fit, noise)
    rows = runner.run(task, numbers, label, [fit.params, fit._call, *noise])
    if all(row["reason"] for row in rows):
        raise ConvergenceError(f"Every draw failed. The first said: {rows[0]['reason']}")
    estimates, errors = (
        pd.DataFrame([row[part] for row in rows], columns=list(fit.table.index)).rename_axis("draw")
        for part in ("estimate", "standard_error")
    )
    complaints = {name: [row[name] for row in rows] for name in ("warnings", "reason")}
    return estimates.assign(**complaints), errors


def bootstrap(
    fit: Estimate,
    draws: int = 200,
    *,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: CheckpointPath = None,
) -> Study:
    """Intervals that need no straight-line approximation, by the parametric bootstrap.

    Each draw adds noise to the data's moments, by their standard errors or the fit's
    ``covariance`` argument, and repeats the estimate from ``fit.params``. ``table`` has the
    ``estimate``, the draws' ``standard_error``, and their 2.5% and 97.5% points as ``low`` and
    ``high``.

    ``executor`` is any ``concurrent.futures.Executor``; by default the work is done here. With a
    ``checkpoint`` file, a killed run resumes where it stopped. Neither changes the result.
    """
    centre = require_errors(fit, "bootstrap")._call["target"]["value"].to_numpy()
    found, _ = _run(fit, Noise(centre, seed), draws, Runner(executor, checkpoint), "Bootstrap")
    estimates = found[fit.table.index]
    table = fit.table[["estimate"]].assign(
        standard_error=estimates.std(),
        low=estimates.quantile(0.025),
        high=estimates.quantile(0.975),
    )
    return Study(table, found, "A parametric bootstrap, with 95% intervals.")


def monte_carlo(
    fit: Estimate,
    draws: int = 200,
    *,
    renormalise: bool = True,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: CheckpointPath = None,
) -> Study:
    """Test the estimator in a world where ``fit.params`` is the truth.

    Each draw adds noise to the *model's* moments. ``table`` has the ``truth``, the estimates'
    ``bias`` and ``spread``, the mean ``standard_error`` that they claimed, and the ``coverage``:
    the share of their 95% intervals that held the truth.

    Shares of one whole are rescaled to keep their sum, which links their errors. With
    ``renormalise=False`` the errors are independent, as the usual intervals assume. If the fit was
    given a ``covariance``, the noise has just that, and nothing is rescaled. The rest is as in
    ``bootstrap``.
    """
    names = require_errors(fit, "monte_carlo")._call["target"]["moment"]
    truth, moments = fit.table["estimate"].copy(), fit.moments["model"]
    if fit.stages:  # each stage has its own economy, and the truth must be just one
        moments = model_of(fit).moments(fit.params).set_index("moment")["value"]
        truth.update(moments)
    noise = Noise(moments[names].to_numpy(), seed, RENORMALISE.checked("renormalise", renormalise))
    found, errors = _run(fit, noise, draws, Runner(executor, checkpoint), "Monte Carlo")
    misses = (found[truth.index] - truth).dropna()
    table = truth.to_frame("truth").assign(
        bias=misses.mean(),
        spread=misses.std(),
        standard_error=errors.mean(),
        coverage=(misses.abs() <= 1.96 * errors.loc[misses.index]).mean(),
    )
    return Study(table, found, "A Monte Carlo study, with the fitted model as the truth.")
