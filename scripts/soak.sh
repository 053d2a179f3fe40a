#!/usr/bin/env bash
# Five minutes of good and bad requests against the built samples, then two of the costliest bodies against each web
# stack, then ordinary loads, and those of automatic mode, beside their twins through Jackson. Every server has a 256 MB heap or less.
#   scripts/soak.sh [platform|virtual]     Virtual threads need Java 21 or later in JAVA_HOME.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh
virtual=$([ "${1:-platform}" = virtual ] && echo true || echo false)

live_kilobytes() {
  "${JAVA%java}jcmd" "$1" GC.class_histogram | awk '/^Total/ { print int($3 / 1024) }'
}

npm ci --silent --prefix e2e
start_samples -Xmx256m -Dlogging.level.dev.avrohttp.sample=warn \
  -Dspring.threads.virtual.enabled="$virtual"

node e2e/soak.js "$ORDERS" "$CONFIRMATIONS" fill
node e2e/soak.js "$ORDERS" "$CONFIRMATIONS" 60
before="$(live_kilobytes "$order_pid") $(live_kilobytes "$confirmation_pid")"
node e2e/soak.js "$ORDERS" "$CONFIRMATIONS" 240
after="$(live_kilobytes "$order_pid") $(live_kilobytes "$confirmation_pid")"

echo "Live heap of the two services, in KB: $before after one minute, $after after five"
echo "$before $after" | awk '{ exit !($3 < 1.1 * $1 && $4 < 1.1 * $2) }' || fail "A heap grew by more than a tenth."

stop_services
rm -f autoconfigure/target/forked*.log
mvn -B -q -Pload -pl autoconfigure -am -Dtest='MemoryBudgetTest#costly*' -Dsurefire.failIfNoSpecifiedTests=false -Dtest.jvm.options= -Dload.seconds=120 test
grep -h 'costly calls' autoconfigure/target/forked*.log

# Jackson is the peer here, so a load that it cannot carry is reported and fails nothing.
for format in avro jackson; do
  rm -f autoconfigure/target/forked*.log
  mvn -B -q -Pload -pl autoconfigure -am -Dtest='MemoryBudgetTest#ordinary*' -Dsurefire.failIfNoSpecifiedTests=false -Dtest.jvm.options= -Dload.format="$format" test ||
    [ "$format" = jackson ]
  grep -h '^ordinary load' autoconfigure/target/forked*.log
done

# Here a load fails the soak if its twin is served and it is not.
mvn -B -q -Pload -pl autoconfigure -am -Dtest=AutomaticLoadTest -Dsurefire.failIfNoSpecifiedTests=false -Dtest.jvm.options= \
  -Dload.all=true -Dload.virtual="$virtual" test
grep -h '^automatic load' autoconfigure/target/surefire-reports/*AutomaticLoadTest-output.txt
