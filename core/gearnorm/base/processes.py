"""Work on many items in processes of our own, which end when this one does, and of which any may be killed.

The standard library's pool gives up all its work when one of its processes dies, and outlives a parent that is killed.
"""

import multiprocessing
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import AbstractContextManager, ExitStack, suppress
from ctypes import c_longlong
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from gearnorm.base.errors import InputError
from gearnorm.base.registry import installed

# Windows waits on no more than 63 handles at once.
MOST_PROCESSES = 60
# How long a worker that was told to stop may take, before it is killed.
STOP_SECONDS = 5

UsePlugin = Callable[[], AbstractContextManager[None]]
# What puts to use each plugin that is in use here without being installed.
LOCAL_PLUGINS: list[UsePlugin] = []

T = TypeVar("T")
R = TypeVar("R")


@dataclass(frozen=True)
class Lost:
    """In place of a result: the process that was working on the item ended, for this reason."""

    reason: str


def process_count(workers: int, most: int) -> int:
    """How many processes to start: `workers`, where 0 means one for each core, but no more than `most`."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min(workers or cores, most, MOST_PROCESSES))


def map_in_processes(
    work: Callable[[T], R], items: Sequence[T], count: int, batches: Iterable[Sequence[int]] | None = None
) -> Generator[R | Lost, None, None]:
    """Give ``work(item)`` for each item in turn, from `count` processes. Close the generator to end them early.

    `batches` are the places of the items that are sent together; by default each goes alone. A process that dies costs
    only the item that it was working on, and another takes over the rest. An error that `work` raises is raised here.
    """
    waiting = deque(batches or ([place] for place in range(len(items))))
    pickled_work = pickle.dumps(work)
    results: dict[int, Any] = {}
    workers: list[_Worker] = []

    def hand_out() -> None:
        while waiting:
            worker = next((one for one in workers if not one.batch), None)
            if worker is None:
                if len(workers) == count:
                    return
                worker = _Worker(pickled_work)
                workers.append(worker)
            worker.send(waiting.popleft(), items)

    def collect(worker: _Worker) -> None:
        batch = worker.batch
        try:
            results.update(zip(batch, worker.receive(), strict=True))
        except _Ended:
            workers.remove(worker)
            lost = batch[worker.working_on.value]
            results[lost] = Lost(worker.stop())
            if rest := [place for place in batch if place != lost]:
                waiting.appendleft(rest)

    try:
        hand_out()
        for place in range(len(items)):
            while place not in results:
                ready = wait([worker.connection for worker in workers if worker.batch])
                for worker in [one for one in workers if one.connection in ready]:
                    collect(worker)
                hand_out()
            yield results.pop(place)
    finally:
        for worker in workers:
            worker.stop()


class _Ended(Exception):
    """A worker ended before it gave its results."""


class _Worker:
    """One process. `batch` has the places of the items that it holds, and `working_on` counts through them."""

    def __init__(self, work: bytes) -> None:
        self.batch: Sequence[int] = ()
        self.working_on = multiprocessing.RawValue(c_longlong, 0)
        self.connection, theirs = multiprocessing.Pipe()
        arguments = theirs, self.working_on, work, tuple(LOCAL_PLUGINS), installed().versions
        self._process = multiprocessing.Process(target=_serve, args=arguments)
        self._process.start()
        theirs.close()

    def send(self, batch: Sequence[int], items: Sequence[Any]) -> None:
        self.batch = batch
        self.working_on.value = 0
        with suppress(OSError):  # that it has ended shows when its results are due
            self.connection.send([items[place] for place in batch])

    def receive(self) -> list[Any]:
        try:
            message = self.connection.recv_bytes()
        except (EOFError, OSError):
            raise _Ended from None
        answer = pickle.loads(message)
        if isinstance(answer, Exception):
            raise answer
        self.batch = ()
        return list(answer)

    def stop(self) -> str:
        """End the process if it has not ended, and say how it did."""
        if not self.batch:
            with suppress(OSError):
                self.connection.send(None)
            self._process.join(STOP_SECONDS)
        self._process.kill()
        self._process.join()
        self.connection.close()
        code = self._process.exitcode or 0
        return f"signal {-code}" if code < 0 else f"exit code {code}"


def _serve(
    connection: Connection, working_on: c_longlong, work: bytes, plugins: Sequence[UsePlugin], versions: dict[str, str]
) -> None:
    """A worker's whole life. It answers each batch with its results, or with an error."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches every process, and the parent stops them all
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    with ExitStack() as in_use, suppress(EOFError, ConnectionError):
        try:
            # The work and the items may hold a plugin's classes, so the plugins come first.
            for use_plugin in plugins:
                in_use.enter_context(use_plugin())
            if installed().versions != versions:
                raise InputError("a worker has other plugins than this process. Start gearnorm again.")
            function = pickle.loads(work)
            while (batch := connection.recv()) is not None:
                results = []
                for place, item in enumerate(batch):
                    working_on.value = place
                    results.append(function(item))
                connection.send(results)
        except Exception as error:
            connection.send(error)


def _end_with_the_parent() -> None:
    """However the parent ends: it can do nothing itself about SIGKILL."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
