"""Answers Monro's line protocol with a user's function. The arguments are its file and its name."""

import importlib.util
import inspect
import json
import os
import random
import sys
import traceback
from typing import Any, Callable


def load(path: str, name: str) -> Callable[..., Any]:
    sys.dont_write_bytecode = True
    sys.argv = [path]
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    spec = importlib.util.spec_from_file_location("monro_model", path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    if not callable(getattr(module, name, None)):
        sys.exit(f"{path} has no function named {name}")
    function: Callable[..., Any] = getattr(module, name)
    return function


def number(value: Any) -> float:
    return float("nan") if value is None else float(value)


def observe(function: Callable[..., Any], arguments: "dict[str, Any]", seed: int) -> Any:
    # A model that uses the global generators gets common random numbers too.
    random.seed(seed)
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed(seed)
    value = function(**arguments)
    if value is None:
        raise TypeError("the function returned None; return a number, or a dict of numbers")
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if hasattr(value, "items"):
        return {str(key): number(item) for key, item in value.items()}
    return number(value)


def serve(path: str, name: str) -> None:
    # The function gets no input from the requests, and cannot redirect the answers.
    requests = os.fdopen(os.dup(0), encoding="utf-8")
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    function = load(path, name)
    takes_seed = any(p.name == "seed" or p.kind is p.VAR_KEYWORD for p in inspect.signature(function).parameters.values())
    for line in requests:
        request = json.loads(line)
        seed = request["seed"]
        seeds = random.Random(seed) if request["samples"] > 1 else None
        values = []
        for _ in range(request["samples"]):
            try:
                values.append(observe(function, {**request["parameters"], **({"seed": seed} if takes_seed else {})}, seed))
            except Exception as error:
                frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != "<string>"]
                last = "".join(traceback.format_exception_only(type(error), error))
                values.append((last + "".join(traceback.format_list(frames[-3:]))).strip())
            seed = seeds.getrandbits(31) if seeds else seed
        sys.stdout.flush()
        answers.write("\n" + json.dumps({"values": values}) + "\n")
        answers.flush()


serve(sys.argv[1], sys.argv[2])
