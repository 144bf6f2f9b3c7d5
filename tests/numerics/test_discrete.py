import itertools

import numpy as np
import pytest
from scipy import stats

from crimemodels.numerics.draws import normal_quantile, stratified, uniform
from crimemodels.numerics.knapsack import Menus, best_plan, priced_plan
from crimemodels.numerics.sorting import ascending


def test_normal_quantile():
    for probability in (1e-30, 1e-6, 0.2, 0.5, 0.9985):
        assert normal_quantile(probability) == pytest.approx(stats.norm.ppf(probability), abs=1e-12)


def test_draws_are_uniform_and_streams_unrelated():
    first, second = ([uniform(stream, index) for index in range(5000)] for stream in (0, 1))
    assert stats.kstest(first, "uniform").pvalue > 0.01
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.04
    slices = (500 * stratified(3, 500)).astype(int)
    assert sorted(slices) == list(range(500)) and abs(np.corrcoef(slices, range(500))[0, 1]) < 0.12


@pytest.mark.parametrize("size", [0, 1, 5, 257])
def test_sorting(size):
    values = np.random.default_rng(size).integers(0, 20, size).astype(float)
    assert ascending(values).tolist() == np.argsort(values, kind="stable").tolist()


@pytest.mark.parametrize("seed", range(40))
def test_knapsack_against_every_plan(seed):
    generator = np.random.default_rng(seed)
    costs, falls = generator.random((2, 6, 4)).cumsum(axis=2) * (np.arange(4) > 0)
    menus, budget = Menus(4 * np.arange(7), costs.ravel(), -falls.ravel()), generator.uniform(0, 10)
    plans = menus.starts[:-1] + np.array(list(itertools.product(range(4), repeat=6)))
    least = menus.harms[plans].sum(axis=1)[menus.costs[plans].sum(axis=1) <= budget].min()
    plan = best_plan(menus, budget)
    assert menus.harms[plan].sum() == pytest.approx(least) and menus.costs[plan].sum() <= budget
    assert priced_plan(menus, budget).bound <= least + 1e-12
