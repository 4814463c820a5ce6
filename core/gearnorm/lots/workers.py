"""Share a lot's units among processes of our own, or among the workers of any executor."""

import hashlib
import os
import pickle
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack, chdir, closing, contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from gearnorm.base.errors import GearnormError, InputError
from gearnorm.base.processes import LOCAL_PLUGINS, Lost, UsePlugin, map_in_processes, process_count
from gearnorm.base.registry import installed, reason
from gearnorm.conformity.traceability import input_file, versions

# A worker gets at most this many units at a time, or bytes of files; and one is started only for so many bytes.
BATCH_UNITS = 32
BATCH_BYTES = 2_000_000
BYTES_PER_WORKER = 1_000_000
# A unit without a file is a table in memory, or only figures. It is taken to be the work of so many bytes.
BYTES_WITHOUT_A_FILE = 20_000
# An executor of the user's is taken to have this many workers.
USUAL_WORKERS = 16
WAIT_SECONDS = 20

# A process has one folder and one set of plugins, whatever its threads are doing.
_SETTING_UP = threading.Lock()
# A process on another machine may have the same id as this one, but not this as well.
_TOKEN = os.urandom(8)

U = TypeVar("U")
R = TypeVar("R")


@dataclass(frozen=True)
class Workers:
    """Any `executor`, or the Dask cluster at that address, or else up to `count` processes, where 0 means all cores."""

    executor: Executor | str | None = None
    count: int = 1

    def map(
        self, work: Callable[[U], R], units: Sequence[U], files: Sequence[Sequence[str]], shared_files: Sequence[str]
    ) -> Generator[R | Lost, None, None]:
        """Give ``work(unit)`` for each unit in turn. `work` reads the unit's own `files`, and the `shared_files`."""
        size = _bytes_in(files)
        largest_batch = min(BATCH_UNITS, BATCH_BYTES * len(units) // (size + 1))
        if self.executor is not None:
            batches = list(_batches(len(units), USUAL_WORKERS, largest_batch))
            to_compare = [[*shared_files, *files[batch.start]] for batch in batches]
            with _opened_executor(self.executor) as executor:
                yield from _map_on_executor(executor, work, units, batches, to_compare)
            return
        count = process_count(self.count, most=min(len(units), size // BYTES_PER_WORKER))
        if count == 1:
            yield from map(work, units)
            return
        with closing(map_in_processes(work, units, count, _batches(len(units), count, largest_batch))) as results:
            yield from results


def _bytes_in(files: Sequence[Sequence[str]]) -> int:
    size = sum(os.path.getsize(file) for own in files for file in own if os.path.isfile(file))
    without_a_file = sum(1 for own in files if not own)
    return size + without_a_file * BYTES_WITHOUT_A_FILE


def _batches(units: int, workers: int, largest: int) -> Iterator[range]:
    """Large ones are quicker, and small ones at the end let the workers finish together.

    >>> [len(batch) for batch in _batches(20, 1, 4)]
    [4, 4, 3, 2, 1, 1, 1, 1, 1, 1, 1]
    """
    start = 0
    while start < units:
        quarter_of_a_share = (units - start) // (4 * workers)
        size = max(1, min(largest, quarter_of_a_share))
        yield range(start, start + size)
        start += size


def _map_on_executor(
    executor: Executor,
    work: Callable[[U], R],
    units: Sequence[U],
    batches: Sequence[range],
    to_compare: Sequence[Sequence[str]],
) -> Iterator[R | Lost]:
    """`to_compare` are, for each batch, the files that its worker must find the same as they are here."""
    errand = _Errand(_process(), os.getcwd(), tuple(LOCAL_PLUGINS), _software(), pickle.dumps(work))
    futures: deque[Future[list[Any]]] = deque()
    try:
        for batch, names in zip(batches, to_compare, strict=True):
            try:
                futures.append(executor.submit(errand.run, [units[place] for place in batch], _checksums(names)))
            except BrokenExecutor as error:
                futures.append(Future())
                futures[-1].set_exception(error)
        for batch in batches:
            try:
                results = futures.popleft().result()
            except GearnormError:
                raise
            except Exception as error:
                # The work answers for each unit's own faults, so this one is the executor's.
                results = [Lost(reason(error).rstrip("."))] * len(batch)
            yield from results
    finally:
        for future in futures:
            future.cancel()


@dataclass(frozen=True)
class _Errand:
    """All that an executor's worker needs to be set up as the sender is. `work` is opened after the plugins."""

    sender: tuple[int, bytes]
    folder: str
    plugins: tuple[UsePlugin, ...]
    software: dict[str, str]
    work: bytes

    def run(self, units: Sequence[Any], checksums: dict[str, str]) -> list[Any]:
        with ExitStack() as setup:
            if _process() != self.sender:
                setup.enter_context(_SETTING_UP)
                # Files keep the names that the user gave, in results and in messages.
                setup.enter_context(chdir(self.folder if os.path.isdir(self.folder) else os.curdir))
                for use_plugin in self.plugins:
                    setup.enter_context(use_plugin())
                self._refuse_other_software()
                self._refuse_other_files(checksums)
            return list(map(_open_work(self.work), units))

    def _refuse_other_software(self) -> None:
        here = _software()
        for name in sorted(here.keys() | self.software.keys()):
            if here.get(name) != self.software.get(name):
                raise InputError(
                    f"a worker has {name} {here.get(name, 'not installed')}, and this process has "
                    f"{self.software.get(name, 'none')}. Install the same gearnorm and plugins on every worker."
                )

    def _refuse_other_files(self, checksums: dict[str, str]) -> None:
        here = _checksums(list(checksums))
        for name in sorted(checksums):
            if here.get(name) != checksums[name]:
                raise InputError(
                    f"{os.path.join(self.folder, name)} is missing or different on a worker. "
                    "Put the files where every worker finds them under the same path."
                )


@lru_cache(1)
def _open_work(pickled: bytes) -> Any:
    """Once for all the batches that a worker gets of one lot."""
    return pickle.loads(pickled)


def _process() -> tuple[int, bytes]:
    return os.getpid(), _TOKEN


def _software() -> dict[str, str]:
    return versions() | {"numpy": np.__version__, "code": _code_checksum()}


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
def _opened_executor(executor: Executor | str) -> Iterator[Executor]:
    """The executor itself, or that of the Dask cluster at this address."""
    if not isinstance(executor, str):
        yield executor
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a scheduler needs Dask. Install it with: pip install "gearnorm[dask]"') from None
    with ExitStack() as stack:
        try:
            client = stack.enter_context(Client(executor, timeout=WAIT_SECONDS, set_as_default=False))  # type: ignore[no-untyped-call]
            client.wait_for_workers(1, WAIT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(
                f"no Dask cluster with a worker answers at {executor} ({reason(error)}). Check the address."
            ) from error
        yield client.get_executor(pure=False)
