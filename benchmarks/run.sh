#!/usr/bin/env bash
# Builds the benchmarks, runs them on the JDK in JAVA_HOME, and prints the ratios. The HTTP part needs wrk.
#   benchmarks/run.sh [--traffic=FOLDER] [traffic] [binary] [headers] [records] [automatic] [calls] [compressed]
#                     [json] [allocation] [evolved] [containers] [scaling] [http] [http-records] [startup]
# FOLDER has container files of real records. Its invoices.avro is also a workload.
# ROUNDS (3) sets the number of forks for each figure, and WORKLOADS a list such as transaction,order-100.
# CALLS chooses the bodies of whole calls, from 1,order,100,1000.
set -euo pipefail
traffic=
case "${1:-}" in --traffic=*) traffic=$(realpath "${1#*=}") && shift ;; esac
cd "$(dirname "$0")"
mvn -B -q -f .. -Pbenchmarks -pl benchmarks -am -Dmaven.test.skip -Dmaven.javadoc.skip package
"${JAVA_HOME:+$JAVA_HOME/bin/}java" -Drounds="${ROUNDS:-3}" -Dworkloads="${WORKLOADS:-}" -Dcalls="${CALLS:-}" -Dtraffic="$traffic" \
  -cp 'target/classes:target/lib/*' dev.avrohttp.benchmarks.Report "$@"
