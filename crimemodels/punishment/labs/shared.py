"""Controls, readouts and panels that several of this chapter's labs use."""

import numpy as np

from crimemodels.core.display import Format
from crimemodels.core.jit import Array, kernel
from crimemodels.labs.description import (
    Axis,
    Control,
    Panel,
    against_baseline,
    readouts_of,
)
from crimemodels.punishment.parameters import AGES, FIRST_AGE
from crimemodels.punishment.solution import Solution
from crimemodels.punishment.welfare import Losses

POLICE = Control("police_spending", "Police spending", 5, 60, 0.1)
SENTENCE = Control("sentence_years", "Mean sentence", 0.25, 5, 0.01)
PRISON_CONSUMPTION = Control("prison_consumption", "Worth of a prison year", 0, 140, 0.5)
CONGESTION = Control("congestion", "Congestion", 0, 2e-5, 1e-7)
SCARRING = Control("scarring", "Prison erodes earning power")

CRIMES, PRISONERS, DETECTION, LOSS = readouts_of(
    Solution,
    crimes="Crimes a year",
    prisoners="Prisoners",
    detection_probability="Crimes detected",
    welfare_loss="Welfare loss",
)

AGE_AXIS = Axis("Age", FIRST_AGE, FIRST_AGE + AGES - 1)
EVERY_AGE = tuple(float(FIRST_AGE + age) for age in range(AGES))

CRIMES_BY_AGE = Panel(
    "Who commits the crimes",
    AGE_AXIS,
    Axis("Million crimes a year", 0, 2, scale=1e-3),
    against_baseline("line", EVERY_AGE, "crimes_by_age"),
)
LOSSES = Panel(
    "The five parts of the welfare loss",
    Axis("$bn a year", -15, 45),
    None,
    against_baseline("bars", "losses"),
    categories=("Police", "Prisons", "Crime", "Freedom", "Earning power"),
    bar_format=Format("{}", 1),
)


@kernel
def as_vector(losses: Losses) -> Array:
    vector = np.empty(len(losses))
    for index, part in enumerate(losses):
        vector[index] = part
    return vector
