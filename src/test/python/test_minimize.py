import dataclasses
import math
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
import traceback
from pathlib import Path

import numpy
import pandas
import pytest

import monro
from monro import _function

WARD = {
    "nurses": monro.Int(1, 9, start=8),
    "rate": monro.Float(0.01, 1, log=True),
    "pooled": monro.Choice([False, True]),
}
QUESTION = {"objective": "cost", "constraints": ["wait <= 6.4"], "budget": 400, "seed": 3}
BOWL = {"x": monro.Float(0, 10)}


def ward(nurses, rate, pooled, seed):
    wait = random.Random(seed).expovariate(nurses / 20)
    return {"wait": wait, "cost": 40 * nurses + math.log(10 * rate) ** 2 - 5 * (pooled is True)}


def bowl(x, seed):
    return (x - 3) ** 2 + random.Random(seed).gauss(0, 1)


def children():
    listed = subprocess.run(["ps", "-A", "-o", "ppid=,args="], capture_output=True, text=True)
    own = [line.split(None, 1) for line in listed.stdout.splitlines()]
    return [words for parent, words in own if parent == str(os.getpid()) and "PipeSearch" in words]


def test_workers_a_study_and_a_job_file_agree(tmp_path, capsys):
    alone = monro.minimize(ward, WARD, **QUESTION, storage=tmp_path / "alone", progress=True)
    assert alone.best["nurses"] in (4, 5) and alone.best["pooled"] is True and alone.feasible
    assert type(alone.best["nurses"]) is int and "nurses = " in repr(alone)
    assert list(alone.outputs["name"]) == ["wait", "cost"]
    assert set(alone.observations["pooled"]) == {True, False} and len(alone.observations) <= 400
    assert "srcdoc" in alone._repr_html_()

    assert monro.minimize(ward, WARD, **QUESTION, workers=4).best == alone.best

    study = monro.Study(WARD, **QUESTION)
    while trials := study.ask():
        for trial in reversed(trials):
            study.tell(trial, ward(**trial.parameters, seed=trial.seed))
    assert (study.result().best, study.result().score) == (alone.best, alone.score)

    parameters = {
        "nurses": {"lower": 1, "upper": 9, "start": 8, "integer": True},
        "rate": {"lower": 0.01, "upper": 1, "log": True},
        "pooled": {"values": [False, True]},
    }
    (tmp_path / "ward.py").write_text("import math, random\n" + stored(tmp_path / "alone"))
    problem = {
        "model": "command",
        "function": f"{tmp_path}/ward.py:ward",
        "parameters": parameters,
        "objective": "cost",
        "constraints": ["wait <= 6.4"],
    }
    job = monro.run({"budget": 400, "seed": 3, "problem": problem})
    assert list(job.table("parameters")["value"]) == list(alone.best.values())
    assert job.table("finals")["score"][0] == alone.score


def stored(folder):
    return (folder / "function.txt").read_text()


def test_spawned_workers_take_a_closure_and_a_bound_method(monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none=False: "spawn")
    best = 7

    class Shop:
        def profit(self, x, price, random_state):
            return price - (x - best) ** 2 + random.Random(random_state).random()

    result = monro.maximize(Shop().profit, BOWL, arguments={"price": 5}, budget=100, workers=2)
    assert result.best["x"] == pytest.approx(7, abs=0.01) and result.improvement_low > 0


@pytest.mark.parametrize("workers", [1, 2])
def test_an_exception_keeps_its_type_and_its_traceback(workers):
    def unstable(x, seed):
        return bowl(x, seed) if x < 6 else {}["no such ward"]

    with pytest.raises(KeyError) as raised:
        monro.minimize(unstable, BOWL, budget=100, workers=workers)
    assert "in unstable" in "".join(traceback.format_exception(raised.value))
    assert not children() and not multiprocessing.active_children()
    if workers > 1:
        with pytest.warns(match="no such ward"):
            result = monro.minimize(unstable, BOWL, budget=100, workers=2, catch=KeyError)
        assert result.best["x"] == pytest.approx(3, abs=0.01)


def test_ctrl_c_returns_the_best_so_far_and_storage_goes_on(tmp_path):
    calls = []

    def interrupted(x, seed):
        calls.append(x)
        if len(calls) == 60:
            os.kill(os.getpid(), signal.SIGINT)
            threading.Event().wait(5)
        return bowl(x, seed)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    random.seed(1)
    stopped = monro.minimize(interrupted, BOWL, budget=200, storage=tmp_path)
    assert random.random() == random.Random(1).random()
    assert stopped.status == "unfinished" and math.isnan(stopped.score) and not children()
    assert stopped.best["x"] == pytest.approx(3, abs=0.1) and len(stopped.observations) == 59

    whole = monro.minimize(interrupted, BOWL, budget=200, storage=tmp_path)
    assert whole.status == "ok" and len(calls) == len(whole.observations) + 1
    with pytest.warns(match="function differs"):
        assert monro.minimize(bowl, BOWL, budget=200, storage=tmp_path).best == whole.best
    with pytest.raises(monro.InputError, match="overwrite=True"):
        monro.minimize(bowl, {"x": monro.Float(0, 9)}, budget=200, storage=tmp_path)


def test_mistakes_are_named(monkeypatch):
    with pytest.raises(monro.InputError, match=r"^parameters\.x\.start"):
        monro.minimize(bowl, {"x": monro.Float(0, 1, start=5)}, budget=100)
    with pytest.raises(monro.InputError, match=r"bowl\(x, seed\) cannot be called with y"):
        monro.minimize(bowl, {"y": monro.Float(0, 1)}, budget=100)
    with pytest.raises(TypeError, match=r"monro\.Int"):
        monro.minimize(bowl, {"x": (0, 1)}, budget=100)
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("JAVA_HOME", raising=False)
    with pytest.raises(monro.MonroError, match="needs Java 17"):
        monro.minimize(bowl, BOWL, budget=100)


def test_what_a_function_returns_becomes_numbers():
    @dataclasses.dataclass
    class Day:
        cost: float

    one = {"cost": 2.0}
    for value in (Day(2), pandas.DataFrame([one]), pandas.Series(one), {"cost": numpy.ones(1) * 2}):
        assert _function.observation(value) == one
    assert _function.observation(numpy.True_) == 1
    assert math.isnan(_function.observation({"wait": pandas.NA})["wait"])
    for wrong in (None, (1, 2), pandas.DataFrame([one, one])):
        with pytest.raises(TypeError, match="Return"):
            _function.observation(wrong)


def test_a_killed_program_leaves_no_process():
    script = (
        "import monro, os, time\n"
        "def slow(x): print(os.getpid(), flush=True); time.sleep(0.05); return x\n"
        "monro.minimize(slow, {'x': monro.Float(0, 1)}, budget=9999, workers=2)"
    )
    path = {"PYTHONPATH": str(Path(monro.__file__).parent.parent)}
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, env=os.environ | path
    ) as program:
        assert program.stdout.readline()
        program.kill()
        # The workers hold the pipe open for as long as they live.
        program.communicate(timeout=20)
