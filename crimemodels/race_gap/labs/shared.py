"""Controls and readouts that several of this chapter's labs use."""

from crimemodels.core.ceiling import CEILING_WARNING
from crimemodels.labs.description import Control, readouts_of
from crimemodels.race_gap.solution import Solution

CURVATURE = Control("loot_curvature", "Curvature of loot, θ (the paper has 1)", 0.55, 1, 0.01)
HELD_RATE = ("inferred", "inattentive")  # the presets that show the next two
AWARENESS = Control("awareness", "Awareness of a change in risk, ρ", 0, 1, 0.01, presets=HELD_RATE)
SHORTFALL = Control(
    "interest_shortfall", "Interest rate's shortfall, Δ", 0.00005, 0.001, 0.00001, presets=HELD_RATE
)
BLACK_LIMIT = Control("borrowing_limit_black", "Black men's borrowing limit", -3.5, 0, 0.01)

CRIME, RATIO, INTEREST, WHITE_DEBT, BLACK_DEBT = readouts_of(
    Solution,
    crime_rate="Crimes",
    arrest_ratio="Arrest ratio",
    interest_rate="Interest rate",
    debt_share_white="White men in debt",
    debt_share_black="Black men in debt",
)
CEILING_NOTE = {"crowded": CEILING_WARNING}
