"""The thesis's four experiments (Section 2.6), and the legal price that it only proposes."""

import math
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import scipy

from crimemodels.addiction.parameters import Params
from crimemodels.addiction.solution import Solution, solve
from crimemodels.core.errors import ConvergenceError, ParameterError, require_known
from crimemodels.estimation.progress import progress_bar

USUAL_PRICES = tuple(np.linspace(0.12, 0.26, 8).round(2).tolist())
COLUMNS = ["crime_rate", "crime_change", "prevalence", "unemployment_tax", "collapsed", "reason"]


def _taxed(base: Solution, tax: str) -> Params:
    require_known(tax, ("balanced", "frozen"), "tax")
    return base.params.replace(frozen_tax=base.unemployment_tax) if tax == "frozen" else base.params


def _table(base: Solution, tax: str, reforms: Mapping[Any, Mapping[str, Any]]) -> pd.DataFrame:
    params, rows = _taxed(base, tax), {}
    for name in progress_bar(list(reforms), "Solving"):
        try:
            rows[name] = solve(params, **reforms[name]).to_dict() | {"reason": ""}
        except ConvergenceError as error:
            rows[name] = {"crime_rate": math.nan, "collapsed": True, "reason": str(error)}
    table = pd.DataFrame.from_dict(rows, orient="index").reindex(list(rows), columns=COLUMNS)
    return table.assign(crime_change=table["crime_rate"] / base.crime_rate - 1)


def experiments(params: Params | None = None, /, *, tax: str = "balanced") -> pd.DataFrame:
    """Tables 2.11 to 2.13: no habit, no drugs, treatment, and legal sale at the wholesale price.

    The unemployment ``tax`` is ``"balanced"``, or ``"frozen"`` at its baseline. ``crime_change`` is
    proportional. A row with no equilibrium is blank, and gives the ``reason``.
    """
    base = solve(params)
    reforms: dict[str, dict[str, Any]] = {
        "no_habit": {"habit_strength": 0.0},
        "no_drugs": {"drugs_exist": False},
        "treatment": {"treatment": True},
        "legalisation": {"legal_price": base.params.wholesale_price},
    }
    return _table(base, tax, reforms).rename_axis("experiment")


def legal_prices(
    params: Params | None = None,
    /,
    *,
    prices: Iterable[float] = USUAL_PRICES,
    tax: str = "balanced",
) -> pd.DataFrame:
    """Crime and prevalence at each legal price, in the form of ``experiments``."""
    if not isinstance(prices, Iterable) or not (listed := list(prices)):
        raise ParameterError(f"prices must list at least one price, not {prices!r}.")
    reforms = {price: {"legal_price": price} for price in listed}
    return _table(solve(params), tax, reforms).rename_axis("legal_price")


def best_legal_price(
    params: Params | None = None,
    /,
    *,
    prices: Iterable[float] = USUAL_PRICES,
    tax: str = "balanced",
) -> Solution:
    """The economy at the legal price with least crime, among those that do not collapse it.

    The search tries ``prices`` and refines between the best one's neighbours, warning if that is an
    end of the range. Read ``prevalence`` beside ``crime_rate``: cheap drugs need no theft.
    """
    table = legal_prices(params, prices=prices, tax=tax).sort_index()
    crime = table["crime_rate"].where(~table["collapsed"].astype(bool))
    if crime.isna().all():
        raise ConvergenceError(
            "The economy collapses at every one of these prices. Try higher ones."
        )
    taxed, place = _taxed(solve(params), tax), int(crime.argmin())
    tried = [solve(taxed, legal_price=crime.index[place])]

    def crime_at(price: float) -> float:
        try:
            tried.append(solve(taxed, legal_price=price))
        except ConvergenceError:
            return 1e9
        return 1e9 if tried[-1].collapsed else tried[-1].crime_rate

    low, high = crime.index[max(place - 1, 0)], crime.index[min(place + 1, len(crime) - 1)]
    scipy.optimize.minimize_scalar(crime_at, bounds=(low, high), options={"xatol": 5e-4})
    best = min(
        (found for found in tried if not found.collapsed), key=lambda found: found.crime_rate
    )
    if min(abs(best.street_price - end) for end in crime.index[[0, -1]]) < 1e-3:
        warnings.warn("Crime is least at an end of the range of prices tried.", stacklevel=2)
    return best
