"""What an economist would check first."""

import numpy as np
import pytest

from crimemodels import police
from crimemodels.police.groups import by_group


@pytest.mark.parametrize("government", ["thresholds", "unrestricted"])
@pytest.mark.parametrize("spread", [0.0, 0.25])
def test_police_raise_arrests_and_employment_and_lower_crime(government, spread):
    nations = [
        police.solve(government=government, crime_shock_sd=spread, police_multiplier=scale)
        for scale in (0.5, 0.8, 1, 1.2, 2)
    ]
    for name, sign in (("arrest_rate", 1), ("employment_rate", 1), ("crime_rate", -1)):
        assert (sign * np.diff([getattr(nation, name) for nation in nations]) > 0).all()


def test_the_elasticities_to_more_police_lie_within_the_evidence():
    """From -0.17 (Chalfin and McCrary 2013) to -0.9 (Lin 2009), for property crime."""
    table = police.compare_programmes(increases=[0.1, 0.15, 0.2], subsidies=[0.1, 0.27, 0.477])
    assert table["elasticity"].between(-0.9, -0.17).all()


@pytest.mark.parametrize(
    ("change", "sign"),
    [
        ({"consumption_if_arrested": 0.05}, -1),
        ({"hiring_subsidy": 0.2}, -1),
        ({"crime_weight": 60}, -1),
        ({"theft_share": 0.15}, 1),
        ({"arrest_constant": 30}, 1),
        ({"crime_taste_constant": -1.2}, 1),
    ],
)
def test_crime_follows_its_costs_and_rewards(change, sign):
    assert sign * (police.solve(**change).crime_rate - police.solve().crime_rate) > 1e-4


def test_offenders_are_young_unschooled_and_would_earn_little():
    groups = by_group(police.Params())
    crime = groups["crime"]
    assert crime["age_16_25"] > 2 * crime["everyone"] > 6 * crime["age_51_64"]
    assert crime["less_than_hs"] > 5 * crime["ba"] and crime["female"] < crime["everyone"]
    assert groups.loc["everyone", "would_earn"] < groups.loc["everyone", "earnings"] / 3


def test_cities_that_choose_their_hires_get_more_from_them():
    table = police.compare_programmes(increases=[0.2], subsidies=[0.2, 0.3, 0.4])
    assert (table.loc["subsidy", "elasticity"] < table.loc["uniform", "elasticity"].item()).all()
    assert table.loc["subsidy", "take_up"].is_monotonic_increasing
