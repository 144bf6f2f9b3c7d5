"""A CSV, TSV, workbook or DataFrame as rows of cells. Nothing is interpreted yet."""

import codecs
import csv
import dataclasses
import io
import os
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from crimemodels.core.errors import ParameterError, require_known

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame | io.BytesIO
MOST_BYTES, MOST_UNPACKED_BYTES, MOST_ROWS, MOST_CELLS = 50_000_000, 300_000_000, 500_000, 10**7
DELIMITERS = "\t;,|"
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
CODE_PAGES = [f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 932, 936, 949)]
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclasses.dataclass(frozen=True)
class Sheet:
    """One way to see the source: a sheet of a workbook, or text split at one delimiter."""

    name: str
    rows: Sequence[Sequence[Any]]
    delimiter: str = ""
    text: str = ""  # if there is any, `rows` holds only the top of it
    notes: tuple[str, ...] = ()
    labels: Sequence[Any] = ()  # a DataFrame's index; other rows are counted as a spreadsheet would

    def whole(self) -> Sequence[Sequence[Any]]:
        return _split(self.name, self.text, self.delimiter) if self.text else self.rows


def name_of(source: Source) -> str:
    if isinstance(source, pd.DataFrame):
        return "The DataFrame"
    return Path(
        getattr(source, "name", "The file") if isinstance(source, io.BytesIO) else source
    ).name


def sheets_of(source: Source, encoding: str | None, sheet: str | None) -> list[Sheet]:
    """The candidates, among which the caller looks for its header."""
    if isinstance(source, pd.DataFrame):
        return [_from_frame(source)]
    content, name = _content(source), name_of(source)
    if content.startswith((ZIP, OLD_EXCEL)):
        return _from_workbook(name, content, sheet)
    text, notes = _decoded(name, content, encoding)
    if text.count("\n") > MOST_ROWS or max(map(text.count, DELIMITERS)) > MOST_CELLS:
        raise _too_large(name)
    top = text[:100_000]
    return [Sheet(name, _split(name, top, mark, False), mark, text, notes) for mark in DELIMITERS]


def _too_large(name: str) -> ParameterError:
    return ParameterError(
        f"{name} is too large. The limit is {MOST_BYTES // 10**6} MB, {MOST_ROWS:,} rows and "
        f"{MOST_CELLS:,} cells. Keep only the rows and columns that you need."
    )


def _content(source: object) -> bytes:
    if isinstance(source, io.BytesIO):
        content = source.getvalue()
    elif isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        try:
            with path.open("rb") as file:
                content = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise ParameterError(f"Cannot read {path}: {error.strerror}.") from error
    else:
        raise ParameterError(f"Expected a file's path or a DataFrame, not {type(source).__name__}.")
    if len(content) > MOST_BYTES:
        raise _too_large(name_of(source))
    return content


def _from_frame(frame: pd.DataFrame) -> Sheet:
    if len(frame) > MOST_ROWS or frame.size > MOST_CELLS:
        raise _too_large(name_of(frame))
    named = [name for name in frame.index.names if name is not None and name not in frame]
    whole = frame.reset_index(named) if named else frame
    cells = whole.astype(object).where(whole.notna(), "").to_numpy().tolist()
    return Sheet(name_of(frame), [list(whole.columns), *cells], labels=["0", *frame.index])


def _decoded(name: str, content: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding had to be guessed."""
    marked = next((codec for mark, codec in MARKS.items() if content.startswith(mark)), None)
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if not marked and max(even, odd) > len(content[:400]) / 4:
        marked = "utf-16-be" if even > odd else "utf-16-le"
    notes: tuple[str, ...] = ()
    try:
        text = content.decode(encoding or marked or "utf-8")
    except (UnicodeError, LookupError) as error:
        if encoding or marked:
            raise ParameterError(
                f"{name} cannot be read as {encoding or marked}: {error}."
            ) from None
        page = _code_page(content)
        text = content.decode(page, errors="replace")
        if page == "utf-8":
            row = text[: text.index("\ufffd")].count("\n") + 1
            raise ParameterError(
                f"{name}, line {row}: a character is damaged. Retype it."
            ) from None
        notes = (f"It is not UTF-8, and was read as {page}. If names look wrong, pass encoding=.",)
    if "\0" in text:
        raise ParameterError(f"{name} is not a table. Save it as CSV, TSV, xlsx or xls.")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n"), notes


def _code_page(content: bytes) -> str:
    """Western European, unless that would make nonsense of the words."""
    import charset_normalizer

    lenient = content.decode("utf-8", errors="replace")
    if len(re.findall("[\xa0-\u024f]", lenient)) > lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte
    words = re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", content[:1_000_000])
    western = b" ".join(words).decode("cp1252", errors="replace")
    accented = sum(not letter.isascii() for letter in western)
    symbol_in_word = re.search(r"[^\W\d][£¥³¹¼¾¿\ufffd][^\W\d]|[£¥][^\W\d]", western)
    if not symbol_in_word and accented < max(0.6 * len(western), 8):
        return "cp1252"
    best = charset_normalizer.from_bytes(b" ".join(words), cp_isolation=CODE_PAGES[1:]).best()
    return best.encoding if best else "cp1252"


def _split(name: str, text: str, delimiter: str, strict: bool = True) -> list[list[str]]:
    """A quote that is never closed would swallow the rows below it, so that is an error."""
    end = "\ue000"  # a last row of our own, which survives only if every quote is closed
    lines = csv.reader(io.StringIO(f"{text}\n{end}"), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in lines:
            rows.append(row)  # one at a time, since a failure needs the count
    except csv.Error:
        rows.append([])
    if strict and rows[-1] != [end]:
        raise ParameterError(f'{name}, row {len(rows)}: a quote (") is never closed. Close it.')
    return rows[:-1]


def _check_extent(name: str, content: bytes) -> None:
    """A small xlsx can unpack to a huge one, or put one cell far from the rest."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise _too_large(name)
        for part in archive.namelist():
            if "worksheets/" in part and part.endswith(".xml"):
                cells = re.findall(rb'c r="([A-Z]+)(\d+)"[^>/]*>', archive.read(part))
                rows = int(cells[-1][1]) if cells else 0
                letters = max(
                    {column for column, _ in cells}, key=lambda it: (len(it), it), default=b""
                )
                columns = sum((code - 64) * 26**at for at, code in enumerate(letters[::-1]))
                if rows > MOST_ROWS or rows * columns > MOST_CELLS:
                    raise _too_large(name)


def _from_workbook(name: str, content: bytes, sheet: str | None) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(ZIP):
            _check_extent(name, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if sheet is not None:
            require_known(sheet, book.sheet_names, "sheet")
        return [
            Sheet(
                f"{name}, sheet {title!r}" if len(book.sheet_names) > 1 else name,
                book.get_sheet_by_name(title).to_python(skip_empty_area=False),
            )
            for title in ([sheet] if sheet else book.sheet_names)
        ]
    except (CalamineError, zipfile.BadZipFile, OSError) as error:
        raise ParameterError(
            f"{name} cannot be opened as a workbook ({error}). Save it again, with no password."
        ) from None
