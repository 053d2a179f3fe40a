#!/usr/bin/env bash
# Builds the benchmarks, runs them on the JDK in JAVA_HOME, and prints the ratios. The HTTP part needs wrk.
#   benchmarks/run.sh [binary] [json] [allocation] [evolved] [containers] [scaling] [http] [startup]
# ROUNDS (3) sets the number of forks for each figure.
set -euo pipefail
cd "$(dirname "$0")"
mvn -B -q -f .. -Pbenchmarks -pl benchmarks -am -Dmaven.test.skip -Dmaven.javadoc.skip package
"${JAVA_HOME:+$JAVA_HOME/bin/}java" -Drounds="${ROUNDS:-3}" -cp 'target/classes:target/lib/*' \
  dev.avrohttp.benchmarks.Report "$@"
