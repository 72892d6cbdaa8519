"""A search in one call."""

from __future__ import annotations

import contextlib
import functools
import inspect
import os
import random
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._function import Function
from ._java import InputError
from ._parameters import Parameter, values
from ._progress import warn
from ._results import Result
from ._study import Goal, Study, Trial
from ._workers import Observe, Workers


def minimize(
    function: Callable[..., Any],
    parameters: Mapping[str, Parameter],
    *,
    objective: str | Sequence[str] | None = None,
    constraints: str | Sequence[str] = (),
    arguments: Mapping[str, Any] | None = None,
    budget: int | None = None,
    time_limit: float | str | None = None,
    confidence: float = 0.95,
    seed: int = 1,
    seed_argument: str | None = None,
    workers: int = 1,
    catch: type[Exception] | tuple[type[Exception], ...] = (),
    storage: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    progress: bool | None = None,
) -> Result:
    """Finds the parameters at which a simulator's mean is least, and judges them on fresh seeds.

    Ctrl-C returns the best so far.

    Args:
        function: takes the parameters and a seed by name, and returns a number or a dict of them.
        parameters: an ``Int``, a ``Float`` or a ``Choice`` for each name.
        objective: an output, or an expression such as ``"3 * nurses + wait"``. A list of two or
            three asks for their trade-off.
        constraints: such as ``"wait <= 6"`` or ``"quantile(wait, 0.95) <= 30"``.
        arguments: what else to pass to every call.
        budget: the most calls to make, those that judge the answer included.
        time_limit: the seconds within which to end, or a time such as ``"2h"``.
        confidence: how sure the search must be that the constraints hold.
        seed: the root of all random numbers.
        seed_argument: the function's name for its seed, unless that is ``seed``, ``random_seed``
            or ``random_state``.
        workers: the processes that call the function; -1 for all. They never change the answer.
        catch: the exceptions that only fail one observation, as NaN does. Others are raised.
        storage: a result folder. The same call goes on from it, and a larger budget goes further.
        overwrite: whether to start again in that folder.
        progress: whether to draw a bar; by default, in a terminal or a notebook.
    """
    return _search("minimize", **locals())


def maximize(
    function: Callable[..., Any],
    parameters: Mapping[str, Parameter],
    *,
    objective: str | Sequence[str] | None = None,
    constraints: str | Sequence[str] = (),
    arguments: Mapping[str, Any] | None = None,
    budget: int | None = None,
    time_limit: float | str | None = None,
    confidence: float = 0.95,
    seed: int = 1,
    seed_argument: str | None = None,
    workers: int = 1,
    catch: type[Exception] | tuple[type[Exception], ...] = (),
    storage: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    progress: bool | None = None,
) -> Result:
    """The same as ``minimize``, for the parameters at which the mean is greatest."""
    return _search("maximize", **locals())


def _search(
    goal: Goal,
    function: Callable[..., Any],
    parameters: Mapping[str, Parameter],
    seed_argument: str | None,
    workers: int,
    catch: type[Exception] | tuple[type[Exception], ...],
    **options: Any,
) -> Result:
    arguments = dict(options["arguments"] or {})
    workers = os.cpu_count() or 1 if workers == -1 else workers
    if not isinstance(workers, int) or workers < 1:
        raise InputError(f"workers is {workers!r}. Give a whole number from 1, or -1 for all.")
    model = Function(function, seed_argument)
    try:
        model.check([*parameters, *arguments])
    except TypeError as error:
        raise InputError(str(error).replace("seed-argument", "seed_argument")) from None
    study = Study(parameters, goal=goal, **options)
    with study, _generators_kept(), contextlib.ExitStack() as stack:
        _compare_source(function, options["storage"], options["overwrite"])
        observe = functools.partial(_observe, model, dict(parameters), arguments)
        pool = Workers(observe, workers) if workers > 1 else None
        if pool:
            stack.callback(pool.close)
        with contextlib.suppress(KeyboardInterrupt):
            while trials := study.ask():
                outcomes = pool.map(trials) if pool else _in_turn(observe, trials)
                for trial, outcome in outcomes:
                    if isinstance(outcome, BaseException):
                        _raise_unless(catch, outcome, trial)
                        study.tell(trial, outcome)
                    else:
                        study._tell(trial, outcome)
    return study.result()


def _observe(
    model: Function,
    parameters: Mapping[str, Parameter],
    arguments: Mapping[str, Any],
    point: Sequence[float],
    seed: int,
) -> Any:
    return model({**values(parameters, point), **arguments}, seed)


def _in_turn(observe: Observe, trials: list[Trial]) -> Iterator[tuple[Trial, Any]]:
    for trial in trials:
        try:
            outcome = observe(trial._point, trial.seed)
        except Exception as error:
            outcome = error
        yield trial, outcome


def _raise_unless(caught: Any, error: BaseException, trial: Trial) -> None:
    if not isinstance(error, caught):
        if sys.version_info >= (3, 11):
            error.add_note(
                f"Monro called it with {trial.parameters!r:.300} and the seed {trial.seed}. If"
                f" some points may fail, pass catch={type(error).__name__}."
            )
        raise error


@contextlib.contextmanager
def _generators_kept() -> Iterator[None]:
    """Each call seeds the global generators, which are the user's own."""
    numpy = sys.modules.get("numpy.random")
    own, numpys = random.getstate(), numpy.get_state() if numpy else None
    try:
        yield
    finally:
        random.setstate(own)
        if numpy:
            numpy.set_state(numpys)


def _compare_source(function: Callable[..., Any], storage: Any, fresh: bool) -> None:
    """A result holds the function's text and the numbers that it uses from outside,
    so that the observations of another do not pass unseen.
    """
    if not storage or not Path(storage).is_dir():
        return
    with contextlib.suppress(OSError, TypeError):
        source, kept = inspect.getsource(function), Path(storage, "function.txt")
        outer = inspect.getclosurevars(function)
        for name, value in sorted({**outer.globals, **outer.nonlocals}.items()):
            source += f"# {name} = {value!r}\n" if isinstance(value, int | float | str) else ""
        if fresh or not kept.exists():
            kept.write_text(source, encoding="utf-8")
        elif kept.read_text(encoding="utf-8") != source:
            warn(
                f"The function differs from the one that made the observations in {storage}. If it"
                " gives other values now, start again with overwrite=True."
            )
