"""Any job, on a Spark session."""

from __future__ import annotations

import functools
import importlib
import json
import os
import sys
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _java
from ._progress import Progress, warn
from ._results import JobResult

if TYPE_CHECKING:
    import pandas


def run(
    job: str | os.PathLike[str] | Mapping[str, Any],
    *,
    tables: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    spark: Any = None,
    overwrite: bool = False,
    progress: bool | None = None,
) -> JobResult:
    """Runs a job of any kind, or what ``out`` still lacks of it.

    Args:
        job: a job file, or its keys as a dict, whose paths start at the working directory.
        tables: pandas or Spark frames, which the job names as ``"table:NAME"``.
        out: the result folder; by default a temporary one, which goes with the result.
        spark: your SparkSession; by default the active one, or else a new one on this machine.
        overwrite: whether to start again in that folder.
        progress: whether to draw a bar; by default, in a terminal or a notebook.
    """
    scratch = None if out else tempfile.TemporaryDirectory(prefix="monro-")
    request = {
        "here": os.getcwd(),
        "out": scratch.name if scratch else os.fspath(out or ""),
        "overwrite": overwrite,
        # Methods and parameters keep the order of their lines.
        "job": json.dumps(job, indent=1, default=_plain) if isinstance(job, Mapping) else None,
        "file": None if isinstance(job, Mapping) else os.fspath(job),
    }
    spark = spark or _local_session()
    classes = _load_jar(spark)
    frames = {name: _on_spark(spark, name, own)._jdf for name, own in (tables or {}).items()}
    sessions = classes.spark.SessionProvider.of(spark._jsparkSession)
    engine = classes.spark.tables.SparkTables(sessions, frames)
    shown = _follow(classes.cli.BackgroundRun(engine, json.dumps(request)), Progress(progress))
    folder = shown["folder"].removeprefix("file:")
    read = functools.partial(_read, spark, folder)
    result = JobResult(shown["summary"], shown["report"], folder, tuple(shown["names"]), read)
    if scratch:
        weakref.finalize(result, scratch.cleanup)
    return result


def _plain(value: Any) -> Any:
    if hasattr(value, "columns"):
        raise _java.InputError('The job holds a frame. Put it in tables, and write "table:NAME".')
    if callable(value):
        raise _java.InputError(
            'The job holds a function. Name its file, as in "desk.py:simulate", or use minimize.'
        )
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _local_session() -> Any:
    _java.executable()
    try:
        sessions = importlib.import_module("pyspark.sql").SparkSession
    except ImportError:
        raise _java.MonroError("run needs Spark. Install it with 'pip install pyspark'.") from None
    if sessions.getActiveSession():
        return sessions.getActiveSession()
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    logging = (_java.home("conf") / "log4j2.properties").as_uri()
    settings = {
        "spark.driver.memory": os.environ.get("MONRO_MEMORY", "4g"),
        "spark.driver.extraJavaOptions": f"-Dlog4j2.configurationFile={logging}",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.execution.arrow.pyspark.enabled": "true",
    }
    return sessions.builder.master("local[*]").appName("monro").config(map=settings).getOrCreate()


def _load_jar(spark: Any) -> Any:
    """Puts Monro on a driver that is already running, and on its executors."""
    if getattr(spark, "_jsparkSession", None) is None:
        raise _java.InputError(
            "spark is not a classic SparkSession. Spark Connect cannot run jobs."
        )
    jvm, context, jar = spark._jvm, spark.sparkContext, str(_java.home("monro.jar"))
    # The threads that read tasks' results know only the outermost of Spark's loaders.
    loader, outermost = jvm.java.lang.Thread.currentThread().getContextClassLoader(), None
    while loader:
        outermost = loader if "MutableURL" in loader.getClass().getName() else outermost
        loader = loader.getParent()
    if outermost:
        outermost.addURL(jvm.java.io.File(jar).toURI().toURL())
    if context._jsc.sc().isLocal():
        jvm.java.lang.System.setProperty("monro.python", sys.executable)
    else:
        context._jsc.addJar(jar)
    return jvm.dev.monro


def _on_spark(spark: Any, name: str, table: Any) -> Any:
    if hasattr(table, "_jdf"):
        return table
    if not hasattr(table, "reset_index"):
        raise _java.InputError(f"tables[{name!r}] is no frame. Give a pandas or a Spark DataFrame.")
    # An index of names or times is data.
    numbered = table.index.dtype.kind in "iu" and table.index.name is None
    table = table.reset_index(drop=numbered and table.ndim == 2).rename(columns=str)
    # As text, a time keeps its own clock, and a column may mix numbers with words.
    texts = [column for column, kind in table.dtypes.items() if kind.kind in "OM"]
    table = table.astype(dict.fromkeys(texts, "string"))
    arrow = importlib.import_module("pyarrow").Table.from_pandas(table, preserve_index=False)
    return spark.createDataFrame(arrow if int(spark.version.split(".")[0]) > 3 else table)


def _follow(running: Any, bar: Progress) -> dict[str, Any]:
    try:
        while "result" not in (event := json.loads(running.next())):
            if "error" in event:
                raise _java.error_of(event, "out")
            if event.get("say", "").startswith("Warning: "):
                warn(event["say"])
            elif "say" in event:
                bar.say(event["say"])
            else:
                bar.show(event["progress"], event["best"])
        return dict(event["result"])
    finally:
        bar.close()
        running.stop()


def _read(spark: Any, folder: str, name: str) -> pandas.DataFrame:
    found: pandas.DataFrame = (
        importlib.import_module("pandas").read_parquet(Path(folder, name))
        if Path(folder).is_dir()
        else spark.read.parquet(f"{folder}/{name}").toPandas()
    )
    return found
