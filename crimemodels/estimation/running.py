"""Many independent tasks, here or on any executor, with a checkpoint and a progress bar."""

import copy
import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent import futures
from typing import Any

from crimemodels.core.errors import ParameterError
from crimemodels.estimation.checkpoints import CheckpointPath, open_checkpoint
from crimemodels.estimation.progress import progress_bar, without_bars

Task = Callable[[Any], Any]  # it must pickle, and its result must be plain JSON


def _alone(task: Task, item: Any) -> Any:
    """Work on a copy, so that no task's warm start can depend on which tasks came before it."""
    with without_bars():
        return copy.deepcopy(task)(item)


@dataclasses.dataclass(frozen=True)
class Runner:
    """Where tasks run, and where their results are kept."""

    executor: futures.Executor | None = None
    checkpoint: CheckpointPath = None
    stage: str = "first"

    def __post_init__(self) -> None:
        if not isinstance(self.executor, futures.Executor | None):
            raise ParameterError(
                "executor must be a concurrent.futures.Executor, such as ProcessPoolExecutor() or "
                f"Dask's client.get_executor(), not {type(self.executor).__name__}."
            )

    def run(self, task: Task, items: Sequence[Any], label: str, inputs: Any) -> list[Any]:
        """Each item's result, in order. ``inputs`` is everything else that decides them."""
        with open_checkpoint(self.checkpoint, self.stage, [label, inputs, items]) as checkpoint:
            finished = checkpoint.finished()
            waiting = {at: item for at, item in enumerate(items) if at not in finished}
            results = self._results(task, waiting)
            try:
                for _ in progress_bar(list(waiting), label):
                    checkpoint.keep(*next(results))
            except futures.BrokenExecutor as error:
                advice = "Run it again" if self.checkpoint else "Pass checkpoint="
                error.add_note(f"A worker died. {advice} to resume from the finished work.")
                raise
            finally:
                results.close()
            finished = checkpoint.finished()
        return [finished[at] for at in range(len(items))]

    def _results(self, task: Task, waiting: Mapping[int, Any]) -> Any:
        if self.executor is None:
            return ((at, _alone(task, item)) for at, item in waiting.items())
        return _as_completed(self.executor, task, waiting)


def _as_completed(
    executor: futures.Executor, task: Task, waiting: Mapping[int, Any]
) -> Iterator[tuple[int, Any]]:
    """After a crash, hand over whatever else finishes before raising, so that none is lost."""
    numbers: dict[futures.Future[Any], int] = {}
    crash: BaseException | None = None
    try:
        try:
            for at, item in waiting.items():
                numbers[executor.submit(_alone, task, item)] = at
        except futures.BrokenExecutor as error:
            crash = error
        for future in futures.as_completed(numbers):
            if failure := futures.CancelledError() if future.cancelled() else future.exception():
                crash = crash or failure
            else:
                yield numbers[future], future.result()
        if crash:
            raise crash
    finally:
        for future in numbers:
            future.cancel()
