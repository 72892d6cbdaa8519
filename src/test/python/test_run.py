import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pandas
import pytest

import monro

ROOT = Path(__file__).resolve().parents[3]


def test_a_pandas_frame_and_a_spark_frame_give_what_their_file_gives(tmp_path):
    def solved(name, **options):
        problem = {"model": "table", "file": name, "discount": 0.9}
        return monro.run({"problem": problem}, **options).table("policy")

    policy = solved(str(ROOT / "jobs/machine.csv"))
    frame = pandas.read_csv(ROOT / "jobs/machine.csv")
    assert solved("table:moves", tables={"moves": frame}).equals(policy)
    spark = sys.modules["pyspark.sql"].SparkSession.getActiveSession()
    spark.read.csv(str(ROOT / "jobs/machine.csv"), header=True).createOrReplaceTempView("moves")
    assert solved("table:moves", spark=spark, out=tmp_path).equals(policy)
    with pytest.raises(monro.InputError, match="table:moves"):
        solved("table:moves", tables={"moves": frame.assign(reward="much")})
    with pytest.raises(monro.InputError, match='nearest is "moves"'):
        solved("table:mvoes", tables={"moves": frame})


def test_a_roster_keeps_the_clock_of_its_calls():
    times = pandas.date_range("2025-03-03", periods=24 * 20, freq="h", tz="America/New_York")
    calls = pandas.DataFrame({"calls": 30}, index=times.rename("time")).between_time(
        "8:00", "19:00"
    )
    shifts = pandas.DataFrame([{"shift": "day", "start": "08:00", "end": "20:00", "cost": 100}])
    problem = {"model": "calls", "history": "table:calls", "shifts": "table:shifts"}
    problem |= {"handle-time": "4m", "answer-within": "20s", "constraints": "service_level >= 0.8"}
    result = monro.run({"problem": problem}, tables={"calls": calls, "shifts": shifts})
    assert list(result.table("hours")["hour"]) == list(range(8, 20))
    # Erlang C gives two Erlangs 85% with four people, and 59% with three.
    assert list(result.table("parameters")["value"]) == [4]


def test_the_tutorial_and_the_readme_run(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    cells = json.loads((ROOT / "docs/tutorials/clinic.ipynb").read_text())["cells"]
    names = {"__name__": "__main__"}
    for cell in cells:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["result"].feasible and names["result"].best == {"nurses": 2, "doctors": 5}
    assert len(names["trade_off"].front) > 4
    shown = re.search(
        r"(?s)```text\n(.*?)```", "".join(line for c in cells for line in c["source"])
    )
    assert set(shown[1].splitlines()) <= set(str(names["result"]).splitlines())

    call = re.search(r"(?s)```python\n(.*?)```", (ROOT / "README.md").read_text())[1]
    exec(call, names)
    assert names["result"].best == {"nurses": 4}


def test_the_spark_tutorial_gives_what_the_cluster_does(monkeypatch):
    from pyspark.sql import SparkSession

    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/tutorials/spark.md").read_text()
    names = {"monro": monro, "spark": SparkSession.getActiveSession()}
    exec(re.search(r"(?s)```python\n(.*?)```", page)[1], names)
    item, stock = re.search(r"\nnorth +(\w+) +(\d+)", page).groups()
    assert names["decisions"].set_index("item")["stock"][item] == int(stock)


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    def run(*words, **environment):
        done = subprocess.run(
            words, cwd=tmp_path, env=os.environ | environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    pip = (sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation")
    run(*pip, "--no-deps", "--target", "site", str(ROOT))
    call = (
        "import monro\n"
        "f = lambda x, seed: (x - 3) ** 2 + seed % 7\n"
        "print(monro.minimize(f, {'x': monro.Int(0, 9)}, budget=100, storage='out').best)"
    )
    # Without its site's packages, Python has neither pandas nor Spark.
    assert run(sys.executable, "-S", "-c", call, PYTHONPATH="site") == "{'x': 3}\n"
    query = ("site/bin/monro", "sql", "out", "select value * 111 from parameters")
    assert "333" in run(sys.executable, *query, PYTHONPATH="site")
