"""What one cell means: a number as people write them, a name, or a heading."""

import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

MISSING = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "-", "–", "—", ".", "..", "..."}
MISSING |= {"…", ":"}
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
# One separator before exactly three digits could be either kind.
EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
WITH_DECIMAL = {
    mark: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}(?:[{other} ']\d{{2,3}})*[{other} ']\d{{3}})"
        rf"(?:[{mark}]\d*)?(?<=[\d{mark}])(?:[eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
FOOTNOTE = re.compile(rf"(?<=[^\W\d]|[.)])(?:\d\d?(?:, ?\d\d?)*|[{SUPERSCRIPTS}]+|[*†‡]+)$")
_TIDY = str.maketrans({"−": "-", "’": "'", "$": None, "€": None, "£": None, "%": None})
_INVISIBLE = str.maketrans(dict.fromkeys("\u200b\u200e\u200f\ufeff\xad"))


class AmbiguousError(ValueError):
    """A number that has two readings."""


def text_of(cell: Any) -> str:
    """The cell as text, without stray spaces. A spreadsheet's 12.0 is the name 12."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = str(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def key_of(cell: Any) -> str:
    """A heading or a moment's name, whatever its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "_", text_of(cell).casefold()).strip("_")


def _bare(cell: str) -> str:
    text = text_of(cell).translate(_TIDY).strip().lstrip("'")
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text


def _readings(text: str) -> list[str]:
    return [mark for mark, pattern in WITH_DECIMAL.items() if pattern.fullmatch(text)]


def is_number(cell: Any) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, numbers.Real) and not isinstance(cell, bool)
    return any(map(str.isdigit, cell)) and bool(_readings(_bare(cell)))


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks shown by those cells that can be read in only one way."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
    return {found[0] for text in texts if len(found := _readings(_bare(text))) == 1}


def number_of(cell: Any, decimal: str | None) -> float:
    """NaN if the cell is blank. ``decimal`` settles a cell with two readings, if it is known."""
    if not isinstance(cell, str):
        if not is_number(cell) or math.isinf(cell):
            raise ValueError(cell)
        return float(cell)
    if cell.isascii() and cell.isdigit() and len(cell) < 300:
        return float(cell)
    if text_of(cell).casefold() in MISSING:
        return math.nan
    text = _bare(cell)
    readings = _readings(text)
    if not readings:
        raise ValueError(cell)
    if decimal is None and EITHER.fullmatch(text):
        raise AmbiguousError(cell)
    mark = decimal if decimal in readings else readings[0]
    digits = re.sub(r"[ ']", "", text).replace("," if mark == "." else ".", "").replace(",", ".")
    value = float(digits) / (100 if "%" in cell else 1)
    if math.isinf(value):
        raise ValueError(cell)
    return value


def without_footnotes(names: list[str], groups: list[str]) -> list[str]:
    """Drop marks glued to names, unless they tell apart names of one group, as in Ward1, Ward2."""
    bare = [FOOTNOTE.sub("", name) for name in names]
    spellings: dict[tuple[str, str], set[str]] = {}
    for group, name, short in zip(groups, names, bare, strict=True):
        if name != short:
            spellings.setdefault((group, short), set()).add(name)
    return [
        short if len(spellings.get((group, short), ())) == 1 else name
        for group, name, short in zip(groups, names, bare, strict=True)
    ]
