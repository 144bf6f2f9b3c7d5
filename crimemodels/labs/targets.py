"""An estimate lab's targets, which a reader can type on the page or upload in a notebook.

They are the last of the lab's settings: every value, and then every standard error if the data have
any. As in ``estimate``, gaps are in standard errors unless one of those is blank.
"""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameter
from crimemodels.files.moments import Moment

DATA, UNIT = range(2)  # the rows of a table of targets
VALUE, ERROR = "target_", "error_"


def target_settings(
    meanings: Mapping[str, Moment], values: Mapping[str, float], errors: Mapping[str, float]
) -> dict[str, Parameter]:
    settings = {}
    for name, value in values.items():
        meaning, unit, _ = meanings[name]
        settings[VALUE + name] = Parameter(float(value), "", unit, meaning, "", "(0, 1e12]")
    for name in values if errors else ():
        meaning = f"Standard error of: {meanings[name].meaning}"
        settings[ERROR + name] = Parameter(errors[name], "", "", meaning, "", "[0, 1e12]")
    return settings


@kernel
def read_targets(values: Array, relative_units: Array, with_errors: bool) -> Array:
    """Without standard errors, each gap is measured in this multiple of its target."""
    count = relative_units.size
    first, targets = values.size - count * (1 + with_errors), np.empty((2, count))
    known = with_errors and values[values.size - count :].min() > 0
    for index in range(count):
        value = targets[DATA, index] = values[first + index]
        error = values[values.size - count + index]
        targets[UNIT, index] = error if known else relative_units[index] * value
    return targets


def settings_from(
    table: pd.DataFrame, declared: Mapping[str, Parameter]
) -> tuple[dict[str, float], str]:
    """A reader's moments as a lab's settings, and a sentence on what was used."""
    wanted = [name.removeprefix(VALUE) for name in declared if name.startswith(VALUE)]
    given, settings = table.set_index("moment"), {}
    used = [name for name in wanted if name in given.index]
    if not used:
        raise ParameterError(f"The file has none of this lab's moments: {', '.join(wanted)}.")
    for name in used:
        value, error = given.loc[name, ["value", "standard_error"]]
        settings[VALUE + name] = declared[VALUE + name].checked(name, value)
        if ERROR + name in declared:
            settings[ERROR + name] = 0.0 if math.isnan(error) else error
    account = f"Your file sets {len(used)} of this lab's {len(wanted)} targets."
    if len(used) < len(wanted):
        account += " The rest keep the book's values."
    if unused := [name for name in given.index if name not in used]:
        account += f" Only estimate() would use {', '.join(unused)}."
    if ERROR + used[0] not in declared and given["standard_error"].notna().any():
        account += " This lab does not use standard errors."
    return settings, account
