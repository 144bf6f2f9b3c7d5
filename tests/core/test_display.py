import math

import pandas as pd
import pytest

from crimemodels.core.display import Format, Report, Shown


@pytest.mark.parametrize(
    ("format", "value", "signed", "words"),
    [
        (Format("{} million", 1, 1e-3), 14580.0, False, "14.6 million"),
        (Format("${}bn"), -1234.5, False, "−$1,234.50bn"),
        (Format("{}", 1), 0.26, True, "+0.3"),
        (Format("{}", 1), -0.04, True, "0.0"),
        (Format(), math.nan, False, "undefined"),
    ],
)
def test_numbers_in_words(format, value, signed, words):
    assert format(value, signed=signed) == words


def test_text_stays_text_in_a_notebook():
    class Example(Shown):
        def _report(self):
            return Report("<b>", pd.DataFrame({"name": ["<i>"]}), ["<u>"])

    assert not any(tag in Example()._repr_html_() for tag in ("<b>", "<i>", "<u>"))
