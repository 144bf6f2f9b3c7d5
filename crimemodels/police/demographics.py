"""The 192 demographic cells, and how a city's people are spread over them (Section 4.1.1).

The paper takes each city's cells from survey microdata, and prints only marginal shares. We rebuild
the cells from those shares. The associations between traits are our judgement, and are not fitted.
"""

import numpy as np

from crimemodels.core.jit import Array, kernel

# A cell's education (dropout, high school, some college, degree), age (16-25, 26-40, 41-50, 51-64),
# whether Black or Hispanic, young children (none, one, more) and whether female.
TRAITS = np.indices((4, 4, 2, 3, 2)).reshape(5, -1)
EDUCATION, AGE, MINORITY, CHILDREN, FEMALE = TRAITS
CELLS = EDUCATION.size
_YOUNG = AGE == 0

# Tables A3, A2 and A4: each cell's index, less the constant.
SKILL_INDEX = (
    np.array([-0.56, 0, 0.19, 0.84])[EDUCATION]
    + np.array([-0.72, 0, 0.25, 0.09])[AGE]
    - 0.53 * FEMALE
    - 0.10 * MINORITY
)
HOME_TASTE_INDEX = (
    np.array([0.04, 0, 0.10, 0.38])[EDUCATION]
    + np.array([0.14, 0, 0.70, 1.03])[AGE]
    + np.array([0, -0.98, -1.14])[CHILDREN]
    + np.array([0.20, 0.20 + 1.73, 0.20 + 2.38])[CHILDREN] * FEMALE
    + np.array([0.95, -3.06, 0, 0])[EDUCATION] * _YOUNG
    - 0.03 * MINORITY
)
CRIME_TASTE_INDEX = (
    np.array([0.47, 0.55, -0.04, 0])[EDUCATION]
    + np.array([0.35, 0, -1.19, -0.36])[AGE]
    + np.array([0, -2.88, -3.63])[CHILDREN]
    - 0.18 * FEMALE
    + 0.16 * MINORITY
)

ASSOCIATIONS = (
    np.where(_YOUNG, np.array([4, 1, 1.3, 0.3])[EDUCATION], 1)
    * np.where(CHILDREN > 0, np.array([0.25, 1, 0.2, 0.03])[AGE], 1)
    * np.where(MINORITY > 0, np.array([2, 1, 0.8, 0.45])[EDUCATION], 1)
)
# How the categories that Table 1 leaves out are divided.
HIGH_SCHOOL_OF_REST, UNDER_41_OF_REST, ONE_CHILD_OF_PARENTS = 0.52, 0.57, 10.85 / 15.91

# Table 1: the mean and standard deviation of each share across cities.
SHARE_NAMES = tuple(
    f"{group}_share"
    for group in ("dropout", "degree", "young", "old", "minority", "male", "parent")
)
MEAN_SHARES = np.array([0.1608, 0.2432, 0.2143, 0.2575, 0.2407, 0.4932, 0.1591])
SHARE_SDS = np.array([0.0699, 0.0934, 0.0503, 0.0678, 0.1870, 0.0380, 0.0495])


@kernel
def _margins(shares: Array) -> Array:
    """A row for each trait: the share of people in each of its categories."""
    dropout, degree, young, old, minority, male, parent = (
        shares[0], shares[1], shares[2], shares[3], shares[4], shares[5], shares[6]
    )  # fmt: skip
    schooled, middle_aged = max(1 - dropout - degree, 0.0), max(1 - young - old, 0.0)
    rows = (
        (dropout, HIGH_SCHOOL_OF_REST * schooled, (1 - HIGH_SCHOOL_OF_REST) * schooled, degree),
        (young, UNDER_41_OF_REST * middle_aged, (1 - UNDER_41_OF_REST) * middle_aged, old),
        (1 - minority, minority, 0.0, 0.0),
        (1 - parent, ONE_CHILD_OF_PARENTS * parent, (1 - ONE_CHILD_OF_PARENTS) * parent, 0.0),
        (male, 1 - male, 0.0, 0.0),
    )
    margins = np.empty((5, 4))
    for trait, row in enumerate(rows):
        for category, share in enumerate(row):
            margins[trait, category] = share
    return margins


@kernel
def cells_from(shares: Array) -> Array:
    """Iterative proportional fitting: rescale the associations to each margin in turn."""
    margins, factors = _margins(shares), np.empty(4)
    # Sex is independent of the rest, so fit the men's cells and share each with the women's.
    cells = ASSOCIATIONS.copy()
    for _ in range(200):
        worst = 0.0
        for trait in range(4):
            factors.fill(0.0)
            for cell in range(0, CELLS, 2):
                factors[TRAITS[trait, cell]] += cells[cell]
            for category in range(4):
                worst = max(worst, abs(factors[category] - margins[trait, category]))
                if factors[category] > 0:
                    factors[category] = margins[trait, category] / factors[category]
            for cell in range(0, CELLS, 2):
                cells[cell] *= factors[TRAITS[trait, cell]]
        if worst < 1e-7:
            break
    for cell in range(0, CELLS, 2):
        cells[cell], cells[cell + 1] = cells[cell] * margins[4, 0], cells[cell] * margins[4, 1]
    return cells
