"""A lab, described once. The notebook and the hosted page both draw from this."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.jit import Array
from crimemodels.core.palette import BLUE, GREY, channel_colour
from crimemodels.core.parameters import Parameter, Parameters
from crimemodels.labs.protocol import Fields

MIME_TYPE = "application/vnd.crimemodels.lab+json"  # marks a lab among a notebook's outputs

# Numbers to draw: a field of the lab's view, or several fields and constants laid end to end.
Numbers = str | tuple[str | float, ...]


@dataclasses.dataclass(frozen=True)
class Control:
    """A slider, switch or menu, according to the parameter's type. Only a slider needs a range.

    If it lists ``presets``, then under any other it is hidden and keeps that preset's value.
    """

    name: str
    label: str
    low: float = 0.0
    high: float = 0.0
    step: float = 0.0
    option_labels: tuple[str, ...] = ()
    presets: tuple[str, ...] = ()

    def shows_under(self, preset: str) -> bool:
        return not self.presets or preset in self.presets

    def caption(self, declared: Parameter) -> str:
        return f"{self.label} ({declared.unit})" if declared.unit else self.label

    def check(self, value: Any) -> None:
        if self.step and not self.low <= value <= self.high:
            raise ParameterError(
                f"{self.label} must be a number from {self.low:g} to {self.high:g}."
            )


@dataclasses.dataclass(frozen=True)
class Readout:
    """One number of the view, shown in words. A change is signed and needs no baseline."""

    name: str
    label: str
    format: Format
    is_change: bool = False
    has_target: bool = False  # the view then has the field target_NAME too


@dataclasses.dataclass(frozen=True)
class Axis:
    """A steady axis. It doubles when the numbers outgrow it, unless it is ``fixed``."""

    label: str
    low: float
    high: float
    scale: float = 1.0  # from the model's units to the label's
    log: bool = False
    fixed: bool = False


@dataclasses.dataclass(frozen=True)
class Series:
    """One thing drawn in a panel. Bars take only ``x``. NaN breaks a line."""

    kind: Literal["line", "dashes", "hairline", "points", "dots", "rings", "diamond", "bars"]
    label: str
    x: Numbers
    y: Numbers = ()
    colour: str = BLUE
    of_baseline: bool = False
    error: Numbers = ()  # the half-length of error bars
    in_legend: bool = True


@dataclasses.dataclass(frozen=True)
class Panel:
    """A chart. With ``categories`` in place of a y axis it is a chart of horizontal bars."""

    title: str
    x: Axis
    y: Axis | None
    series: tuple[Series, ...]
    categories: tuple[str, ...] = ()
    category_colours: tuple[str, ...] = ()
    bar_format: Format = dataclasses.field(default_factory=Format)


@dataclasses.dataclass(frozen=True)
class Action:
    """A button that starts long work. The view's field ``moved`` sets the controls in ``moves``."""

    label: str
    moves: tuple[str, ...] = ()
    pause: float = 0.0  # seconds between steps, so that the reader can watch


@dataclasses.dataclass(frozen=True)
class Lab:
    """Controls, a jitted entry, readouts and panels.

    ``entry`` takes a flat request and returns a flat view whose parts are named by ``fields``
    (see ``protocol``). ``notes`` maps a field to a sentence that shows while the field is positive.
    ``settings`` declares the controls that are not parameters. ``python`` reproduces the lab from
    ``params``; a control named there in braces is filled in, and left out of ``params``.
    """

    name: str
    title: str
    params: type[Parameters]
    entry: Callable[[Array], Array]
    fields: Fields
    controls: tuple[Control, ...]
    readouts: tuple[Readout, ...]
    panels: tuple[Panel, ...]
    python: str
    settings: Mapping[str, Parameter] = dataclasses.field(default_factory=dict)
    actions: tuple[Action, ...] = ()
    constants: Callable[[], Array] = lambda: np.empty(0)  # data too large to compile in
    notes: Mapping[str, str] = dataclasses.field(default_factory=dict)

    def __post_init__(self) -> None:
        if clashes := self.settings.keys() & self.params.declared.keys():
            raise ValueError(f"A setting cannot have a parameter's name: {clashes}.")

    @property
    def model(self) -> str:
        return self.params.__module__.split(".")[1]

    @property
    def targets(self) -> list[str]:
        """The settings that hold an estimate lab's targets and their standard errors."""
        return [name for name in self.settings if name.startswith(("target_", "error_"))]

    @property
    def declared(self) -> dict[str, Parameter]:
        return {**self.params.declared, **self.settings}

    @property
    def default_preset(self) -> str:
        return next(iter(self.params.presets))

    def controls_under(self, preset: str) -> list[Control]:
        return [control for control in self.controls if control.shows_under(preset)]

    def starting_values(self, preset: str) -> dict[str, Any]:
        """Every parameter and setting, before the reader moves anything."""
        settings = {name: setting.default for name, setting in self.settings.items()}
        return self.params._from_preset(preset).to_dict() | settings

    def encode(self, values: Mapping[str, Any]) -> Array:
        """The parameters and then the settings, as the entry reads them."""
        encoded = (item.encode(values[name]) for name, item in self.declared.items())
        return np.array([number for numbers in encoded for number in numbers])


def readouts_of(solution: Any, **labels: str) -> list[Readout]:
    """Readouts for a model's outcomes, in the formats that its ``Solution`` declares."""
    return [Readout(name, label, solution.declared[name].format) for name, label in labels.items()]


def against_baseline(
    kind: Literal["line", "bars"], x: Numbers, y: Numbers = (), baseline: str = "Baseline"
) -> tuple[Series, Series]:
    """The baseline in grey, and the reader's economy in blue."""
    return (
        Series("dashes" if kind == "line" else kind, baseline, x, y, GREY, of_baseline=True),
        Series(kind, "Yours", x, y),
    )


def channel_panel(
    channels: Iterable[str],
    axis: Axis,
    decimals: int = 2,
    title: str = "The change in crime, by channel",
    numbers: Numbers = (),
) -> Panel:
    """Bars for the channels and their ``total``. By default each is a field of that name."""
    bars = (*channels, "total")
    return Panel(
        title,
        axis,
        None,
        (Series("bars", "Change", numbers or bars, in_legend=False),),
        categories=tuple(name.replace("_", " ").capitalize() for name in bars),
        category_colours=tuple(map(channel_colour, bars)),
        bar_format=Format("{}", decimals),
    )


def fields_of(view: Any, **split: Iterable[str]) -> Fields:
    """A view's field names. Each vector named in ``split`` is read as that many named numbers."""
    return tuple(tuple(split[field]) if field in split else field for field in view._fields)


def open_lab(labs: Mapping[str, Lab], name: str, preset: str) -> Any:
    """One of a model's labs as a notebook widget."""
    require_known(name, labs, "lab")
    from crimemodels.labs.widget import LabWidget  # only now are the drawing libraries loaded

    return LabWidget(labs[name], preset)
