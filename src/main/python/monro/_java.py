"""Finds Java and the jars, and talks to a JVM over pipes."""

from __future__ import annotations

import contextlib
import importlib.util
import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent
_INSTALL_JAVA = (
    "Monro needs Java 17 or later. Install it with 'conda install -c conda-forge openjdk',"
    " 'brew install openjdk' or 'apt install default-jre-headless', or set JAVA_HOME."
)


class MonroError(RuntimeError):
    """A search or a job could not be run."""


class InputError(MonroError, ValueError):
    """A setting or a table is wrong. The message says which, and how to mend it."""


def error_of(event: Mapping[str, Any], folder: str) -> MonroError:
    """Returns a failure in the words of a call, whose argument for the result folder is named."""
    message = re.sub(r"^(job|study)(:\d+)?: ", "", event["error"])
    for flag, word in (("--overwrite", "overwrite=True"), ("--out", folder), ("--resume", "it")):
        message = message.replace(flag, word)
    return (InputError if event["input"] else MonroError)(message)


def home(part: str) -> Path:
    """Returns ``conf``, ``monro.jar`` or ``libraries``: in the wheel, or else in a checkout."""
    checkout = {"monro.jar": "target/monro.jar", "libraries": "target/spark/jars"}
    found = _PACKAGE / "java" / part
    if not found.exists():
        found = _PACKAGE.parent.parent.parent.parent / checkout.get(part, part)
    if not found.exists():
        raise MonroError("Monro's jar is missing. Install the package with pip, which builds it.")
    return found


def spark_jars() -> Path:
    spec = importlib.util.find_spec("pyspark")
    homes = [os.environ.get("SPARK_HOME"), spec and spec.origin and Path(spec.origin).parent]
    for found in homes:
        if found and Path(found, "jars").is_dir():
            return Path(found, "jars")
    raise MonroError("This needs Spark. Install it with 'pip install pyspark', or set SPARK_HOME.")


def executable() -> str:
    chosen = os.environ.get("JAVA_HOME")
    found = (chosen and shutil.which("java", path=Path(chosen, "bin"))) or shutil.which("java")
    if not found:
        raise MonroError(_INSTALL_JAVA)
    return found


def command(main: str, options: Sequence[str], libraries: Sequence[Path]) -> list[str]:
    memory = os.environ.get("MONRO_MEMORY")
    logging = (
        [f"-Dlog4j2.configurationFile={home('conf') / 'log4j2.properties'}"]
        if os.environ.get("MONRO_LOG")
        else [
            "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
            "-Dslf4j.internal.verbosity=ERROR",
        ]
    )
    return [
        executable(),
        *options,
        *logging,
        # The JVM's own warnings would go to the standard output.
        "-Xlog:disable",
        f"-Xmx{memory}" if memory else "-XX:MaxRAMPercentage=50",
        *shlex.split(os.environ.get("MONRO_OPTS", "")),
        "-cp",
        os.pathsep.join(map(str, [home("monro.jar"), *libraries])),
        main,
    ]


class Pipe:
    """A JVM that runs one search. Ctrl-C does not reach it: it ends when its input does."""

    def __init__(self, small: bool) -> None:
        options = ["-XX:+UseSerialGC", "-XX:-UsePerfData"]
        # On a small fit the optimizing compiler takes more time than it saves.
        options += ["-XX:TieredStopAtLevel=1"] if small else []
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._java = subprocess.Popen(
            command("dev.monro.cli.PipeSearch", options, [home("libraries") / "*"]),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            start_new_session=True,
        )

    def send(self, message: object) -> None:
        assert self._java.stdin is not None
        # If it has ended, its last words say why.
        with contextlib.suppress(BrokenPipeError):
            self._java.stdin.write(json.dumps(message).encode() + b"\n")
            self._java.stdin.flush()

    def receive(self) -> dict[str, Any]:
        assert self._java.stdout is not None
        for line in self._java.stdout:
            if line.startswith(b"{"):
                event: dict[str, Any] = json.loads(line)
                return event
        self._errors.seek(0)
        words = self._errors.read().decode(errors="replace").strip()[-2000:]
        if re.search("UnsupportedClassVersion|Unrecognized option|locate a Java Runtime", words):
            raise MonroError(_INSTALL_JAVA)
        raise MonroError(f"Java ended with status {self._java.wait()}. {words}")

    def close(self) -> None:
        """Lets it store what it was told, and waits for its end."""
        try:
            with contextlib.suppress(subprocess.TimeoutExpired, ValueError):
                self._java.communicate(timeout=10)
        finally:
            self._java.kill()
            self._java.wait()
            self._errors.close()
