"""What each moment means, and the template in which a reader fills in their own."""

from crimemodels.files.moments import Moment, write_blank_moments
from crimemodels.files.writing import FilePath
from crimemodels.police.fitting import CORRELATIONS, SPREAD, data_moments

MEANINGS = {
    "crime_rate": Moment("Mean city's property crimes per person aged 16 to 64", "fraction"),
    "arrest_rate": Moment("Mean city's arrests per crime", "fraction"),
    "police_per_1000": Moment("Mean city's police", "per 1,000 aged 16 to 64"),
    "employment_rate": Moment("Mean city's share aged 16 to 64 who work", "fraction"),
    "mean_wage": Moment("Mean city's earnings per worker", "$ a year"),
    **{
        name: Moment("Correlation across cities of {} and {}".format(*name.split("_")[1:]), "")
        for name in CORRELATIONS
    },
    SPREAD: Moment("Standard deviation of log crime across cities", "log points"),
}


def write_template(path: FilePath) -> None:
    """A new CSV for ``read_moments``: each moment's name, meaning and unit, and an example."""
    examples = data_moments()
    write_blank_moments(path, {name: MEANINGS[name] for name in examples["moment"]}, examples)
