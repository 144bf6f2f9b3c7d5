"""Joining the two stages of the paper's estimator into one result."""

import dataclasses

import numpy as np
import pandas as pd

from crimemodels.estimation.estimate import Estimate, estimates_table

DETECTION = "detection_probability"


def both_stages(first: Estimate, second: Estimate) -> Estimate:
    """One result. The second stage inherits the first's errors through its estimate of p."""
    both = (first, second)
    exact = first.covariance is not None and second.covariance is not None
    sensitivity = pd.concat([first.sensitivity, second.sensitivity.drop(DETECTION)]).fillna(0.0)
    found = first.table.loc[DETECTION]
    step = found.standard_error if exact else 0.01 * found.estimate
    slope = second.sensitivity.loc[DETECTION, "police_efficiency"] / step
    sensitivity["police_efficiency"] += slope * sensitivity[DETECTION]

    covariance = sensitivity.T @ sensitivity if exact else None
    table = pd.concat([stage.table for stage in both])
    tested = exact and first.j_statistic is not None
    return dataclasses.replace(
        second,
        table=estimates_table(table["estimate"], covariance, list(table["unit"])),
        moments=pd.concat([first.moments, second.moments.drop(DETECTION)]),
        sensitivity=sensitivity,
        covariance=covariance,
        objective=first.objective + second.objective,
        j_statistic=sum(stage.j_statistic or 0.0 for stage in both) if tested else None,
        degrees_of_freedom=first.degrees_of_freedom + second.degrees_of_freedom,
        starts=first.starts,
        warnings=first.warnings + second.warnings,
        stages=both,
    )


def _response(fit: Estimate) -> pd.DataFrame:
    """Λ: the derivative of each estimate (rows) with respect to each moment (columns)."""
    return fit.sensitivity.div(fit.moments["standard_error"], axis=0).T


def passed_on(first: Estimate, names: list[str]) -> pd.DataFrame:
    """How errors in the data's moments (columns) reach the second stage's moments (rows)."""
    unchanged = pd.DataFrame(np.eye(len(names)), names, names).drop(first.moments.index)
    return pd.concat([_response(first).loc[[DETECTION]], unchanged])[names].fillna(0.0)


def with_covariance(both: Estimate, covariance: pd.DataFrame) -> Estimate:
    """The joined result, for moments whose errors are linked within a stage or across the two."""
    (first, second), names = both.stages, list(covariance)
    response = _response(both)[names]
    sandwich = response @ covariance @ response.T
    makers = [first._residual_maker, second._residual_maker @ passed_on(first, names)]
    return dataclasses.replace(
        both,
        table=estimates_table(both.table["estimate"], sandwich, list(both.table["unit"])),
        covariance=sandwich,
        _call=both._call | {"covariance": covariance},
        _residual_maker=pd.concat(makers, ignore_index=True)[names].fillna(0.0),
    )
