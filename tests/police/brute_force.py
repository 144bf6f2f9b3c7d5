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
            rounded_up(
                tastes, taste + params.crime_shock_sd * city.crime_shock, params.crime_taste_sd
            ),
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
        self.cost = np.exp(params.cost_sd * city.cost_shock - params.cost_sd**2 / 2)
        order = np.maximum(np.log(self.skill), np.log(self.skill.min()) + self.home) - self.taste
        self.cuts = [order <= level for level in np.unique(order)[:-1]]

    def crime(self, offends):
        return self.mass[offends].sum()

    def arrest_rate(self, offends, police):
        load = (self.crime(offends) * self.inefficiency) ** self.params.arrest_exponent
        return np.exp(-self.gamma * load / police)

    def respond(self, offends, police, loading=None):
        """Who offends (equation 3) if these types are expected to.

        ``loading`` names other types as those whom the police have to deal with.
        """
        params, lowest = self.params, self.skill.min()
        works = np.log(self.skill) >= np.log(lowest) + self.home
        honest, crime = self.mass * ~offends, self.mass[offends].sum()
        elasticity = params.labour_elasticity
        rental = (
            self.productivity * elasticity * np.sum(honest * works * self.skill) ** (elasticity - 1)
        )
        income, benefit = rental * np.where(works, self.skill, lowest), rental * lowest
        haul = np.sum(honest * np.log(params.theft_share * income + benefit)) / (1 - crime)
        arrest = self.arrest_rate(offends if loading is None else loading, police)
        lawful = np.log(income) + crime * np.log(1 - params.theft_share) + ~works * self.home
        meeting = arrest * np.log(params.consumption_if_arrested) + (1 - arrest) * haul
        return crime * np.log(benefit) + (1 - crime) * meeting + self.taste > lawful

    def fulfilled(self, police):
        """Try every cut of the types, and keep those that reproduce themselves."""
        return [cut for cut in self.cuts if (self.respond(cut, police) == cut).all()]

    def equilibria(self, police):
        return [self.crime(cut) for cut in self.fulfilled(police)]

    def lottery(self, police):
        """Each equilibrium with its probability, by equation 13."""
        cuts = self.fulfilled(police)
        beyond = np.arange(len(cuts)) - (len(cuts) - 1) / 2
        slopes = np.where(
            beyond < 0, self.params.slope_below_median, self.params.slope_above_median
        )
        odds = np.exp(slopes * np.ceil(np.abs(beyond)))
        return list(zip(odds / odds.sum(), cuts, strict=True))

    def expected_crime(self, police):
        return sum(chance * self.crime(cut) for chance, cut in self.lottery(police))

    def threshold(self, cut):
        """By bisection, the least force at which nobody joins these offenders."""
        low, high = 0.01, 50.0
        for _ in range(35):
            middle = (low + high) / 2
            joins = (self.respond(cut, middle) & ~cut).any()
            low, high = (middle, high) if joins else (low, middle)
        return high

    def loss(self, police):
        """Equation 9."""
        params = self.params
        concern = sum(
            chance * params.crime_weight * np.exp(self.crime(cut))
            - chance * params.arrest_weight * np.log(self.arrest_rate(cut, police))
            for chance, cut in self.lottery(police)
        )
        return concern + self.cost * (1 - params.hiring_subsidy) * police

    def chosen_police(self):
        """The best threshold. Only cuts with under 15% crime need be tried."""
        forces = [(cut, self.threshold(cut)) for cut in self.cuts if self.crime(cut) < 0.15]
        held = [s for cut, s in forces if s > 0.02 and (self.respond(cut, s) == cut).all()]
        return min(held, key=self.loss)
