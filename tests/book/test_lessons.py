"""What nbval cannot see."""

import re

import nbformat
import pytest

from crimemodels.labs.description import MIME_TYPE
from tests.catalogue import LABS, MODELS, ROOT, taught_preset
from tests.released.test_released import LESSON_OF

PATHS = sorted(ROOT.glob("book/*/*.ipynb"))
NEARBY = 3  # code cells on either side of a paragraph
NUMBER = r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?"
# Mathematics, code, links, headings, list markers, references to the paper, and years.
NOT_A_RESULT = (
    r"(?s:\$\$.*?\$\$)|\$.*?\$|`.*?`|\]\(.*?\)|(?m:^#.*)|(?m:^[> ]*\d\. )"
    r"|(?:Tables?|Figures?|Sections?|Appendix|[Cc]hapter|[Ee]quation|[Ff]ootnote) [A-Z]?[\d.]+"
    r"|\b(?:19|20)\d\d\b"
)


@pytest.fixture(params=PATHS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def cells(request):
    return nbformat.read(request.param, as_version=4).cells


def of_type(cells, kind):
    return [cell for cell in cells if cell.cell_type == kind]


def numbers(text):
    return {float(number.replace(",", "")) for number in re.findall(NUMBER, text)}


def evidence(cell):
    shown = [out.get("text") or out.get("data", {}).get("text/plain", "") for out in cell.outputs]
    return numbers(" ".join([cell.source.replace("_000", "000"), *shown]))


def test_every_cell_was_run_in_order_and_printed_no_complaint(cells):
    code = of_type(cells, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert all(output.get("name") != "stderr" for cell in code for output in cell.outputs)


def test_every_number_in_the_prose_is_computed_nearby_or_cited(cells):
    unsupported = {}
    for place, cell in enumerate(cells):
        if cell.cell_type == "markdown":
            near = (
                of_type(cells[:place], "code")[-NEARBY:] + of_type(cells[place:], "code")[:NEARBY]
            )
            declared = cell.metadata.get("cited", []) + cell.metadata.get("chosen", [])
            known = numbers(" ".join(declared)).union(*map(evidence, near))
            if missing := numbers(re.sub(NOT_A_RESULT, " ", cell.source)) - known:
                unsupported[cell.id] = missing
    assert not unsupported


def labs_in(cells):
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", ())]
    return [data[MIME_TYPE] for data in outputs if MIME_TYPE in data]


def test_every_lab_names_the_teaching_preset_and_no_result_rests_on_an_old_default(cells):
    code = "\n".join(cell.source for cell in of_type(cells, "code"))
    for shown in labs_in(cells):
        preset = taught_preset(LABS["{model}-{lab}".format(**shown)])
        assert shown["preset"] == preset
        assert re.search(rf'\.lab\("{shown["lab"]}", (preset=)?"{preset}"\)', code)
    for model in MODELS:
        if model.Params.teaching_preset:
            name = model.__name__.split(".")[1]
            assert not re.search(
                rf"{name}\.(Params\(|(solve|moments|preset)\(\s*(\)|\w+=|\*\*))", code
            )


def test_every_released_lab_is_still_in_its_lesson():
    places = {
        "{model}-{lab}".format(**shown): path.stem
        for path in PATHS
        for shown in labs_in(nbformat.read(path, as_version=4).cells)
    }
    assert places.items() >= LESSON_OF.items()


def test_it_reads_in_plain_jupyter(cells):
    prose = "\n".join(cell.source for cell in of_type(cells, "markdown"))
    assert not re.search(r"```\{|:::|\{\w+\}`|\\\$", prose)


def test_each_exercise_has_a_folded_solution_that_runs(cells):
    starts = [place for place, cell in enumerate(cells) if cell.source.startswith("#### Solution")]
    assert len(starts) == sum(cell.source.count("### Exercise ") for cell in cells) >= 2
    for start in starts:
        assert cells[start].metadata["jp-MarkdownHeadingCollapsed"]
        assert cells[start + 1].cell_type == "code" and "solution" in cells[start + 1].metadata.tags


def test_every_figure_has_alternative_text(cells):
    for cell in of_type(cells, "code"):
        if any("image/png" in output.get("data", {}) for output in cell.outputs):
            assert ".lab(" in cell.source or cell.metadata.mystnb.image.alt
