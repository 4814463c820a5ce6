"""Share a lot's units among processes, or the workers of any executor."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from typing import TypeVar

from gearnorm.conformity.job import Job
from gearnorm.reading.source import Progress

# Units go to a worker this many at a time, at most; and a worker is started only for this many bytes of files.
BATCH = 25
BYTES_PER_WORKER = 1_000_000

U = TypeVar("U")
R = TypeVar("R")


def spread(
    work: Callable[[Job, Sequence[U]], list[R]],
    job: Job,
    units: Sequence[U],
    files: Sequence[Sequence[str]],
    executor: Executor | None,
    workers: int,
    progress: Progress | None,
) -> list[R]:
    """The results of `work` on all units, in their order. Each unit's `files` say how many processes are worth it."""
    if executor is None and (count := _worth_starting(workers, files)) > 1:
        with ProcessPoolExecutor(count) as pool:
            return spread(work, job, units, files, pool, workers, progress)
    size = max(1, min(BATCH, len(units) // 16))
    batches = [units[start : start + size] for start in range(0, len(units), size)]
    advance = progress or (lambda _: None)
    if executor is None:
        results: list[R] = []
        for batch in batches:
            results += work(job, batch)
            advance(len(results) / len(units))
        return results
    futures = [executor.submit(work, job, batch) for batch in batches]
    try:
        for done, _ in enumerate(as_completed(futures), 1):
            advance(done / len(futures))
    finally:
        for future in futures:
            future.cancel()
    return [result for future in futures for result in future.result()]


def _worth_starting(workers: int, files: Sequence[Sequence[str]]) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    size = sum(os.path.getsize(file) for own in files for file in own if os.path.isfile(file))
    return min(workers or cores, len(files), size // BYTES_PER_WORKER, 60)  # Windows waits on no more than 61
