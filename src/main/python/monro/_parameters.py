"""The kinds of parameter, as a job's settings and as Python values."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

_FIRST: Any = object()


@dataclass(frozen=True)
class _Number:
    lower: float | Sequence[float] | None = None
    upper: float | Sequence[float] | None = None
    _: KW_ONLY
    start: float | Sequence[float] | None = None
    step: float | None = None
    log: bool = False
    scale: float | None = None

    def _settings(self) -> dict[str, Any]:
        # As text, infinities and NumPy's numbers pass too.
        def text(value: Any) -> Any:
            return [str(item) for item in value] if _is_list(value) else str(value)

        return {name: text(value) for name, value in vars(self).items() if value is not None}

    def _take(self, numbers: Iterator[float]) -> Any:
        kind = int if isinstance(self, Int) else float
        start: Any = self.start
        return [kind(next(numbers)) for _ in start] if _is_list(start) else kind(next(numbers))


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0 and type(value) is not str


class Float(_Number):
    """A real number from ``lower`` to ``upper``, either of which may be left out.

    Args:
        start: what you do today, with which the answer is compared. A list makes it a vector.
        step: the distance between its values, which count from ``lower``.
        log: whether to search by factors, as suits a range over orders of magnitude.
        scale: the size of a noticeable change, where the bounds and the start do not show it.
    """


class Int(_Number):
    """A whole number. It takes the same arguments as ``Float``, and includes both bounds."""

    def _settings(self) -> dict[str, Any]:
        return {**super()._settings(), "integer": True}


class Choice:
    """One of some values, of any type. The search starts at ``start``, or else at the first."""

    def __init__(self, values: Iterable[Any], *, start: Any = _FIRST) -> None:
        # A set of strings has another order in each process.
        self.values = sorted(values, key=repr) if isinstance(values, set) else list(values)
        labels = [_label(value) for value in self.values]
        self._labels = [
            label if labels.count(label) == 1 else f"{label} ({k})"
            for k, label in enumerate(labels)
        ]
        own = (
            label for label, value in zip(self._labels, self.values, strict=True) if value is start
        )
        self._start = None if start is _FIRST else next(own, _label(start))

    def __repr__(self) -> str:
        return f"Choice({self.values!r})"

    def _settings(self) -> dict[str, Any]:
        return {"values": self._labels, "start": self._start}

    def _take(self, numbers: Iterator[float]) -> Any:
        return self.values[int(next(numbers))]


def _label(value: Any) -> str:
    """Returns text that stays the same from run to run, as a job file would have it."""
    value = value.tolist() if hasattr(value, "tolist") else value
    try:
        return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))
    except (TypeError, ValueError):
        named = getattr(value, "__name__", None) or repr(value)
        return type(value).__name__ if " at 0x" in named else named[:200]


Parameter = Int | Float | Choice


def settings(parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    for name, own in parameters.items():
        if not isinstance(own, _Number | Choice):
            raise TypeError(
                f"parameters[{name!r}] is {own!r}. Write monro.Int(1, 9), monro.Float(0, 1) or"
                " monro.Choice([...]), or move a fixed value to arguments."
            )
    return {name: own._settings() for name, own in parameters.items()}


def describe(arguments: Mapping[str, Any]) -> dict[str, str]:
    """Returns fixed arguments as short text, by which a resumed search notices a change."""
    return {name: _label(value)[:1000] for name, value in arguments.items()}


def values(parameters: Mapping[str, Parameter], point: Iterable[float]) -> dict[str, Any]:
    """Returns a point of the search in the parameters' own types."""
    numbers = iter(point)
    return {name: own._take(numbers) for name, own in parameters.items()}
