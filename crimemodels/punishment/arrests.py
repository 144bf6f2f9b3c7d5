"""``read_arrests``: a reader's arrests by age, as the model's 15 age moments."""

import math
import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array
from crimemodels.estimation.targets import moments_table
from crimemodels.files.cells import FOOTNOTE, SUPERSCRIPTS, key_of
from crimemodels.files.layout import Column
from crimemodels.files.sheets import Source
from crimemodels.files.tables import Table, read_table
from crimemodels.punishment.data import ARREST_SHARES

COLUMNS = {
    "arrests": Column("count", ("arrest", "count", "number", "number_of_arrests"), needed=True),
    "age": Column("text", ("ages", "age_group")),
    "age_from": Column("count"),
    "age_to": Column("count"),
    "year": Column("count"),
    "offense": Column("text", ("offence",), keeps_totals=True),
    "sex": Column("text", ("gender",), keeps_totals=True),
}
OFFENCES = re.compile(r"robbery|burglary(_.*)?|larceny(_.*)?|theft|(motor_)?vehicle_theft")
TOTALS = re.compile(r"(grand_)?totals?(_.*)?|all(_.*)?|both(_sexes)?|persons|t|males?_and_females?")
UNKNOWN = re.compile(r"(age_)?(unknown|not_stated|not_known)")
YOUNGEST, OLDEST = 18, 64
# Each age's group among the moments.
GROUP = np.array([min(years, 7 + (years - 7) // 5) for years in range(OLDEST - YOUNGEST + 1)])
AGE_FORMS = (
    (r"(\d+)", lambda age: (age, age)),
    (r"(\d+) ?(?:[-–—]|to) ?(\d+)", lambda first, last: (first, last)),
    (r"(?:under|<|below) ?(\d+)", lambda age: (0, age - 1)),
    (r"(\d+) (?:and|or) (?:under|younger)", lambda age: (0, age)),
    (r"(\d+) ?(?:\+|(?:and|or|&) (?:over|older|above|more))", lambda age: (age, math.inf)),
    (r"(?:over|>) ?(\d+)", lambda age: (age + 1, math.inf)),
)


def _span(table: Table, row: object, text: str) -> tuple[float, float]:
    extras = rf"^age[ds]? | ?(years?|yrs)( old)?|\.0$|[*†{SUPERSCRIPTS}]+$"
    words = re.sub(extras, "", FOOTNOTE.sub("", text).casefold())
    for pattern, ends in AGE_FORMS:
        if found := re.fullmatch(pattern, words):
            return ends(*map(int, found.groups()))
    advice = "Write 18, 25-29 or 65+, and keep a spreadsheet from turning it into a date."
    raise table.error(row, "age", f"{text!r} is not an age. {advice}")


def _leave_out(table: Table, rows: pd.DataFrame, unwanted: pd.Series, why: str) -> pd.DataFrame:
    if unwanted.any():
        table.skipped.append(f"{unwanted.sum()} rows {why}")
    return rows[~unwanted]


def _wanted_rows(table: Table) -> pd.DataFrame:
    """Property offences, without the totals that would count an arrest twice."""
    rows = table.frame.copy()
    for name in {"offense", "sex"} & {*rows}:
        labels = rows[name].mask(rows[name] == "").ffill().fillna("")
        rows[name] = labels.map(lambda text: key_of(FOOTNOTE.sub("", text)))
    if "year" in rows:
        rows["year"] = rows["year"].ffill()
        for row in rows.index[rows["year"].isna()]:
            raise table.error(row, "year", "the year is blank. Fill it in.")
    if "offense" in rows and rows["offense"].nunique() > 1:
        others = ~rows["offense"].str.fullmatch(OFFENCES)
        if others.all():
            raise table.error(
                rows.index[0],
                "offense",
                "none is robbery, burglary, larceny or vehicle theft. Rename them.",
            )
        rows = _leave_out(table, rows, others, f"for {', '.join(rows['offense'][others].unique())}")
    if "sex" in rows and not (totals := rows["sex"].str.fullmatch(TOTALS)).all():
        rows = _leave_out(table, rows, totals, "for both sexes together")
    if "age" in rows:
        keys = rows["age"].map(key_of)
        no_age = keys.str.fullmatch(TOTALS) | keys.str.fullmatch(UNKNOWN)
        rows = _leave_out(table, rows, no_age, "of totals, or of unknown age")
    for name in rows.filter(["offense", "sex"]):
        if rows[name].nunique() > 1:
            table.notes.append(f"Added up, by {name}: {', '.join(rows[name].unique())}.")
    return rows


def _with_ages(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Each row's first and last age, for the rows that touch the model's ages."""
    if {"age_from", "age_to"} <= {*rows}:
        first, last = rows["age_from"], rows["age_to"].fillna(math.inf)
    elif "age" in rows:
        spans = [_span(table, row, text) for row, text in rows["age"].items()]
        first, last = np.array(spans, float).reshape(-1, 2).T
    else:
        raise ParameterError(f"{table.name} needs a column 'age', or both 'age_from' and 'age_to'.")
    rows = rows.assign(first=first, last=last)
    for row in rows.index[~(rows["first"] <= rows["last"]) | (rows["first"] % 1 != 0)]:
        raise table.error(row, _age_column(rows), "these ages are blank or out of order. Fix them.")
    rows = _leave_out(
        table, rows, (rows["first"] <= YOUNGEST) & (rows["last"] == math.inf), "of all adults"
    )
    outside = (rows["last"] < YOUNGEST) | (rows["first"] > OLDEST)
    return _leave_out(table, rows, outside, f"for ages outside {YOUNGEST} to {OLDEST}")


def _age_column(rows: pd.DataFrame) -> str:
    return "age_from" if "age_to" in rows else "age"


def _by_age(table: Table, rows: pd.DataFrame, spread: bool) -> Array:
    """Arrests at each single age, from rows that must cover every age exactly once."""
    arrests, column = np.full(GROUP.size, np.nan), _age_column(rows)
    for row, first, last, count in rows[["first", "last", "arrests"]].itertuples():
        ages = slice(max(int(first) - YOUNGEST, 0), int(min(last, OLDEST)) + 1 - YOUNGEST)
        if math.isnan(count):
            raise table.error(
                row, "arrests", "this is blank. Fill it in, with 0 if there were none."
            )
        if not np.isnan(arrests[ages]).all():
            advice = "Keep one row for each age, year, sex and offence, and add up any others."
            raise table.error(row, column, f"an earlier row has these ages too. {advice}")
        if last == math.inf:
            raise table.error(row, column, f"an open group must start after {OLDEST}. Split it.")
        fits = first >= YOUNGEST and last <= OLDEST and np.ptp(GROUP[ages]) == 0
        if not (fits or spread):
            raise table.error(
                row,
                column,
                f"ages {first:g} to {last:g} straddle the model's groups, which are single years "
                "from 18 to 24 and then five years each. Pass spread=True to share them evenly.",
            )
        arrests[ages] = count / (last - first + 1)
    if np.isnan(arrests).any():
        age, labels = YOUNGEST + np.isnan(arrests).argmax(), rows.filter(["year", "offense", "sex"])
        among = f" with {labels.iloc[0].to_dict()}" * (labels.size > 0)
        raise table.error(rows.index[-1], column, f"no row{among} covers age {age}. Add one.")
    return arrests


def _shares(table: Table, rows: pd.DataFrame, spread: bool, expected: int) -> Array:
    if rows.empty:
        raise ParameterError(f"{table.name} has no arrests at ages {YOUNGEST} to {OLDEST}.")
    kinds = list(rows.filter(["offense", "sex"]))
    parts = [part for _, part in rows.groupby(kinds)] if kinds else [rows]
    if len(parts) < expected:
        problem = "this year lacks an offence or a sex that other years have. Add it, or drop them."
        raise table.error(rows.index[0], "year", problem)
    arrests = np.bincount(GROUP, sum(_by_age(table, part, spread) for part in parts))
    if not arrests.any():
        raise table.error(rows.index[0], "arrests", "every count is zero, so there are no shares.")
    return arrests / arrests.sum()


def read_arrests(
    path: Source,
    *,
    year: int | None = None,
    error_years: Iterable[int] = (),
    spread: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """The 15 shares of arrests by age, as a moments table, from a CSV, workbook or DataFrame.

    It needs the columns ``arrests`` and ``age`` (18, 25-29, 65+), or ``age_from`` and ``age_to``.
    Rows are added up over any ``sex`` and ``offense``. If there are several offences, only robbery,
    burglary, larceny and vehicle theft are kept.

    Parameters
    ----------
    year : int, optional
        The year to use, if the column ``year`` has several.
    error_years : list of int, optional
        Three or more years. As in the paper, each share's standard deviation over them is its
        standard error. Without them the standard errors are blank.
    spread : bool
        Whether to share a wide age group evenly among its years. This flattens the peak at 18.
    decimal, encoding, sheet : str, optional
        As in ``crimemodels.read_moments``.
    """
    if not isinstance(error_years, Iterable):
        raise ParameterError("error_years must list years, such as range(2002, 2012).")
    table = read_table(path, COLUMNS, decimal, encoding, sheet)
    rows, wanted = _with_ages(table, _wanted_rows(table)), list(dict.fromkeys(error_years))
    years = {int(it): part for it, part in rows.groupby("year")} if "year" in rows else {}
    if 0 < len(wanted) < 3:
        raise ParameterError("error_years must list at least three years.")
    if year is None and len(years) > 1:
        held = f"{min(years)} to {max(years)}"
        raise ParameterError(f"{table.name}, column 'year', runs from {held}. Choose with year=.")
    for asked in [year] * (year is not None) + wanted:
        if asked not in years:
            raise ParameterError(f"{table.name} has no year {asked!r}. It has {list(years)}.")
    if len(years) > 1:
        table.skipped.append(f"the years other than {year}, except for any error_years")
    if spread:
        table.notes.append("Wide age groups were shared evenly among their years.")
    kinds = (
        len(rows.filter(["offense", "sex"]).drop_duplicates())
        if {"offense", "sex"} & {*rows}
        else 1
    )
    shares = _shares(table, rows if year is None else years[year], spread, kinds)
    errors = pd.DataFrame(
        [_shares(table, years[it], spread, kinds) for it in wanted], columns=[*ARREST_SHARES]
    ).std()
    return table.annotated(
        moments_table(dict(zip(ARREST_SHARES, shares, strict=True)), errors.dropna().to_dict())
    )
