"""What does more enforcement do? The same question, put to the five models of crime."""

from types import ModuleType
from typing import Any, ClassVar, NamedTuple

import pandas as pd

from crimemodels import addiction, education, police, punishment, race_gap
from crimemodels.core.decomposition import FOUR_CHANNELS
from crimemodels.core.errors import ConvergenceError, require_known
from crimemodels.core.parameters import Parameters, Preset, parameter
from crimemodels.estimation.progress import progress_bar

PARTS = (*FOUR_CHANNELS, "other", "total")


class Params(Parameters):
    """The size of the reform, and the economies that it is put to."""

    presets: ClassVar[dict[str, Preset]] = {
        "defaults": Preset(
            "each model's default preset, of which all but the first are partly ours"
        ),
        "teaching": Preset(
            "the economies that the lessons use, of which all but the first are partly ours",
            {"economies": "teaching"},
        ),
    }
    teaching_preset: ClassVar[str] = "teaching"

    step: float = parameter(0.1, "", "fraction", "The rise in enforcement", "Ours", "[-0.9, 3]")
    economies: str = parameter(
        "defaults", "", "", "Each model's preset", "Ours", options=tuple(presets), extension=True
    )


class Contestant(NamedTuple):
    """A model, the economy that it starts from, and what it means by enforcement."""

    model: ModuleType
    params: Any
    lever: str


CONTESTANTS = {
    "punishment": Contestant(punishment, punishment.Params(), "police_spending"),
    "police_thresholds": Contestant(police, police.Params(), "police_multiplier"),
    "police_unrestricted": Contestant(
        police, police.Params(government="unrestricted"), "police_multiplier"
    ),
    "race_gap": Contestant(race_gap, race_gap.Params(), "arrest_probability"),
    "education": Contestant(education, education.Params(), "arrest_probability"),
    "addiction": Contestant(addiction, addiction.Params(), "theft_arrest_probability"),
}


def _under(name: str, preset: str) -> Contestant:
    return CONTESTANTS[name]._replace(params=CONTESTANTS[name].model.preset(preset))


TAUGHT = {
    name: _under(name, preset) if (preset := contestant.params.teaching_preset) else contestant
    for name, contestant in CONTESTANTS.items()
}
ECONOMIES = {
    "defaults": CONTESTANTS,
    "teaching": TAUGHT | {"race_gap_inattentive": _under("race_gap", "inattentive")},
}


def _answer(contestant: Contestant, step: float) -> dict[str, Any]:
    model, params, lever = contestant
    try:
        split = model.decompose(model.solve(params), **{lever: (1 + step) * getattr(params, lever)})
    except ConvergenceError as error:
        return {"reason": str(error)}
    sizes = [split.channels[name] for name in FOUR_CHANNELS]
    sizes += [sum(list(split.channels.values())[len(FOUR_CHANNELS) :]), split.total]
    return {name: size / split.before for name, size in zip(PARTS, sizes, strict=True)} | {
        "reason": ""
    }


def enforcement(step: float = 0.1, preset: str = "defaults") -> pd.DataFrame:
    """By model, the proportional change in crime when enforcement rises by this share.

    Enforcement is police spending in ``punishment``, the force in ``police``, under both its
    governments, and the risk of arrest for theft in the rest. The columns are the four channels,
    the model's ``other`` ones, and the ``total``. A model with no equilibrium gives its ``reason``.

    ``preset="teaching"`` asks the economies that the book teaches from, in place of each model's
    default, and adds a row for ``race_gap`` under ``inattentive``.
    """
    require_known(preset, ECONOMIES, "preset")
    step, names = Params(step=step).step, list(ECONOMIES[preset])
    rows = [_answer(ECONOMIES[preset][name], step) for name in progress_bar(names, "Solving")]
    return pd.DataFrame(rows, pd.Index(names, name="model"), [*PARTS, "reason"])
