"""How Monro calls a user's function and reads what it returns.

Run as a script, this answers the line protocol for a job file's ``function``. The jar carries it
for that, so it imports nothing but the standard library, and keeps to Python 3.8.
"""

from __future__ import annotations

import contextlib
import dataclasses
import importlib
import importlib.util
import inspect
import json
import os
import random
import sys
import traceback
import types
from collections.abc import Iterable, Mapping
from typing import Any, Callable

SEED_NAMES = ("seed", "random_seed", "random_state")


class Function:
    """A simulator that takes its parameters, some fixed arguments and a seed, all by name."""

    def __init__(self, function: Callable[..., Any], seed_argument: str | None = None) -> None:
        self.function = function
        self.signature = inspect.signature(function)
        self.name = getattr(function, "__name__", "the function")
        own = self.signature.parameters
        takes_any = any(item.kind is item.VAR_KEYWORD for item in own.values())
        found = next((name for name in SEED_NAMES if name in own), "seed" if takes_any else None)
        self.seed_argument = seed_argument or found

    def check(self, names: Iterable[str]) -> None:
        """Raises TypeError unless these arguments and the seed fit."""
        given = dict.fromkeys(names)
        if self.seed_argument in given:
            raise TypeError(
                f"{self.seed_argument} is what the random seed is passed as, so it cannot be a"
                " parameter or an argument. Remove or rename it."
            )
        try:
            self.signature.bind(**given, **self._seed(0))
        except TypeError as error:
            raise TypeError(
                f"{self.name}{self.signature} cannot be called with {', '.join(given)}: {error}."
                " Give what is searched in parameters, what is fixed in arguments, and the name"
                " of a seed in seed-argument."
            ) from None

    def _seed(self, seed: int) -> dict[str, int]:
        return {self.seed_argument: seed} if self.seed_argument else {}

    def __call__(self, arguments: Mapping[str, Any], seed: int) -> Any:
        # A model that draws from the global generators gets common random numbers too.
        random.seed(seed)
        if "numpy.random" in sys.modules:
            sys.modules["numpy.random"].seed(seed)
        return observation(self.function(**arguments, **self._seed(seed)))


def observation(value: Any) -> Any:
    """Returns what a function gave as JSON: a number, or named outputs."""
    if getattr(value, "ndim", 0) == 2 and hasattr(value, "iloc") and len(value) != 1:
        raise TypeError(
            f"the function returned a frame of {len(value)} rows. Return one row, such as"
            " frame.mean(numeric_only=True)."
        )
    found = _plain(value)
    if value is None or found == []:
        raise TypeError(
            f"the function returned {type(value).__name__}. Return a number, or a dict of numbers."
        )
    return found


def _plain(value: Any) -> Any:
    """An empty list stands for whatever is not a number."""
    if type(value) is float:
        return value
    if getattr(value, "ndim", 0) == 2 and hasattr(value, "iloc"):
        return _plain(value.iloc[0]) if len(value) == 1 else []
    if hasattr(value, "_asdict"):
        value = value._asdict()
    elif dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif isinstance(value, types.SimpleNamespace):
        value = vars(value)
    if hasattr(value, "items"):
        return {str(name): _plain(item) for name, item in value.items()}
    if value is None or type(value).__name__ == "NAType":
        return float("nan")
    with contextlib.suppress(TypeError, ValueError):
        return float(value.item() if getattr(value, "size", 0) == 1 else value)
    return []


def failure(error: BaseException) -> str:
    """Returns an exception's message, and the last few places that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    here = failure.__code__.co_filename
    ours = os.path.dirname(here) or here
    own = [frame for frame in frames if not frame.filename.startswith(ours)]
    last = traceback.format_exception_only(type(error), error)
    return "".join(last + traceback.format_list(own[-3:])).strip()


def _import(path: str) -> types.ModuleType:
    """Imports a file under its real name, which relative imports and spawned processes need."""
    folder, file = os.path.split(os.path.abspath(path))
    sys.path.insert(0, folder)
    root, names = folder, [file[: -len(".py")]]
    while os.path.exists(os.path.join(root, "__init__.py")):
        root, package = os.path.split(root)
        names.insert(0, package)
    if root != folder:
        sys.path.insert(0, root)
    name = ".".join(names)
    if len(names) == 1 and (name in sys.modules or "." in name):
        spec = importlib.util.spec_from_file_location("monro_model", path)
        assert spec is not None and spec.loader is not None
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module
    try:
        return importlib.import_module(name)
    except ImportError as error:
        if "no known parent package" not in str(error):
            raise
        # A package needs no __init__.py.
        sys.path.insert(0, os.path.dirname(folder))
        return importlib.import_module(f"{os.path.basename(folder)}.{name}")


def serve(path: str, name: str, seed_argument: str | None = None) -> None:
    # The function gets no input from the requests, and cannot redirect the answers.
    requests = os.fdopen(os.dup(0), encoding="utf-8")
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.dont_write_bytecode = True
    sys.argv = [path]
    found = getattr(_import(path), name, None)
    if not callable(found):
        sys.exit(f"{path} has no function named {name}")
    function = Function(found, seed_argument)
    checked: set[str] | None = None
    for line in requests:
        request = json.loads(line)
        arguments, seed = request["parameters"], request["seed"]
        for column, cell in request.get("columns", {}).items():
            if column in function.signature.parameters and column != function.seed_argument:
                arguments[column] = cell
        seeds = random.Random(seed) if request["samples"] > 1 else None
        values = []
        for _ in range(request["samples"]):
            try:
                if arguments.keys() != checked:
                    function.check(arguments)
                    checked = set(arguments)
                values.append(function(arguments, seed))
            except Exception as error:
                values.append(failure(error))
            seed = seeds.getrandbits(31) if seeds else seed
        sys.stdout.flush()
        answers.write("\n" + json.dumps({"values": values}) + "\n")
        answers.flush()


if __name__ == "__main__":
    serve(*sys.argv[1:])
