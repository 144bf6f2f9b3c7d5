"""What each moment means, and the template in which a reader fills in their own."""

from crimemodels.files.moments import Moment, write_blank_moments
from crimemodels.files.writing import FilePath
from crimemodels.severance.fitting import data_moments

MEANINGS = {
    "output_0": Moment("Output per person, without severance", "goods per period"),
    "investment_share_0": Moment("Investment over output, without severance", "fraction"),
    "tax_0": Moment("Each worker's tax for benefits, without severance", "goods per period"),
    "borrowing_limit_0": Moment("Lowest assets, without severance", "goods"),
    "investment_share_15": Moment("Investment over output, at 15 months", "fraction"),
    "labour_share_15": Moment("Wages over output, at 15 months", "fraction"),
    "severance_paid_15": Moment("Severance per worker, at 15 months", "goods per period"),
    "borrowing_limit_15": Moment("Lowest assets, at 15 months", "goods"),
}


def write_template(path: FilePath) -> None:
    """A new CSV for ``read_moments``: each moment's name, meaning and unit, and an example."""
    write_blank_moments(path, MEANINGS, data_moments())
