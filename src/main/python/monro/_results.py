"""What a search and a job return."""

from __future__ import annotations

import html
import importlib
import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ._java import InputError, MonroError

if TYPE_CHECKING:
    import pandas

#: A table's ``columns``, and its rows as ``data``.
Table = Mapping[str, Sequence[Any]]


def records(table: Table) -> list[dict[str, Any]]:
    return [dict(zip(table["columns"], row, strict=True)) for row in table["data"]]


def frame(rows: Sequence[Mapping[str, Any]]) -> pandas.DataFrame:
    try:
        found: pandas.DataFrame = importlib.import_module("pandas").DataFrame(rows)
    except ImportError:
        raise MonroError("Tables need pandas. Install it with 'pip install pandas'.") from None
    return found


@dataclass(frozen=True, repr=False)
class _Shown:
    #: The answer in words, as the command line prints it.
    summary: str
    #: The report, as one HTML page that needs no network.
    report: str

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str | None:
        # The frame keeps the page's styles and scripts away from the notebook's.
        style = "width:100%;height:640px;border:0"
        page = html.escape(self.report)
        tag = f'<iframe title="Report" sandbox="allow-scripts" style="{style}" srcdoc="{page}">'
        return tag + "</iframe>" if self.report else None


@dataclass(frozen=True, repr=False)
class Result(_Shown):
    """The answer of a search. Its numbers come from fresh seeds, and intervals are at 95%."""

    #: The parameters, in their own types. Of a trade-off, this is one point of the ``front``.
    best: dict[str, Any]
    #: ``ok``, ``infeasible``, ``unconverged``, ``failed``, or ``unfinished`` with no score yet.
    status: str
    #: Whether the answer was shown to meet the constraints.
    feasible: bool
    score: float = math.nan
    score_low: float = math.nan
    score_high: float = math.nan
    #: How much better the answer is than the start. It is shown if ``improvement_low`` is over 0.
    improvement: float = math.nan
    improvement_low: float = math.nan
    improvement_high: float = math.nan
    #: What else to know of the answer.
    warnings: tuple[str, ...] = ()
    _tables: Mapping[str, Table] = field(default_factory=dict, compare=False)
    #: The value of each label, by the name of its parameter.
    _choices: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, compare=False)
    _whole: frozenset[str] = frozenset()

    def _typed(self, name: str, cell: Any) -> Any:
        if name.partition("[")[0] in self._whole:
            return int(cell)
        return self._choices[name][cell] if name in self._choices else cell

    def _rows(self, name: str, *dropped: str) -> list[dict[str, Any]]:
        keys = {"scenario", "method", "replication", *dropped}
        rows = records(self._tables[name]) if name in self._tables else []
        return [{key: cell for key, cell in row.items() if key not in keys} for row in rows]

    def _points(self, name: str) -> pandas.DataFrame:
        rows = self._rows(name, "point")
        return frame([{key: self._typed(key, cell) for key, cell in row.items()} for row in rows])

    @property
    def outputs(self) -> pandas.DataFrame:
        """A row for each output: its mean and interval at the answer, and at the start."""
        return frame(self._rows("outputs"))

    @property
    def constraints(self) -> pandas.DataFrame:
        """A row for each constraint: its level at the answer, and whether it binds."""
        return frame(self._rows("constraints"))

    @property
    def neighbours(self) -> pandas.DataFrame:
        """Every output at one more and one fewer of each integer of the answer."""
        return self._points("neighbours")

    @property
    def front(self) -> pandas.DataFrame:
        """The points of a trade-off between objectives, each with its means and intervals."""
        return self._points("front")

    @property
    def observations(self) -> pandas.DataFrame:
        """A row for each call, with a column for each parameter and output."""
        rows = self._rows("observations", "stage", "budget", "log")
        for row in rows:
            point, outputs = json.loads(row.pop("point")), json.loads(row.pop("outputs") or "{}")
            cells = [(name, self._typed(name, cell)) for name, cell in point.items()]
            cells += [(name, float(cell)) for name, cell in outputs.items()]
            for name, cell in cells:
                # A name that is taken gains an underscore.
                taken = name in row and (name != "value" or name in point or len(outputs) > 1)
                row[name + "_" if taken else name] = cell
        return frame(rows)


@dataclass(frozen=True, repr=False)
class JobResult(_Shown):
    """The result folder of a job."""

    folder: str
    #: The names of its tables.
    tables: tuple[str, ...]
    _read: Callable[[str], pandas.DataFrame] = field(compare=False)

    def table(self, name: str) -> pandas.DataFrame:
        """Returns a table, such as ``parameters``. Spark reads a large one from ``folder``."""
        if name not in self.tables:
            raise InputError(f"{name!r} is not a table. Name one of {', '.join(self.tables)}.")
        return self._read(name)
