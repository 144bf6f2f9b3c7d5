"""School against prison: the paper's policies, their costs, and its lottery (Section 5)."""

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameter
from crimemodels.education.equilibrium import SPENDING, is_partial
from crimemodels.education.generations import Closure
from crimemodels.education.markets import INSTRUMENT, LOG_EARNINGS
from crimemodels.education.parameters import (
    PAPER_ELIGIBLE,
    PAPER_SUBSIDY,
    SENTENCE,
    SUBSIDY,
    TAX,
    Params,
    read_economy,
)
from crimemodels.education.schooling import youths_of
from crimemodels.education.solution import benchmark_record, solve, solved, without_reform
from crimemodels.education.tables import only, summary

MEANS_TESTED = {"high_school_subsidy": PAPER_SUBSIDY, "eligible_share": PAPER_ELIGIBLE}
POLICIES = {
    "13.8 months": {"sentence_years": 1.15},
    "15 months": {"sentence_years": 1.25},
    "universal": {"high_school_subsidy": PAPER_SUBSIDY},
    "means-tested": MEANS_TESTED,
    "randomised": MEANS_TESTED | {"offered_share": 0.5},
}
TAX_RISE = Parameter(0.0004, "", "fraction", "Rise in the labour tax", "Ours", "[1e-5, 0.003]")
INSTRUMENTS = {"prison": "sentence_years", "school": "high_school_subsidy"}


def _effects(params: Params) -> pd.DataFrame:
    base = without_reform(params)
    before = pd.Series(solve(base).to_dict())
    after = pd.DataFrame.from_dict(
        {
            name: solve(base, equilibrium=params.equilibrium, **policy).to_dict()
            for name, policy in POLICIES.items()
        },
        orient="index",
    )
    columns = {
        "crime_rate": "crime_change",
        "labour_tax": "tax_change",
        "dropout_share": "dropout_change",
    }
    changes = (after - before)[list(columns)].rename(columns=columns)
    return after[["crime_rate"]].join(changes).rename_axis("policy")


def compare_policies(params: Params | None = None, /, **changes: object) -> pd.DataFrame:
    """The paper's two sentences and three subsidies, each against the benchmark.

    Changes are differences in fractions. ``crime_cut_per_tax`` is the points of crime avoided for
    each point of tax, and is blank where the tax falls. ``grid_error`` is how much ``crime_change``
    exceeds its value on a grid twice as fine.
    """
    params = Params._resolve(params, changes)
    table, finer = _effects(params), _effects(params.replace(grid_points=2 * params.grid_points))
    cost = table["tax_change"].where(table["tax_change"] > 0)
    table["crime_cut_per_tax"] = -table["crime_change"] / cost
    return table.assign(grid_error=table["crime_change"] - finer["crime_change"])


@kernel
def spending_the_tax(values: Array, benchmark: Array, school: bool) -> tuple[Closure, Array]:
    """At a given tax, the sentence or the subsidy balances the budget. Also where to start."""
    instrument, start = SUBSIDY if school else SENTENCE, benchmark.copy()
    economy, start[INSTRUMENT] = read_economy(values), values[instrument]
    if school:  # a cohort works about 45 years, and spends about 1.5 in high school
        revenue = (values[TAX] - benchmark[INSTRUMENT]) * 45 * np.exp(benchmark[LOG_EARNINGS])
        start[INSTRUMENT] = revenue / (1.5 * economy.eligible_share * economy.offered_share)
    return Closure(benchmark[SPENDING], instrument, is_partial(values), np.empty((0, 3))), start


def equal_cost(
    params: Params | None = None, /, *, tax_rise: float = 0.0004, **changes: object
) -> pd.DataFrame:
    """The longer sentence, and the subsidy, that each need this rise in the labour tax.

    The subsidy goes to the ``eligible_share``. ``crime_change`` is a difference in fractions.
    """
    params, rise = Params._resolve(params, changes), TAX_RISE.checked("tax_rise", tax_rise)
    if params.eligible_share * params.offered_share == 0:
        raise ParameterError("With nobody eligible, no subsidy can spend the money.")
    base, record = without_reform(params), benchmark_record(params)
    taxed = params.replace(
        labour_tax=params.labour_tax + rise,
        **{name: getattr(base, name) for name in INSTRUMENTS.values()},
    )
    rows = {}
    for policy, name in INSTRUMENTS.items():
        found = solved(taxed, *spending_the_tax(taxed._vector(), record, policy == "school"))
        rows[policy] = {each: getattr(taxed, each) for each in INSTRUMENTS.values()}
        rows[policy] |= {name: found._record[INSTRUMENT], "crime_rate": found.crime_rate}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("policy")
    return table.assign(crime_change=table["crime_rate"] - record[-1])


def trial(params: Params | None = None, /, **changes: object) -> pd.DataFrame:
    """A lottery for the subsidy among the eligible, as in Table 29: who did what, over their lives.

    The rows are those ``offered`` it, who divide into ``takers`` and ``non_takers``, then the
    ``controls`` and the ``ineligible``. ``takers_without`` is the takers' own counterfactual, which
    no survey could observe. By default the policy is the paper's; ``changes`` override it.
    """
    solution = solve(Params._resolve(params, POLICIES["randomised"] | changes))
    state, outcome = solution._in_full()
    lot = solution.params.offered_share
    if not (0 < lot < 1 and solution.params.eligible_share > 0):
        raise ParameterError("A trial needs some eligible youths, and an offered_share below one.")
    offered = youths_of(outcome.economy, state.inherited).offered
    controls = only(offered=0) * offered * (1 - lot) / lot / (1 - offered)
    # Only students gain from the offer, so the non-takers would have dropped out without it too.
    never_takers = np.zeros_like(outcome.enrolled)
    never_takers[:, 0, 0] = outcome.enrolled[:, 0, 1] * (1 - lot) / lot
    never_takers /= np.maximum(outcome.enrolled, 1e-300)
    masks = {
        "offered": only(offered=1),
        "takers": only(schooling=slice(1, 3), offered=1),
        "non_takers": only(schooling=0, offered=1),
        "controls": controls,
        "takers_without": np.maximum(controls - never_takers, 0),
        "ineligible": only(offered=0) - controls,
    }
    rows = {name: summary(state, outcome, mask) for name, mask in masks.items()}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("group")
    return table[["share", "crime_rate", "inheritance", "ability_score"]]
