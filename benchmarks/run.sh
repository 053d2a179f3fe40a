#!/usr/bin/env bash
# Builds the benchmarks, runs them on the JDK in JAVA_HOME, and prints the ratios. The HTTP part needs wrk.
#   benchmarks/run.sh [--traffic=FOLDER] [--payloads=FOLDER] [traffic] [binary] [headers] [records] [automatic] [payloads]
#                     [calls] [compressed] [json] [allocation] [evolved] [skipping] [containers] [scaling] [http] [http-records]
#                     [startup]
# The folder of traffic has container files of real records. Its invoices.avro is also a workload.
# The folder of payloads has the gzipped JSON files that docs/performance.md lists.
# ROUNDS (3) sets the number of forks for each figure, and WORKLOADS a list such as transaction,order-100.
# CALLS chooses the bodies of whole calls, from 1,order-100,order-1000,100,1000,citm-part,k8s-part,k8s-all.
set -euo pipefail
traffic=
payloads=
while true; do
  case "${1:-}" in
    --traffic=*) traffic=$(realpath "${1#*=}") ;;
    --payloads=*) payloads=$(realpath "${1#*=}") ;;
    *) break ;;
  esac
  shift
done
cd "$(dirname "$0")"
mvn -B -q -f .. -Pbenchmarks -pl benchmarks -am -Dmaven.test.skip -Dmaven.javadoc.skip package
"${JAVA_HOME:+$JAVA_HOME/bin/}java" -Drounds="${ROUNDS:-3}" -Dworkloads="${WORKLOADS:-}" -Dcalls="${CALLS:-}" -Dtraffic="$traffic" \
  -Dpayloads="$payloads" -cp 'target/classes:target/lib/*' dev.avrohttp.benchmarks.Report "$@"
