# shellcheck shell=bash disable=SC2034
# Shared by the scripts beside it: finds Java, the jar and Spark, and builds them when they are stale.

MONRO_HOME=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
JAVA=${JAVA_HOME:+$JAVA_HOME/bin/}java
# A checkout builds into target; the release archive has everything in lib.
if [[ -f $MONRO_HOME/pom.xml ]]; then MONRO_LIB=$MONRO_HOME/target; else MONRO_LIB=$MONRO_HOME/lib; fi
MONRO_JAR=$MONRO_LIB/monro.jar
JAVA_FLAGS=("@$MONRO_HOME/conf/jvm.options" "-Dlog4j2.configurationFile=$MONRO_HOME/conf/log4j2.properties")
export SPARK_HOME=${MONRO_SPARK_HOME:-$MONRO_LIB/spark} SPARK_SCALA_VERSION=2.13

fail() {
  echo "monro: $1" >&2
  exit 1
}

command -v "$JAVA" >/dev/null || fail "java was not found. Install a JDK, 17 or later, or set JAVA_HOME."

is_stale() {
  [[ ! -f $MONRO_JAR || ! -d $MONRO_LIB/spark/jars ||
    -n $(find "$MONRO_HOME"/{pom.xml,src/main/{java,resources,python/monro/_function.py}} -newer "$MONRO_JAR" -print -quit) ]]
}

build_if_stale() {
  [[ -f $MONRO_HOME/pom.xml ]] || return 0
  mkdir -p "$MONRO_LIB"
  (
    # Commands that start together wait for one build.
    if command -v flock >/dev/null; then flock 9; fi
    is_stale || exit 0
    command -v mvn >/dev/null || fail "mvn was not found. Install Maven, 3.8 or later."
    echo "Building Monro. The first build also downloads Spark." >&2
    if ! mvn -B -q -f "$MONRO_HOME/pom.xml" -Dmaven.test.skip package \
      </dev/null >"$MONRO_LIB/build.log" 2>&1 9>&-; then
      tail -n 30 "$MONRO_LIB/build.log" >&2
      fail "the build failed. Its log is $MONRO_LIB/build.log."
    fi
    touch "$MONRO_JAR"
  ) 9>"$MONRO_LIB/build.lock"
}
