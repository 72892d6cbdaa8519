"""Puts the jar in the wheel, with the libraries by which it writes a result without Spark."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARIES = (
    "commons-io",
    "commons-lang3",
    "commons-text",
    "hadoop-client-api",
    "hadoop-client-runtime",
    "jackson-annotations",
    "jackson-core",
    "jackson-databind",
    "jts-core",
    "parquet-column",
    "parquet-common",
    "parquet-encoding",
    "parquet-format-structures",
    "parquet-hadoop",
    "parquet-jackson",
    "slf4j-api",
    "snappy-java",
)


class JarHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        jar = root / "target" / "monro.jar"
        sources = (
            "pom.xml",
            "src/main/java/**/*",
            "src/main/resources/**/*",
            "src/**/_function.py",
        )
        newest = max(own.stat().st_mtime for pattern in sources for own in root.glob(pattern))
        if not jar.exists() or jar.stat().st_mtime < newest:
            maven = shutil.which("mvn")
            if not maven:
                raise SystemExit("Building Monro needs Maven and a JDK, 17 or later. Install them.")
            subprocess.run(
                [maven, "-B", "-q", "-Dmaven.test.skip", "package"], cwd=root, check=True
            )
        files = {jar: "monro.jar"}
        for name in ("jvm.options", "log4j2.properties"):
            files[root / "conf" / name] = f"conf/{name}"
        for name in LIBRARIES:
            (found,) = (root / "target" / "spark" / "jars").glob(f"{name}-[0-9]*.jar")
            files[found] = f"libraries/{found.name}"
        build_data["force_include"].update(
            {str(file): f"monro/java/{name}" for file, name in files.items()}
        )
