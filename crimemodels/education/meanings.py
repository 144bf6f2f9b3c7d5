"""What each moment means, and the template in which a reader fills in their own."""

from crimemodels.education.fitting import ENROLMENT, data_moments
from crimemodels.files.moments import Moment, write_blank_moments
from crimemodels.files.writing import FilePath

MEANINGS = {
    "mean_earnings": Moment("Mean earnings of workers", "the model's goods a year"),
    "wealth_income_ratio": Moment("Wealth over yearly income", "ratio"),
    "nonpositive_wealth_share": Moment("People with no wealth, or in debt", "fraction"),
    "crime_rate": Moment("Victims of property crime in a year", "fraction"),
    "sentence_elasticity": Moment("Elasticity of crime to the sentence", ""),
    **{
        name: Moment(
            f"Ability group {name[-1]} of 4, from the lowest: {name[:7]} share", "fraction"
        )
        for name in ENROLMENT
    },
}


def write_template(path: FilePath) -> None:
    """A new CSV for ``read_moments``: each moment's name, meaning and unit, and an example."""
    write_blank_moments(path, MEANINGS, data_moments())
