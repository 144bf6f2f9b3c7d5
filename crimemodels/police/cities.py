"""One city's description, and the synthetic cities that stand in for the paper's 238."""

import functools
from typing import ClassVar

import numpy as np
import scipy

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel, uncompiled
from crimemodels.core.parameters import Parameters, Preset, parameter
from crimemodels.numerics.draws import normal_quantile, stratified
from crimemodels.police.demographics import MEAN_SHARES, SHARE_NAMES, SHARE_SDS
from crimemodels.police.parameters import Params

# A city as kernels see it: the seven shares, the paper's four shocks, the population and our
# shock to the taste for crime.
SHOCK_NAMES = ("productivity_shock", "efficiency_shock", "leisure_shock", "cost_shock")
DROPOUT, PRODUCTIVITY, EFFICIENCY, LEISURE, COST, POPULATION, CRIME_SHOCK = 0, 7, 8, 9, 10, 11, 12
MEAN_POPULATION, POPULATION_SD = 588.4, 1195.8  # Table A12, in thousands
# Our assumption: how the shares move together across cities.
Links = tuple[tuple[str, str, float], ...]
LINKS: Links = (("dropout", "degree", -0.5), ("dropout", "minority", 0.5), ("young", "old", -0.4))


def _printed(shares: tuple[float, ...], shocks: tuple[float, ...], size: float) -> Preset:
    """Tables 13 and 15, which give the size as a share of all 238 cities, and omit children."""
    values = dict(zip(SHARE_NAMES[:-1] + SHOCK_NAMES, shares + shocks, strict=True))
    return Preset("Tables 13 and 15", values | {"population": size * 238 * MEAN_POPULATION})


class City(Parameters):
    """A city's demographics and its unobserved shocks. ``City()`` is the mean city."""

    presets: ClassVar[dict[str, Preset]] = {
        "mean": Preset("Table 1's mean shares, with median shocks"),
        "philadelphia": _printed(
            (0.1145, 0.3143, 0.1891, 0.2716, 0.2601, 0.4766), (0.54, 0.15, 1.46, -0.06), 0.0238
        ),
        "phoenix": _printed(
            (0.1961, 0.2534, 0.1969, 0.2609, 0.3289, 0.5012), (-0.15, -0.49, -2.21, -1.40), 0.0201
        ),
    }

    # fmt: off
    dropout_share: float = parameter(
        MEAN_SHARES[0].item(), "", "fraction", "Did not finish high school", "Table 1", "[0, 1]")
    degree_share: float = parameter(
        MEAN_SHARES[1].item(), "", "fraction", "Have a college degree", "Table 1", "[0, 1]")
    young_share: float = parameter(
        MEAN_SHARES[2].item(), "", "fraction", "Are aged 16 to 25", "Table 1", "[0, 1]")
    old_share: float = parameter(
        MEAN_SHARES[3].item(), "", "fraction", "Are aged 51 to 64", "Table 1", "[0, 1]")
    minority_share: float = parameter(
        MEAN_SHARES[4].item(), "", "fraction", "Are Black or Hispanic", "Table 1", "[0, 1]")
    male_share: float = parameter(
        MEAN_SHARES[5].item(), "", "fraction", "Are men", "Table 1", "[0, 1]")
    parent_share: float = parameter(
        MEAN_SHARES[6].item(), "", "fraction", "Live with young children", "Table 1", "[0, 1]")
    productivity_shock: float = parameter(
        0.0, r"\tau", "s.d.", "Productivity", "Section 2.1", "[-5, 5]")
    efficiency_shock: float = parameter(
        0.0, r"1/\epsilon", "s.d.", "Efficiency of the police", "Section 2.3", "[-5, 5]")
    leisure_shock: float = parameter(
        0.0, r"\bar\kappa", "s.d.", "Value of staying at home", "Footnote 32", "[-5, 5]")
    cost_shock: float = parameter(
        0.0, r"\nu", "s.d.", "Cost of police", "Section 2.6", "[-5, 5]")
    population: float = parameter(
        MEAN_POPULATION, "", "thousands", "People aged 16 to 64", "Table A12", "(0, 1e6]")
    crime_shock: float = parameter(
        0.0, r"\bar\eta", "s.d.", "Mean taste for crime", "Ours: see crime_shock_sd", "[-5, 5]",
        extension=True)
    # fmt: on

    def _check_restrictions(self) -> None:
        uncompiled(check_shares)(self._vector())


CITY_SIZE = len(City.declared)


@kernel
def check_shares(city: Array) -> None:
    if city[0] + city[1] > 1:
        raise ParameterError("dropout_share and degree_share cannot add up to more than one.")
    if city[2] + city[3] > 1:
        raise ParameterError("young_share and old_share cannot add up to more than one.")


def as_city(city: City | str) -> City:
    """A City, or the name of one: ``"mean"``, ``"philadelphia"`` or ``"phoenix"``."""
    return city if isinstance(city, City) else City._from_preset(city)


def vector_under(params: Params, city: City) -> Array:
    """A city as kernels see it. A shock that these parameters would ignore is refused."""
    if city.crime_shock and not params.crime_shock_sd:
        raise ParameterError(
            "crime_shock is counted in units of crime_shock_sd, which is 0. Set that too."
        )
    return city._vector()


@functools.lru_cache(maxsize=4)
def synthetic_cities(count: int, seed: int, links: Links = LINKS) -> Array:
    """Made-up cities, a row each, whose shares have Table 1's means and standard deviations.

    Each share has a beta distribution and the population a log-normal one. Shares are
    independent, apart from the correlations in ``links``.
    """
    streams = range(-8 * seed - 8, -8 * seed)
    scores = np.array([[normal_quantile(draw) for draw in stratified(s, count)] for s in streams])
    correlation = np.eye(8)
    for *groups, value in links:
        first, second = (SHARE_NAMES.index(f"{group}_share") for group in groups)
        correlation[first, second] = correlation[second, first] = value
    scores = np.linalg.cholesky(correlation) @ scores
    # Ranks make each share's sample follow its distribution closely, whatever the seed.
    quantiles = (scores.argsort().argsort().T + 0.5) / count

    cities = np.zeros((count, CITY_SIZE))
    concentration = MEAN_SHARES * (1 - MEAN_SHARES) / SHARE_SDS**2 - 1
    shapes = MEAN_SHARES * concentration, (1 - MEAN_SHARES) * concentration
    cities[:, :7] = scipy.special.betaincinv(*shapes, quantiles[:, :7])
    for pair in (cities[:, 0:2], cities[:, 2:4]):  # a rare draw could exceed everybody
        pair /= np.maximum(pair.sum(axis=1, keepdims=True) / 0.99, 1)
    variance = np.log1p((POPULATION_SD / MEAN_POPULATION) ** 2)
    log_size = np.sqrt(variance) * scipy.special.ndtri(quantiles[:, 7]) - variance / 2
    cities[:, POPULATION] = MEAN_POPULATION * np.exp(log_size)
    return cities
