"""Each channel against a slow and obvious method, and with its mechanism switched off."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

from crimemodels import severance
from crimemodels.labs.running import final_view
from crimemodels.severance.channels import CHANNELS, welfare_by_step
from crimemodels.severance.equilibrium import SOLVED, find_equilibrium
from crimemodels.severance.labs import LABS
from crimemodels.severance.parameters import read_economy
from crimemodels.severance.welfare import EVERYBODY, NEWBORN

INFERRED = severance.preset("inferred")
LEVELS = 11


def ladder(chance):
    """Step up with this chance, as far as the top."""
    moves = (1 - chance) * np.eye(LEVELS) + chance * np.eye(LEVELS, k=1)
    moves[-1, -1] = 1
    return moves


class ByMatrices:
    """The model written out again, for risk aversion 2: 121 states in work, then 11 out of it.

    Saving comes from plain time iteration, and wealth and values from one sparse matrix.
    """

    def __init__(self, params):
        self.params, lost = params, params.separation_probability
        self.careers = np.kron(ladder(params.ageing_probability), ladder(params.tenure_probability))
        slips = params.skill_loss_probability * np.isin(range(LEVELS), range(1, 8))
        waiting = np.diag(1 - slips) + np.diag(slips[1:], k=-1)
        hired = np.kron(np.eye(LEVELS), np.eye(1, LEVELS))
        finding = params.job_finding_probability
        self.moves = np.block(
            [
                [(1 - lost) * self.careers, np.zeros((121, LEVELS))],
                [finding * hired, (1 - finding) * waiting],
            ]
        )
        self.dismissals = np.zeros((132, 132))
        self.dismissals[range(121), 121 + np.arange(121) // LEVELS] = lost

    def periods(self, discount):
        """The discounted time that a newborn spends in each state."""
        system = np.eye(132) - discount * (self.moves + self.dismissals)
        return np.linalg.inv(system)[121]

    def contracts(self, rate):
        """Competitive wages, severance, wages under a fair levy, and tilted wages."""
        params, lost = self.params, self.params.separation_probability
        schedule = severance.wage_schedule(params, interest_rate=rate, severance_months=0)
        competitive, discount = (
            schedule.to_numpy().ravel(),
            params.survival_probability / (1 + rate),
        )
        owed = params.severance_months * params.wages_per_month * competitive
        owed[::LEVELS] = 0
        periods = self.periods(discount)[:121]
        levy = discount * lost * (periods @ owed) / (periods @ competitive)
        tilted = competitive + owed - discount * ((1 - lost) * self.careers @ owed + lost * owed)
        return competitive, owed, (1 - levy) * competitive, tilted

    def welfare(self, rate, wages, owed, benefit_wages):
        """The log of constant equivalent consumption, for the population and for the newborn."""
        params, survival = self.params, self.params.survival_probability
        gross, benefits = (1 + rate) / survival, params.replacement_rate * benefit_wages[::LEVELS]
        shares = self.periods(survival)
        incomes = np.append(wages - shares[121:] @ benefits / shares[:121].sum(), benefits)
        debt = params.natural_limit_share * benefits.min() / (gross - 1)
        grid = np.geomspace(0.5, params.asset_ceiling + debt + 0.5, params.grid_points) - 0.5 - debt
        cash = gross * grid + incomes[:, None]
        paid_off = lotteries(grid, grid + np.append(owed, np.zeros(LEVELS))[:, None] / gross)
        identity = sparse.eye_array(grid.size)
        fired = paid_off @ sparse.kron(self.dismissals / params.separation_probability, identity)
        at_risk = np.repeat(self.dismissals.sum(axis=1), grid.size)
        consumption = self.consumption(grid, cash, gross, fired, at_risk)

        luck = sparse.kron(self.moves, identity) + params.separation_probability * fired
        moves = survival * lotteries(grid, cash - consumption) @ luck
        born = lotteries(grid, np.zeros(cash.shape)).tocsr()[[121 * grid.size]].toarray()[0]
        everyone = sparse.eye_array(cash.size)
        mass = splu((everyone - moves).tocsc()).solve((1 - survival) * born, "T")
        values = splu((everyone - params.discount_factor * moves).tocsc()).solve(
            1 / consumption.ravel()
        )
        return -np.log([mass @ values, born @ values])

    def consumption(self, grid, cash, gross, fired, at_risk):
        patience = self.params.discount_factor * self.params.survival_probability * gross
        apart = 1e4 * np.arange(132)[:, None]  # lets one call interpolate in every state
        consumption, points = cash - grid[0], np.tile(grid, 132)
        for _ in range(5000):
            if_fired = at_risk / np.maximum(fired @ consumption.ravel(), 1e-9) ** 2
            expected = self.moves @ consumption**-2.0 + if_fired.reshape(cash.shape)
            needed = grid + (patience * expected) ** -0.5
            inside = np.clip(cash, needed[:, :1], needed[:, -1:])
            saving = np.interp(inside + apart, (needed + apart).ravel(), points)
            previous, consumption = consumption, cash - saving
            if np.abs(consumption / previous - 1).max() < 1e-7:
                return consumption
        raise AssertionError("Time iteration did not converge.")


def lotteries(grid, assets):
    """Within each state, the chances of the two grid points around these assets."""
    cells = np.clip(np.searchsorted(grid, assets, "right") - 1, 0, grid.size - 2)
    upper = np.clip((assets - grid[cells]) / np.diff(grid)[cells], 0, 1).ravel()
    columns = (cells + grid.size * np.arange(132)[:, None]).ravel()
    places = np.tile(np.arange(assets.size), 2), np.append(columns, columns + 1)
    return sparse.csr_array((np.append(1 - upper, upper), places), shape=(assets.size,) * 2)


def test_each_channel_against_the_model_written_out_in_matrices():
    params = INFERRED.replace(severance_months=12, grid_points=40)
    base, slow = severance.solve(params, severance_months=0), ByMatrices(params)
    old_rate, new_rate = base.interest_rate, severance.solve(params).interest_rate
    competitive, owed, levied, tilted = slow.contracts(old_rate)
    _, new_owed, _, new_wages = slow.contracts(new_rate)
    steps = [
        slow.welfare(old_rate, competitive, 0 * owed, competitive),
        slow.welfare(old_rate, levied, owed, competitive),
        slow.welfare(old_rate, tilted, owed, competitive),
        slow.welfare(old_rate, tilted, owed, tilted),
        slow.welfare(new_rate, new_wages, new_owed, new_wages),
    ]
    splits = severance.decompose, severance.decompose_newborn
    for split, expected in zip(splits, np.diff(steps, axis=0).T, strict=True):
        found = split(base, severance_months=12).channels
        np.testing.assert_allclose([found[name] for name in CHANNELS], expected, rtol=1e-3)


def equilibria(months, **changes):
    """An economy and its equilibria, with values that may lie outside the valid ranges."""
    economy = read_economy(INFERRED._vector())._replace(severance_months=months, **changes)
    old, new = find_equilibrium(economy._replace(severance_months=0.0)), find_equilibrium(economy)
    assert old.status == new.status == SOLVED
    return economy, old, new


def channels(whose, months, **changes):
    steps = welfare_by_step(*equilibria(months, **changes))
    return dict(zip(CHANNELS, np.diff(steps[:, whose]), strict=True))


def test_there_is_no_insurance_where_nobody_is_dismissed():
    found = channels(EVERYBODY, 6.0, separation_probability=0.0)
    assert abs(found["insurance"]) < 1e-6 and abs(found["wage_tilt"]) > 1e-4


def test_there_is_no_benefit_link_where_benefits_ignore_the_tilt():
    base = severance.solve(INFERRED, benefit_base="competitive")
    split = severance.decompose_newborn(base, severance_months=9)
    assert abs(split.channels["benefit_link"]) < 1e-6 and abs(split.residual) < 1e-6
    assert split.channels["wage_tilt"] < -0.1


def test_lazear_s_neutrality_leaves_no_wage_tilt_and_no_change_in_the_interest_rate():
    """With a certain career and free credit, people borrow the bond, and so offset the fund."""
    certain = {
        "separation_probability": 0.0,
        "job_finding_probability": 1.0,
        "tenure_probability": 1.0,
        "ageing_probability": 0.0,
        "benefit_base": 1.0,
        "grid_points": 1000.0,
    }
    free, tight = (
        channels(NEWBORN, 0.5, natural_limit_share=share, **certain) for share in (0.3, 0.0)
    )
    assert abs(free["wage_tilt"]) < 1e-5 and abs(free["interest_rate"]) < 1e-5
    assert tight["wage_tilt"] < -1e-3


def test_a_change_that_no_channel_covers_is_left_in_the_residual():
    _, old, new = equilibria(6.0, replacement_rate=0.5)
    economy = read_economy(INFERRED.replace(severance_months=6)._vector())
    steps = welfare_by_step(economy, old, new)[:, EVERYBODY]
    total = severance.solve(INFERRED, severance_months=6, replacement_rate=0.5).log_welfare
    assert abs(total - np.diff(steps).sum()) > 1e-4


def test_the_lab_gives_the_same_channels_and_the_compensation():
    changes = {"severance_months": 9, "natural_limit_share": 0.2}
    view = final_view(LABS["decompose"], "inferred", changes)
    base = severance.solve(INFERRED, natural_limit_share=0.2)
    split = severance.decompose(base, severance_months=9)
    assert [view[name][0] for name in CHANNELS] == pytest.approx(
        [split.channels[name] for name in CHANNELS], abs=1e-6
    )
    assert view["compensation"][0] == pytest.approx(np.expm1(-split.total), abs=1e-6)
    assert abs(split.residual) < 1e-6
