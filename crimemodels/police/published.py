"""``replicate``: the paper's figures in ``published.csv``, beside ours."""

from typing import NamedTuple

import pandas as pd

from crimemodels.core.replication import scorecard
from crimemodels.police import figures
from crimemodels.police.explanations import explain
from crimemodels.police.figures import PRINTED_CITIES, Figures
from crimemodels.police.gaps import crime_gap
from crimemodels.police.groups import by_group
from crimemodels.police.observed import fit_city
from crimemodels.police.parameters import Params
from crimemodels.police.solution import solve


class Findings(NamedTuple):
    """What a scorecard is made from."""

    printed: Figures
    ours: dict[str, Figures]
    evidence: Figures


def findings() -> Findings:
    params = Params()
    groups, refitted = by_group(params), [fit_city(city=name) for name in PRINTED_CITIES]
    printed = figures.from_printed_values_alone()
    ours = {
        "calibrated": figures.cross_section(solve(params))
        | {"t8_phoenix": 100 * crime_gap()["city_reranked"]}
        | figures.programmes(params)
        | figures.selection_rules(params)
        | figures.instruments(params.replace(draws=100))
        | figures.two_cities(list(PRINTED_CITIES))
        | figures.shocks(params)
        | figures.earnings(groups)
        | figures.offenders(groups),
        "refitted": figures.allocations(refitted),
        "deterrable": figures.offenders(groups, "deterrable_"),
    }
    evidence = explain(printed | ours["calibrated"] | ours["refitted"], refitted)
    evidence |= {f"deterrable_{name}": value for name, value in ours["deterrable"].items()}
    evidence["always_offend"] = 100 * groups.loc["everyone", "always_offend"]
    return Findings(printed, ours, evidence)


def replicate() -> pd.DataFrame:
    """The paper's 143 figures beside ours, each with its status and the reason for it.

    Whatever depends on our quantile levels is at best ``recalibrated``. The column ``preset`` says
    ``refitted`` where we fit Philadelphia's and Phoenix's shocks again, and ``deterrable`` where we
    read footnote 43 as leaving out those who always offend.
    """
    return scorecard("crimemodels.police", *findings())
