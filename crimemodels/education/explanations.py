"""The computations behind the notes in ``published.csv``.

Each changes one thing about ``deterring``, and computes the paper's figures again. A note names the
result as ``{variant_id}``.
"""

import numpy as np

from crimemodels.core.jit import Array
from crimemodels.core.replication import Computed
from crimemodels.education.experiments import POLICIES
from crimemodels.education.figures import (
    TAKERS,
    Figures,
    by_group,
    enrolment,
    experiment,
    reformed,
    trials,
)
from crimemodels.education.fitting import data_moments, estimate
from crimemodels.education.generations import Outcome, State
from crimemodels.education.outcomes import working_lives
from crimemodels.education.parameters import PAPER_ELIGIBLE, PAPER_SUBSIDY, preset
from crimemodels.education.people import ABILITY, ABILITY_SHARES
from crimemodels.education.predictions import Predictor
from crimemodels.education.solution import Solution, solve
from crimemodels.education.tables import only, summary
from crimemodels.numerics.grids import moved_mass

# The paper's changes in the shares of dropouts and of high-school graduates, by ability group.
TABLE_15 = np.array([[-0.13, -0.23, -0.15, -0.05], [0.12, 0.23, 0.15, 0.03]]).T
TABLE_19 = np.array([[-0.08, 0.04, 0, -0.02], [0.04, -0.04, 0, 0.01]]).T
MORE_GRADUATES = 0.01  # Tables 15 and 19
SWITCHERS, TAKE_UP, TAKERS_WEALTH = 0.1, 0.397, 2.88  # Tables 21, 27 and 28
MEAN_INHERITANCE = 0.65 * 12.11 + 0.35 * (0.63 * 2.66 + 0.37 * 0.39)  # Tables 23 and 24
OUTPUT_GROWTH = 0.5  # percent, Section 5.3


def evidence(printed: Figures, ours: Figures) -> dict[str, float]:
    """Every variant's figures. A policy's outcome is given as its change."""
    base = solve(preset("deterring"))
    sharp = _crime_shocks(base, 0.005)
    variants = {
        "printed": printed,
        "deterring": ours,
        "wide": _school_shocks(base, 0.3, "subsidy_pe", "subsidy_ge", "means_pe", "means_ge"),
        "narrow": _school_shocks(base, 0.01, "means_ge"),
        "sharp": by_group(*sharp._in_full()) | trials(sharp.params) | _effects(sharp, "means_ge"),
        "sorted": by_group(*_sorted_as_in_table_9(*sharp._in_full())),
        "smaller": _subsidy_after_tax(base),
        "paper": _with_the_papers_enrolment(base, ours) | _with_the_papers_take_up(base, ours),
        "richer": _with_the_papers_wealth(base, ours),
        "other": _from_arithmetic(base),
    }
    return {
        f"{variant}_{name}": _number(figure)
        for variant, figures in variants.items()
        for name, figure in figures.items()
    }


def _number(figure: float | Computed) -> float:
    return figure.value - figure.baseline if isinstance(figure, Computed) else figure


def _crime_shocks(base: Solution, scale: float) -> Solution:
    """Other shocks to the taste for crime, with the crime rate as it was."""
    target = data_moments().query("moment == 'crime_rate'")
    fit = estimate(target, ["crime_taste"], base.params.replace(crime_noise=scale))
    return solve(base.params, crime_noise=scale, **fit.table["estimate"])


def _effects(base: Solution, *names: str) -> Figures:
    figures: Figures = {}
    for name in names:
        figures |= experiment(name, base, reformed(name, base))
    return figures


def _school_shocks(base: Solution, scale: float, *names: str) -> Figures:
    """Some experiments under other shocks to the taste for school, with enrolment as it was."""
    matching = Predictor((), shares=enrolment(base).round(6))
    matching(base.params.replace(school_noise=scale))
    return _effects(solve(matching.params), *names)


def _sorted_as_in_table_9(state: State, outcome: Outcome) -> tuple[State, Outcome]:
    """The same numbers at each level, but wealth decides only who drops out of the top two groups.

    There the dropouts are exactly the poorest.
    """
    enrolled, inherited = np.zeros_like(outcome.enrolled), state.inherited
    for ability, youths in enumerate(outcome.enrolled.sum(axis=(2, 3))):
        share = youths[0] / youths.sum()
        poorest = np.diff(np.minimum(inherited.cumsum(), share), prepend=0) / share
        dropouts = poorest if ability >= 2 else inherited
        students = (inherited - share * dropouts) / (1 - share)
        enrolled[ability, :, 1] = youths[:, None] * np.array([dropouts, students, students])
    census = outcome.census._replace(work=working_lives(state, outcome, enrolled))
    return state, outcome._replace(enrolled=enrolled, census=census)


def _points_of_tax(base: Solution, revenue: float) -> float:
    return 100 * revenue / base._in_full()[1].accounts.wage_bill


def _subsidy_after_tax(base: Solution) -> Figures:
    """The subsidy as 7.6% of earnings after tax, and the tax if output grew as in the paper."""
    after = solve(base.params, high_school_subsidy=PAPER_SUBSIDY * (1 - base.labour_tax))
    figures = experiment("subsidy_ge", base, after)
    growth = (OUTPUT_GROWTH - _number(figures["subsidy_ge_output_change"])) / 100
    tax = _number(figures["subsidy_ge_tax_change"])
    tax -= _points_of_tax(base, growth * base.tax_revenue)
    return figures | {"and_growing_subsidy_ge_tax_change": tax}


def _ability_gap(shares: Array) -> float:
    youths = ABILITY_SHARES[:, None] * shares
    dropouts, graduates = ABILITY @ youths / youths.sum(axis=0)
    return graduates - dropouts


def _with_the_papers_enrolment(base: Solution, ours: Figures) -> Figures:
    """What Tables 15 and 19 imply, at our ability scores and earnings."""
    shares, full = enrolment(base)[:, :2], base._in_full()
    school, college = (summary(*full, only(schooling=level)) for level in (1, 2))
    gain = college["earnings"] * college["years_at_work"]
    gain -= school["earnings"] * school["years_at_work"]
    figures: Figures = {}
    for name, table, change in (("subsidy_pe", "t17", TABLE_15), ("subsidy_ge", "t20", TABLE_19)):
        gaps = _ability_gap(shares + change), _ability_gap(shares)
        figures[f"{table}_ability_gap"] = 100 * (gaps[0] / gaps[1] - 1)
        graduates = _number(ours[f"{name}_college_change"])
        growth = 100 * (MORE_GRADUATES - graduates) * gain / (1 - base.labour_tax) / base.net_output
        figures[f"{name}_output_change"] = _number(ours[f"{name}_output_change"]) + growth
    return figures


def _with_the_papers_take_up(base: Solution, ours: Figures) -> Figures:
    """The means-tested subsidy, if as few switched, or took it up, as in the paper."""
    switchers = -_number(ours["t21_dropout_change"])
    cost, take_up = _number(ours["means_ge_cost"]), _number(ours["t27_take_up"])
    saved = cost * (1 - TAKE_UP / take_up)
    anyway = _number(ours["t23_take_up"]) - switchers / PAPER_ELIGIBLE
    return {
        "t23_take_up": anyway + SWITCHERS / PAPER_ELIGIBLE,
        "t27_take_up": anyway,
        "means_ge_cost": cost - saved,
        "means_ge_tax_change": _number(ours["means_ge_tax_change"]) - _points_of_tax(base, saved),
    }


def _with_the_papers_wealth(base: Solution, ours: Figures) -> Figures:
    """Inheritances scaled to the paper's mean, for all youths or for the subsidy's takers."""
    mean = base.inheritances @ base.inheritances.index
    figures: Figures = {"our_mean": mean, "their_mean": MEAN_INHERITANCE}
    for name in ("t9_wealth16_students_bin3", "t24_wealth_ineligible"):
        figures[name] = _number(ours[name]) * MEAN_INHERITANCE / mean
    for table, policy in (("t28", "means-tested"), ("t29", "randomised")):
        state, outcome = solve(base.params, **POLICIES[policy])._in_full()
        grid, wealth = state.rules.grid, summary(state, outcome, TAKERS)["inheritance"]
        rows = outcome.enrolled.reshape(-1, grid.size)
        richer = np.array([moved_mass(row, grid, TAKERS_WEALTH / wealth, grid) for row in rows])
        outcome = outcome._replace(enrolled=richer.reshape(outcome.enrolled.shape))
        figures[f"{table}_ge_crime_takers"] = summary(state, outcome, TAKERS)["crime_rate"]
        figures[f"{table}_our_takers"] = wealth
    return figures


def _from_arithmetic(base: Solution) -> Figures:
    """Figures that the paper's own tables rule out, and one that turns on an ability score."""
    state, outcome = base._in_full()
    top = outcome.enrolled[3].sum(axis=(1, 2)) / outcome.enrolled.sum(axis=(0, 2, 3))
    less_able = outcome._replace(enrolled=np.roll(outcome.enrolled, -1, axis=0))
    return {
        "top_in_high_school": top[1],
        "top_in_college": top[2],
        "t12_crime_dropout_bin4": summary(state, less_able, only(2, 0))["crime_rate"],
        "dropouts_debt": (1.63 - 1.30) / (base.prices["gross_return"] - 1),  # Table 10
        "sentence15_steep_prison_expenditure": 0.43 * (5.27 / 5.6 * 15 / 12.6 - 1),  # Section 5.2
    }
