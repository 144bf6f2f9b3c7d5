"""The parameters of Cozzi (2010).

A period is 12.3 months, the mean prison term. One unit of goods is about mean income, $28,513.
"""

import collections
from typing import TYPE_CHECKING, Any, ClassVar

from numba.np.unsafe.ndarray import to_fixed_tuple

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameters, Preset, parameter

DOLLARS, PERIODS_A_YEAR = 28_513.0, 12 / 12.3
ARREST_PROBABILITY_1996, DISCOUNT_FACTOR = 0.0492, 0.958
SCHOOLING = ("dropout", "high_school", "college")
GROUPS = tuple(f"{race}_{level}" for race in ("white", "black") for level in SCHOOLING)
Six = tuple[float, ...]  # a value for each of GROUPS
PRODUCTIVITY_IS_RESET = (
    "productivity cannot be chosen while normalise_income is True, which resets it to make mean "
    "income one. Leave it alone, or set normalise_income=False."
)


def _held_at(interest_rate: float) -> float:
    """The ``interest_shortfall`` that gives this rate at the paper's discount factor."""
    return 1 / DISCOUNT_FACTOR - 1 - interest_rate


INFERRED = {
    "loot_curvature": 0.72,
    "jailed_keep_saving": True,
    "interest_shortfall": _held_at(0.04362),
    "normalise_income": True,
    "count_at_full_loot": True,
}
INATTENTIVE = INFERRED | {
    "awareness": 0.2,
    "interest_shortfall": _held_at(0.0434),
    "loot_curvature": 0.70,
    "loot_share": 0.04,
}


class Params(Parameters):
    """Preferences, which all men share; each group's markets; and policy."""

    presets: ClassVar[dict[str, Preset]] = {
        "concave": Preset("our change, not the paper's model: each further crime yields less loot"),
        "printed": Preset(
            "the paper's model and values, from which we do not obtain its arrest ratio",
            {"loot_curvature": 1.0},
        ),
        "inferred": Preset(
            "five changes of ours, which reproduce most of the paper's tables; against the "
            "evidence, crime responds far too much to arrests and Black men are the richer",
            INFERRED,
        ),
        "inattentive": Preset(
            "ours, not the paper's: men notice little of a change in the risk of arrest, so that "
            "crime responds about as the evidence says, and white men are the richer",
            INATTENTIVE,
        ),
    }
    teaching_preset: ClassVar[str] = "inferred"

    # fmt: off
    loot_share: float = parameter(
        0.0439, r"\eta", "of mean income", "Loot from one crime", "Table 3", "[0, 1]")
    loot_curvature: float = parameter(
        0.65, r"\theta", "", "Elasticity of loot to the number of crimes",
        "Ours, fitted to the paper's arrest ratio; the paper has 1", "[0.1, 1]")
    arrest_probability: float = parameter(
        ARREST_PROBABILITY_1996, r"\pi", "per crime", "Risk of arrest", "Table 3", "[0.001, 1]")
    prison_consumption: float = parameter(
        0.0984, "c_a", "goods", "Consumption in prison", "Table 3", "(0, 10]")
    arrest_cost: float = parameter(
        0.3721, r"\bar J", "goods", "Public cost of one arrest", "Table 3", "[0, 10]")
    replacement_rate: float = parameter(
        0.5, r"\phi", "of the wage", "Unemployment benefit", "Table 3", "[0, 1]")
    subsidy: float = parameter(
        0.0, "", "goods", "Untaxed transfer to each dropout", "Section 6.4", "[0, 1]")
    financed: bool = parameter(
        False, "", "", "Whether the justice tax pays for the subsidy and for extra police",
        "Ours; the paper does not say")
    police_yield: float = parameter(
        0.0028 / 0.73, "", "per $100 a man", "Arrest risk that extra police buy, beyond 0.0492",
        "Our straight line through Section 6.4's 0.052 for $73", "[0.0001, 1]")

    risk_aversion: float = parameter(
        1.0, r"\sigma", "", "Relative risk aversion", "Table 3", "[0.25, 10]")
    discount_factor: float = parameter(
        DISCOUNT_FACTOR, r"\beta", "per period", "Weight on the next period", "Table 3",
        "[0.5, 0.995]")
    productivity: float = parameter(1.047, "B", "", "Firms' productivity", "Table 3", "[0.1, 10]")
    capital_share: float = parameter(
        0.36, r"\alpha", "fraction", "Capital's share of output", "Table 3", "[0.05, 0.7]")
    depreciation: float = parameter(
        0.08, r"\delta", "per period", "Wear of capital", "Table 3", "[0, 1]")
    borrowing_limit_white: float = parameter(
        -0.655, r"\underline a_w", "goods", "White men's lowest assets", "Table 3", "[-100, 0]")
    borrowing_limit_black: float = parameter(
        -1.152, r"\underline a_b", "goods", "Black men's lowest assets", "Table 3", "[-100, 0]")

    jailed_keep_saving: bool = parameter(
        False, "", "", "Whether a jailed man still saves as he had planned",
        "Ours, from Table 5's employed inmates; the paper freezes his assets", extension=True)
    interest_shortfall: float = parameter(
        0.0, r"\Delta", "per period",
        "Holds the interest rate this far below 1/β − 1. At 0 the asset market clears instead",
        "Ours, fitted to the paper's tables; the paper clears the market", "[0, 0.05]",
        extension=True)
    normalise_income: bool = parameter(
        False, "", "", "Whether productivity is reset in every economy, to make mean income one",
        "Ours, from Table 6's row 9; the paper sets it once", extension=True)
    count_at_full_loot: bool = parameter(
        False, "", "", "Whether the count of offenders values every crime at the loot from one",
        "Ours, from Table 4; it changes no choice", extension=True)
    awareness: float = parameter(
        1.0, r"\rho", "", "Elasticity of the risk that men act on to the true risk of arrest",
        "Ours, assumed; the paper has 1", "[0, 1]", extension=True)

    grid_points: int = parameter(300, "", "", "Points on each asset grid", "Ours", "[50, 5000]")
    asset_ceiling: float = parameter(
        400.0, "", "goods", "Top of the asset grid", "Ours", "[10, 100000]")

    population_shares: Six = parameter(
        (0.1289, 0.5167, 0.2395, 0.0232, 0.0748, 0.0169), r"\psi", "fractions",
        "Shares of white dropouts, high-school and college men, then of Black men likewise",
        "Section 5", "[1e-6, 1]")
    efficiency_units: Six = parameter(
        (1.62, 2.07, 2.42, 1.40, 1.78, 2.09), r"\varepsilon", "", "Relative pay per hour",
        "Section 5", "[0.01, 100]")
    hours: Six = parameter(
        (0.369, 0.407, 0.426, 0.355, 0.382, 0.401), "h", "of one's time", "Hours when employed",
        "Section 5", "[0.01, 1]")
    unemployment_rates: Six = parameter(
        (0.102, 0.0432, 0.0218, 0.197, 0.1029, 0.0382), "u", "fractions",
        "Chance of a period without work", "Section 5", "[0.001, 0.9]")
    # fmt: on

    def _check_restrictions(self) -> None:
        if abs((total := sum(self.population_shares)) - 1) > 1e-6:
            raise ParameterError(f"population_shares must add up to one, not {total:.6g}.")
        if self.normalise_income and self.productivity != self.declared["productivity"].default:
            raise ParameterError(PRODUCTIVITY_IS_RESET)
        if self.interest_shortfall >= 1 / self.discount_factor - 1 + self.depreciation:
            raise ParameterError(
                "interest_shortfall must be less than 1 / discount_factor - 1 + depreciation, or "
                "capital would cost firms nothing."
            )


def preset(name: str = "concave") -> Params:
    """``"printed"`` is the paper's model, and the others are ours.

    ``"concave"`` changes only the loot. ``"inferred"``, which the book teaches from, reproduces
    most of the paper's tables. In ``"inattentive"`` crime responds to arrests as the evidence says.
    """
    return Params._from_preset(name)


if TYPE_CHECKING:
    Economy = Any
else:
    # What kernels see: the same names as Params, with floats and vectors of six.
    Economy = collections.namedtuple("Economy", Params.declared)

SCALARS = len(Params.declared) - 4
PARAMETER_COUNT = SCALARS + 4 * len(GROUPS)


@kernel
def read_economy(values: Array) -> Economy:
    """The parameters from a flat vector. Its vectors of six are views of that one."""
    rest = values[SCALARS:]
    return Economy(*to_fixed_tuple(values, SCALARS), rest[:6], rest[6:12], rest[12:18], rest[18:24])
