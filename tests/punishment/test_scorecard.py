import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crimemodels import punishment
from crimemodels.core.replication import Printed
from crimemodels.punishment.explanations import evidence
from crimemodels.punishment.rounding import RoughEconomy

ROWS = pd.read_csv(
    Path(punishment.__file__).with_name("published.csv"), dtype=str, keep_default_na=False
).set_index("id")


@pytest.fixture(scope="module")
def scorecard():
    return punishment.replicate().set_index("id")


def test_all_81_rows_are_computed_and_agree_with_an_independent_computation(scorecard):
    reference = pd.read_csv(Path(__file__).with_name("reference.csv"), index_col="id")["reference"]
    assert len(scorecard) == 81 and scorecard["computed"].notna().all()
    # The reference estimates on eight moments, and its recidivism at k = 10 has a wider step.
    other_method = reference.index.str.match("t1_|ellipse|e_recidivism_k10")
    same = reference[~other_method]
    np.testing.assert_allclose(scorecard.loc[same.index, "computed"], same, rtol=0.012, atol=1e-9)


def test_the_economy_of_2004_reproduces_and_the_gains_do_not(scorecard):
    of_2004 = scorecard.index.str.match("t2_inflow|t3_|t4_2004|t2_crimes|t2_prisoners|detection")
    assert set(scorecard.loc[of_2004, "status"]) == {"reproduces"}
    assert set(scorecard.loc[["t5_total", "t4_opt_loss", "zeta2"], "status"]) == {"differs"}
    assert scorecard["reason"].str.len().min() > 0


def test_two_estimates_reproduce_under_the_printed_errors(scorecard):
    assert set(scorecard.loc[["t1_cost_slope", "t1_cost_intercept"], "status"]) == {"reproduces"}


@pytest.fixture(scope="module")
def cited():
    return evidence()


def test_where_a_note_blames_rounding_the_paper_s_figure_is_within_its_range(cited):
    blamed = ROWS[ROWS["note"].str.match("The paper (searches|regresses)|The gain|.*noisy slopes")]
    assert len(blamed) > 20
    for row in blamed.itertuples():
        name, printed = re.search(r"{(\w+)_low", row.note)[1], Printed(row.published, row.baseline)
        low, high = cited[f"{name}_low"], cited[f"{name}_high"]
        assert low - printed.rounding <= printed.judged <= high + printed.rounding, row.Index


@pytest.mark.parametrize(
    ("row", "name"),
    [
        ("ever_incarcerated_dishonest", "ahead_dishonest"),
        ("ever_incarcerated_all", "ahead_all"),
        ("t2_value_of_freedom", "freedom_a_step_lower"),
        *((f"t6_h{share}_crimes", f"below_h{share}") for share in (21, 24, 33)),
    ],
)
def test_the_other_reading_that_a_note_offers_gives_the_paper_s_figure(cited, row, name):
    assert cited[name] == pytest.approx(float(ROWS.loc[row, "published"]), rel=0.015)


def test_the_paper_s_own_figures_give_our_prisoner_elasticity(scorecard):
    rate, jailed, crimes = scorecard["published"][
        ["crimes_per_offender", "t2_prisoners", "t2_crimes"]
    ]
    ours = scorecard.loc["t2_elasticity_prisoners", "computed"]
    assert -rate * jailed / crimes == pytest.approx(ours, abs=0.003)


def test_rounding_scatters_crime_about_the_exact_figure():
    crimes = RoughEconomy(punishment.Params()).under(24.0, 1.482)["crimes"]
    assert crimes.mean() == pytest.approx(punishment.solve().crimes, rel=1e-3)
    assert 1e-3 < crimes.std() / crimes.mean() < 1e-2
