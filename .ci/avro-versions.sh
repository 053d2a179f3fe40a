#!/usr/bin/env bash
# Runs the application in .ci/avro-versions on each supported line of Avro, with classes from old and new generators.
# The starter must be in the local Maven repository, where .ci/adoption.sh puts it.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh
outside=$(mktemp -d)
trap 'stop_services; rm -rf "$outside"' EXIT
require_free_port "$ORDER_PORT" ORDER_PORT
newest=$(sed -n 's:.*<avro.version>\(.*\)</avro.version>.*:\1:p' pom.xml)

# build LIBRARY GENERATOR
build() {
  rm -rf "$outside/app"
  cp -r .ci/avro-versions "$outside/app"
  (cd "$outside/app" && mvn -B -q -Dlibrary.version="$1" -Dgenerator.version="$2" package >build.log 2>&1) ||
    fail "$(tail -n 60 "$outside/app/build.log")"
  grep -aq "BOOT-INF/lib/avro-$1.jar" "$outside/app/target/app.jar" || fail "The application is not on Avro $1"
}

run=("$JAVA" -XX:TieredStopAtLevel=1 -jar "$outside/app/target/app.jar" --server.address=127.0.0.1 --server.port="$ORDER_PORT")

# expect ANSWER PATH CONTENT_TYPE: posts the standard input.
expect() {
  answer=$(curl -sS "$ORDERS$2" -H "Content-Type: $3" -H 'Accept: application/json, text/plain' --data-binary @-)
  [ "$answer" = "$1" ] || fail "$2 answered $answer in place of $1"
}

# container SCHEMA DATUM: a schema of 64 to 127 bytes, and a datum of one byte as an escape for printf.
container() {
  printf "Obj\\x01\\x02\\x16avro.schema\\x$(printf %x $((${#1} * 2 % 128 + 128)))\\x01%s\\x000123456789abcdef\\x02\\x02${2}0123456789abcdef" "$1"
}

whole='{"micros":"2026-03-01T10:00:00.000001Z","millis":"2026-03-01T10:00:00.001Z","later":"2026-03-01T10:00:00.000002Z",'
whole+='"clocks":["10:00:00.000003"],"nanos":"2026-03-01T10:00:00.000000004Z","price":12.34,'
whole+='"id":"123e4567-e89b-12d3-a456-426614174000","public":false,"record":1,"state":"new"}'
defaults='{"micros":"1970-01-01T00:00:00Z","millis":"1970-01-01T00:00:00Z","later":null,"clocks":[],'
defaults+='"nanos":"1970-01-01T00:00:00Z","price":1.00,"id":null,"public":true,"record":7,"state":"old"}'

# check LIBRARY GENERATOR
check() {
  build "$1" "$2"
  start avro-versions "${run[@]}"
  await avro-versions "$last_started" "$ORDERS/ready"
  printf %s "$whole" | expect "{\"echo\":$whole}" /relay application/json
  printf '{"micros":0,"millis":0,"price":1}' | expect "$defaults" /echo application/json
  printf '\xd0\x0f\x00\x00\x00\x00\x02\x00\x00\x00\x00\x00' | expect 1970-01-01T00:00:00.001Z /micros application/avro
  container '{"type":"record","name":"my-company.R","fields":[{"name":"user-id","type":"int"}]}' '\x06' |
    expect '[{"user-id":3}]' /generic application/avro
  stop_services
  ! grep -E 'interpreter|ERROR' "$LOGS/avro-versions.log" || fail "The log of Avro $1 with generator $2 shows a fault"
  echo "Works on Avro $1 with classes from generator $2"
}

check 1.11.4 1.9.2
check 1.11.4 1.11.4
check 1.12.0 1.10.2
check 1.12.1 1.12.1
check "$newest" 1.9.2
check "$newest" "$newest"

build 1.11.3 1.11.4
! timeout 120 "${run[@]}" >"$LOGS/avro-versions.log" 2>&1 || fail "The application ended well on Avro 1.11.3"
grep -q 'needs Apache Avro 1.11.4 or later, but the class path has 1.11.3' "$LOGS/avro-versions.log" ||
  fail "Avro 1.11.3 did not stop start-up with its message. The log is $LOGS/avro-versions.log"
echo "Avro 1.11.3 stops start-up with a message"
