"""The ``monro`` command, on pyspark's Spark."""

import os
import signal
import subprocess
import sys

from . import _java


def main() -> None:
    try:
        options = [f"@{_java.home('conf') / 'jvm.options'}", "-XX:+UseParallelGC"]
        if sys.stderr.isatty():
            options.append("-Dmonro.terminal=true")
        command = _java.command("dev.monro.cli.Main", options, [_java.spark_jars() / "*"])
    except _java.MonroError as error:
        sys.exit(f"monro: {error}")
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    with subprocess.Popen([*command, *sys.argv[1:]], stderr=subprocess.PIPE, bufsize=0) as java:
        # Ctrl-C reaches the JVM too, which then stores its work.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: java.terminate())
        assert java.stderr is not None
        # The JVM's first line announces the vector module, and no option silences it.
        text = java.stderr.readline()
        text = java.stderr.read(4096) if b"incubator modules" in text else text
        while text:
            sys.stderr.buffer.write(text)
            sys.stderr.flush()
            text = java.stderr.read(4096)
    sys.exit(java.returncode if java.returncode >= 0 else 128 - java.returncode)


if __name__ == "__main__":
    main()
