"""The ``crimemodels`` command."""

import argparse
import contextlib
import importlib
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from pathlib import Path
from types import ModuleType

import crimemodels
from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.files.writing import refuse_workbook_name
from crimemodels.lessons import write_lessons

SECONDS_TO_CONNECT = 10


def _model(name: str) -> ModuleType:
    return importlib.import_module(f"crimemodels.{name}")


@contextlib.contextmanager
def _executor(options: argparse.Namespace) -> Iterator[Executor | None]:
    if options.scheduler:
        try:
            from distributed import Client

            client = Client(options.scheduler, timeout=SECONDS_TO_CONNECT)
        except ImportError:
            raise ParameterError("--scheduler needs Dask: install crimemodels[dask].") from None
        except (OSError, ValueError) as error:
            raise ParameterError(
                f"No Dask scheduler answers at {options.scheduler}: {error}"
            ) from None
        with client:
            yield client.get_executor()
    elif options.workers > 1:
        with ProcessPoolExecutor(options.workers) as pool:
            yield pool
    else:
        yield None


def _check_output(options: argparse.Namespace) -> None:
    """Find out before the long run, and not after it, that its result could not be kept."""
    out = options.out.resolve()
    if out.is_dir() or not out.parent.is_dir():
        raise ParameterError(f"--out must name a file in a folder that exists, not {options.out}.")
    refuse_workbook_name(out)
    if out in {path.resolve() for path in (options.moments, options.checkpoint) if path}:
        raise ParameterError("--out would overwrite the moments or the checkpoint. Rename it.")


def _estimate(options: argparse.Namespace) -> None:
    _check_output(options)
    model = _model(options.model)
    reading = {name: getattr(options, name) for name in ("model", "decimal", "encoding", "sheet")}
    target = crimemodels.read_moments(options.moments, **reading)
    start = model.preset(options.preset) if options.preset else None
    starts = {} if options.starts is None else {"starts": options.starts}
    with _executor(options) as executor:
        running = {"seed": options.seed, "executor": executor, "checkpoint": options.checkpoint}
        fit = model.estimate(target, options.free, start, **starts, **running)
    if options.out.suffix.lower() == ".csv":
        crimemodels.write_csv(fit.table, options.out)
    else:
        crimemodels.save(fit, options.out)
    print(fit)


def _replicate(options: argparse.Namespace) -> None:
    from crimemodels import compare

    table = compare.scorecard(*[options.model] * bool(options.model))
    if options.out:
        crimemodels.write_csv(table, options.out)
    for row in table.itertuples():
        figures = f"paper {row.published:<9g} ours {row.computed:<10.4g}".replace("nan", "-  ")
        reason = "" if row.status == "reproduces" else f" {row.reason}"
        print(f"{row.model:10} {row.status:14} {figures} {row.source}: {row.quantity}.{reason}")
    print(f"\n{compare.tally(table).to_string()}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("crimemodels", description="Structural models of crime.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    fit = commands.add_parser("estimate", help="fit a model to a file of moments")
    fit.add_argument("model", choices=crimemodels.MODELS)
    fit.add_argument(
        "--moments", type=Path, required=True, metavar="FILE", help="CSV, TSV or Excel"
    )
    fit.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="FILE",
        help="JSON, or .csv for just the estimates",
    )
    fit.add_argument("--free", nargs="+", metavar="NAME", help="the parameters to fit")
    fit.add_argument("--preset", help="where to start")
    fit.add_argument("--starts", type=int, help="how many searches to run")
    fit.add_argument("--seed", type=int, default=0, help="seed of the random starts")
    fit.add_argument("--decimal", choices=".,", metavar="MARK", help="the file's decimal mark")
    fit.add_argument("--encoding", help="its text's encoding")
    fit.add_argument("--sheet", help="its sheet, if it is a workbook")
    fit.add_argument("--checkpoint", type=Path, metavar="FILE", help="lets a killed run resume")
    where = fit.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, default=1, help="processes on this machine")
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler")
    fit.set_defaults(run=_estimate)

    template = commands.add_parser("template", help="write a blank file of a model's moments")
    template.add_argument("model", choices=crimemodels.MODELS)
    template.add_argument("file", type=Path)
    template.set_defaults(run=lambda options: _model(options.model).write_template(options.file))

    replicate = commands.add_parser("replicate", help="print the papers' figures beside ours")
    replicate.add_argument("model", nargs="?", choices=crimemodels.MODELS)
    replicate.add_argument("--out", type=Path, metavar="FILE", help="also save them as CSV")
    replicate.set_defaults(run=_replicate)

    lessons = commands.add_parser("lessons", help="write out the notebooks, keeping any edits")
    lessons.add_argument("folder", type=Path, metavar="DIR")
    lessons.set_defaults(run=lambda options: print(write_lessons(options.folder)))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.run(options)
    except (ParameterError, ConvergenceError, BrokenExecutor) as error:
        print(f"crimemodels: {error}", *getattr(error, "__notes__", ()), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as when the output goes to `head`
        sys.stderr.close()
    return 0
