import csv
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

import crimemodels
from crimemodels import ParameterError, police, read_moments
from crimemodels.files import cells, sheets
from tests.catalogue import MODELS

HEADER = ["state", "city", "population", "robbery", "share_college"]
ROWS = [
    ["Québec", "Montréal", 1762949, 2874, 0.365],
    ["Québec", "NA", 85670, "", 0.5],
    ["Texas", "007", 950, 0, ""],
]
CLEAN = police.read_cities(pd.DataFrame(ROWS, columns=HEADER))


def text(rows, delimiter=","):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(rows)
    return file.getvalue()


def written(tmp_path, content, name="table.csv"):
    path = tmp_path / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def respelt(change):
    return [
        HEADER,
        *([*row[:2], *(it if it == "" else change(it) for it in row[2:])] for row in ROWS),
    ]


PLAIN = text([HEADER, *ROWS])
GERMAN = respelt(lambda it: f"{it:,}".translate(str.maketrans(",.", ".,")))
AS_SAVED = {
    **{
        name: PLAIN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "tabs": text([HEADER, *ROWS], "\t"),
    "old Mac lines": PLAIN.replace("\r\n", "\r"),
    "semicolons and decimal commas": "sep=;\n" + text(GERMAN, ";"),
    "thousands": text(respelt("{:,}".format)),
    "thin spaces": text(respelt(lambda it: f"{it:,}".replace(",", "\u202f"))),
    "percent signs": text(respelt(lambda it: f"{100 * it} %" if 0 < it < 1 else it)),
    "percent heading": text(respelt(lambda it: 100 * it if it < 1 else it)).replace(
        "college", "college (%)"
    ),
    "headings": text([[" STATE", "City ", "Popu-\nlation1", "ROBBERY²", "Share\ncollege"], *ROWS]),
    "stray spaces": PLAIN.replace(",", " , "),
    "titles and notes": text(
        [
            ["Population"],
            [],
            HEADER,
            ROWS[0],
            [""] * 5,
            HEADER,
            *ROWS[1:],
            [],
            ["1 The figure is an estimate", " and no more"],
            ["Source: a ministry"],
        ]
    ),
    "state once": text([HEADER, ROWS[0], ["", *ROWS[1][1:]], ["Texas"], ["", *ROWS[2][1:]]]),
    "a total": text([HEADER, *ROWS, ["", "Total", 1849569, 2874, 1.2]]),
    "a state's total": text([HEADER, *ROWS[:2], ["Québec", "Total1", 9], ROWS[2]]),
    "short notes": PLAIN + "1Includes the old town.\na Estimated.\n© A ministry\nProvisional data",
    "marks in brackets": PLAIN.replace("population", "Population 1").replace(
        "robbery", "Robbery [2]"
    ),
    "a rule": text([HEADER, ["---"] * 5, *ROWS]),
}


def test_a_blank_is_missing_and_a_name_is_text():
    assert CLEAN["city"].tolist() == ["Montréal", "NA", "007"] and len(CLEAN.columns) == 16
    np.testing.assert_array_equal(CLEAN["robbery"], [2874, np.nan, 0])


@pytest.mark.parametrize("content", AS_SAVED.values(), ids=AS_SAVED)
def test_a_file_as_people_save_it_reads_as_a_clean_one(tmp_path, content):
    pd.testing.assert_frame_equal(police.read_cities(written(tmp_path, content)), CLEAN)


def test_both_kinds_of_workbook(tmp_path):
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    new.active.append(["Read me first"])
    new_sheet, old_sheet = new.create_sheet("Cities"), old.add_sheet("Cities")
    for at, row in enumerate([["A title"], HEADER, *ROWS]):
        new_sheet.append(row)
        for column, cell in enumerate(row):
            old_sheet.write(at, column, cell)
    for book, name in ((new, "new.xlsx"), (old, "old.xls")):
        book.save(str(tmp_path / name))
        pd.testing.assert_frame_equal(police.read_cities(tmp_path / name), CLEAN)
    new.copy_worksheet(new_sheet)
    new.save(tmp_path / "two.xlsx")
    with pytest.raises(ParameterError, match="Pass sheet="):
        police.read_cities(tmp_path / "two.xlsx")
    assert len(police.read_cities(tmp_path / "two.xlsx", sheet="Cities")) == 3


def test_another_code_page_is_guessed_aloud_or_can_be_named(tmp_path):
    names = ["Москва", "Новосибирск", "Екатеринбург", "Нижний Новгород"]
    rows = [["city", "population"], *([name, 5] for name in names)]
    found = police.read_cities(written(tmp_path, text(rows).encode("cp1251")))
    assert found["city"].tolist() == names and "cp1251" in found.attrs["notes"][0]
    path = written(tmp_path, "city,population\nPlzeň,5".encode("cp1250"))
    assert police.read_cities(path, encoding="cp1250")["city"][0] == "Plzeň"


def test_footnote_marks_go_unless_they_tell_names_apart(tmp_path):
    names = ["Akron2", "Salem3, 4", "Troy¹", "Ward1", "Ward2", "District 9"]
    rows = [["state", "city", "population"], *(["OHIO5", name, 5] for name in names)]
    found = police.read_cities(written(tmp_path, text(rows)))
    assert found["city"].tolist() == ["Akron", "Salem", "Troy", *names[3:]]
    assert set(found["state"]) == {"OHIO"} and found["footnoted"].all()


def test_whatever_is_left_out_is_listed(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("CRIMEMODELS_QUIET", "0")
    content = "Table 8\ncity,population,arson\nA,5,1\nNew York,,\n\nLos Angeles,,\n* Estimated"
    found = police.read_cities(written(tmp_path, content))
    assert found["city"].tolist()[:2] == ["A", "New York"] and found.attrs["ignored"] == ["arson"]
    assert len(found) + len(found.attrs["skipped"]) == 5
    assert "row 1: Table 8" in (said := capsys.readouterr().err) and "arson" in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("city,size\nA,5", r"row 1: there is no column 'population'.*'city', 'size'"),
        ("population,Population\n1,2", r"row 1: columns 1 .* and 2 .*Keep only one"),
        ("city,population\nA,5\nB,lots", r"row 3, column 'population': 'lots' is not a number"),
        ("city,population\nA,-5", r"row 2, column 'population'.*no count"),
        ("city,population\nA,0", r"row 2, column 'population'.*whole number"),
        ("city,population\nA,1,861", r"row 2, column 3.*Put quotes"),
        ('city,population\n"A,5\nB,6', r"row 2: a quote"),
        ("population,share_college\n5,35.7", r"row 2, column 'share_college'.*12\.5%"),
        ("city,population,robbery\nA,9,\n,,1\n,,0.5\nB,8,\n,,2", "row 3, column 'city'.*a report"),
        ("city,population\nZoë,1\nÉvry,2\nA".encode() + b"\xe9,3", "line 4: a character"),
        ('population,larceny\n9,"1,2344"\n9,"2,368"', "row 3, column 'larceny'.*mistyped"),
        ("city,population,robbery,,\nA,36,643,12,", "row 2, column 4.*Put quotes"),
        ('city,population\n"A,100\nB,200\n"C",300', "row 2: a stray quote"),
        ("population,robbery,burglary\n9,1,5\npopulation,burglary,robbery\n9,7,2", "row 3"),
        ("City,Population\n,2019\nA,36000", "row 2, column 'City'.*two rows"),
        ("city,population\n", "no rows of data"),
        ("\n\n", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 99)), "is not a table"),
        (b"PK\x03\x04 cut short", "cannot be opened as a workbook"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, content, message):
    with pytest.raises(ParameterError, match=rf"table\.csv.*{message}"):
        police.read_cities(written(tmp_path, content))


def test_a_two_word_state_after_a_gap_is_a_heading(tmp_path):
    content = "State,City,Population\nALABAMA,,\n,Mobile,1000\n\nNEW YORK,,\n,Albany,2000"
    assert police.read_cities(written(tmp_path, content))["state"].tolist() == [
        "ALABAMA",
        "NEW YORK",
    ]


def test_a_spreadsheet_s_percentages_are_divided_only_once():
    for stored in (0.63, 63):
        table = pd.DataFrame({"population": [5], "share_18_64 (%)": stored})
        assert police.read_cities(table)["share_18_64"][0] == 0.63


def test_fractional_counts_survive_our_own_export(tmp_path):
    found = police.read_cities(pd.DataFrame({"population": [25000], "robbery_rate": 12.5}))
    crimemodels.write_csv(found, tmp_path / "again.csv")
    assert police.read_cities(tmp_path / "again.csv")["robbery"][0] == 3.125


def test_size_limits(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(sheets.MOST_BYTES + 1)
    far = openpyxl.Workbook()
    far.active["A1"], far.active["XFD400000"] = "population", 1
    far.save(tmp_path / "far.xlsx")
    with zipfile.ZipFile(
        tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/padding", bytes(sheets.MOST_UNPACKED_BYTES + 1))
    written(tmp_path, "population\n" + "5\n" * sheets.MOST_ROWS, "long.csv")
    for path in tmp_path.iterdir():
        with pytest.raises(ParameterError, match="too large"):
            police.read_cities(path)


@given(st.floats(-1e9, 1e9), st.sampled_from([",.", ".,", " ,", "'."]))
def test_a_number_survives_any_style(value, marks):
    written = f"{value:,.4f}".translate(str.maketrans(",.", marks))
    assert cells.number_of(written, None) == pytest.approx(value, abs=1e-4)


def test_an_ambiguous_number_is_settled_by_its_file_or_refused(tmp_path):
    alone = written(tmp_path, "moment;value\ncrimes;15.032")
    with pytest.raises(ParameterError, match=r"row 2, column 'value'.*two ways.*decimal="):
        read_moments(alone)
    assert read_moments(alone, decimal=",")["value"][0] == 15032
    among = written(tmp_path, "moment;value;se\ncrimes;15.032;433,2")
    assert read_moments(among).iloc[0].tolist() == ["crimes", 15032, 433.2]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("crims,1,", r"row 2, column 'Moment'.*Did you mean 'crimes'"),
        ("crimes,1,\n CRIMES ,2,", r"row 3, column 'Moment'.*also in row 2"),
        ("crimes,1,0", r"row 2, column 'Standard error'.*positive"),
        ("arrest_share_18,8.6,", "row 2, column 'Value'.*is a fraction"),
        ("crime_rate,0,038", "row 2, column 'Standard error'.*half a number"),
        ("crimes,,", "every value is blank"),
    ],
)
def test_bad_moments_are_named(tmp_path, rows, message):
    with pytest.raises(ParameterError, match=message):
        read_moments(written(tmp_path, f"Moment,Value,Standard error\n{rows}"))


@pytest.mark.parametrize("model", MODELS, ids=crimemodels.MODELS)
def test_a_filled_template_is_the_model_s_own_table(tmp_path, model):
    path, data = tmp_path / "mine.csv", model.data_moments()
    model.write_template(path)
    template = pd.read_csv(path)
    assert set(template["moment"]) == set(model.moments()["moment"])
    assert template["meaning"].notna().all() and template["value"].isna().all()
    with pytest.raises(ParameterError, match="already exists"):
        model.write_template(path)
    template["value"] = template["moment"].map(data.set_index("moment")["value"][1:])
    template.to_csv(path, index=False)
    with pytest.warns(UserWarning, match=f"left out.*{data['moment'][0]}"):
        found = read_moments(path)
    assert list(found) == list(data) and found["standard_error"].isna().all()
    assert found["value"].tolist() == pytest.approx(data["value"][1:].tolist())
