"""The parameters of Cozzi's thesis, chapter 2. Money is in $28,513 a year, and drugs in 100 g."""

import collections
from typing import TYPE_CHECKING, Any, ClassVar

from numba.np.unsafe.ndarray import to_fixed_tuple

from crimemodels.addiction.presets import PRESETS
from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameters, Preset, parameter

DOLLARS_A_MONTH = 28_513 / 12
FIT = "Table 2.9; each preset has its own"
OURS = "Our extension"


class Params(Parameters):
    """Policy, tastes, and the labour market. Each preset replaces the fitted values."""

    presets: ClassVar[dict[str, Preset]] = PRESETS
    teaching_preset: ClassVar[str] = "reckless"

    # fmt: off
    theft_arrest_probability: float = parameter(
        0.0492, r"\pi_n", "per theft", "Risk of prison for theft", "Table 2.6", "[0.005, 1]")
    sale_arrest_probability: float = parameter(
        0.068, r"\pi_s", "per 100 g", "Risk of prison for selling", FIT, "[0.001, 1]")
    use_arrest_probability: float = parameter(
        0.009, r"\pi_d", "per 100 g", "Risk of prison for use", FIT, "[0, 0.5]")
    drugs_exist: bool = parameter(True, "", "", "Whether there are drugs at all", "Section 2.6.1")
    treatment: bool = parameter(False, "", "", "Whether prison erases habit", "Section 2.6.2")
    legal_price: float | None = parameter(
        None, "", "per 100 g", "The state's price, with no arrests for use and no dealers",
        "Section 2.6.3", "[0.01, 10]")
    frozen_tax: float | None = parameter(
        None, "", "fraction", "Holds the unemployment tax here, instead of balancing its budget",
        "Ours", "(0, 0.9]")
    replacement_rate: float = parameter(
        0.5, r"\phi", "of the wage", "Unemployment benefit", "Table 2.6", "[0.05, 1]")
    prison_consumption: float = parameter(
        0.0984, "c_P", "a year", "Consumption in prison", "Table 2.6", "[0, 1]")
    wholesale_price: float = parameter(
        0.1532, "p_w", "per 100 g", "What dealers pay", "Table 2.6", "[0.01, 10]")
    loot_share: float = parameter(
        0.0439, r"\eta", "of mean income", "Loot from one theft", "Table 2.6", "[0.001, 0.5]")

    discount_factor: float = parameter(
        0.989, r"\beta", "a year", "Weight on next year", "Table 2.6", "[0, 1]")
    consumption_weight: float = parameter(
        52.12, r"\alpha_c", "utility", "Taste for consumption, which sets the unit of utility",
        "Table 2.9", "[1, 1000]")
    consumption_curvature: float = parameter(
        -0.57, r"\alpha_{cc}", "utility", "Its term in consumption squared", FIT, "[-12, 0]")
    drug_taste: float = parameter(
        16.62, r"\alpha_d", "utility", "Taste for drugs at 16", FIT, "[-2000, 2000]")
    taste_trend: float = parameter(
        0.0, "", "utility a year", "Its change with age", "Appendix A, which gives no value",
        "[-100, 100]")
    drug_curvature: float = parameter(
        -0.35, r"\alpha_{dd}", "utility", "Its term in use squared", FIT, "[-2000, 0]")
    habit_strength: float = parameter(
        1.0, r"\alpha_{dh}", "utility", "Its rise with habit", FIT, "[0, 100]")
    taste_sd: float = parameter(
        3.99, r"\sigma", "utility", "Spread of the taste shock", FIT, "[0.05, 2000]")
    habit_depreciation: float = parameter(
        0.83, r"\lambda", "a year", "Share of habit that fades", FIT, "[0.05, 1]")
    susceptible_share: float = parameter(
        1.0, "", "fraction", "Men who could ever want drugs", "Our extension; the thesis has 1",
        "[0.01, 1]")

    unemployment_constant: float = parameter(
        0.27, r"\gamma", "log odds", "Level of unemployment", FIT, "[-20, 20]")
    unemployment_habit: float = parameter(
        1.09, r"\gamma_h", "log odds", "Its rise with habit", FIT, "[0, 20]")
    unemployment_age: float = parameter(
        -0.13, r"\gamma_a", "log odds", "Its term in age", FIT, "[-1, 1]")
    unemployment_age_squared: float = parameter(
        0.001, r"\gamma_{aa}", "log odds", "Its term in age squared", FIT, "[-0.02, 0.02]")
    unemployment_high_school: float = parameter(
        -0.68, "", "log odds", "Its shift for high-school men", FIT, "[-10, 10]")
    unemployment_college: float = parameter(
        -1.41, "", "log odds", "Its shift for college men", FIT, "[-10, 10]")
    wage_scale: float = parameter(
        0.09216, "", "", "Scale of wages", "Set so that mean income is about one", "[0.02, 0.5]")

    shame: float = parameter(
        0.0, "F", "utility", "Loss from an arrest, beyond the sentence", OURS, "[0, 1000]",
        extension=True)
    theft_limit: float = parameter(
        200.0, r"\bar n", "thefts a year", "Opportunities to steal; 200 never binds", OURS,
        "[0.1, 200]", extension=True)
    reckless_share: float = parameter(
        0.0, "r", "fraction", "Chance that a dropout of 16 has a reckless year", OURS, "[0, 1]",
        extension=True)
    reckless_decline: float = parameter(
        0.0, r"\rho", "a year", "Rate at which that chance falls with age", OURS, "[0, 1]",
        extension=True)
    thrill: float = parameter(
        0.0, r"\theta", "times its worth", "Extra joy from illegal income in a reckless year",
        OURS, "[0, 50]", extension=True)
    discretionary_share: float = parameter(
        1.0, r"\psi", "fraction", "Legal income that necessities leave for drugs", OURS, "[0, 1]",
        extension=True)

    habit_points: int = parameter(48, "", "", "Points on the habit grid", "Ours", "[8, 1000]")
    use_points: int = parameter(36, "", "", "Levels of use to choose among", "Ours", "[8, 200]")
    # fmt: on

    def _check_restrictions(self) -> None:
        idle = [name for name in ("thrill", "reckless_decline") if getattr(self, name) > 0]
        if idle and self.reckless_share == 0:
            raise ParameterError(
                f"With a reckless_share of 0 nobody is reckless, so {' and '.join(idle)} must be 0."
            )


def preset(name: str = "susceptible") -> Params:
    """``"printed"`` has the thesis's values, and the book teaches from our ``"reckless"``."""
    return Params._from_preset(name)


if TYPE_CHECKING:
    Economy = Any
else:
    # What kernels see: the same names as Params, every value a float, and None as zero.
    Economy = collections.namedtuple("Economy", Params.declared)

PARAMETER_COUNT = len(Params.declared)
SALE_ARREST, USE_ARREST, DRUGS_EXIST, LEGAL_PRICE, FROZEN_TAX, RECKLESS_SHARE = map(
    list(Params.declared).index,
    (
        "sale_arrest_probability",
        "use_arrest_probability",
        "drugs_exist",
        "legal_price",
        "frozen_tax",
        "reckless_share",
    ),
)


@kernel
def read_economy(values: Array) -> Economy:
    return Economy(*to_fixed_tuple(values, PARAMETER_COUNT))
