"""What each moment means, and the template in which a reader fills in their own."""

from crimemodels.addiction.fitting import data_moments
from crimemodels.addiction.predictions import PERCENTILES, USE_AGES, WORK_AGES
from crimemodels.files.moments import Moment, write_blank_moments
from crimemodels.files.writing import FilePath

MEANINGS = {
    "crime_rate": Moment("Property crimes", "per man and year"),
    **{
        f"prevalence_{low}_{high}": Moment(
            f"Men aged {low} to {high} who use hard drugs", "fraction"
        )
        for low, high in USE_AGES
    },
    "persistence": Moment("Last year's users who still use", "fraction"),
    **{
        f"spending_{at}": Moment(f"Arrested users' spending on drugs, percentile {at}", "$ a month")
        for at in PERCENTILES
    },
    **{
        f"inmates_{offence}": Moment(
            f"Inmates whose worst offence is {offence}", "fraction", "inmates"
        )
        for offence in ("theft", "sale", "use")
    },
    **{
        f"unemployment_{who}_{low}_{high}": Moment(
            f"Unemployment of {who}, aged {low} to {high}", "fraction"
        )
        for who in ("users", "others")
        for low, high in WORK_AGES
    },
}


def write_template(path: FilePath) -> None:
    """A new CSV for ``read_moments``: each moment's name, meaning and unit, and an example."""
    write_blank_moments(path, MEANINGS, data_moments())
