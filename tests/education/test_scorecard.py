import string
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pytest

from crimemodels import education
from crimemodels.education import figures, published

HERE = Path(__file__).parent
ROWS = pd.read_csv(Path(published.__file__).with_suffix(".csv"), index_col="id")
# The paper's own tables rule these out, so no change of ours can reach them.
AT_ODDS = {"ces_share_college", "t10_ability_college", "t10_income_dropout"}
OWN_ARITHMETIC = {"sentence15_steep_prison_expenditure"}


@pytest.fixture(scope="module")
def scored():
    """The table, and the evidence that went into its notes."""
    with mock.patch.object(published, "scorecard", wraps=published.scorecard) as scorecard:
        return education.replicate().set_index("id"), scorecard.call_args.args[-1]


def test_how_many_rows_match(scored):
    table, _ = scored
    counts = table["status"].value_counts()
    assert len(table) == 114 and counts["not computable"] == 2
    assert counts["reproduces"] + counts["recalibrated"] >= 61
    assert table["reason"].str.contains("Unexplained").sum() <= 4


def test_each_explanation_closes_a_third_of_the_gap_or_crosses_it(scored):
    table, evidence = scored
    explained = table[(table["status"] == "differs") & ~table["reason"].str.contains("Unexplained")]
    for name in explained.index.difference(AT_ODDS | OWN_ARITHMETIC):
        fields = [field or "" for _, field, _, _ in string.Formatter().parse(ROWS["note"][name])]
        paper = ROWS["published"][name] - np.nan_to_num(ROWS["baseline"][name])
        ours = evidence[f"deterring_{name}"]
        closed = [(evidence[it] - ours) / (paper - ours) for it in fields if it.endswith(name)]
        assert max(closed) > 1 / 3, name


def test_the_steep_prison_bill_is_what_the_paper_s_crime_rates_imply(scored):
    table, evidence = scored
    (name,), before = OWN_ARITHMETIC, education.solve(education.preset("steep")).prison_spending
    assert table["computed"][name] - before == pytest.approx(evidence[f"other_{name}"], rel=0.03)


def test_a_lingering_taste_gives_the_paper_s_sentences_with_nothing_refitted(scored):
    _, evidence = scored
    changes = [evidence[f"printed_{name}_ge_crime_change"] for name in ("sentence", "sentence15")]
    assert changes == pytest.approx([-0.23, -0.34], rel=0.03)
    assert evidence["printed_crime_rate"] == pytest.approx(5.28, rel=0.01)
    wages = [evidence[f"printed_t10_criminal_wage_{level}"] for level in figures.SCHOOLING]
    assert wages == pytest.approx([1.19, 1.29, 1.44], rel=0.01)


@pytest.mark.parametrize(("label", "preset"), [("printed", "printed"), ("ours", "recalibrated")])
def test_the_released_presets_against_an_independent_computation(label, preset):
    reference = pd.read_csv(HERE / "reference.csv", index_col="id").dropna()
    # It took Table 10's wage to be earnings, and used 'steep' for two rows.
    rows = reference[(reference["preset"] == label) & ~reference.index.str.contains("wage|steep")]
    found = figures.from_printed_tables() | figures.simulated(education.preset(preset))
    ours = [getattr(found[name], "value", found[name]) for name in rows.index]
    assert len(rows) > 20
    np.testing.assert_allclose(ours, rows["reference"], rtol=0.06, atol=5e-4)
