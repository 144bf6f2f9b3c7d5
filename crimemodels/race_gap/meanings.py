"""What each moment means, and the template in which a reader fills in their own."""

from crimemodels.files.moments import Moment, write_blank_moments
from crimemodels.files.writing import FilePath
from crimemodels.race_gap.fitting import data_moments

MEANINGS = {
    "mean_income": Moment("Mean legal income", "$28,513 a year"),
    "annual_interest_rate": Moment("Real interest rate", "fraction a year"),
    "debt_share_white": Moment("White households with negative net worth", "fraction"),
    "debt_share_black": Moment("Black households with negative net worth", "fraction"),
    "arrest_ratio": Moment("Black men's arrest rate over white men's", "ratio"),
    "inmates_dropout": Moment("Inmates who did not finish high school", "fraction"),
    "inmates_college": Moment("Inmates who went through college", "fraction"),
    "inmates_employed": Moment("Inmates who had a job when arrested", "fraction"),
    "inmates_black": Moment("Inmates who are Black", "fraction"),
    "crime_rate": Moment("Property crimes", "per man and period"),
}


def write_template(path: FilePath) -> None:
    """A new CSV for ``read_moments``: each moment's name, meaning and unit, and an example."""
    write_blank_moments(path, MEANINGS, data_moments())
