"""A search that asks for observations, and is told them."""

from __future__ import annotations

import json
import math
import os
import shutil
import tempfile
import time
import weakref
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _function, _java, _parameters
from ._parameters import Choice, Int, Parameter
from ._progress import Progress, short, warn
from ._results import Result, records

Goal = Literal["minimize", "maximize"]

#: What is told goes to be stored when its batch is whole, or has waited this long.
_MOST_WAITING_SECONDS = 0.2
_NUMBERS = [name + end for name in ("score", "improvement") for end in ("", "_low", "_high")]
_WARNINGS = ("warning", "failure", "unproven", "broken_constraint")


@dataclass(frozen=True)
class Trial:
    """One observation to make: the simulator's outputs at ``parameters`` on ``seed``."""

    number: int
    parameters: dict[str, Any]
    seed: int
    #: The same as numbers, which pass between processes whatever the parameters are.
    _point: list[float] = field(repr=False)


class Study:
    """A search whose observations you make yourself, anywhere and in any order.

        >>> study = monro.Study({"nurses": monro.Int(1, 9)}, budget=600)
        >>> while trials := study.ask():
        ...     for trial in trials:
        ...         study.tell(trial, simulate(**trial.parameters, seed=trial.seed))
        >>> study.result()

    Its arguments are those of ``minimize``, and ``goal``, which is a list for a trade-off between
    a cost and a reward. ``arguments`` join each trial's parameters. Use it in a ``with`` block, or
    call ``close``, to leave it before its end.
    """

    def __init__(
        self,
        parameters: Mapping[str, Parameter],
        *,
        objective: str | Sequence[str] | None = None,
        goal: Goal | Sequence[Goal] = "minimize",
        constraints: str | Sequence[str] = (),
        arguments: Mapping[str, Any] | None = None,
        budget: int | None = None,
        time_limit: float | str | None = None,
        confidence: float = 0.95,
        seed: int = 1,
        storage: str | os.PathLike[str] | None = None,
        overwrite: bool = False,
        progress: bool | None = False,
    ) -> None:
        if budget is None and time_limit is None:
            raise _java.InputError("Give a budget, as in budget=500, or a time_limit in seconds.")
        self._parameters = dict(parameters)
        self._arguments = dict(arguments or {})
        for name in self._parameters.keys() & self._arguments.keys():
            raise _java.InputError(f"{name!r} is in parameters and in arguments. Remove one.")
        problem = {
            "model": "caller",
            "parameters": _parameters.settings(parameters),
            "objective": objective,
            "goal": goal,
            "constraints": constraints,
            "confidence": confidence,
            "arguments": _parameters.describe(self._arguments),
        }
        limit = time_limit if isinstance(time_limit, str | None) else f"{time_limit:.3f}s"
        job = {"seed": seed, "budget": budget, "time-limit": limit, "problem": problem}
        # The parameters' order is that of their lines.
        text = json.dumps(job, indent=1, default=str)
        self._progress = Progress(progress)
        self._pipe = _java.Pipe(small=len(parameters) < 10)
        scratch = None if storage else tempfile.mkdtemp(prefix="monro-")
        self._end = weakref.finalize(self, _end, os.getpid(), self._pipe, scratch)
        self._storage = os.fspath(storage) if storage else None
        out = self._storage or scratch
        flags = {"overwrite": overwrite, "temporary": not storage}
        self._pipe.send({"name": "study", "job": text, "out": out, **flags})
        self._open: dict[int, Trial] = {}
        self._waiting: list[tuple[int, Any]] = []
        self._sent = time.monotonic()
        self._told: list[tuple[Trial, Any]] = []
        self._best: dict[str, Any] = {}
        self._result: Result | None = None
        self.ask()

    def ask(self) -> list[Trial]:
        """Returns the trials that have not been told; none once the search has ended."""
        try:
            while not self._open and self._end.alive:
                self._hear(self._pipe.receive())
        except BaseException:
            self.close()
            raise
        return list(self._open.values())

    def tell(self, trial: Trial, value: Any) -> None:
        """Takes a number or a dict of numbers. NaN or an exception fails that one observation."""
        failed = isinstance(value, BaseException)
        self._tell(trial, _function.failure(value) if failed else _function.observation(value))

    def _tell(self, trial: Trial, outcome: Any) -> None:
        if self._open.pop(trial.number, None) is None:
            raise _java.InputError(f"Trial {trial.number} is not open. Tell each trial once.")
        self._told.append((trial, outcome))
        self._waiting.append((trial.number, outcome))
        if not self._open or time.monotonic() - self._sent > _MOST_WAITING_SECONDS:
            self._flush()

    def _flush(self) -> None:
        told, self._waiting, self._sent = self._waiting, [], time.monotonic()
        self._pipe.send(told)

    def _hear(self, event: Mapping[str, Any]) -> None:
        if "ask" in event:
            self._best = _parameters.values(self._parameters, event["best"])
            self._progress.show(event["progress"], self._best)
            for number, seed, point in event["ask"]:
                given = _parameters.values(self._parameters, point)
                self._open[number] = Trial(number, given | self._arguments, seed, point)
        elif "error" in event:
            error = _java.error_of(event, "storage")
            raise type(error)(str(error).replace("problem.", ""))
        elif "result" in event:
            self.close()
            self._result = self._finished(event["result"], event["tables"])
            for warning in self._result.warnings:
                warn(warning)
        elif event["say"].startswith("Note: "):
            note = event["say"].removeprefix("Note: ").replace("problem.goal = ", "the goal to ")
            warn(note)
        else:
            self._progress.say(event["say"])

    def _finished(self, shown: Mapping[str, Any], tables: Mapping[str, Any]) -> Result:
        final = records(tables["finals"])[0]
        point = [row["value"] for row in records(tables["parameters"])]
        findings = [row for row in records(tables["findings"]) if row["kind"] in _WARNINGS]
        choices = {
            name: dict(zip(own._labels, own.values, strict=True))
            for name, own in self._parameters.items()
            if isinstance(own, Choice)
        }
        whole = {name for name, own in self._parameters.items() if isinstance(own, Int)}
        return Result(
            shown["summary"].replace("recommended.csv lists them", "Its front lists them"),
            shown["report"],
            best=_parameters.values(self._parameters, point) if point else self._best,
            status=final["status"],
            feasible=final["status"] != "infeasible"
            and not any(row["kind"] == "unproven" for row in findings),
            warnings=tuple(row["message"] for row in findings),
            _tables=tables,
            _choices=choices,
            _whole=frozenset(whole),
            **{name: math.nan if final[name] is None else final[name] for name in _NUMBERS},
        )

    def result(self) -> Result:
        """Returns the answer; before the search has ended, the best so far, with no score."""
        self.ask()
        if self._result:
            return self._result
        best = ", ".join(f"{name} = {short(value)}" for name, value in self._best.items())
        summary = (
            f"Unfinished, after {len(self._told):,} observations. The best so far is {best}. It has"
            " not been judged on fresh seeds, nor shown to meet any constraints."
        )
        if self._storage:
            summary += f" The same call goes on from {self._storage}."
        tables = {"observations": self._observed()}
        return Result(summary, "", self._best, "unfinished", feasible=False, _tables=tables)

    def _observed(self) -> dict[str, Any]:
        rows = []
        for trial, outcome in self._told:
            point = {name: trial.parameters[name] for name in self._parameters}
            named = outcome if isinstance(outcome, dict) else {"value": outcome}
            outputs = {name: cell for name, cell in named.items() if isinstance(cell, float)}
            texts = json.dumps(point, default=str), json.dumps(outputs)
            rows.append((trial.number, trial.seed, *texts))
        return {"columns": ("observation", "seed", "point", "outputs"), "data": rows}

    def close(self) -> None:
        """Stops the search. With ``storage``, what it was told is kept to go on from."""
        self._progress.close()
        self._open.clear()
        if self._end.alive and self._waiting:
            self._flush()
        self._end()

    def __enter__(self) -> Study:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _end(owner: int, pipe: _java.Pipe, scratch: str | None) -> None:
    # A forked process has a copy of the study, which is not its to end.
    if os.getpid() == owner:
        pipe.close()
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)
