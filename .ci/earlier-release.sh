#!/usr/bin/env bash
# A service on release 0.1.0 and one on this checkout call each other, with two versions of a schema.
# Run .ci/adoption.sh first, which installs the current starter.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh
outside=$(mktemp -d)
trap 'stop_services; rm -rf "$outside"' EXIT
require_free_ports

mkdir "$outside/release"
git archive d555c58 | tar -x -C "$outside/release"
(cd "$outside/release" && mvn -B -q -pl starter -am -Dmaven.test.skip -Dmaven.javadoc.skip install)
cp -r .ci/adoption "$outside/old"
cp -r .ci/adoption "$outside/new"
sed -i '/avro-http-spring-boot-starter/{n;s/>.*</>0.1.0</}' "$outside/old/pom.xml"
sed -i 's/"fields": \[/&{"name": "language", "type": "string", "default": "en"},/' "$outside/new/src/main/avro/Greeting.avsc"
for app in old new; do
  (cd "$outside/$app" && mvn -B -q -Pzstd -Dmaven.test.skip package)
done
"${JAVA%java}jar" tf "$outside/old/target/app.jar" | grep 'autoconfigure-0.1.0.jar' >/dev/null || fail "The old service is not on 0.1.0"

# run NAME PORT PEER_PORT
run() {
  start "$1" "$JAVA" -jar "$outside/$1/target/app.jar" --server.address=127.0.0.1 --server.port="$2" --relay.port="$3" \
    --avro.http.compression.enabled="$compression" --logging.level.dev.avrohttp.bodies=debug
}

long=$(printf 'Ada%.0s' $(seq 1000))
for compression in false true; do
  run old "$ORDER_PORT" "$CONFIRMATION_PORT"
  run new "$CONFIRMATION_PORT" "$ORDER_PORT"
  await new "$last_started" "$CONFIRMATIONS/relay"
  for text in Ada "$long" Ada "$long"; do
    [ "$(curl -fsS "$ORDERS/relay?text=$text")" = "{\"text\":\"Hello, $text\",\"mood\":\"GLAD\"}" ] ||
      fail "0.1.0 got a wrong answer from the current release"
    [ "$(curl -fsS "$CONFIRMATIONS/relay?text=$text")" = "{\"language\":\"en\",\"text\":\"Hello, $text\",\"mood\":\"GLAD\"}" ] ||
      fail "The current release got a wrong answer from 0.1.0"
  done
  stop_services
  for app in old new; do
    grep -q 'client response example.Greeting as avro,' "$LOGS/$app.log" || fail "The $app service got no binary answer"
  done
  echo "0.1.0 and the current release call each other, with compression.enabled=$compression"
done
