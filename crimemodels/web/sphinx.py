"""The Sphinx extension. Its directives are lab, notation, scorecard and tally."""

import importlib.metadata
import json
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from crimemodels.core.errors import ParameterError, require_known
from crimemodels.web import wasm
from crimemodels.web.markup import lab_html, page_alone
from crimemodels.web.notebooks import for_the_page
from crimemodels.web.tables import (
    ModelDirective,
    NotationDirective,
    ScorecardDirective,
    TallyDirective,
)

ASSETS = "crimemodels"  # under _static
MATHJAX = "sphinx-mathjax-offline"  # supplies the script, so the site needs no outside request
MATHJAX_SCRIPT = "tex-svg-full.js"
# A worker starts slowly once the page is busy, so the first lab's is started before anything else.
EARLY_WORKER = """if (location.protocol !== "file:") {
    window.cmSpareWorker = new Worker(%s, { type: "module" });
    cmSpareWorker.onerror = () => (window.cmSpareWorker = null);
}"""
# MathJax holds the page for half a second. So it waits for the first lab, though not for long.
AFTER_A_LAB = """new Promise((proceed) => {
    addEventListener("cm-settled", proceed);
    addEventListener("load", () => setTimeout(proceed, 2000));
}).then(() => document.head.append(Object.assign(document.createElement("script"), { src: %s })))"""


def _assets(app: Sphinx) -> Path:
    folder = Path(app.outdir, "_static", ASSETS)
    folder.mkdir(parents=True, exist_ok=True)
    return folder


class LabDirective(ModelDirective):
    """A live lab: the model's main one, at its default preset, unless others are named."""

    optional_arguments = 2

    def run(self) -> list[nodes.Node]:
        model, name, preset = [*self.arguments, "", ""][:3]
        try:
            labs = wasm.labs_of(model)
            require_known(name := name or next(iter(labs)), labs, "lab")
            lab = labs[name]
            require_known(preset := preset or lab.default_preset, lab.params.presets, "preset")
        except ParameterError as error:
            raise self.error(str(error)) from error
        wasm.build(labs.values())
        compiled = wasm.wasm_file(lab)
        shutil.copy(compiled, _assets(self.env.app))
        self.depend_on_package()

        repeat = self.env.new_serialno(f"lab-{model}-{name}")
        identifier = f"lab-{model}-{name}" + (f"-{repeat + 1}" if repeat else "")
        html = {
            opening: lab_html(lab, opening, compiled.name, identifier)
            for opening in {lab.default_preset, preset}
        }
        # The plain address always opens on the default, whichever preset the lesson names.
        self._embed(f"{model}-{name}", page_alone(lab, html[lab.default_preset]))
        if preset != lab.default_preset:
            self._embed(f"{model}-{name}-{preset}", page_alone(lab, html[preset]))
        return [nodes.raw("", html[preset], format="html", is_lab=True)]

    def _embed(self, name: str, page: str) -> None:
        path = Path(self.env.app.outdir, "embed", f"{name}.html")
        path.parent.mkdir(exist_ok=True)
        path.write_text(page, "utf-8")


def _prepare_notebook(app: Sphinx, docname: str, source: list[str]) -> None:
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        page = json.dumps(for_the_page(json.loads(source[0])))
        # On a narrow screen a report scrolls, so the keyboard must be able to reach it.
        source[0] = page.replace(
            r"<div class=\"cm-report", r"<div tabindex=\"0\" class=\"cm-report"
        )


def _add_scripts(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    # Thebe comes with Jupyter Book. We do not use it, and its script throws by loading twice.
    scripts = context.get("script_files", [])
    scripts[:] = [
        script for script in scripts if "thebe" not in f"{script.filename}{script.attributes}"
    ]
    if doctree and any(node.get("is_lab") for node in doctree.findall(nodes.raw)):
        worker = context["pathto"](f"_static/{ASSETS}/worker.mjs", resource=True)
        app.add_js_file(None, body=EARLY_WORKER % json.dumps(worker), priority=100)
        app.add_js_file(f"{ASSETS}/vendor/chart.umd.min.js", loading_method="defer", priority=400)
        app.add_js_file(f"{ASSETS}/lab.mjs", type="module", priority=401)
        for script in [script for script in scripts if MATHJAX_SCRIPT in str(script.filename)]:
            scripts.remove(script)
            address = context["pathto"](script.filename, resource=True)
            app.add_js_file(None, body=AFTER_A_LAB % json.dumps(address))


def _copy_assets(app: Sphinx) -> None:
    shutil.copytree(
        Path(__file__).with_name("static"),
        _assets(app),
        dirs_exist_ok=True,
        copy_function=shutil.copyfile,
    )
    package = importlib.metadata.distribution(MATHJAX)
    script = package.locate_file(f"{MATHJAX}/static/mathjax/{MATHJAX_SCRIPT}")
    shutil.copy(str(script), _assets(app))


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("lab", LabDirective)
    app.add_directive("notation", NotationDirective)
    app.add_directive("scorecard", ScorecardDirective)
    app.add_directive("tally", TallyDirective)
    app.add_css_file(f"{ASSETS}/lab.css")
    app.add_css_file(f"{ASSETS}/book.css")
    app.connect("builder-inited", _copy_assets)
    app.connect("source-read", _prepare_notebook)
    app.connect("html-page-context", _add_scripts, priority=600)  # after MathJax is added
    return {"parallel_read_safe": False, "parallel_write_safe": True}
