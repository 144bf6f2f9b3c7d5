"""The computations that the scorecard's notes cite, for figures that we do not reproduce."""

import numpy as np
import pandas as pd

from crimemodels.core.jit import Array
from crimemodels.punishment.choice import Punishment, choose
from crimemodels.punishment.data import data_moments
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.fitting import estimate
from crimemodels.punishment.optimal import optimum
from crimemodels.punishment.parameters import Params, as_economy
from crimemodels.punishment.population import ever_imprisoned, live, sum_over_offenders
from crimemodels.punishment.rounding import RoughEconomy, lowest
from crimemodels.punishment.solution import solve
from crimemodels.punishment.studies import POLICE_SHARE, region_from
from crimemodels.punishment.welfare import Losses

PRINTED_OPTIMUM = {"police_spending": 18.8, "sentence_years": 22.3 / 12}
PRINTED_ERRORS = {  # Table 1 and Section 3.2.3
    "crime_cost_growth": 0.0080,
    "crime_cost": 0.3741,
    "opportunities": 0.6512,
    "prison_consumption": 8.1641,
    "police_efficiency": 0.023e-3,
    "congestion": 0.420e-6,
}
PRINTED_POLICIES = {0.21: (17.8, 18.1), 0.24: (18.9, 19.6), 0.33: (20.6, 25.2)}  # Table 6
PRINTED_CRIMES = 15068  # Table 2
BUDGETS = np.arange(5.0, 41.0)  # those to which Appendix E fits its curves
DECAY_RATES = np.linspace(-0.6, -0.02, 117)
GRID_POINTS = 400  # enough for figures that we quote to two digits, and five times as quick


def evidence() -> dict[str, float]:
    """Each number that a note in ``published.csv`` has in braces."""
    ranges = {
        f"{name}_{end}": float(pick(values))
        for name, values in under_rounding().items()
        for end, pick in (("low", np.min), ("high", np.max))
    }
    return ranges | _estimation() | _with_earnings_misplaced() | _at_printed_policies()


def under_rounding() -> dict[str, Array]:
    """The paper's exercises with rounded cut-offs, for each placement of the grid."""
    params = Params(grid_points=GRID_POINTS)
    rough = RoughEconomy(params)
    before = _in_the_paper_s_units(rough.under(params.police_spending, params.sentence_years))
    policies = _in_the_paper_s_units(rough.every_policy())
    beyond_budget = policies["security"] > before["security"][policies.index].to_numpy()
    objectives = {
        "best": policies["loss"],
        "no_criminals": policies["without_offenders"],
        "min_crime": policies["crimes"].mask(beyond_budget, np.inf),
    }
    changes = {name: lowest(policies, loss) - before for name, loss in objectives.items()}
    for share in (0.21, 0.24, 0.30):
        factor = share / POLICE_SHARE.default
        change = lowest(policies, policies["loss"] + (factor - 1) * policies["police"]) - before
        changes[f"h{100 * share:.0f}"] = change.assign(police=factor * change["police"])

    found = {
        f"{name}_{column}": change[column].to_numpy()
        for name, change in changes.items()
        for column in change
    }
    found |= {f"gain_{column}": -found[f"best_{column}"] for column in before}
    found["best_loss_percent"] = 100 * found["best_loss"] / before["loss"].to_numpy()
    found["police_elasticity"] = rough.police_elasticity().to_numpy()
    return found | _with_schooling(found["gain_loss"]) | _fitted_channels(rough)


def _in_the_paper_s_units(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        sentence=12 * table["sentence"],
        crimes=table["crimes"] / 1000,
        security=table["police"] + table["prisons"],
        punishment=table["freedom"] + table["human_capital"],
        loss=table[list(Losses._fields)].sum(axis=1),
    )


def _with_schooling(rough_gains: Array) -> dict[str, Array]:
    """Those gains, plus what untargeted schooling adds to the gain in the exact model."""
    plain = optimum().welfare_gain
    return {
        f"school_r{100 * rate:.0f}": rough_gains
        + (optimum(objective="schooling", schooling_return=rate).welfare_gain - plain)
        for rate in (0.0, 0.15)
    }


def _fitted_curve(slopes: Array, channel: str) -> pd.Series:
    """Appendix E's form by least squares. Given the rate of decay it is linear, so try each."""
    curves = []
    for decay in np.exp(np.outer(DECAY_RATES, BUDGETS)):
        terms = [BUDGETS**power * decay for power in (1, 2, 3)]
        design = np.column_stack([np.ones_like(decay), decay] if channel == "load" else terms)
        curves.append(design @ np.linalg.lstsq(design, slopes, rcond=None)[0])
    return pd.Series(min(curves, key=lambda curve: np.sum((curve - slopes) ** 2)), BUDGETS)


def _fitted_channels(rough: RoughEconomy) -> dict[str, Array]:
    tables = [rough.marginal_channels(police) for police in BUDGETS]
    found: dict[str, Array] = {}
    for channel in tables[0]:
        by_placement = np.column_stack([table[channel] for table in tables])
        curves = pd.DataFrame([_fitted_curve(slopes, channel) for slopes in by_placement])
        found |= {f"{channel}_k{police}": curves[police].to_numpy() for police in (10, 24)}
    return found


def _estimation() -> dict[str, float]:
    own_weights, second = estimate(data_moments(stage=1)).params, data_moments(stage=2)
    held = estimate(second, ["police_efficiency"])
    freed = estimate(second, ["police_efficiency", "congestion"])
    variances = pd.Series(PRINTED_ERRORS) ** 2
    independent = pd.DataFrame(np.diag(variances), variances.index, variances.index)
    errors = region_from(Params(), independent).standard_errors
    return {
        "own_opportunities": own_weights.opportunities,
        "own_prison_consumption": own_weights.prison_consumption,
        "congestion_cost": held.objective - freed.objective,
        "uncorrelated_police": errors["police_spending"],
        "uncorrelated_sentence": 12 * errors["sentence_years"],
    }


def _with_earnings_misplaced() -> dict[str, float]:
    """Two figures, if earnings are taken a year ahead, or one step of a coarse grid lower."""
    economy = as_economy(Params())
    grid = build_grid(economy)
    punishment = Punishment(solve().detection_probability, economy.sentence_years)
    cutoffs, values = choose(economy, grid, punishment, True)
    ahead = cutoffs * grid.growth[:-1] / grid.growth[1:]
    percent = 100 * ever_imprisoned(economy, grid, ahead, punishment)

    cohort, at_stake = live(economy, grid, cutoffs, punishment, cutoffs, True), 0.0
    for age, value in enumerate(values):
        lower = np.interp(grid.earnings - 1 / grid.growth[age], grid.earnings, value)
        at_stake += sum_over_offenders(lower, cohort.free[age], cohort.offenders[age])
    return {
        "ahead_dishonest": percent,
        "ahead_all": percent * economy.dishonest_share,
        "freedom_a_step_lower": at_stake / cohort.offenders.sum(),
    }


def _at_printed_policies() -> dict[str, float]:
    base, reform = solve(), solve(**PRINTED_OPTIMUM)
    narrow = solve(police_spending=21.2, sentence_years=19.5 / 12)  # Table 7's policy
    found = {
        "printed_policy_crimes": (reform.crimes - base.crimes) / 1000,
        "printed_policy_percent": 100 * (reform.crimes / base.crimes - 1),
        "printed_policy_security": reform.security_spending - base.security_spending,
        "no_criminals_at_printed": (narrow.crimes - base.crimes) / 1000,
    }
    for share, (police, months) in PRINTED_POLICIES.items():
        for name, used in (("at", share), ("below", share - 0.03)):
            budget = police * POLICE_SHARE.default / used
            crimes = solve(police_spending=budget, sentence_years=months / 12).crimes
            found[f"{name}_h{100 * share:.0f}"] = crimes * PRINTED_CRIMES / base.crimes / 1000
    return found
