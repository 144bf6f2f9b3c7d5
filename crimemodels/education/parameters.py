"""The parameters of Fella and Gallipoli (2007). Mean earnings after tax are about 1.88."""

import collections
from typing import TYPE_CHECKING, Any, ClassVar

from numba.np.unsafe.ndarray import to_fixed_tuple

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameters, Preset, parameter

GENERAL, PARTIAL = 0, 1  # the options of `equilibrium`, as kernels see them
WEIGHTED, PRORATED = 0, 1  # and of `release_year`
PAPER_SUBSIDY, PAPER_ELIGIBLE = 0.1957, 0.35  # 7.6% of mean earnings before tax, to the poorest
POLICY = (
    *("sentence_years", "arrest_probability"),
    *("high_school_subsidy", "eligible_share", "offered_share"),
)
REFITTED, UNPRINTED = "Ours, refitted to the paper's targets", "Ours; the paper does not print it"
TASTES = tuple(f"{level}_taste_{group}" for level in ("high_school", "college") for group in "1234")
PRINTED = dict(zip(TASTES, (0.27, 0.39, 0.49, 0.89, -5.80, -4.32, -2.55, -0.64), strict=True)) | {
    "discount_factor": 0.967,
    "borrowing_limit": -0.865,
    "crime_taste": -0.32,
    "jail_utility": -0.80,
    "productivity": 0.9275,
}
DETERRING_TASTES = (0.1017, 0.1268, 0.1723, 0.4342, -5.80, -2.0734, -1.4586, -0.8599)
DETERRING = dict(zip(TASTES, DETERRING_TASTES, strict=True)) | {
    "sentence_lottery": True,
    "arrest_utility": -0.1172,
    "crime_taste": -0.21517,
    "jail_utility": -1.7485,
    "crime_noise": 0.0225,
    "discount_factor": 0.970504,
    "borrowing_limit": -1.2505,
    "productivity": 0.90978,
}


def _taste(value: float, level: str, group: int) -> Any:
    meaning = f"Utility of a year of {level}, in ability group {group}"
    return parameter(value, r"\psi", "utility", meaning, REFITTED, "[-20, 20]")


class Params(Parameters):
    """Policy, and then the economy. The benchmark is this economy under the preset's policy."""

    presets: ClassVar[dict[str, Preset]] = {
        "recalibrated": Preset("ours: the paper's model, calibrated again to the paper's targets"),
        "printed": Preset("the paper's values, with ours for those that it omits", PRINTED),
        "steep": Preset(
            "ours: like 'recalibrated', but 13.8 months cut crime by the paper's 4.2%",
            {"crime_taste": -0.28763, "jail_utility": -1.0971},
        ),
        "prorated": Preset(
            "ours: like 'recalibrated', with the other weighting of the release year",
            {"crime_taste": -0.2121, "jail_utility": -1.731, "release_year": "prorated"},
        ),
        "deterring": Preset(
            "ours: fitted so that arrests and sentences deter as the evidence says", DETERRING
        ),
    }
    teaching_preset: ClassVar[str] = "deterring"

    # fmt: off
    sentence_years: float = parameter(
        1.05, r"\tau", "years", "Prison sentence", "Section 5.2", "[1, 1.9]")
    arrest_probability: float = parameter(
        0.12, r"\pi_a", "a year", "An offender's risk of arrest", UNPRINTED, "[0, 0.9]")
    high_school_subsidy: float = parameter(
        0.0, "", "goods a year", "Paid to high-school students", "Section 5.3", "[0, 1000]")
    eligible_share: float = parameter(
        1.0, "", "fraction", "Youths who qualify, poorest first", "Section 5.4", "[0, 1]")
    offered_share: float = parameter(
        1.0, "", "fraction", "Of those, the share picked by lot", "Section 5.5", "[0, 1]")
    equilibrium: str = parameter(
        "general", "", "", "Whether interest and skill prices respond to policy", "Section 5.3",
        options=("general", "partial"))

    labour_tax: float = parameter(
        0.27, "t_l", "fraction", "Tax on earnings in the benchmark", "Table 35", "[0, 0.9]")
    capital_tax: float = parameter(
        0.4, "t_k", "fraction", "Tax on interest", "Table 35", "[0, 0.9]")
    pension: float = parameter(0.307, "p", "goods a year", "Pension", "Table 35", "[0.05, 10]")
    prison_cost: float = parameter(
        1.365, "m", "goods a year", "Cost of a prisoner", "Section 4", "[0, 100]")

    stolen_fraction: float = parameter(
        0.19, r"\alpha", "fraction", "A victim's loss of earnings", UNPRINTED, "[0, 0.9]")
    crime_taste: float = parameter(
        -0.29852, r"\chi", "utility", "Utility of a year of crime", REFITTED, "[-10, 10]")
    jail_utility: float = parameter(
        -1.0104, r"\bar u", "utility", "Utility of a year in jail", REFITTED, "[-100, 10]")
    release_year: str = parameter(
        "weighted", "", "", "How consumption counts in a year partly spent in jail",
        "Our readings of footnote 14", options=("weighted", "prorated"))
    crime_noise: float = parameter(
        0.01, "", "utility", "Scale of shocks to the taste for crime", UNPRINTED, "[0.002, 1]")
    sentence_lottery: bool = parameter(
        False, "", "", "Convicts serve one whole year or two, by lot",
        "Ours, inferred from the 2014 version's web appendix", extension=True)
    arrest_utility: float = parameter(
        0.0, r"\kappa", "utility", "Utility of being arrested, whatever the sentence", "Ours",
        "[-100, 10]", extension=True)
    crime_taste_decline: float = parameter(
        0.0, "", "utility", "Fall in the utility of crime with each year of age past 30", "Ours",
        "[0, 1]", extension=True)
    crime_taste_lingers: bool = parameter(
        False, "", "", "The utility of crime also counts in a sentence's last months",
        "Our reading of footnote 14", extension=True)

    discount_factor: float = parameter(
        0.970542, r"\beta", "a year", "Weight on next year", REFITTED, "[0.85, 1.05]")
    risk_aversion: float = parameter(
        1.5, r"\sigma", "", "Relative risk aversion", "Section 4", "[1.1, 4]")
    borrowing_limit: float = parameter(
        -1.398, r"\bar a", "goods", "Lowest assets", REFITTED, "[-50, -0.01]")
    unemployment_incidence: float = parameter(
        0.175, r"\pi_u", "a year", "Chance of a spell without work", "Table 35", "[0, 1]")
    unemployed_labour: float = parameter(
        0.74, r"\underline l", "fraction", "Share of such a year worked", "Table 35", "[0.05, 1]")

    high_school_fee: float = parameter(
        0.019, "f_1", "goods a year", "Cost of high school", "Table 35", "[0, 10]")
    college_fee: float = parameter(
        0.19, "f_2", "goods a year", "Cost of college", "Table 35", "[0, 10]")
    school_noise: float = parameter(
        0.05, "", "utility", "Scale of shocks to the taste for school", UNPRINTED, "[0.01, 5]")

    productivity: float = parameter(0.90972, "A", "", "Firms' productivity", REFITTED, "[0.3, 3]")
    capital_share: float = parameter(
        0.35, "", "fraction", "Capital's share of output", "Table 35", "[0.15, 0.5]")
    depreciation: float = parameter(
        0.065, r"\delta", "a year", "Wear of capital", "Table 35", "[0, 0.2]")
    substitution: float = parameter(
        0.452508, r"\rho", "", "Exponent on each kind of labour", "Table 4", "[0.05, 0.9]")

    grid_points: int = parameter(160, "", "", "Points on the asset grid", "Ours", "[50, 4000]")
    asset_ceiling: float = parameter(
        150.0, "", "goods", "Top of the asset grid", "Ours", "[20, 10000]")

    high_school_taste_1: float = _taste(0.1013, "high school", 1)
    high_school_taste_2: float = _taste(0.1258, "high school", 2)
    high_school_taste_3: float = _taste(0.1603, "high school", 3)
    high_school_taste_4: float = _taste(0.3626, "high school", 4)
    college_taste_1: float = _taste(-5.80, "college", 1)
    college_taste_2: float = _taste(-2.0937, "college", 2)
    college_taste_3: float = _taste(-1.4724, "college", 3)
    college_taste_4: float = _taste(-0.8673, "college", 4)
    # fmt: on

    def _check_restrictions(self) -> None:
        if self.sentence_lottery and (self.release_year == "prorated" or self.crime_taste_lingers):
            clash = "crime_taste_lingers" if self.crime_taste_lingers else "release_year='prorated'"
            raise ParameterError(
                f"{clash} describes a year partly spent in jail, and with sentence_lottery there "
                "is none. Switch off one or the other."
            )


def preset(name: str = "recalibrated") -> Params:
    """``"printed"`` has the paper's values. The rest are ours; the book uses ``"deterring"``."""
    return Params._from_preset(name)


if TYPE_CHECKING:
    Economy = Any
else:
    # What kernels see: the same names as Params, every value a float.
    Economy = collections.namedtuple("Economy", Params.declared)

PARAMETER_COUNT = len(Params.declared)
# Places in the flat vector of values.
SENTENCE, SUBSIDY, CLOSURE, TAX, FIRST_TASTE = map(
    list(Params.declared).index,
    ("sentence_years", "high_school_subsidy", "equilibrium", "labour_tax", TASTES[0]),
)
BENCHMARK_POLICY = tuple(Params.declared[name].default for name in POLICY)


@kernel
def read_economy(values: Array) -> Economy:
    return Economy(*to_fixed_tuple(values, PARAMETER_COUNT))


@kernel
def benchmark_of(values: Array) -> Array:
    """The same economy under the policy that all the presets share."""
    benchmark = values[:PARAMETER_COUNT].copy()
    for position, value in enumerate(BENCHMARK_POLICY):
        benchmark[position] = value
    benchmark[CLOSURE] = GENERAL
    return benchmark
