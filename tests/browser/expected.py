"""What a lab should show, according to the package."""

import functools

from crimemodels import ConvergenceError, ParameterError
from crimemodels.labs.running import final_view
from tests.catalogue import LABS


def expected(lab, changes, action=0, preset=None):
    """The readouts, or the words of the error."""
    name = f"{lab.model}-{lab.name}"
    return _expected(name, tuple(changes.items()), action, preset or lab.default_preset)


@functools.cache
def _expected(name, changes, action, preset):
    lab = LABS[name]
    try:
        view = final_view(lab, preset, dict(changes), action)
    except (ParameterError, ConvergenceError) as error:
        return str(error)
    return {readout.name: float(view[readout.name][0]) for readout in lab.readouts}
