import numpy as np
import pytest

import crimemodels
from crimemodels import ParameterError, cli, compare, punishment
from crimemodels.compare.question import PARTS
from crimemodels.labs.running import final_view


def test_the_lab_and_the_table_agree_and_the_parts_add_up():
    table = compare.enforcement(0.07)
    view = final_view(compare.labs.ENFORCEMENT, "defaults", {"step": 0.07})
    np.testing.assert_allclose([view[name][0] for name in table.index], table["total"], atol=2e-5)
    for part in PARTS[:-1]:
        np.testing.assert_allclose(
            [view[f"{name}_{part}"][0] for name in table.index],
            table[part],
            atol=2e-5,
            err_msg=part,
        )
    np.testing.assert_allclose(table[list(PARTS[:-1])].sum(axis=1), table["total"])
    more = punishment.solve(police_spending=24 * 1.07).crimes / punishment.solve().crimes - 1
    assert table.loc["punishment", "total"] == pytest.approx(more)
    assert table["total"].gt(0).tolist() == [False, False, False, False, True, False]
    with pytest.raises(ParameterError, match="step must be"):
        compare.enforcement("10%")


def test_the_command_prints_a_model_s_scorecard(capsys):
    assert cli.main(["replicate", "punishment"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert sum(line.startswith("punishment") and " paper " in line for line in lines) == 81
    assert lines[-1].split()[0] == "all" and "81" in lines[-1].split()


def test_every_published_figure_is_in_the_package():
    folder = crimemodels.lessons.PACKAGE
    assert (
        sum(
            len(path.read_text("utf-8").splitlines()) - 1 for path in folder.glob("*/published.csv")
        )
        == 544
    )
