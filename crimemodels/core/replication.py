"""A paper's printed figures beside ours, each given its status by one rule."""

import dataclasses
import decimal
import math
from collections.abc import Mapping
from importlib import resources
from typing import NamedTuple

import pandas as pd

TOLERANCE = 0.05
COLUMNS = ["id", "source", "quantity", "published", "computed", "status", "reason", "unit"]
PROVENANCE = ["preset", "target"]  # whose values gave the figure, and whether we fitted them to it
PAPER = "printed"  # the label of figures from the paper's own values


@dataclasses.dataclass(frozen=True)
class Printed:
    """A figure as the paper prints it. For a policy's outcome, also the level before the policy."""

    text: str
    baseline_text: str = ""

    @property
    def judged(self) -> float:
        """The level, or the change from the baseline where there is one."""
        return float(self.text) - float(self.baseline_text or 0)

    @property
    def rounding(self) -> float:
        """Half a unit in the last printed digit, of each figure involved."""
        texts = filter(None, (self.text, self.baseline_text))
        return sum(0.5 * 10.0 ** int(decimal.Decimal(text).as_tuple().exponent) for text in texts)


@dataclasses.dataclass(frozen=True)
class Computed:
    """Our figure. For a policy's outcome, also our level before the policy."""

    value: float
    baseline: float = 0.0

    def matches(self, printed: Printed) -> bool:
        """The one rule: within 5%, or within the printed rounding."""
        gap = abs(self.value - self.baseline - printed.judged)
        return gap <= max(TOLERANCE * abs(printed.judged), printed.rounding) * (1 + 1e-9)


Figures = Mapping[str, float | Computed]


def _as_computed(figure: float | Computed, printed: Printed) -> Computed:
    if isinstance(figure, Computed) != bool(printed.baseline_text):
        raise ValueError(f"The figure {printed.text} needs a baseline on both sides or on neither.")
    return figure if isinstance(figure, Computed) else Computed(float(figure))


class Verdict(NamedTuple):
    """What the scorecard says of one row."""

    computed: float
    status: str
    reason: str
    preset: str = ""
    target: bool = False


def _judge(row: pd.Series, printed: Figures, ours: Mapping[str, Figures]) -> Verdict:
    published = Printed(row.published, row.baseline)
    candidates = {
        label: _as_computed(figures[row.id], published)
        for label, figures in {PAPER: printed, **ours}.items()
        if row.id in figures
    }
    matching = [label for label, figure in candidates.items() if figure.matches(published)]
    # Without a match we show the teaching preset's figure, not whichever comes nearest.
    label = next(iter(matching or [name for name in ours if name in candidates]), PAPER)
    computed = candidates.get(label, Computed(math.nan))
    if not math.isfinite(computed.value):
        if not row.note:
            raise ValueError(f"{row.id} is neither computed nor explained.")
        return Verdict(math.nan, "not computable", row.note)
    status = "differs" if not matching else "reproduces" if label == PAPER else "recalibrated"
    target = label in row.get("target", "").split()

    reasons = []
    if published.baseline_text:
        change = computed.value - computed.baseline
        reasons.append(f"Judged by its change: paper {published.judged:+.3g}, ours {change:+.3g}.")
    if status == "recalibrated":
        reasons.append(f"Under our '{label}', of which it was {'a' if target else 'not a'} target.")
    elif status == "differs":
        reasons.append(row.note or "Unexplained.")
    elif target:
        reasons.append("It is no test, since we fitted or inferred something from it.")
    reason = " ".join(reasons) or "Within 5% or the printed rounding."
    return Verdict(computed.value, status, reason, label, target)


def _rows(model: str) -> pd.DataFrame:
    """As text, since a figure's printed digits give its rounding."""
    with resources.files(model).joinpath("published.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file, dtype=str, keep_default_na=False)


def published_figures(model: str) -> dict[str, float]:
    """The paper's figures in a model's ``published.csv``, by id."""
    return {row.id: float(row.published) for row in _rows(model).itertuples()}


def scorecard(
    model: str,
    printed: Figures,
    ours: Mapping[str, Figures] | None = None,
    evidence: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """Judge every row of a model's ``published.csv``.

    ``printed`` holds what we compute from the paper's parameters, and ``ours`` what we compute from
    each preset or fit of ours, the teaching preset first. The file's ``target`` column lists those
    that we fitted to the row. Fields in braces in its ``note`` are filled from ``evidence``.
    """
    table = _rows(model)
    table["note"] = [note.format_map(evidence or {}) for note in table["note"]]
    verdicts = pd.DataFrame([_judge(row, printed, ours or {}) for _, row in table.iterrows()])
    return table.assign(**verdicts).astype({"published": float})[COLUMNS + PROVENANCE]
