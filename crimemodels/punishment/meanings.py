"""What each moment means, and the template in which a reader fills in their own."""

from crimemodels.files.moments import Moment, write_blank_moments
from crimemodels.files.writing import FilePath
from crimemodels.punishment.data import ARREST_SHARES, data_moments


def _ages(name: str) -> str:
    return name.removeprefix("arrest_share_").replace("_", " to ")


MEANINGS = {
    **{
        name: Moment(
            f"Share of arrests at ages 18 to 64 made at {_ages(name)}", "fraction", "arrests"
        )
        for name in ARREST_SHARES
    },
    "crimes": Moment("Property crimes, with robbery", "thousands a year"),
    "prisoners": Moment("People in prison for them", "thousands"),
    "value_of_freedom": Moment("What an offender would pay to avoid a sentence", "$100"),
    "offending_18_19": Moment("People aged 18 or 19 who offend in a year", "fraction"),
    "detection_probability": Moment("Chance that a crime leads to prison", "per crime"),
    "police_elasticity": Moment("Elasticity of crime to police", ""),
    "prisoner_elasticity": Moment("Elasticity of crime to prisoners", ""),
}


def write_template(path: FilePath) -> None:
    """A new CSV for ``read_moments``: each moment's name, meaning and unit, and an example."""
    write_blank_moments(path, MEANINGS, data_moments())
