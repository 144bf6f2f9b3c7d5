"""What this chapter's labs share."""

from crimemodels.core.jit import kernel
from crimemodels.labs.description import Axis, Control, Readout
from crimemodels.severance.equilibrium import Equilibrium, find_equilibrium, require_solved
from crimemodels.severance.parameters import Economy
from crimemodels.severance.solution import AGES, Solution

MONTHS = Control("severance_months", "Severance", 0, 15, 0.5)
SEPARATION = Control("separation_probability", "Chance of losing a job", 0.005, 0.05, 0.0001)
FINDING = Control("job_finding_probability", "Chance of finding one", 0.15, 0.9, 0.01)
AVERSION = Control("risk_aversion", "Risk aversion", 1, 4, 0.1)
CREDIT = Control(
    "natural_limit_share", "Share of the natural debt limit", 0, 0.5, 0.01, presets=("inferred",)
)
AGE_AXIS, AGE_POINTS = Axis("Age", 20, 60, fixed=True), tuple(map(float, AGES))


def readout(name: str, label: str, is_change: bool = False) -> Readout:
    return Readout(name, label, Solution.declared[name].format, is_change)


@kernel
def solved(economy: Economy) -> Equilibrium:
    found = find_equilibrium(economy)
    require_solved(found.status)
    return found
