import re
from importlib import resources
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crimemodels import ParameterError, police
from crimemodels.core.replication import scorecard
from crimemodels.police.cities import SHOCK_NAMES
from crimemodels.police.explanations import implied_arrest_change
from crimemodels.police.observed import OBSERVED
from crimemodels.police.published import findings

# Notes that argue in another way than by a change that moves the row. Each has its own test.
ARGUED = {
    *("t5_employment", "t5_wage", "t16_share_complete"),
    *("a1_productivity_fixed_arrest", "a1_leisure_fixed_arrest"),
}


@pytest.fixture(scope="module")
def found():
    return findings()


@pytest.fixture(scope="module")
def table(found):
    return scorecard("crimemodels.police", *found).set_index("id")


def outcomes_of(city):
    it = police.solve_city(city=city)
    return it.police_per_1000, it.crime_rate, it.arrest_rate, it.employment_rate * it.mean_wage


def test_all_143_rows_against_an_independent_computation(found, table):
    reference = pd.read_csv(Path(__file__).with_name("reference.csv"), index_col="id")["reference"]
    assert len(table) == 143 and (table["status"] == "not computable").sum() == 6
    computed = pd.Series(found.printed | found.ours["calibrated"])
    reference = reference[reference.index.isin(computed.index)]  # Table 16 has its own test
    # The reference has its own synthetic cities, so small figures differ by chance.
    chancy = "t[67]_|t12_sd|t12_random|share_unique|a7_low|a1_productivity|a1_leisure"
    steady = reference[reference.notna() & ~reference.index.str.match(chancy)]
    np.testing.assert_allclose(computed[steady.index], steady, rtol=0.04)
    correlations = reference[reference.index.str.match("t[67]_")]
    np.testing.assert_allclose(computed[correlations.index], correlations, atol=0.07)
    assert table.index[table["status"] == "reproduces"].str.match("fn46|n_cand|t14.*eq2").all()
    assert table.loc[["t10_uniform_crime", "fn43_income"], "target"].all()
    assert not table.loc[["t10_subsidy1_crime", "t16_overall_complete"], "target"].any()


@pytest.mark.parametrize(
    ("name", "shocks"), [("philadelphia", (1.35, 0.29, 1.7)), ("phoenix", (0.45, -0.40, -0.8))]
)
def test_the_two_cities_are_refitted(name, shocks):
    city = police.fit_city(city=name)
    np.testing.assert_allclose(outcomes_of(city), OBSERVED[name], rtol=0.09)
    # The last shock, to cost, only picks the threshold, so the data leave it open.
    np.testing.assert_allclose([getattr(city, it) for it in SHOCK_NAMES[:3]], shocks, rtol=0.03)


def test_a_city_s_known_shocks_are_recovered():
    truth = police.City(productivity_shock=-1, efficiency_shock=0.8, leisure_shock=1.2)
    row = truth.to_dict() | police.solve_city(city=truth).to_dict()
    city = police.fit_city(city=row)
    np.testing.assert_allclose(
        [getattr(city, it) for it in SHOCK_NAMES[:3]], [-1, 0.8, 1.2], rtol=0.01
    )
    with pytest.raises(ParameterError, match="Did you mean 'phoenix'"):
        police.fit_city(city="pheonix")


@pytest.mark.parametrize(
    ("rule", "share", "fall"),
    [
        ("complete", 81, 16.4),
        ("observables", 6, 8.9),
        ("crime", 45.7, 11.3),
        ("arrest", 42.5, 5.6),
        ("gdp", 50.3, 15.1),
    ],
)
def test_table_16_check_points(table, rule, share, fall):
    assert table.loc[f"t16_share_{rule}", "computed"] == pytest.approx(share, abs=0.5)
    assert table.loc[f"t16_overall_{rule}", "computed"] == pytest.approx(fall, rel=0.01)


def test_each_explanation_quotes_a_change_that_matches_or_closes_half_the_gap(found, table):
    with resources.files("crimemodels.police").joinpath("published.csv").open("rb") as file:
        notes = pd.read_csv(file, index_col="id")["note"]
    explained = table[table["status"].eq("differs") & ~table["reason"].str.match("Unexplained")]
    unsupported = []
    for name, row in explained.drop(list(ARGUED)).iterrows():
        values = np.array(
            [found.evidence[it] for it in re.findall(rf"{{(\w+_{name}):", notes[name])]
        )
        closed = (values - row.computed) / (row.published - row.computed)
        if not ((closed >= 0.5) | (np.abs(values / row.published - 1) <= 0.05)).any():
            unsupported.append(name)
    assert not unsupported


@pytest.mark.parametrize(("row", "in_2003"), [("t5_employment", 3.12), ("t5_wage", 5328)])
def test_two_spreads_match_the_paper_s_model_on_its_other_cities(table, row, in_2003):
    assert table.loc[row, "computed"] == pytest.approx(in_2003, rel=0.05)


def test_the_paper_s_share_for_philadelphia_is_as_good_as_ours(found):
    best = found.ours["refitted"]["t16_overall_complete"]
    assert found.evidence["t16_fall_at_its_share"] == pytest.approx(best)


@pytest.mark.parametrize("shock", ["a1_productivity_fixed", "a1_leisure_fixed"])
def test_equation_2_accounts_for_our_arrests_at_a_fixed_force_but_not_the_paper_s(table, shock):
    rows = table.loc[["t4_arrest", f"{shock}_crime", f"{shock}_arrest"]]
    ratios = {
        whose: rows[whose].iloc[2] / implied_arrest_change(*rows[whose].iloc[:2])
        for whose in ("computed", "published")
    }
    assert ratios["computed"] == pytest.approx(1, abs=0.15) and ratios["published"] > 2
