"""``replicate``: our computation of each figure in ``published.csv``, in the paper's units."""

import numpy as np
import pandas as pd

from crimemodels.core.replication import Computed, scorecard
from crimemodels.estimation.estimate import Estimate
from crimemodels.punishment.data import data_moments
from crimemodels.punishment.decomposing import marginal
from crimemodels.punishment.explanations import (
    PRINTED_ERRORS,
    PRINTED_OPTIMUM,
    evidence,
)
from crimemodels.punishment.fitting import estimate, moments
from crimemodels.punishment.optimal import optimum
from crimemodels.punishment.parameters import Params
from crimemodels.punishment.solution import Solution, solve
from crimemodels.punishment.studies import optimum_by_police_share, region_from

Figures = dict[str, float | Computed]

AGE_BANDS = {"18_24": (18, 24), "25_34": (25, 34), "35_44": (35, 44), "45_plus": (45, 65)}


def replicate() -> pd.DataFrame:
    """The paper's 81 figures beside ours, each with its status and the reason for it."""
    base, first_stage = solve(), estimate(data_moments(stage=1, errors="printed"))
    figures = _estimates(first_stage) | _fit(base) | _policies(base) | _gains(base)
    figures |= _police_shares(base) | _ellipse(first_stage) | _channels() | _schooling()
    return scorecard("crimemodels.punishment", figures, evidence=evidence())


def _estimates(first_stage: Estimate) -> Figures:
    first = first_stage.table["estimate"]
    second = estimate(data_moments(stage=2), free=["police_efficiency", "congestion"]).params
    return {
        "t1_cost_slope": first["crime_cost_growth"],
        "t1_cost_intercept": first["crime_cost"],
        "t1_opportunities": first["opportunities"],
        "t1_prison_consumption": first["prison_consumption"],
        "t1_detection_prob": 100 * first["detection_probability"],
        "zeta1": 1e3 * second.police_efficiency,
        "zeta2": 1e6 * second.congestion,
    }


def _fit(base: Solution) -> Figures:
    model = moments().set_index("moment")["value"]
    shares = 100 * base.profiles / base.profiles.sum()
    figures: Figures = {
        "t2_crimes": base.crimes,
        "t2_prisoners": base.prisoners,
        "t2_value_of_freedom": model["value_of_freedom"],
        "t2_offending_18_19": 100 * model["offending_18_19"],
        "t2_elasticity_police": model["police_elasticity"],
        "t2_elasticity_prisoners": model["prisoner_elasticity"],
        "detection_prob": 100 * base.detection_probability,
        "incarceration_prob": 100 * base.prison_risk,
        "crimes_per_offender": base.crimes_per_offender,
        "ever_incarcerated_dishonest": 100 * base.ever_imprisoned / base.params.dishonest_share,
        "ever_incarcerated_all": 100 * base.ever_imprisoned,
    }
    for band, (first, last) in AGE_BANDS.items():
        figures[f"t2_inflow_{band}"] = shares.loc[first:last, "offenders"].sum()
        figures[f"t3_stock_{band}"] = shares.loc[first:last, "prisoners"].sum()
    return figures


def _levels(solution: Solution) -> dict[str, float]:
    return {
        "police": solution.params.police_spending,
        "sentence": 12 * solution.params.sentence_years,
        "security": solution.security_spending,
        "prison": solution.losses["prisons"],
        "crimes": solution.crimes / 1000,
        "loss": solution.welfare_loss,
    }


def _policies(base: Solution) -> Figures:
    before, best = _levels(base), optimum()
    figures: Figures = {f"t4_2004_{name}": level for name, level in before.items()}
    for prefix, solution in {
        "t4_opt": best,
        "t4_at_printed_opt": solve(**PRINTED_OPTIMUM),
        "t7_no_criminals": optimum(objective="without_offenders"),
        "t7_min_crime": optimum(objective="least_crime"),
    }.items():
        for name, level in _levels(solution).items():
            figures[f"{prefix}_{name}"] = Computed(level, before[name])
    return figures | {
        "t4_change_crimes": 100 * (best.crimes / base.crimes - 1),
        "t4_change_loss": 100 * (best.welfare_loss / base.welfare_loss - 1),
        "ever_incarcerated_all_opt": Computed(
            100 * best.ever_imprisoned, 100 * base.ever_imprisoned
        ),
    }


def _gains(base: Solution) -> Figures:
    gain = pd.Series(base.losses) - pd.Series(solve(**PRINTED_OPTIMUM).losses)
    return {
        "t5_total": gain.sum(),
        "t5_security": gain["police"] + gain["prisons"],
        "t5_police": gain["police"],
        "t5_prison": gain["prisons"],
        "t5_crime": gain["crime"],
        "t5_punishment": gain["freedom"] + gain["human_capital"],
        "t5_freedom": gain["freedom"],
        "t5_human_capital": gain["human_capital"],
    }


def _police_shares(base: Solution) -> Figures:
    before = _levels(base)
    figures: Figures = {}
    for share, best in optimum_by_police_share().iterrows():
        prefix = f"t6_h{100 * share:.0f}"
        figures[f"{prefix}_police"] = Computed(best.police_spending, best.police_before)
        figures[f"{prefix}_sentence"] = Computed(12 * best.sentence_years, before["sentence"])
        figures[f"{prefix}_crimes"] = Computed(best.crimes / 1000, before["crimes"])
    return figures


def _ellipse(first_stage: Estimate) -> Figures:
    """The paper prints standard errors but no correlations, so we borrow our first stage's."""
    ours, printed = first_stage.table["standard_error"], pd.Series(PRINTED_ERRORS)
    correlation = first_stage.covariance / np.outer(ours, ours)
    correlation = correlation.reindex(index=printed.index, columns=printed.index)
    correlation = correlation.mask(correlation.isna(), np.eye(printed.size))
    errors = region_from(Params(), correlation * np.outer(printed, printed)).standard_errors
    return {
        "ellipse_se_police": errors["police_spending"],
        "ellipse_se_sentence": 12 * errors["sentence_years"],
    }


def _channels() -> Figures:
    return {
        f"e_{name}_k{police}": slope
        for police in (10, 24)
        for name, slope in marginal(
            solve(police_spending=police), definition="paper"
        ).channels.items()
    }


def _schooling() -> Figures:
    return {
        f"school_gain_{name}_r{100 * rate:.0f}": optimum(
            objective="schooling", schooling_targeting=targeting, schooling_return=rate
        ).welfare_gain
        for name, targeting in (("untargeted", 0.0), ("best", 0.08))
        for rate in (0.0, 0.15)
    }
