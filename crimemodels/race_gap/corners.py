"""Two ways in which a plan that meets its first-order conditions can still be no answer."""

from crimemodels.core.jit import borrowing
from crimemodels.numerics.grids import between, locate
from crimemodels.numerics.utility import utility
from crimemodels.race_gap.choice import Situation
from crimemodels.race_gap.saving import Plan

RISKS_TRIED = 200


@borrowing
def _flow_utility(situation: Situation, crimes: float, consumption: float) -> float:
    jailed = situation.perceived_risk * crimes
    free = (1 - jailed) * utility(consumption, situation.risk_aversion)
    return free + jailed * situation.prison_utility


@borrowing
def _utility_on_loot_alone(situation: Situation) -> float:
    best = situation.prison_utility
    for step in range(1, RISKS_TRIED):
        crimes = step / RISKS_TRIED / situation.perceived_risk
        loot = situation.loot * crimes**situation.curvature
        if loot > 0:
            best = max(best, _flow_utility(situation, crimes, loot))
    return best


@borrowing
def courts_jail(situation: Situation, plan: Plan) -> bool:
    """Whether some man would rather save all his legal cash, and live on loot or prison food.

    That can pay only if the jailed keep their saving. The value function is then not concave.
    """
    if not situation.keeps_saving:
        return False
    assets, value = plan.outlook.assets, plan.outlook.value
    on_loot_alone = _utility_on_loot_alone(situation)
    for node in range(assets.size):
        for state, choice in enumerate(plan.choices[node]):
            legal_cash = situation.gross_return * assets[node] + situation.incomes[state]
            planned = _flow_utility(situation, choice.crimes, choice.consumption)
            planned += between(value, *locate(assets, choice.saving, choice.cell))
            saving_all = between(value, *locate(assets, legal_cash, choice.cell))
            if choice.saving >= legal_cash or on_loot_alone + saving_all > planned:
                return True
    return False


@borrowing
def outruns_certainty(situation: Situation, plan: Plan) -> bool:
    """Whether some man underrates the risk so far that his true chance of jail, πx, exceeds one."""
    for node in range(len(plan.choices)):
        for choice in plan.choices[node]:
            if situation.arrest * choice.crimes > 1:
                return True
    return False
