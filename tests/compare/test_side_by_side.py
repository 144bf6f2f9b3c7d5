import re

import numpy as np
import pandas as pd
import pytest

import crimemodels
from crimemodels import (
    ParameterError,
    addiction,
    cli,
    compare,
    education,
    police,
    punishment,
    race_gap,
)
from crimemodels.compare.question import CONTESTANTS, ECONOMIES, PARTS
from crimemodels.labs.running import final_view
from tests.catalogue import ROOT


@pytest.fixture(scope="module")
def taught():
    return compare.enforcement(0.07, "teaching")


@pytest.mark.parametrize("preset", ["defaults", "teaching"])
def test_the_lab_and_the_table_agree(preset, taught):
    table = taught if preset == "teaching" else compare.enforcement(0.07)
    view = final_view(compare.labs.ENFORCEMENT, preset, {"step": 0.07})
    for name in CONTESTANTS:
        shown = [*(view[f"{name}_{part}"][0] for part in PARTS[:-1]), view[name][0]]
        np.testing.assert_allclose(shown, table.loc[name, list(PARTS)].astype(float), atol=2e-5)


@pytest.mark.parametrize(
    ("row", "params", "lever"),
    [
        ("punishment", punishment.preset("printed"), "police_spending"),
        ("police_thresholds", police.preset("calibrated"), "police_multiplier"),
        ("police_unrestricted", police.Params(government="unrestricted"), "police_multiplier"),
        ("race_gap", race_gap.preset("inferred"), "arrest_probability"),
        ("race_gap_inattentive", race_gap.preset("inattentive"), "arrest_probability"),
        ("education", education.preset("deterring"), "arrest_probability"),
        ("addiction", addiction.preset("reckless"), "theft_arrest_probability"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_channels_add_up_to_the_gap_between_two_ordinary_solves(taught, row, params, lever):
    model = ECONOMIES["teaching"][row].model
    headline = next(iter(model.Solution.declared))
    before, after = (
        getattr(model.solve(params, **{lever: factor * getattr(params, lever)}), headline)
        for factor in (1, 1.07)
    )
    assert taught.loc[row, list(PARTS[:-1])].sum() == pytest.approx(after / before - 1, abs=2e-5)
    assert after < before or row == "police_unrestricted"  # which sits on a flat stretch


def test_bad_questions_are_refused():
    with pytest.raises(ParameterError, match="step must be"):
        compare.enforcement("10%")
    with pytest.raises(ParameterError, match="Did you mean 'teaching'"):
        compare.enforcement(preset="teach")


def test_the_tally_counts_a_match_that_was_a_target_apart():
    table = pd.DataFrame(
        [
            ("reproduces", "", False),
            ("recalibrated", "", True),
            ("recalibrated", "", False),
            ("differs", "Unexplained.", False),
            ("differs", "A cause.", True),
        ],
        columns=["status", "reason", "target"],
    ).assign(model="one")
    counts = compare.tally(table).loc["all", ["all", "matched", "not targeted", "unexplained"]]
    assert counts.tolist() == [5, 3, 2, 1]


def test_the_command_prints_a_model_s_scorecard(capsys):
    assert cli.main(["replicate", "punishment"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert sum(line.startswith("punishment") and " paper " in line for line in lines) == 81
    assert lines[-1].split()[0] == "all" and "81" in lines[-1].split()


def test_the_scorecard_s_totals_and_the_readme_s_headlines():
    counts, readme = (
        compare.tally(compare.scorecard()).loc["all"],
        (ROOT / "README.md").read_text("utf-8"),
    )
    assert counts["all"] == 544 and counts["matched"] >= 240 and counts["unexplained"] <= 15
    quoted = re.findall(r"\d+", re.search(r"- Of 544 .*", readme)[0])
    columns = ["all", "not targeted", "matched", "differs", "unexplained", "not computable"]
    assert [*map(int, quoted)] == counts[columns].tolist()

    cuts = sorted(-compare.enforcement(0.1, "teaching")["total"])
    quoted = re.findall(r"[\d.]+%", re.search(r"- Ten percent .*", readme)[0])
    assert quoted == [f"{cuts[rank]:.1%}" for rank in (1, -2, 0, -1)]


def test_every_published_figure_is_in_the_package():
    folder = crimemodels.lessons.PACKAGE
    assert (
        sum(
            len(path.read_text("utf-8").splitlines()) - 1 for path in folder.glob("*/published.csv")
        )
        == 544
    )
