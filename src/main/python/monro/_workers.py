"""Processes that call a function side by side."""

from __future__ import annotations

import contextlib
import importlib
import multiprocessing
import pickle
import signal
import sys
import traceback
import types
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any

from ._java import MonroError
from ._study import Trial

#: Takes a point as numbers, and a seed.
Observe = Callable[[Sequence[float], int], Any]


class _ModelTraceback(Exception):
    """Where an exception was raised in another process."""


class Workers:
    """Each has one trial at a time. They are forked on Linux, and elsewhere spawned."""

    def __init__(self, observe: Observe, count: int) -> None:
        chosen = multiprocessing.get_start_method(allow_none=True)
        forks = sys.platform == "linux" and (chosen in (None, "fork") or _pickler() is None)
        self._context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        self._observe = observe if forks else _pickled(observe)
        self._processes: dict[Connection, Any] = {}
        self._count = count

    def _start(self) -> Connection:
        ours: Connection
        ours, theirs = self._context.Pipe()
        inherited = [] if isinstance(self._observe, bytes) else [ours, *self._processes]
        process = self._context.Process(target=_serve, args=(self._observe, theirs, inherited))
        # The function travels whole, so a spawned process need not run the user's script again.
        main = sys.modules["__main__"]
        if isinstance(self._observe, bytes):
            sys.modules["__main__"] = types.ModuleType("__main__")
        try:
            process.start()
        finally:
            sys.modules["__main__"] = main
        theirs.close()
        self._processes[ours] = process
        return ours

    def map(self, trials: Sequence[Trial]) -> Iterator[tuple[Trial, Any]]:
        """Yields each trial as it ends, with its outcome or the exception that it raised."""
        waiting = list(reversed(trials))
        idle = list(self._processes)
        busy: dict[Any, Trial] = {}
        while waiting or busy:
            while waiting and len(busy) < self._count:
                pipe = idle.pop() if idle else self._start()
                busy[pipe] = waiting.pop()
                pipe.send((busy[pipe]._point, busy[pipe].seed))
            for ready in wait(list(busy)):
                assert isinstance(ready, Connection)
                outcome = self._receive(ready)
                idle += [ready] if ready in self._processes else []
                yield busy.pop(ready), outcome

    def _receive(self, pipe: Connection) -> Any:
        try:
            outcome, place = pipe.recv()
        except (EOFError, ConnectionError):
            process = self._processes.pop(pipe)
            process.join()
            return MonroError(f"The model's process ended with status {process.exitcode}.")
        if place:
            outcome.__cause__ = _ModelTraceback("\n" + place)
        return outcome

    def close(self) -> None:
        for process in self._processes.values():
            process.kill()
        for pipe, process in self._processes.items():
            process.join()
            pipe.close()


def _pickler() -> Any:
    for name in ("cloudpickle", "pyspark.cloudpickle"):
        with contextlib.suppress(ImportError):
            return importlib.import_module(name)
    return None


def _pickled(observe: Observe) -> bytes:
    try:
        return bytes((_pickler() or pickle).dumps(observe))
    except (TypeError, AttributeError, pickle.PicklingError) as error:
        raise MonroError(
            f"The function cannot be sent to workers: {error}. Open files and locks inside it,"
            " see that cloudpickle is installed, or use workers=1."
        ) from error


def _serve(given: Observe | bytes, pipe: Connection, inherited: Sequence[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Held open here, the parent's ends would hide its death.
    for other in inherited:
        other.close()
    observe = pickle.loads(given) if isinstance(given, bytes) else given
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            point, seed = pipe.recv()
            try:
                answer = observe(point, seed), ""
            except (Exception, KeyboardInterrupt) as error:
                answer = _portable(error), traceback.format_exc()
            sys.stdout.flush()
            pipe.send(answer)


def _portable(error: BaseException) -> Any:
    for form in (error, _Unconstructed(error)):
        with contextlib.suppress(Exception):
            pickle.loads(pickle.dumps(form))
            return form
    return MonroError(f"{type(error).__name__}: {error}")


class _Unconstructed:
    """Pickles an exception whose constructor takes other arguments than it keeps."""

    def __init__(self, error: BaseException) -> None:
        self.error = error

    def __reduce__(self) -> tuple[Any, ...]:
        kind = type(self.error)
        return kind.__new__, (kind, *self.error.args), vars(self.error)
