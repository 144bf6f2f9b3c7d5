"""Fu and Wolpin (2018), "Structural Estimation of a Becker-Ehrlich Equilibrium Model of Crime".

Each city chooses its police, and its citizens then choose among work, home and crime. The files
follow the paper: ``parameters``, ``demographics``, ``citizens``, ``market``, ``government``,
``nation``, ``channels``, ``budget``, ``predictions``, ``published`` and ``labs``.
"""

from crimemodels.police.allocating import allocate
from crimemodels.police.cities import City
from crimemodels.police.decomposing import decompose
from crimemodels.police.experiments import (
    compare_programmes,
    effect_range,
    instrumental_estimates,
    shock_effects,
)
from crimemodels.police.fitting import data_moments, estimate, moments
from crimemodels.police.gaps import crime_gap
from crimemodels.police.labs import lab
from crimemodels.police.meanings import write_template
from crimemodels.police.observed import fit_city
from crimemodels.police.one_city import solve_city
from crimemodels.police.parameters import Params, preset
from crimemodels.police.published import replicate
from crimemodels.police.reading import read_cities
from crimemodels.police.solution import Solution, solve

__all__ = [
    "City",
    "Params",
    "Solution",
    "allocate",
    "compare_programmes",
    "crime_gap",
    "data_moments",
    "decompose",
    "effect_range",
    "estimate",
    "fit_city",
    "instrumental_estimates",
    "lab",
    "moments",
    "preset",
    "read_cities",
    "replicate",
    "shock_effects",
    "solve",
    "solve_city",
    "write_template",
]
