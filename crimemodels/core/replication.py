"""A paper's printed figures beside ours, each given its status by one rule."""

import dataclasses
import decimal
import math
from collections.abc import Mapping
from importlib import resources

import pandas as pd

TOLERANCE = 0.05
COLUMNS = ["id", "source", "quantity", "published", "computed", "status", "reason", "unit"]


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


def _judge(row: pd.Series, printed: Figures, ours: Figures) -> tuple[float, str, str]:
    """A row's computed value, status and reason."""
    published = Printed(row.published, row.baseline)
    candidates = [
        (status, _as_computed(figures[row.id], published))
        for status, figures in (("reproduces", printed), ("recalibrated", ours))
        if row.id in figures
    ]
    if not candidates or not math.isfinite(candidates[-1][1].value):
        if not row.note:
            raise ValueError(f"{row.id} is neither computed nor explained.")
        return math.nan, "not computable", row.note
    matching = [pair for pair in candidates if pair[1].matches(published)]
    status, computed = matching[0] if matching else ("differs", candidates[-1][1])

    reasons = []
    if published.baseline_text:
        change = computed.value - computed.baseline
        reasons.append(f"Judged by its change: paper {published.judged:+.3g}, ours {change:+.3g}.")
    if status == "recalibrated":
        target = "a target" if row.get("target") else "not a target"
        reasons.append(f"Only under our preset, of which it was {target}.")
    if status == "differs":
        reasons.append(row.note or "Unexplained.")
    rule = "Within 5% or the printed rounding."
    return computed.value, status, " ".join(reasons) or rule


def scorecard(model: str, printed: Figures, ours: Figures | None = None) -> pd.DataFrame:
    """Judge every row of a model's ``published.csv``.

    ``printed`` holds what we compute from the paper's parameters, and ``ours`` what we compute
    from our own preset, if the model has one.
    """
    with resources.files(model).joinpath("published.csv").open(encoding="utf-8") as file:
        table = pd.read_csv(file, dtype=str, keep_default_na=False)
    verdicts = [_judge(row, printed, ours or {}) for _, row in table.iterrows()]
    table["computed"], table["status"], table["reason"] = zip(*verdicts, strict=True)
    return table.astype({"published": float})[COLUMNS]
