"""``optimum``: the best policy under each of the paper's objectives."""

import math
import warnings

import numpy as np
import scipy

from crimemodels.core.display import Format
from crimemodels.core.errors import ConvergenceError, ParameterError, require_known
from crimemodels.core.jit import Array
from crimemodels.core.parameters import Parameter
from crimemodels.core.results import outcome
from crimemodels.punishment import planner
from crimemodels.punishment.choice import Punishment
from crimemodels.punishment.earnings import MOST_BOOST, Grid, build_grid
from crimemodels.punishment.equilibrium import Policy
from crimemodels.punishment.parameters import Economy, Params, as_economy
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.solution import BILLION_DOLLARS, Solution, solve
from crimemodels.punishment.welfare import Accounts, total_loss

OBJECTIVES = ("welfare", "without_offenders", "least_crime", "schooling")
LOG_SENTENCES = math.log(planner.SHORTEST_SENTENCE), math.log(planner.LONGEST_SENTENCE)
BUDGET = Parameter(1.0, "", "$bn a year", "Spending to share out", "", "[0.1, 499]")


class Optimum(Solution):
    """The equilibrium under the best policy: a ``Solution``, with that policy and its gain."""

    # fmt: off
    police_spending: float = outcome(
        "k^*", "$bn a year", "Best police spending", "Section 4.1", BILLION_DOLLARS)
    sentence_years: float = outcome(
        r"\lambda^*", "years", "Best sentence", "Section 4.1", Format("{} months", 1, 12))
    schooling_spending: float = outcome(
        "e^*", "$bn a year", "Extra spending on schooling", "Section 4.3", BILLION_DOLLARS)
    welfare_gain: float = outcome(
        "", "$bn a year", "Fall in welfare_loss from the starting policy", "Table 5",
        BILLION_DOLLARS)
    # fmt: on


def optimum(
    params: Params | None = None,
    /,
    *,
    objective: str = "welfare",
    budget: float | None = None,
    **changes: object,
) -> Optimum:
    """The best police spending and sentence.

    Parameters
    ----------
    objective : str
        ``"welfare"`` minimises the welfare loss. ``"without_offenders"`` ignores what offenders
        gain and suffer (Table 7). ``"least_crime"`` spends the budget so as to minimise crime.
        ``"schooling"`` minimises the welfare loss when whatever the budget has left after police
        and prisons goes to schooling (Section 4.3).
    budget : float, optional
        For the last two, in $bn. By default, what the starting policy costs.
    """
    require_known(objective, OBJECTIVES, "objective")
    params = Params._resolve(params, changes)
    if budget is not None:
        budget = BUDGET.checked("budget", budget)
        if objective in ("welfare", "without_offenders"):
            raise ParameterError("Only the objectives 'least_crime' and 'schooling' take a budget.")
    start, economy = solve(params), as_economy(params)
    schooling = params.schooling_spending

    if objective == "least_crime":
        policy = _least_crime(economy, BUDGET.checked("budget", budget or start.security_spending))
    elif objective == "schooling":
        budget = BUDGET.checked("budget", budget or start.security_spending + schooling)
        policy, schooling = _with_schooling(economy, budget)
    else:
        policy = planner.best_policy(economy, build_grid(economy), objective == "welfare")

    chosen = {
        "police_spending": policy.police,
        "sentence_years": policy.sentence,
        "schooling_spending": schooling,
    }
    best = solve(params, **chosen)
    outcomes = best.to_dict() | chosen | {"welfare_gain": start.welfare_loss - best.welfare_loss}
    diagnostics = best.diagnostics | {"objective": objective, "corner": _warn_of_corner(best)}
    return Optimum(best.params, outcomes, diagnostics, losses=best.losses, _by_age=best._by_age)


def _warn_of_corner(best: Solution) -> bool:
    limits = planner.punishment_at(as_economy(best.params), np.array([0.0, 0.0])).detection
    inside = (
        2 * planner.LEAST_DETECTION < best.detection_probability < 0.999 * limits
        and best.params.sentence_years > 1.01 * planner.SHORTEST_SENTENCE
        and best.params.sentence_years < 0.999 * planner.LONGEST_SENTENCE
    )
    if not inside:
        warnings.warn(
            "The best policy is a corner: almost no punishment, or the most that the search "
            f"allows (${planner.MOST_POLICE:g}bn of police, {planner.LONGEST_SENTENCE:g} years).",
            stacklevel=3,
        )
    return not inside


def _affordable(economy: Economy, grid: Grid, sentence: float, budget: float) -> Accounts:
    """The economy in which police, and the prisons they fill, cost exactly the budget."""

    def accounts(detection: float) -> Accounts:
        return planner.accounts_under(economy, grid, Punishment(detection, sentence))

    def overspend(detection: float) -> float:
        losses = accounts(detection).losses
        return losses.police + losses.prisons - budget

    most_detection = detection_achieved(economy, 1.001 * budget, 0.0)
    return accounts(scipy.optimize.brentq(overspend, 0.0, most_detection, xtol=1e-13))


def _least_crime(economy: Economy, budget: float) -> Policy:
    grid = build_grid(economy)

    def crimes(log_sentence: float) -> float:
        return _affordable(economy, grid, math.exp(log_sentence), budget).crimes

    scan = np.linspace(*LOG_SENTENCES, 13)
    least = int(np.argmin([crimes(log_sentence) for log_sentence in scan]))
    around = scan[max(least - 1, 0)], scan[min(least + 1, scan.size - 1)]
    found = scipy.optimize.minimize_scalar(crimes, bounds=around, options={"xatol": 1e-4})
    sentence = math.exp(found.x)
    return Policy(_affordable(economy, grid, sentence, budget).losses.police, sentence)


def _with_schooling(economy: Economy, budget: float) -> tuple[Policy, float]:
    """Appendix F.3, as a search over the log sentence and schooling's share of the budget."""
    most_share = 0.99
    if economy.schooling_targeting > 0:
        # The boost η is proportional to spending, and must stay below its limit.
        boost = build_grid(economy._replace(schooling_spending=1e-12 * budget)).schooling_boost
        most_share = min(most_share, 0.999 * MOST_BOOST * 1e-12 / boost)

    def accounts(point: Array) -> Accounts:
        schooling = float(point[1]) * most_share * budget
        schooled = economy._replace(schooling_spending=schooling)
        return _affordable(schooled, build_grid(schooled), math.exp(point[0]), budget - schooling)

    found = scipy.optimize.minimize(
        lambda point: total_loss(accounts(point).losses),
        [0.6, 0.2],
        method="Nelder-Mead",
        bounds=[LOG_SENTENCES, (0, 1)],
        options={"xatol": 1e-3, "initial_simplex": [[0.6, 0.2], [0.9, 0.2], [0.6, 0.3]]},
    )
    if not found.success:
        raise ConvergenceError(
            f"No best way to share ${budget:g}bn among police, prisons and schooling was found. "
            "The loss is probably flat, as when crime does not respond to punishment."
        )
    policy = Policy(accounts(found.x).losses.police, math.exp(found.x[0]))
    return policy, float(found.x[1]) * most_share * budget
