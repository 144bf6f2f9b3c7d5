"""The scorecard's figures, and what its notes claim."""

from importlib import resources
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crimemodels import severance
from crimemodels.core.replication import Computed, Printed
from crimemodels.severance.explanations import _from_the_thesis
from crimemodels.severance.published import MONTHS, NEARLY_NATURAL, figures
from tests.catalogue import ROOT

INFERRED = severance.preset("inferred")


@pytest.fixture(scope="module")
def scores():
    return severance.replicate().set_index("id")


def solutions(params):
    return {months: severance.solve(params, severance_months=months) for months in MONTHS}


def levels(rows):
    return pd.Series({name: getattr(row, "value", row) for name, row in rows.items()})


def test_all_108_rows_against_an_independent_computation():
    """It used ``table``, and counted welfare, outlays and the constrained in its own ways."""
    found = solutions(severance.preset("table"))
    ours = levels(figures(found))
    ours[ours.index.str.contains("severance_per_employed")] /= 1 - found[0].unemployment_rate
    ours["text_severance_ratio_15_3"] = found[15].severance_paid / found[3].severance_paid
    for months, solution in found.items():
        ours[f"t45_welfare_sp{months}"] = 100 / (1 + ours[f"t45_welfare_sp{months}"] / 100) - 100
        ours[f"t43_constrained_pct_sp{months}"] = 100 * solution.constrained_share
    reference = pd.read_csv(Path(__file__).with_name("reference.csv"), index_col="id")["reference"]
    assert len(reference) == 108
    np.testing.assert_allclose(ours[reference.index], reference, rtol=0.03, atol=0.002)


def test_the_counts(scores):
    assert len(scores) == 108 and scores["computed"].notna().all()
    assert (scores["status"] != "differs").sum() >= 56
    unexplained = scores.index[scores["reason"].str.contains("Unexplained")]
    assert list(unexplained) == ["t45_welfare_sp3", "t45_welfare_sp6"]


def test_a_welfare_row_shows_the_compensation_and_quotes_the_change_in_welfare(scores):
    row = scores.loc["t45_welfare_sp15"]
    assert row["computed"] == pytest.approx(15.40, rel=0.01) and row["status"] == "differs"
    assert "welfare is -13.3" in row["reason"]


def test_a_fit_to_the_limit_matches_the_rows_whose_notes_say_so(scores):
    fit = severance.estimate(start=INFERRED)
    assert fit.converged and fit.params.preset == "inferred"
    ours = figures(solutions(fit.params))
    with resources.files(severance).joinpath("published.csv").open("rb") as file:
        printed = pd.read_csv(file, dtype=str, index_col="id")
    claimed = printed[scores["reason"].str.contains("matches this row")]
    assert len(claimed) == 8
    for name, row in claimed.iterrows():
        assert isinstance(ours[name], Computed)
        assert ours[name].matches(Printed(row["published"], row["baseline"])), name
    assert ours["text_entry_wage_ratio_sp15"] > scores.loc["text_entry_wage_ratio_sp15", "computed"]


@pytest.mark.parametrize("months", MONTHS[1:])
def test_most_who_reach_the_natural_limit_hold_a_claim_to_severance(months):
    found = severance.solve(INFERRED, severance_months=months, **NEARLY_NATURAL)._own.found
    saving = found.people.saving
    at_limit = (found.people.mass * (saving.cells + saving.fractions == 0)).sum(axis=1)
    assert at_limit[found.paid.severance > 0].sum() > 0.75 * at_limit.sum()


def test_the_accounts_that_we_ask_of_the_thesis_hold_in_our_own_economy():
    found = solutions(INFERRED)
    ours = levels(figures(found))
    implied = _from_the_thesis(ours.to_dict(), INFERRED, 9)
    for name, row in [
        ("fund", "mutual_fund"),
        ("profits", "profits"),
        ("prepaid", "severance_per_employed"),
    ]:
        assert implied[name] == pytest.approx(ours[f"t43_{row}_sp9"], rel=1e-6)
    assert implied["annual_interest"] == pytest.approx(100 * found[9].annual_interest_rate)


@pytest.mark.parametrize("name", severance.Params.presets)
def test_the_reference_page_gives_each_preset_s_results(name):
    base, most = (severance.solve(severance.preset(name), severance_months=at) for at in (0, 15))
    row = (
        f"| `{name}` | {100 * (most.output / base.output - 1):+.1f} "
        f"| {(most.wages[0] / base.wages[0]).mean():.2f} | {most.labour_share:.3f} "
        f"| {100 * np.expm1(most.log_welfare):+.1f} | {100 * most.compensation:+.1f} |"
    )
    assert row.replace("-", "−") in (ROOT / "book/reference/severance.md").read_text("utf-8")
