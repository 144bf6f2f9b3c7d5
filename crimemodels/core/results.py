"""A model's solution: outcomes declared once, checked, and shown with their units."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, TypeVar

import pandas as pd

from crimemodels.core.display import Format, Report, Shown
from crimemodels.core.errors import ConvergenceError
from crimemodels.core.parameters import Parameters

ParamsType = TypeVar("ParamsType", bound=Parameters)


@dataclasses.dataclass(frozen=True)
class Outcome:
    """One number that a solve reports."""

    symbol: str
    unit: str
    meaning: str
    source: str
    format: Format
    undefined_when: str = ""  # the one case in which it may be NaN


def outcome(
    symbol: str, unit: str, meaning: str, source: str, format: Format, undefined_when: str = ""
) -> Any:
    """Declare an outcome in the body of a model's ``Solution``. The headline comes first."""
    return Outcome(symbol, unit, meaning, source, format, undefined_when)


class Result(Shown, Generic[ParamsType]):
    """Outcomes as attributes, with the parameters and diagnostics of the solve."""

    declared: ClassVar[dict[str, Outcome]] = {}
    params: ParamsType
    diagnostics: dict[str, Any]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.declared = cls.declared | {
            name: value for name, value in vars(cls).items() if isinstance(value, Outcome)
        }

    def __init__(
        self,
        params: ParamsType,
        outcomes: Mapping[str, float],
        diagnostics: Mapping[str, Any],
        **details: Any,
    ) -> None:
        for name, declared in self.declared.items():
            if not math.isfinite(outcomes[name]) and not declared.undefined_when:
                raise ConvergenceError(
                    f"The solve gave no finite value for {name}: these parameters are too "
                    f"extreme for the model. {params._provenance()}"
                )
            vars(self)[name] = float(outcomes[name])
        vars(self).update(params=params, diagnostics=dict(diagnostics), **details)

    def to_dict(self) -> dict[str, float]:
        """The outcomes by name."""
        return {name: getattr(self, name) for name in self.declared}

    def _notes(self) -> list[str]:
        return [
            f"{name} is undefined because {declared.undefined_when}."
            for name, declared in self.declared.items()
            if not math.isfinite(getattr(self, name))
        ]

    def _report(self) -> Report:
        rows = [
            (name, declared.format(getattr(self, name)), declared.meaning)
            for name, declared in self.declared.items()
        ]
        table = pd.DataFrame(rows, columns=["outcome", "value", "meaning"])
        notes = [*self._notes(), *self.params._advice(self.params.preset)]
        return Report(self.params._provenance(), table, notes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A solution cannot be altered. Solve again with other parameters.")
