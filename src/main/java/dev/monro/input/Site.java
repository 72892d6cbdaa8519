package dev.monro.input;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** What a site ships with a job, as the machine that asks sees it. */
public interface Site extends Serializable {
  /** Where nothing is shipped. */
  Site NONE = new Site() {};

  /** Returns the interpreter for a Python model that names none. */
  default String python() {
    return Stream.of(System.getProperty("monro.python"), System.getenv("PYSPARK_PYTHON"))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("python3");
  }

  /**
   * Returns the files and unpacked archives, by the names under which a program expects them in its
   * working directory.
   */
  default Map<String, Path> shipped() {
    return Map.of();
  }
}
