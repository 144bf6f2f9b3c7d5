"""The model from the paper's equations, over all 2,000 types, with no ranking and no intervals."""

import numpy as np
from scipy.stats import norm

from crimemodels.police import demographics
from crimemodels.police.demographics import MEAN_SHARES, cells_from


def rounded_up(points, means, deviation):
    edges = np.r_[-np.inf, points[:-1], np.inf]
    return np.diff(norm.cdf(edges, means[:, None], deviation), axis=1)


class BruteForce:
    def __init__(self, params, city):
        self.params, nation = params, cells_from(MEAN_SHARES.copy())
        skill = params.skill_constant + demographics.SKILL_INDEX
        home = params.home_taste_constant + demographics.HOME_TASTE_INDEX
        taste = params.crime_taste_constant + demographics.CRIME_TASTE_INDEX
        skills = norm.ppf(
            [*np.arange(1, 20) / 20, params.top_skill_level], nation @ skill, params.skill_sd
        )
        homes = norm.ppf(
            [*np.arange(1, 10) / 10, params.top_home_level], nation @ home, params.home_taste_sd
        )
        stolen, lowest = params.theft_share, np.exp(skills[0])
        never = (
            skills[0]
            + np.exp(homes[0])
            + np.log((1 - stolen) / (stolen * np.exp(skills[-1]) + lowest))
        )
        spread = norm(nation @ taste, params.crime_taste_sd)
        levels = np.array([*np.arange(1, 8) / 8, params.top_crime_level])
        tastes = np.r_[never, spread.ppf(spread.cdf(never) + levels * spread.sf(never)), np.inf]
        self.mass = np.einsum(
            "c,cl,ck,ce->lke",
            cells_from(city._vector()),
            rounded_up(skills, skill, params.skill_sd),
            rounded_up(homes, home + params.leisure_sd * city.leisure_shock, params.home_taste_sd),
            rounded_up(tastes, taste, params.crime_taste_sd),
        )
        self.skill, self.home, self.taste = np.meshgrid(
            np.exp(skills), np.exp(homes), tastes, indexing="ij"
        )
        self.productivity = np.exp(
            params.productivity_sd * city.productivity_shock - params.productivity_sd**2 / 2
        )
        self.inefficiency = np.exp(
            -params.efficiency_sd * city.efficiency_shock - params.efficiency_sd**2 / 2
        )
        self.gamma = params.arrest_constant + params.arrest_dropout_slope * np.log1p(
            city.dropout_share
        )

    def respond(self, offends, police):
        """Who offends (equation 3) if these types are expected to."""
        params, lowest = self.params, self.skill.min()
        works = np.log(self.skill) >= np.log(lowest) + self.home
        honest, crime = self.mass * ~offends, self.mass[offends].sum()
        elasticity = params.labour_elasticity
        rental = (
            self.productivity * elasticity * np.sum(honest * works * self.skill) ** (elasticity - 1)
        )
        income, benefit = rental * np.where(works, self.skill, lowest), rental * lowest
        haul = np.sum(honest * np.log(params.theft_share * income + benefit)) / (1 - crime)
        arrest = np.exp(
            -self.gamma * (crime * self.inefficiency) ** params.arrest_exponent / police
        )
        lawful = np.log(income) + crime * np.log(1 - params.theft_share) + ~works * self.home
        meeting = arrest * np.log(params.consumption_if_arrested) + (1 - arrest) * haul
        return crime * np.log(benefit) + (1 - crime) * meeting + self.taste > lawful

    def equilibria(self, police):
        """Try every cut of the types, and keep those that reproduce themselves."""
        order = np.maximum(np.log(self.skill), np.log(self.skill.min()) + self.home) - self.taste
        cuts = [order <= level for level in np.unique(order)[:-1]]
        return [self.mass[cut].sum() for cut in cuts if (self.respond(cut, police) == cut).all()]
