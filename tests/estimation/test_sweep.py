import pytest

from crimemodels import ParameterError, punishment, sweep


def test_one_row_for_each_combination():
    table = sweep(punishment, sentence_years=[1, 2], police_spending=range(20, 23), loot=9)
    assert len(table) == 6 and (table["reason"] == "").all()
    expected = punishment.solve(sentence_years=2, police_spending=22, loot=9)
    assert table["crimes"].iloc[-1] == expected.crimes


def test_a_failed_point_is_a_row_with_its_reason():
    table = sweep(punishment, prison_productivity_factor=[0.9, 0.99, "high"])
    assert table["crimes"].isna().tolist() == [False, True, True]
    assert "γ_t" in table["reason"][1] and "'high'" in table["reason"][2]


def test_a_misspelt_name_stops_the_sweep_at_once():
    with pytest.raises(ParameterError, match="Did you mean 'sentence_years'"):
        sweep(punishment, sentence_year=[1, 2])
    with pytest.raises(ParameterError, match="no values"):
        sweep(punishment, loot=[])
