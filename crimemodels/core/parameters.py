"""Parameters, each declared once. Validation, sliders, tables and the notation page read this."""

import dataclasses
import functools
import math
import numbers
from collections.abc import Mapping
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from crimemodels.core.display import Report, Shown
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.jit import Array


@dataclasses.dataclass(frozen=True)
class Parameter:
    """One parameter. Its default's type says whether it is a number, a count or a switch."""

    default: Any
    symbol: str
    unit: str
    meaning: str
    source: str
    valid: str = ""  # an interval, such as "[0, 1)"
    options: tuple[str, ...] = ()
    extension: bool = False  # absent from format version 1, and off at its default

    @property
    def is_number(self) -> bool:
        """Whether it varies continuously, and so can be estimated."""
        return isinstance(self.default, float)

    @functools.cached_property
    def bounds(self) -> tuple[float, float]:
        """The closed interval of valid numbers."""
        low, high = (float(end) for end in self.valid[1:-1].split(","))
        return (
            math.nextafter(low, high) if self.valid[0] == "(" else low,
            math.nextafter(high, low) if self.valid[-1] == ")" else high,
        )

    @property
    def admits(self) -> str:
        """The valid values, in words."""
        if self.options:
            return " or ".join(map(repr, self.options))
        if isinstance(self.default, bool):
            return "True or False"
        if isinstance(self.default, tuple):
            return f"{len(self.default)} numbers in {self.valid}"
        if self.default is None:
            return f"None or a number in {self.valid}"
        return f"a {'' if self.is_number else 'whole '}number in {self.valid}"

    def checked(self, name: str, value: Any) -> Any:
        """The value in its proper type, or an error that says what would be valid."""
        if self.options:
            require_known(value, self.options, name)
            return value
        if isinstance(self.default, bool):
            if isinstance(value, bool | np.bool_):
                return bool(value)
        elif self.default is None:
            if value is None or self._in_range(value):
                return value and float(value)
        elif isinstance(self.default, tuple):
            listed = isinstance(value, tuple | list) or np.ndim(value) == 1
            if listed and len(value) == len(self.default) and all(map(self._in_range, value)):
                return tuple(map(float, value))
        elif self._in_range(value) and (self.is_number or value == int(value)):
            return type(self.default)(value)
        unit = f" ({self.unit})" if self.unit else ""
        raise ParameterError(f"{name} must be {self.admits}{unit}, not {value!r}.")

    def _in_range(self, value: Any) -> bool:
        low, high = self.bounds
        real = isinstance(value, numbers.Real) and not isinstance(value, bool)
        return real and low <= value <= high

    def encode(self, value: Any) -> list[float]:
        """The value as a kernel sees it."""
        if self.options:
            return [float(self.options.index(value))]
        return list(value) if isinstance(value, tuple) else [float(value or 0)]


def parameter(
    default: Any,
    symbol: str,
    unit: str,
    meaning: str,
    source: str,
    valid: str = "",
    options: tuple[str, ...] = (),
    *,
    extension: bool = False,
) -> Any:
    """Declare a parameter in the body of a model's ``Params``."""
    return Parameter(default, symbol, unit, meaning, source, valid, options, extension)


@dataclasses.dataclass(frozen=True)
class Preset:
    """Named values that differ from the declared defaults, and whose they are."""

    description: str
    values: Mapping[str, Any] = dataclasses.field(default_factory=dict)


class Parameters(Shown):
    """An immutable, validated set of a model's parameters."""

    declared: ClassVar[dict[str, Parameter]]
    presets: ClassVar[dict[str, Preset]]  # the default comes first
    teaching_preset: ClassVar[str] = ""  # the one that the lessons use, if not the default
    preset: str

    def __init_subclass__(cls) -> None:
        cls.declared = {
            name: value for name, value in vars(cls).items() if isinstance(value, Parameter)
        }

    def __init__(self, **changes: Any) -> None:
        default = next(iter(self.presets))
        self._fill(default, self._preset_values(default) | changes)

    @classmethod
    def _preset_values(cls, preset: str) -> dict[str, Any]:
        defaults = {name: declared.default for name, declared in cls.declared.items()}
        return defaults | dict(cls.presets[preset].values)

    @classmethod
    def _from_preset(cls, preset: str) -> Self:
        require_known(preset, cls.presets, "preset")
        return cls.__new__(cls)._fill(preset, cls._preset_values(preset))

    @classmethod
    def _resolve(cls, params: object, changes: Mapping[str, Any]) -> Self:
        """The arguments of ``solve(params=None, /, **changes)`` as one set of parameters."""
        if params is None:
            return cls(**changes)
        if not isinstance(params, cls):
            model = cls.__module__.split(".")[1]
            raise ParameterError(
                f"Expected {model}.Params, from {model}.Params(...) or {model}.preset(...), "
                f"not {type(params).__module__}.{type(params).__name__}."
            )
        return params.replace(**changes) if changes else params

    def _fill(self, preset: str, values: Mapping[str, Any]) -> Self:
        vars(self)["preset"] = preset
        for name, value in values.items():
            if name not in self.declared:
                require_known(name, self.declared, "parameter")
            vars(self)[name] = self.declared[name].checked(name, value)
        self._check_restrictions()
        return self

    def _check_restrictions(self) -> None:
        """Refuse values that are valid one by one but not together."""

    def _vector(self) -> Array:
        """Every value as a float, in the order of declaration."""
        encoded = (item.encode(getattr(self, name)) for name, item in self.declared.items())
        return np.array([number for numbers in encoded for number in numbers])

    def _provenance(self) -> str:
        """The preset, whose it is, and what has been changed."""
        changes = ", ".join(
            f"{name} = {brief(getattr(self, name))}"
            for name, value in self._preset_values(self.preset).items()
            if getattr(self, name) != value
        )
        origin = f"Preset '{self.preset}' ({self.presets[self.preset].description})"
        return f"{origin}, with {changes}." if changes else f"{origin}."

    @classmethod
    def _advice(cls, preset: str) -> list[str]:
        """A line for results under a default that the lessons do not use."""
        if cls.teaching_preset and preset == next(iter(cls.presets)):
            return [f"This is the default preset. The book teaches from '{cls.teaching_preset}'."]
        return []

    def _values_in_use(self) -> dict[str, Any]:
        """The values, less any extension that is off. Adding one leaves these as they were."""
        return {
            name: getattr(self, name)
            for name, declared in self.declared.items()
            if not (declared.extension and getattr(self, name) == declared.default)
        }

    def replace(self, **changes: Any) -> Self:
        """A copy with these values changed."""
        return type(self).__new__(type(self))._fill(self.preset, self.to_dict() | changes)

    def to_dict(self) -> dict[str, Any]:
        """The values by name."""
        return {name: getattr(self, name) for name in self.declared}

    def _report(self) -> Report:
        rows = [
            (name, brief(getattr(self, name)), declared.unit, declared.meaning)
            for name, declared in self.declared.items()
        ]
        table = pd.DataFrame(rows, columns=["parameter", "value", "unit", "meaning"])
        return Report(self._provenance(), table, self._advice(self.preset))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"Parameters cannot be altered. Use params.replace({name}=...).")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("Parameters cannot be altered.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(tuple(self.to_dict().values()))


def brief(value: Any) -> str:
    """A parameter's value as a table shows it."""
    if isinstance(value, tuple):
        return f"({', '.join(map(brief, value))})"
    return f"{value:.6g}" if isinstance(value, float) else str(value)
