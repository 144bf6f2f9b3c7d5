"""The parameters of Fu and Wolpin (2018).

Money is in $10,000, and police are per 1,000 people aged 16 to 64.
"""

import collections
from typing import TYPE_CHECKING, Any, ClassVar

from numba.np.unsafe.ndarray import to_fixed_tuple

from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameters, Preset, parameter

DOLLARS = 10_000.0
THRESHOLDS, UNRESTRICTED = 0, 1  # the options of `government`, as kernels see them
ESTIMATED, HIGHEST, LOWEST = 0, 1, 2  # and of `selection`
OUR_LEVEL = "Ours: not printed, so chosen to match Table 4 and the effect of police"


class Params(Parameters):
    """The economy that all cities share, and national policy."""

    presets: ClassVar[dict[str, Preset]] = {
        "calibrated": Preset(
            "the paper's printed values, with three quantile levels and synthetic cities of ours"
        )
    }

    # fmt: off
    police_multiplier: float = parameter(
        1.0, "", "factor", "Scales the force that each city chose", "Section 6.1", "[0, 100]")
    hiring_subsidy: float = parameter(
        0.0, "", "fraction", "Share of a new officer's cost that is paid federally", "Section 6.1",
        "[0, 0.99]")
    government: str = parameter(
        "thresholds", "", "", "Which forces a city may choose among", "Our reading of footnote 38",
        options=("thresholds", "unrestricted"))
    selection: str = parameter(
        "estimated", "", "", "Which equilibrium comes about", "Equation 13 and Table A7",
        options=("estimated", "highest", "lowest"))

    labour_elasticity: float = parameter(
        0.84, r"\theta", "", "Elasticity of output to human capital", "Table 3", "[0.1, 1]")
    theft_share: float = parameter(
        0.10, r"\alpha", "fraction", "Share of a victim's income stolen", "Table 3", "[0.001, 0.9]")
    consumption_if_arrested: float = parameter(
        0.09, r"\underline c", "$10,000", "Consumption if arrested", "Table 3", "(0, 10]")

    arrest_constant: float = parameter(
        21.32, "b_0", "police per 1,000", "Difficulty of making arrests", "Table A6", "(0, 1000]")
    arrest_dropout_slope: float = parameter(
        35.05, "b_1", "police per 1,000", "Its rise with the dropout share", "Table A6",
        "[0, 1000]")
    arrest_exponent: float = parameter(
        0.06, r"\rho", "", "Its elasticity to crime and to inefficiency", "Table A6", "[0, 2]")
    crime_weight: float = parameter(
        28.71, r"\omega_1", "", "Government's weight on crime", "Table A6", "[0, 10000]")
    arrest_weight: float = parameter(
        2.03, r"\omega_2", "", "Government's weight on arrests", "Table A6", "(0, 1000]")
    slope_below_median: float = parameter(
        -0.20, r"\zeta_1", "", "Log odds per rank below the middle equilibrium", "Table 3",
        "[-5, 5]")
    slope_above_median: float = parameter(
        -0.60, r"\zeta_2", "", "Log odds per rank above it", "Table 3", "[-5, 5]")

    productivity_sd: float = parameter(
        0.12, r"\sigma_\tau", "log points", "Spread of cities' productivity", "Table 3", "[0, 1]")
    efficiency_sd: float = parameter(
        5.89, r"\sigma_\epsilon", "log points", "Spread of their police efficiency", "Table 3",
        "[0, 10]")
    leisure_sd: float = parameter(
        0.13, r"\sigma_{\bar\kappa}", "log points", "Spread of their value of home", "Table 3",
        "[0, 1]")
    cost_sd: float = parameter(
        0.25, r"\sigma_\nu", "log points", "Spread of their cost of police", "Table 3", "[0, 2]")
    crime_shock_sd: float = parameter(
        0.0, r"\sigma_{\bar\eta}", "utility", "Spread of their mean taste for crime",
        "Ours: a fifth shock, which the paper lacks", "[0, 1]", extension=True)

    skill_constant: float = parameter(
        0.87, r"\lambda^l_0", "log points", "Level of human capital", "Table A3", "[-2, 4]")
    skill_sd: float = parameter(
        1.05, r"\sigma_l", "log points", "Its spread", "Table A3", "[0.3, 2]")
    home_taste_constant: float = parameter(
        -1.74, r"\lambda^\kappa_0", "log points", "Level of the taste for home", "Table A2",
        "[-5, 0]")
    home_taste_sd: float = parameter(
        0.85, r"\sigma_\kappa", "log points", "Its spread", "Table A2", "[0.3, 2]")
    crime_taste_constant: float = parameter(
        -1.32, r"\lambda^\eta_0", "utility", "Level of the taste for crime", "Table A4", "[-3, 0]")
    crime_taste_sd: float = parameter(
        0.69, r"\sigma_\eta", "utility", "Its spread", "Table A4", "[0.3, 2]")

    top_skill_level: float = parameter(
        0.99, "", "quantile", "Position of the highest skill", OUR_LEVEL, "[0.96, 0.99999]")
    top_home_level: float = parameter(
        0.993, "", "quantile", "Position of the highest taste for home", OUR_LEVEL,
        "[0.91, 0.99999]")
    top_crime_level: float = parameter(
        0.9985, "", "quantile", "Position of the highest finite taste for crime", OUR_LEVEL,
        "[0.88, 0.99999]")

    city_count: int = parameter(
        238, "J", "cities", "Synthetic cities in the nation", "Section 3", "[2, 5000]")
    draws: int = parameter(20, "R", "draws", "Draws of each city's shocks", "Ours", "[2, 400]")
    seed: int = parameter(0, "", "", "Seed of the cities and draws", "Ours", "[0, 1000000000]")
    # fmt: on


def preset(name: str = "calibrated") -> Params:
    """A named set of parameters. ``"calibrated"`` is the paper's, with our quantile levels."""
    return Params._from_preset(name)


if TYPE_CHECKING:
    Economy = Any
else:
    # What kernels see: the same names as Params, every value a float.
    Economy = collections.namedtuple("Economy", Params.declared)

PARAMETER_COUNT = len(Params.declared)


def as_economy(params: Params) -> Economy:
    """The parameters in the form that kernels take."""
    return Economy(*params._vector().tolist())


@kernel
def read_economy(values: Array) -> Economy:
    """The same from a flat vector, which is how a lab's values arrive."""
    return Economy(*to_fixed_tuple(values, PARAMETER_COUNT))
