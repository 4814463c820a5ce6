"""Share a lot's units among processes, or the workers of any executor, each set up as this process is."""

import hashlib
import os
import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, ExitStack, chdir, contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.registry import installed, reason
from gearnorm.conformity.job import Job
from gearnorm.conformity.traceability import input_file, versions
from gearnorm.reading.source import Progress

# A worker gets at most this many units at a time, or bytes of files; and one is started only for so many bytes.
BATCH, BATCH_BYTES = 32, 2_000_000
BYTES_PER_WORKER = 1_000_000
# An executor of the user's is taken to have this many workers.
USUAL_WORKERS = 16
WAIT_SECONDS = 20

# What puts to use each plugin that is in use here without being installed.
LOCAL_PLUGINS: list[Callable[[], AbstractContextManager[None]]] = []
# A process has one folder and one set of plugins, whatever its threads are doing.
_SETTING_UP = threading.Lock()

U = TypeVar("U")
R = TypeVar("R")
Work = Callable[[Job, Sequence[U]], list[R]]


def spread(
    work: Work[U, R],
    job: Job,
    units: Sequence[U],
    files: Sequence[Sequence[str]],
    executor: Executor | str | None,
    workers: int,
    progress: Progress | None,
) -> Iterator[R]:
    """The results of `work` on all units, in their order. `files` are each unit's; a text is a Dask scheduler's."""
    own, size = executor is None, _bytes_in(files)
    count = _worth_starting(workers, len(units), size) if own else USUAL_WORKERS
    parts = list(_batches(len(units), count, min(BATCH, BATCH_BYTES * len(units) // (size + 1))))
    with ExitStack() as stack:
        if isinstance(executor, str):
            executor = stack.enter_context(_cluster(executor))
        elif own and count > 1:
            executor = stack.enter_context(ProcessPoolExecutor(count))
        if executor is None:
            batches = (work(job, units[part]) for part in parts)
        else:
            shared = [path for test in job.tests for _, path in test.options.files()]
            errand = _Errand(_process(), os.getcwd(), tuple(LOCAL_PLUGINS), _software(not own), pickle.dumps(job))
            futures = deque(
                executor.submit(errand.run, work, units[part], {} if own else _checksums([*shared, *files[part.start]]))
                for part in parts
            )
            stack.callback(lambda: [future.cancel() for future in futures])
            batches = (futures.popleft().result() for _ in parts)
        for part, batch in zip(parts, batches, strict=True):
            yield from batch
            if progress:
                progress(part.stop / len(units))


def _batches(units: int, workers: int, most: int) -> Iterator[slice]:
    """Large ones are quicker, and small ones at the end let the workers finish together.

    >>> [part.stop - part.start for part in _batches(20, 1, 4)]
    [4, 4, 3, 2, 1, 1, 1, 1, 1, 1, 1]
    """
    start = 0
    while start < units:
        yield slice(start, start := start + max(1, min(most, (units - start) // (4 * workers))))


@dataclass(frozen=True)
class _Errand:
    """All that a worker needs. The job is opened only once its plugins are there."""

    sender: tuple[int, bytes]
    folder: str
    plugins: tuple[Callable[[], AbstractContextManager[None]], ...]
    software: dict[str, str]
    job: bytes

    def run(self, work: Work[U, R], units: Sequence[U], checksums: dict[str, str]) -> list[R]:
        if _process() == self.sender:
            return work(_opened(self.job), units)
        with _SETTING_UP, ExitStack() as stack:
            # Files keep the names that the user gave, in results and in messages.
            stack.enter_context(chdir(self.folder if os.path.isdir(self.folder) else os.curdir))
            for plugin in self.plugins:
                stack.enter_context(plugin())
            mine = _software("code" in self.software)
            for name in sorted({name for name, _ in mine.items() ^ self.software.items()}):
                raise InputError(
                    f"a worker has {name} {mine.get(name, 'not installed')}, and this process has "
                    f"{self.software.get(name, 'none')}. Install the same gearnorm and plugins on every worker."
                )
            for name, _ in sorted(checksums.items() - _checksums(list(checksums)).items()):
                raise InputError(
                    f"{os.path.join(self.folder, name)} is missing or different on a worker. "
                    "Put the files where every worker finds them under the same path."
                )
            return work(_opened(self.job), units)


_opened: Callable[[bytes], Any] = lru_cache(1)(pickle.loads)
_TOKEN = os.urandom(8)


def _process() -> tuple[int, bytes]:
    """A process on another machine may have the same id."""
    return os.getpid(), _TOKEN


def _software(with_code: bool) -> dict[str, str]:
    return versions() | {"numpy": np.__version__} | ({"code": _code_checksum()} if with_code else {})


@cache
def _code_checksum() -> str:
    """Of the core and the installed standards, which may have been edited under one version number."""
    core = sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix)
    texts = (path.read_bytes().replace(b"\r", b"") for path in (*core, *installed().standards.values()))
    return f"sha256 {hashlib.sha256(b''.join(texts)).hexdigest()[:16]}"


def _checksums(names: Sequence[str]) -> dict[str, str]:
    readable = (name for name in names if os.path.isfile(name) and os.access(name, os.R_OK))
    return {name: input_file("measurement", name).sha256 for name in readable}


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a scheduler needs Dask. Install it with: pip install "gearnorm[dask]"') from None
    with ExitStack() as stack:
        try:
            client = stack.enter_context(Client(address, timeout=WAIT_SECONDS, set_as_default=False))  # type: ignore[no-untyped-call]
            client.wait_for_workers(1, WAIT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(
                f"no Dask cluster with a worker answers at {address} ({reason(error)}). Check the address."
            ) from error
        yield client.get_executor(pure=False)


def _bytes_in(files: Sequence[Sequence[str]]) -> int:
    size = sum(os.path.getsize(file) for own in files for file in own if os.path.isfile(file))
    # A unit without a file is a table in memory, or only figures.
    return size + BYTES_PER_WORKER // 50 * sum(not own for own in files)


def _worth_starting(workers: int, units: int, size: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(min(workers or cores, units, size // BYTES_PER_WORKER, 60), 1)  # Windows waits on no more than 61
