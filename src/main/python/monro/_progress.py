"""Progress and warnings, for a terminal or a notebook."""

from __future__ import annotations

import inspect
import sys
import time
import warnings

_WIDTH = 20


class Progress:
    """One line that is redrawn. By default it shows only where somebody is watching."""

    def __init__(self, shown: bool | None) -> None:
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._shown = watched if shown is None else shown
        self._begun = self._drawn = time.monotonic()
        self._length = 0

    def show(self, share: float, best: object) -> None:
        now = time.monotonic()
        if self._shown and now - self._drawn > 0.2:
            self._drawn = now
            left = int((now - self._begun) * (1 - share) / share) if share else 0
            line = f"[{'#' * int(share * _WIDTH):-<{_WIDTH}}] {share:4.0%}"
            line += f" {left // 60}:{left % 60:02} left" if share else ""
            if isinstance(best, dict):
                best = ", ".join(f"{name}={short(value)}" for name, value in best.items())
            self._draw(f"{line}; best so far {best}" if best else line)

    def say(self, line: str) -> None:
        if self._shown:
            self.close()
            print(line, file=sys.stderr)

    def close(self) -> None:
        if self._length:
            self._draw("")

    def _draw(self, line: str) -> None:
        # A line that wraps cannot be redrawn.
        line = line[:79]
        print(f"\r{line:{self._length}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._length = len(line)


def warn(text: str) -> None:
    """Warns from the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text.removeprefix("Warning: "), stacklevel=level)


def short(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else repr(value)
