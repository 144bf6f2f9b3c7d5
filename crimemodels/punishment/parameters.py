"""The parameters of Ferraz and Soares (2022), in the paper's units.

One person's money is in hundreds of 2004 dollars, people and crimes are in thousands, and national
sums are in billions of dollars.
"""

import collections
import math
from typing import TYPE_CHECKING, Any, ClassVar

from numba.np.unsafe.ndarray import to_fixed_tuple

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel, uncompiled
from crimemodels.core.parameters import Parameters, Preset, parameter

FIRST_AGE = 18
AGES = 48  # crime is possible from 18 to 65; the paper's T is 47
BILLIONS = 1e-4  # $100 for each of a thousand people, in $bn


class Params(Parameters):
    """The economy and its policy. ``Params()`` holds the paper's printed values."""

    presets: ClassVar[dict[str, Preset]] = {"printed": Preset("the paper's values")}

    # fmt: off
    police_spending: float = parameter(
        24.0, "k", "$bn a year", "Police spending on property crime", "Section 3.1", "[0, 500]")
    sentence_years: float = parameter(
        1.482, r"\lambda", "years", "Mean sentence", "Section 3.1", "[0, 20]")

    loot: float = parameter(
        8.48, "z", "$100", "Loot per crime", "Table A3", "[0, 1000]")
    victim_harm: float = parameter(
        5.97, "d^V", "$100", "Harm to the victim beyond the loot", "Table A3", "[0, 1000]")
    crime_cost: float = parameter(
        3.2669, "c^C", "$100", "Offender's cost per crime at 18", "Table 1", "[0, 1000]")
    crime_cost_growth: float = parameter(
        0.2031, "b^C", "$100 a year", "Rise in that cost with age", "Table 1", "[0, 100]")
    opportunities: float = parameter(
        10.0797, r"\nu", "a year", "Opportunities for crime", "Table 1", "(0, 365]")

    prison_consumption: float = parameter(
        82.9433, "b", "$100 a year", "What a year in prison is worth", "Table 1", "[-1000, 1000]")
    prison_productivity_factor: float = parameter(
        0.91, r"\theta", "factor", "Earning power kept per prison year", "Section 3.1",
        "[0.1, 1.2]")
    scarring: bool = parameter(
        True, "", "", "Prison erodes earning power", "Our switch; on in the paper")
    prisoner_cost: float = parameter(
        260.0, r"\kappa", "$100 a year", "Cost of keeping a prisoner", "Section 3.1", "[0, 10000]")

    police_efficiency: float = parameter(
        0.969e-3, r"\zeta_1", "per $bn", "Effectiveness of patrols",
        "Section 3.2.3; the factor 0.001 is our reading", "(0, 0.02]")
    congestion: float = parameter(
        0.918e-6, r"\zeta_2", "per thousand crimes", "Patrol time lost to arrests",
        "Section 3.2.3; the unit is our reading", "[0, 0.001]")

    discount_factor: float = parameter(
        0.95, r"\beta", "a year", "Discount factor", "Section 3.1", "(0, 1]")
    terminal_multiplier: float = parameter(
        11.38, r"\alpha", "years", "Worth of life after 65, in years of earnings", "Section 3.1",
        "[0, 50]")
    earnings_growth: float = parameter(
        0.0687, "g_1", "per year", "Slope of log earnings in age", "Section 3.1", "[-0.2, 0.2]")
    earnings_curvature: float = parameter(
        -0.00121, "g_2", "per year squared", "Curvature of log earnings in age", "Section 3.1",
        "[-0.01, 0.002]")
    log_earnings_mean: float = parameter(
        4.453, r"\mu_w", "log $100", "Mean of log earnings at 18", "Section 3.1", "[0, 10]")
    log_earnings_sd: float = parameter(
        0.7169, r"\sigma_w", "log points", "Standard deviation of log earnings at 18",
        "Section 3.1", "[0.1, 2]")
    cohort_size: float = parameter(
        3600.0, "N", "thousands", "People turning 18 each year", "Section 3.1", "(0, 1e6]")
    dishonest_share: float = parameter(
        0.15, "M_0/N", "fraction", "Share who would ever consider crime", "Section 3.1", "(0, 1]")

    schooling_spending: float = parameter(
        0.0, "e", "$bn a year", "Extra spending on schooling", "Section 4.3", "[0, 500]")
    schooling_targeting: float = parameter(
        0.0, r"\psi", "per $100", "How closely schooling is aimed at the poor", "Section 4.3",
        "[0, 0.5]")
    schooling_return: float = parameter(
        0.15, "r", "fraction", "Return on schooling", "Appendix F", "[0, 1]")

    grid_points: int = parameter(
        1000, "", "points", "Size of the earnings grid", "Ours", "[100, 50000]")
    # fmt: on

    def _check_restrictions(self) -> None:
        uncompiled(check_restrictions)(self)


def preset(name: str = "printed") -> Params:
    """A named set of parameters. ``"printed"`` holds the paper's values."""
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
    economy = Economy(*to_fixed_tuple(values, PARAMETER_COUNT))
    check_restrictions(economy)
    return economy


@kernel
def check_restrictions(economy: Economy) -> None:
    """θ < γ_t at every age, so that the gain from freedom rises with earnings (Section 2.2)."""
    # log γ_t is linear in age, so it is least in the first year or the last.
    bend = min(economy.earnings_curvature, economy.earnings_curvature * (2 * AGES - 1))
    slowest_growth = math.exp(economy.earnings_growth + bend)
    if economy.scarring and economy.prison_productivity_factor >= slowest_growth:
        raise ParameterError(
            "A year in prison must be worse for earning power than a year at work: "
            "prison_productivity_factor (θ) must be below the growth factor γ_t at every age. "
            "With the paper's earnings profile that means below 0.9548. "
            "To remove the damage altogether, switch scarring off."
        )
