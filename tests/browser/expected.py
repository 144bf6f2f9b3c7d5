"""What a lab should show, according to the package."""

from crimemodels import ConvergenceError, ParameterError
from crimemodels.labs.running import final_view
from tests.catalogue import default_preset


def expected(lab, changes, action=0, preset=None):
    """The readouts, or the words of the error."""
    try:
        view = final_view(lab, preset or default_preset(lab), changes, action)
    except (ParameterError, ConvergenceError) as error:
        return str(error)
    return {readout.name: float(view[readout.name][0]) for readout in lab.readouts}
