"""The parameters of Cozzi's thesis, chapter 4. A period is two months."""

import collections
from typing import TYPE_CHECKING, Any, ClassVar

from numba.np.unsafe.ndarray import to_fixed_tuple

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameters, Preset, parameter

PERIODS_A_YEAR = 6
COMPETITIVE, OWN_WAGE = 0, 1  # the options of `severance_base`, as kernels see them
SHARE_OF_NATURAL = 1  # the second option of `borrowing_rule`
ENTRY_WAGE = 0  # the first option of `benefit_base`
INFERRED = "Ours, inferred from Table 4.3"


class Params(Parameters):
    """Policy, the labour market, preferences and technology."""

    presets: ClassVar[dict[str, Preset]] = {
        "stated": Preset("the thesis's stated values, with ours for those that it omits"),
        "table": Preset(
            "ours, for matching the thesis's tables: its 15 months pay 30 months of wages",
            {"wages_per_month": 1.0, "tenure_probability": 1 / 26},
        ),
        "inferred": Preset(
            "ours, fitted to the thesis's tables: its 15 months pay 26 months of wages",
            {
                "wages_per_month": 0.88,
                "tenure_probability": 1 / 17,
                "replacement_rate": 0.714,
                "age_curvature": -0.00012114,
                "borrowing_rule": "share_of_natural",
            },
        ),
    }
    teaching_preset: ClassVar[str] = "inferred"

    # fmt: off
    severance_months: float = parameter(
        0.0, "", "months", "Severance pay for a worker with any tenure", "Section 4.5", "[0, 120]")
    wages_per_month: float = parameter(
        0.5, "", "periods' wages", "What a month of severance pays; it should be a half",
        "Section 4.4", "[0, 5]")
    severance_base: str = parameter(
        "competitive", "", "", "Severance follows the competitive wage, or the worker's own",
        "Ours, or equation 4.5", options=("competitive", "own_wage"))
    replacement_rate: float = parameter(
        0.68, "b", "of the entry wage", "Unemployment benefit", INFERRED, "[0.05, 1.5]")

    separation_probability: float = parameter(
        1 / 52, r"\sigma", "per period", "Chance of losing a job", "Table 4.1", "[0.001, 0.3]")
    job_finding_probability: float = parameter(
        0.66, r"\phi", "per period", "Chance of finding one", "Table 4.1", "[0.05, 1]")
    ageing_probability: float = parameter(
        1 / 26, r"\pi", "per period", "Chance of a step in age", "Table 4.1", "[0.005, 0.5]")
    tenure_probability: float = parameter(
        1 / 13, r"\tau", "per period", "Chance of a step in tenure", "Table 4.1", "[0.005, 0.5]")
    skill_loss_probability: float = parameter(
        0.1, r"\pi_u", "per period", "Chance of a step back in age, if still out of work",
        "Table 4.1", "[0, 0.5]")
    survival_probability: float = parameter(
        1 - 1 / 240, r"\lambda", "per period", "Chance of living on", "Table 4.1", "[0.95, 0.998]")

    risk_aversion: float = parameter(
        2.0, r"\eta", "", "Relative risk aversion", "Table 4.1", "[0.5, 8]")
    discount_factor: float = parameter(
        0.9962, r"\beta", "per period", "Weight on the next period", "Table 4.1", "[0.95, 1]")
    capital_share: float = parameter(
        0.3, r"\alpha", "fraction", "Capital's share of output", "Table 4.1", "[0.1, 0.5]")
    depreciation: float = parameter(
        0.012, r"\delta", "per period", "Wear of capital", "Table 4.1", "[0.001, 0.1]")
    efficiency_scale: float = parameter(
        0.001, "", "", "Scale of efficiency units", INFERRED, "[0.0001, 0.01]")
    age_curvature: float = parameter(
        -0.0001208, "", "log points", "Term in age squared, in log earnings",
        "Table 4.2 prints -0.00012; the last digits are ours", "[-0.00014, -0.0001]")

    grid_points: int = parameter(240, "", "", "Points on the asset grid", "Ours", "[40, 4000]")
    asset_ceiling: float = parameter(
        4000.0, "", "goods", "Top of the asset grid", "Ours", "[100, 1000000]")

    borrowing_rule: str = parameter(
        "one_benefit", "", "",
        "Debt is limited to one period's lowest benefit, or to a share of the natural limit",
        "Ours, or Section 4.4", options=("one_benefit", "share_of_natural"), extension=True)
    natural_limit_share: float = parameter(
        0.01, r"\kappa", "fraction", "That share of the debt which the lowest benefit can service",
        INFERRED, "[0, 0.99]", extension=True)
    benefit_base: str = parameter(
        "entry_wage", "", "", "Benefits follow a new hire's wage, or her competitive wage",
        "Definition 3, or ours", options=("entry_wage", "competitive"), extension=True)
    # fmt: on

    def _check_restrictions(self) -> None:
        moved = self.natural_limit_share != self.declared["natural_limit_share"].default
        if moved and self.borrowing_rule == "one_benefit":
            raise ParameterError(
                "natural_limit_share has no effect while borrowing_rule is 'one_benefit'. Set "
                "borrowing_rule='share_of_natural', as the preset 'inferred' does."
            )


def preset(name: str = "stated") -> Params:
    """``"stated"`` has the thesis's values. ``"inferred"``, which the book teaches from, is fitted
    to its tables. ``"table"`` is a simpler fit, which misses the fall in entry wages.
    """
    return Params._from_preset(name)


if TYPE_CHECKING:
    Economy = Any
else:
    # What kernels see: the same names as Params, every value a float.
    Economy = collections.namedtuple("Economy", Params.declared)

PARAMETER_COUNT = len(Params.declared)
MONTHS = list(Params.declared).index("severance_months")


@kernel
def read_economy(values: Array) -> Economy:
    return Economy(*to_fixed_tuple(values, PARAMETER_COUNT))


@kernel
def without_severance(values: Array) -> Array:
    benchmark = values[:PARAMETER_COUNT].copy()
    benchmark[MONTHS] = 0.0
    return benchmark
