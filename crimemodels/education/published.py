"""``replicate``: the paper's figures beside ours."""

import pandas as pd

from crimemodels.core.replication import scorecard
from crimemodels.education.explanations import evidence
from crimemodels.education.figures import (
    Figures,
    experiment,
    from_printed_tables,
    reformed,
    simulated,
)
from crimemodels.education.parameters import preset
from crimemodels.education.solution import solve


def replicate() -> pd.DataFrame:
    """The paper's 114 figures beside ours, each with its status and the reason for it.

    The printed values are solved with ``crime_taste_lingers=True``.
    """
    printed = from_printed_tables() | simulated(preset("printed").replace(crime_taste_lingers=True))
    ours = {"deterring": simulated(preset("deterring")), "steep": _steep()}
    return scorecard("crimemodels.education", printed, ours, evidence(printed, ours["deterring"]))


def _steep() -> Figures:
    base = solve(preset("steep"))
    figures = experiment("sentence15_ge", base, reformed("sentence15_ge", base))
    return {
        f"sentence15_steep_{name}": figures[f"sentence15_ge_{name}"]
        for name in ("crime", "prison_expenditure")
    }
