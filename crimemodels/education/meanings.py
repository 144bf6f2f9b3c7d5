"""What each moment means, and the template in which a reader fills in their own."""

from crimemodels.education.fitting import DATA, ENROLMENT, data_moments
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
    "arrest_elasticity": Moment("Elasticity of crime to the risk of arrest", ""),
    "young_dropout_crime": Moment("Dropouts aged 20 to 23 who steal in a year", "fraction"),
}


def write_template(path: FilePath) -> None:
    """A new CSV for ``read_moments``: the paper's twelve moments, with meanings and examples."""
    write_blank_moments(path, {name: MEANINGS[name] for name in DATA}, data_moments())
