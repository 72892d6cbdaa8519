"""Answers Monro's questions about a decision process. The arguments are the model's file, and the job's settings as JSON."""

import importlib.util
import inspect
import json
import math
import numbers
import os
import sys
import traceback
from types import ModuleType
from typing import Any

# The first states are asked for twice, to catch a model that draws random numbers.
RECHECKED_STATES = 20


def load(path: str) -> ModuleType:
    sys.dont_write_bytecode = True
    sys.argv = [path]
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    spec = importlib.util.spec_from_file_location("monro_model", path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    for name in ("start", "actions", "transitions"):
        if not callable(getattr(module, name, None)):
            sys.exit(f"{path} has no function named {name}")
    return module


def configure(module: ModuleType, given: "dict[str, Any]") -> None:
    arguments = {name.replace("-", "_"): value for name, value in given.items()}
    function = getattr(module, "configure", None)
    if not callable(function):
        if arguments:
            sys.exit(f"problem.arguments is set, but no function takes it. Add def configure({', '.join(arguments)}), or remove the key.")
        return
    signature = inspect.signature(function)
    try:
        signature.bind(**arguments)
    except TypeError as error:
        if not arguments:
            return  # It may be a function that the model calls for itself.
        sys.exit(f"problem.arguments does not fit configure{signature}: {error}. Give the names that it takes.")
    function(**arguments)


def plain(value: Any) -> Any:
    """Converts what JSON lacks, such as NumPy's numbers and fractions."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, numbers.Real):
        return float(value)
    raise TypeError(f"{value!r} cannot be part of a state or an action; use numbers, text and tuples")


def frozen(value: Any) -> Any:
    return tuple(map(frozen, value)) if isinstance(value, list) else value


class Model:
    def __init__(self, module: ModuleType, goal: str) -> None:
        self.forbidding = math.inf if goal == "minimize" else -math.inf
        self.module = module
        self.first = module.start()
        self.is_vector = isinstance(self.first, (tuple, list))
        self.rechecks = RECHECKED_STATES

    def vector(self, state: Any) -> Any:
        return state if self.is_vector else [state]

    def moves(self, state: Any, action: Any) -> "list[Any]":
        """A flat list is the quickest to write and to read."""
        outcomes = self.module.transitions(state, action)
        if outcomes is None:
            raise TypeError(f"transitions() returned None for {action!r}; return a list of (probability, next state, reward)")
        return [item for chance, after, reward in outcomes for item in (chance, self.vector(after), reward)]

    def is_offered(self, moves: "list[Any]") -> bool:
        rewards = moves[2::3]
        return self.forbidding not in rewards or (self.forbidding, True) not in zip(rewards, map(bool, moves[::3]))

    def describe(self, vector: Any) -> "dict[str, Any]":
        if vector is None:
            return {"start": self.vector(self.first), "baseline": hasattr(self.module, "baseline")}
        state = frozen(vector) if self.is_vector else frozen(vector[0])
        if hasattr(self.first, "_make"):
            state = self.first._make(state)
        offered = self.module.actions(state)
        if isinstance(offered, str):
            raise TypeError(f"actions() returned the text {offered!r}; return a list of actions")
        if isinstance(offered, (set, frozenset)):
            offered = sorted(offered, key=repr)
        actions = [] if offered is None else list(offered)
        moves = [self.moves(state, action) for action in actions]
        self.rechecks -= 1
        if self.rechecks >= 0 and repr(moves) != repr([self.moves(state, action) for action in actions]):
            raise ValueError("transitions() gave two different answers; list every outcome with its probability, and draw nothing")
        kept = [k for k, own in enumerate(moves) if self.is_offered(own)]
        if actions and not kept:
            raise ValueError(f"every action gives {self.forbidding}, so none is offered; offer one, or let actions() return none to end there")
        answer = {"actions": [actions[k] for k in kept], "moves": [moves[k] for k in kept]}
        if actions and hasattr(self.module, "baseline"):
            answer["baseline"] = self.module.baseline(state)
        return answer


def serve(path: str, settings: "dict[str, Any]") -> None:
    # The model gets no input from the requests, and what it prints cannot pass for an answer.
    requests = os.fdopen(os.dup(0), encoding="utf-8")
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    module = load(path)
    configure(module, settings["arguments"])
    model = Model(module, settings["goal"])
    for line in requests:
        try:
            answer = json.dumps(model.describe(json.loads(line)), default=plain, separators=(",", ":"))
        except Exception as error:
            frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == model.module.__file__]
            last = "".join(traceback.format_exception_only(type(error), error))
            answer = json.dumps({"error": (last + "".join(traceback.format_list(frames[-3:]))).strip()})
        answers.write(answer + "\n")
        answers.flush()


serve(sys.argv[1], json.loads(sys.argv[2]))
