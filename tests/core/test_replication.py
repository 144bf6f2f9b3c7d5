import math

import pandas as pd
import pytest

from crimemodels.core.replication import Computed, _judge


def judge(published, printed, ours=None, baseline="", note="", target=""):
    row = pd.Series(
        {"id": "x", "published": published, "baseline": baseline, "note": note, "target": target}
    )
    verdict = _judge(
        row,
        {} if printed is None else {"x": printed},
        {} if ours is None else {"mine": {"x": ours}},
    )
    return verdict[:3]


@pytest.mark.parametrize(
    ("published", "computed", "status"),
    [
        ("100", 104.9, "reproduces"),
        ("100", 105.1, "differs"),
        ("0.2", 0.249, "reproduces"),
        ("0.20", 0.249, "differs"),
        ("-0.2", 0.2, "differs"),
    ],
)
def test_the_rule_is_five_percent_or_the_printed_rounding(published, computed, status):
    assert judge(published, computed)[1] == status


def test_a_policy_is_judged_by_its_change():
    assert judge("101.00", Computed(101.0, baseline=100.5), baseline="100.00")[1] == "differs"
    assert judge("101.00", Computed(51.0, baseline=50.0), baseline="100.00")[1] == "reproduces"
    with pytest.raises(ValueError, match="baseline"):
        judge("101.00", 101.0, baseline="100.00")


def test_our_preset_counts_only_where_the_printed_one_fails():
    assert judge("10", 10.1, ours=10.0)[:2] == (10.1, "reproduces")
    value, status, reason = judge("10", 20.0, ours=10.0, target="mine")
    assert (value, status) == (10.0, "recalibrated") and "was a target" in reason
    assert judge("10", 20.0, ours=30.0) == (30.0, "differs", "Unexplained.")


def test_a_row_is_a_target_only_of_the_fit_that_aimed_at_it():
    row = pd.Series({"id": "x", "published": "10", "baseline": "", "note": "", "target": "second"})

    def verdict(first, second):
        found = _judge(row, {"x": 50.0}, {"first": {"x": first}, "second": {"x": second}})
        return found.computed, found.status, found.preset, found.target

    assert verdict(10.2, 10.0) == (10.2, "recalibrated", "first", False)
    assert verdict(20.0, 10.0) == (10.0, "recalibrated", "second", True)
    assert verdict(20.0, 11.0) == (20.0, "differs", "first", False)


def test_no_row_goes_missing_without_a_reason():
    value, status, reason = judge("10", None, note="Needs microdata.")
    assert math.isnan(value) and (status, reason) == ("not computable", "Needs microdata.")
    with pytest.raises(ValueError, match="neither computed nor explained"):
        judge("10", None)
