"""A policy's effect, split into channels."""

import dataclasses
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd

from crimemodels.core.display import Format, Report, Shown
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.palette import channel_colour
from crimemodels.core.parameters import brief
from crimemodels.core.results import ParamsType, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FOUR_CHANNELS = ("deterrence", "incapacitation", "recidivism", "load")
ResultType = TypeVar("ResultType", bound=Result[Any])


@dataclasses.dataclass(frozen=True, repr=False)
class Decomposition(Shown):
    """The change in a model's headline outcome, by channel.

    Attributes
    ----------
    before, after, total : float
        The headline outcome in the two economies, and ``after - before``.
    channels : dict
        Deterrence, incapacitation, recidivism and load, then the model's own channels.
    residual : float
        ``total`` less the sum of the channels.
    absent : dict
        The channels that this model cannot have, each with the reason.
    parts : dict
        Finer pieces of a channel, where the model has them. They are not extra channels.
    method : str
        The order or path along which the change was split.
    """

    before: float
    after: float
    channels: dict[str, float]
    method: str
    _heading: str
    _format: Format
    _unit: str
    absent: dict[str, str] = dataclasses.field(default_factory=dict)
    parts: dict[str, float] = dataclasses.field(default_factory=dict)

    def __post_init__(self) -> None:
        ordered = dict.fromkeys(FOUR_CHANNELS, 0.0) | self.channels
        object.__setattr__(self, "channels", {name: float(size) for name, size in ordered.items()})

    @property
    def total(self) -> float:
        return self.after - self.before

    @property
    def residual(self) -> float:
        return self.total - sum(self.channels.values())

    def _present(self) -> dict[str, float]:
        return {name: size for name, size in self.channels.items() if name not in self.absent}

    def _report(self) -> Report:
        sizes = self._present() | {"residual": self.residual, "total": self.total}
        rows = [(name, self._format(size, signed=True)) for name, size in sizes.items()]
        absent = [f"No {name}: {reason}" for name, reason in self.absent.items()]
        table = pd.DataFrame(rows, columns=["channel", self._unit])
        return Report(self._heading, table, [self.method, *absent])

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the channels and their total as bars, on the given axes or on new ones."""
        import matplotlib.pyplot as plt

        sizes = self._present() | {"total": self.total}
        if self._format(self.residual) != self._format(0.0):
            sizes = self._present() | {"residual": self.residual, "total": self.total}
        with plt.style.context("crimemodels.book"):
            if axes is None:
                axes = plt.subplots(figsize=(6.4, 1 + 0.35 * len(sizes)))[1]
            bars = axes.barh(
                [name.replace("_", " ") for name in sizes],
                [size * self._format.scale for size in sizes.values()],
                color=[channel_colour(name) for name in sizes],
            )
            labels = [self._format(size, signed=True) for size in sizes.values()]
            axes.bar_label(bars, labels, padding=3)
            axes.axvline(0, color="black", linewidth=0.8)
            axes.use_sticky_edges = False
            axes.margins(x=0.25)
            axes.yaxis.set_inverted(True)
            axes.grid(visible=False, axis="y")
            axes.set_xlabel(self._unit)
        return axes


def require_solution(base: object, kind: type[ResultType]) -> ResultType:
    """Refuse anything but this model's solution."""
    if not isinstance(base, kind):
        raise ParameterError(
            f"Expected a solution from this model's solve(), not {type(base).__name__}."
        )
    return base


def reformed(base: ParamsType, changes: Mapping[str, Any], allowed: Iterable[str]) -> ParamsType:
    """The parameters after a reform, refusing changes that the model cannot split."""
    for name in changes:
        require_known(name, allowed, "change to decompose")
    return base.replace(**changes)


def describe_reform(base: Result[Any], changes: Mapping[str, Any]) -> str:
    """A decomposition's heading: the preset, and what moved from where to where."""
    moves = ", ".join(
        f"{name} from {brief(getattr(base.params, name))} to {brief(value)}"
        for name, value in changes.items()
    )
    heading = f"{base.params._provenance()} Reform: {moves or 'none'}."
    return "\n".join([heading, *base.params._advice(base.params.preset)])
