"""``read_cities``: a reader's table of cities, in standard columns."""

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.files.cells import without_footnotes
from crimemodels.files.layout import Column
from crimemodels.files.sheets import Source
from crimemodels.files.tables import Table, read_table
from crimemodels.police.demographics import SHARE_NAMES

OFFENCES = ("robbery", "burglary", "larceny", "vehicle_theft")
STANDARD = {
    "state": Column("text"),
    "city": Column("text", ("name", "metro", "metropolitan_statistical_area", "town")),
    "population": Column("count", ("pop", "residents"), needed=True),
    "robbery": Column("count", ("robberies",)),
    "burglary": Column("count", ("burglaries",)),
    "larceny": Column("count", ("larceny_theft",)),
    "vehicle_theft": Column("count", ("motor_vehicle_theft",)),
    "officers": Column("count", ("total_officers", "police_officers")),
    "civilians": Column("count", ("total_civilians",)),
    "share_18_24": Column("share"),
    "share_18_64": Column("share"),
    "unemployment_rate": Column("share"),
    "median_earnings": Column("count"),
    "share_some_high_school": Column("share"),
    "share_college": Column("share"),
    "footnoted": Column("count"),
}
OPTIONAL = {"crimes": Column("count")} | dict.fromkeys(SHARE_NAMES, Column("share"))
RATES = {f"{offence}_rate": Column("number") for offence in OFFENCES}  # per 100,000 residents
PARTS_OF_A_WHOLE = (("dropout_share", "degree_share"), ("young_share", "old_share"))


def _refuse_reports(table: Table) -> None:
    """In a table every row is a city. In a report, one name heads a block of different rows."""
    rows = table.frame
    if "city" in rows:
        nameless = rows["city"] == ""
        if (
            nameless.iloc[0]
            and not nameless.iloc[1:].any()
            and len(rows) > 1
            and not any(rows.filter(["state"]).iloc[0])
        ):
            problem = "this is blank. If the header runs over two rows, join them into one."
            raise table.error(rows.index[0], "city", problem)
        unsized = nameless & rows["population"].isna()
        if 0.5 < nameless.mean() < 1 and unsized.any():
            raise table.error(
                rows.index[unsized][0],
                "city",
                "this is a report, with a block of rows for each area, so counts and rates could "
                "be mixed up. Make a table with one row for each city.",
            )


def _tidy_names(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Carry each state down, and set aside the rows that only name one."""
    others = rows.drop(columns=["state", "city"]).notna().any(axis=1)
    heading = (rows["state"] != "") & (rows["city"] == "") & ~others
    table.skipped.extend(f"row {row}: {text}" for row, text in rows["state"][heading].items())
    states = rows["state"].mask(rows["state"] == "").ffill().fillna("")
    rows = rows.assign(state=states)[~heading]
    states = without_footnotes(list(rows["state"]), [""] * len(rows))
    cities = without_footnotes(list(rows["city"]), states)
    marked = (rows["city"] != cities) | (rows["state"] != states)
    flags = rows["footnoted"] if "footnoted" in table.headings else 0
    return rows.assign(state=states, city=cities, footnoted=np.maximum(flags, marked))


def _check(table: Table, rows: pd.DataFrame) -> None:
    if rows.empty:
        raise ParameterError(f"{table.name} has no row that is a city.")
    for row in rows.index[(rows["population"] < 1) | (rows["population"] % 1 > 0)]:
        raise table.error(row, "population", "this must be a whole number of people, or blank.")
    for name in RATES.keys() & {*rows}:
        for row in rows.index[rows[name] < 0]:
            raise table.error(
                row, name, "a rate cannot be negative. Correct it, or leave it blank."
            )
    for row in rows.index[(rows["share_18_64"] == 0) | (rows["share_18_24"] > rows["share_18_64"])]:
        raise table.error(row, "share_18_64", "this must be above zero, and above share_18_24.")
    for pair in PARTS_OF_A_WHOLE:
        for row in rows.index[rows.filter(pair).sum(axis=1) > 1]:
            raise table.error(
                row, pair[1], f"with {pair[0]} it comes to more than one. Correct it."
            )


def _doubts(sizes: pd.Series) -> list[str]:
    """Rows that were kept, and may not be cities."""
    doubts = {
        "Kept with no population": sizes.isna(),
        "Kept, though it could be a total": (sizes == sizes.sum() / 2) & (len(sizes) > 2),
    }
    rows = {doubt: ", ".join(map(str, sizes.index[it][:20])) for doubt, it in doubts.items()}
    return [f"{doubt}: row {listed}." for doubt, listed in rows.items() if listed]


def read_cities(
    path: Source,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """A table of cities for ``solve``, ``allocate`` and ``estimate``, from a file or DataFrame.

    Only ``population`` is required. The result has all the standard columns, blank where the file
    has none, and then ``crimes`` and the model's own shares if it gives them. ``attrs`` lists the
    ``ignored`` columns and the ``skipped`` rows. The options are those of ``read_moments``.
    """
    table = read_table(path, STANDARD | OPTIONAL | RATES, decimal, encoding, sheet)
    _refuse_reports(table)
    blanks = {name: "" if it.kind == "text" else np.nan for name, it in STANDARD.items()}
    rows = table.frame.assign(
        **{name: it for name, it in blanks.items() if name not in table.frame}
    )
    rows = _tidy_names(table, rows)
    _check(table, rows)
    table.notes.extend(_doubts(rows["population"]))
    for offence in OFFENCES:
        if f"{offence}_rate" in rows:
            counts = rows[f"{offence}_rate"] * rows["population"] / 100_000
            rows[offence] = rows[offence].fillna(counts)
            table.notes.append(f"{offence}_rate was taken to be per 100,000 residents.")
    return table.annotated(rows.filter([*STANDARD, *OPTIONAL]).reset_index(drop=True))
