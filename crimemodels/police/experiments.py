"""The paper's national experiments: subsidies, instruments and shocks (Section 6.1, Table A1)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.parameters import Parameter
from crimemodels.police.nation import FREE_TO_CHOOSE, Nation, solve_nation
from crimemodels.police.parameters import Params, as_economy
from crimemodels.police.solution import Solution, nation_of, solve

MAIN = ("police_per_1000", "crime_rate", "arrest_rate")
INCREASE = Parameter(0.1, "", "fraction", "Rise in every city's police", "Section 6.1", "[-1, 10]")
EQUILIBRIUM_RULES = {
    "estimated": ("thresholds", "estimated"),
    "highest": ("thresholds", "highest"),
    "lowest": ("thresholds", "lowest"),
    "unrestricted": ("unrestricted", "estimated"),
}


def _changes(
    before: np.ndarray, after: np.ndarray, names: Iterable[str] = MAIN
) -> dict[str, float]:
    """The proportional change in each national mean."""
    if not before["police_per_1000"].any():
        raise ParameterError("With police_multiplier at 0 there are no police to compare with.")
    return {f"{name}_change": after[name].mean() / before[name].mean() - 1 for name in names}


def compare_programmes(
    params: Params | None = None,
    /,
    *,
    increases: Iterable[float] = (0.2,),
    subsidies: Iterable[float] = (0.27, 0.34, 0.477),
) -> pd.DataFrame:
    """Tables 10 and 11: uniform increases in police, and subsidies that cities may take or leave.

    Changes are proportional. ``take_up`` is the share of cities whose force grows, and
    ``federal_police`` the officers per 1,000 that the federal government pays for. The last two
    columns are the spreads of the changes across cities.
    """
    base = solve(params)
    before, params = base._outcomes, base.params
    programmes = [("uniform", size, 1.0) for size in increases]
    programmes += [("subsidy", rate, rate) for rate in subsidies]
    rows = {}
    for kind, size, federal_share in programmes:
        reform = {"hiring_subsidy": size}
        if kind == "uniform":
            reform = {"police_multiplier": params.police_multiplier * (1 + size)}
        after = solve(params, **reform)._outcomes
        changes = _changes(before, after, (*MAIN, "employment_rate"))
        hired = after["police_per_1000"] - before["police_per_1000"]
        growth = changes["police_per_1000_change"]
        rows[kind, size] = changes | {
            "take_up": (hired > 0).mean(),
            "elasticity": changes["crime_rate_change"] / growth if growth else np.nan,
            "federal_police": federal_share * hired.mean(),
            "police_change_sd": (hired / before["police_per_1000"]).std(),
            "crime_change_sd": (after["crime_rate"] / before["crime_rate"]).std(),
        }
    if not rows:
        raise ParameterError("List at least one increase or subsidy.")
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["programme", "size"])


def effect_range(params: Params | None = None, /, *, increase: float = 0.1) -> pd.DataFrame:
    """How far the effect of more police in every city depends on which equilibrium comes about.

    In the first three rows, cities choose among thresholds, and play their equilibria with the
    ``estimated`` odds, or always the ``highest`` or ``lowest`` in crime. An ``unrestricted``
    government leaves its city with just one. The last two columns are the shares of cities with
    several equilibria.
    """
    params, increase = Params._resolve(params, {}), INCREASE.checked("increase", increase)
    rows = {}
    for name, (government, selection) in EQUILIBRIUM_RULES.items():
        before = solve(params, government=government, selection=selection)
        after = solve(before.params, police_multiplier=params.police_multiplier * (1 + increase))
        changes = _changes(before._outcomes, after._outcomes, MAIN[1:])
        rows[name] = changes | {
            "elasticity": changes["crime_rate_change"] / increase if increase else np.nan,
            "multiple_before": before.multiple_equilibria,
            "multiple_after": after.multiple_equilibria,
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("equilibrium")


def _at_equal_odds(base: Solution, outcomes: np.ndarray) -> np.ndarray:
    """The outcomes at the same forces, if every equilibrium were equally likely."""
    rules = base.params.replace(
        selection="estimated", slope_below_median=0, slope_above_median=0, police_multiplier=1
    )
    return solve_nation(as_economy(rules), base._nation, outcomes["police_per_1000"].copy())


def instrumental_estimates(
    params: Params | None = None, /, *, cost_cuts: Iterable[float] = (0.7, 0.5, 0.2, 0.1)
) -> pd.DataFrame:
    """Table 12: what an econometrician would find, in crimes prevented or caused per officer.

    Each of the ``draws`` is one sample of cities. ``naive`` is the slope of crime on police across
    cities. ``wald`` uses a cut in the cost of police as an instrument, with each city keeping its
    place among its equilibria, and ``wald_redrawn`` draws the equilibrium afresh. ``uniform`` is
    the true effect of adding the same total of police to all cities in proportion.
    ``wald_equal_odds`` redraws with every equilibrium equally likely, after the cut only, so that
    it blames the police for a change in the odds. Columns ending in ``_sd`` are spreads across
    samples.
    """
    base = solve(params)
    before = base._outcomes
    police, crime = before["police_per_1000"], 1000 * before["seen_crime"]
    rows = {}
    for cut in cost_cuts:
        after = solve(base.params, hiring_subsidy=cut)._outcomes
        hired = (after["police_per_1000"] - police).mean(axis=0)
        if not (hired > 0).all():
            raise ParameterError(
                f"A cost cut of {cut} moves no city's police, so it is no instrument."
            )
        scale = base.params.police_multiplier * (1 + hired.mean() / police.mean())
        uniform = solve(base.params, police_multiplier=scale).crime_rate - base.crime_rate
        samples = {
            "naive": ((police - police.mean(axis=0)) * crime).mean(axis=0) / police.var(axis=0),
            "wald": (1000 * after["seen_crime"] - crime).mean(axis=0) / hired,
            "wald_redrawn": (1000 * after["repicked_crime"] - crime).mean(axis=0) / hired,
        }
        equal_odds = (1000 * _at_equal_odds(base, after)["repicked_crime"] - crime).mean(0) / hired
        rows[cut] = (
            {name: sample.mean() for name, sample in samples.items()}
            | {"uniform": 1000 * uniform / hired.mean()}
            | {f"{name}_sd": sample.std(ddof=1) for name, sample in samples.items()}
            | {"wald_equal_odds": equal_odds.mean(), "wald_equal_odds_sd": equal_odds.std(ddof=1)}
        )
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("cost_cut")


def _shifted(nation: Nation, shock: str) -> Nation:
    if shock == "leisure":
        return nation._replace(leisure_levels=nation.leisure_levels + 1)
    shocks = nation.shocks.copy()
    shocks[shock] += -1 if shock == "cost" else 1
    return nation._replace(shocks=shocks)


def shock_effects(params: Params | None = None, /) -> pd.DataFrame:
    """Table A1: proportional changes when every city's shock improves by one standard deviation.

    Productivity, efficiency and the value of leisure rise, and the cost of police falls. The police
    are either ``chosen`` again or held ``fixed``.
    """
    base = solve(params)
    economy, nation, before = as_economy(base.params), nation_of(base.params), base._outcomes
    held = economy._replace(police_multiplier=1.0), before["police_per_1000"].copy()
    rows = {
        (shock, police): _changes(before, solve_nation(rules, _shifted(nation, shock), forces))
        for shock in ("productivity", "efficiency", "leisure", "cost")
        for police, (rules, forces) in {"chosen": (economy, FREE_TO_CHOOSE), "fixed": held}.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["shock", "police"])
