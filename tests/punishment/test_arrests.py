import numpy as np
import pandas as pd
import pytest

from crimemodels import ParameterError, punishment

AGES = np.arange(10, 80)
SINGLE = pd.DataFrame({"age": AGES, "arrests": 100 - AGES})
GROUPS = [(age, age) for age in range(18, 25)] + [(age, age + 4) for age in range(25, 65, 5)]
COUNTS = np.array([sum(100 - age for age in range(low, high + 1)) for low, high in GROUPS])
GROUPED = pd.DataFrame(GROUPS, columns=["age_from", "age_to"]).assign(arrests=COUNTS)


def test_single_years_groups_and_words_agree():
    words = [f"{low}–{high} years" if high > low else f"Age {low}" for low, high in GROUPS]
    spoken = pd.DataFrame(
        {
            "Age group": ["Total", "Under 18", *words, "65 and over", "Unknown"],
            "Count": [1, 2, *COUNTS, 3, 4],
        }
    )
    for table in (SINGLE, GROUPED, spoken):
        found = punishment.read_arrests(table)
        assert found["moment"].tolist() == punishment.data_moments()["moment"][:15].tolist()
        np.testing.assert_allclose(found["value"], COUNTS / COUNTS.sum())
        assert found["standard_error"].isna().all()


def test_sexes_and_property_offences_add_up_and_years_give_standard_errors():
    def counts(year, offence):
        return COUNTS + (year - 2000) * np.arange(15) + 999 * (offence == "Drugs")

    table = pd.concat(
        GROUPED.assign(year=year, offense=offence, sex=sex, arrests=counts(year, offence))
        for year in (2000, 2001, 2003)
        for offence in ("Robbery", "Larceny-theft", "Drugs")
        for sex in ("male", "female", "Total")
    ).reset_index(drop=True)
    found = punishment.read_arrests(table, year=2001, error_years=[2000, 2001, 2003])
    shares = np.array([counts(year, "") / counts(year, "").sum() for year in (2000, 2001, 2003)])
    np.testing.assert_allclose(found["value"], shares[1])
    np.testing.assert_allclose(found["standard_error"], shares.std(axis=0, ddof=1))
    assert any("drugs" in line for line in found.attrs["skipped"])
    with pytest.raises(ParameterError, match="Choose with year="):
        punishment.read_arrests(table)
    with pytest.raises(ParameterError, match="lacks an offence"):
        punishment.read_arrests(table.query("year != 2001 or offense != 'Robbery'"), year=2001)


def test_wide_groups_are_split_only_on_request():
    wide = pd.DataFrame({"age": ["15-24", "25-64"], "arrests": [100, 200]})
    with pytest.raises(ParameterError, match=r"row 0, column 'age'.*spread=True"):
        punishment.read_arrests(wide)
    shares = punishment.read_arrests(wide, spread=True)["value"]
    np.testing.assert_allclose(shares, np.array([10] * 7 + [25] * 8) / 270)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (SINGLE[SINGLE["age"] != 30], "covers age 30"),
        (pd.concat([SINGLE, SINGLE[20:21]]), "an earlier row has these ages"),
        (SINGLE.assign(arrests=SINGLE["arrests"].mask(SINGLE["age"] == 30)), "row 20.*blank"),
        (SINGLE.astype(str).replace({"age": {"12": "12-Oct"}}), "row 2.*not an age"),
        (SINGLE[["arrests"]], "needs a column 'age'"),
    ],
)
def test_faults_are_named(table, message):
    with pytest.raises(ParameterError, match=message):
        punishment.read_arrests(table)
