#!/usr/bin/env bash
# End-to-end checks of the two built samples.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh
SCHEMA=sample-order-service/src/main/avro/Order.avsc

# expect PATTERN COMMAND...
expect() {
  local output
  output=$("${@:2}" 2>&1) || true
  grep -Eq -- "$1" <<<"$output" || fail "Expected /$1/ from ${*:2} but found: ${output:0:2000}"
}

start_samples
expect "Port $ORDER_PORT is in use" ./demo.sh --once

# Node comes first, while the confirmation service has yet to learn the newer Order.
expect 'retried: true, bare: false.*49.9 . retried: false, bare: true' \
  sh -c "node clients/client.js $CONFIRMATIONS/confirmations $SCHEMA | tr '\n' ' '"
expect '^P-1 CONFIRMED 49.90$' /usr/bin/python3 clients/client.py "$ORDERS/orders" "$SCHEMA"

curl -fsS "$ORDERS/orders/sample" -o target/order.json
expect '"status":"[A-Z_]+"' curl -sS "$ORDERS/orders" -H 'Content-Type: application/json' -d @target/order.json
trace=$(grep 'Placing an order' "$LOGS/order-service.log" | tail -n 1 | grep -Eo '[0-9a-f]{32}')
expect "$trace.*Checking an order" cat "$LOGS/confirmation-service.log"

curl -fsS "$ORDERS/orders/samples?count=1000" -H 'Accept: application/avro' -o target/orders.avro
curl -fsS "$CONFIRMATIONS/confirmations/bulk" -H 'Content-Type: application/avro' -H 'Accept: application/json' \
  --data-binary @target/orders.avro -o target/confirmations.json
expect '^1000$' node -p 'require("./target/confirmations.json").length'

train_dictionary target/orders.zdict
for sample in order confirmation; do
  cmp target/orders.zdict "sample-$sample-service/src/main/resources/META-INF/avro/dictionaries/orders.zdict" \
    || fail "The $sample service's dictionary is out of date. Run scripts/demo-dictionary.sh."
done

for service in "$ORDERS" "$CONFIRMATIONS"; do
  expect 'avro_http_payload_size_bytes_sum\{.*format="avro"' curl -sS "$service/actuator/prometheus"
  expect '"origin":"peer"' curl -sS "$service/actuator/avro"
done

node e2e/browser.js "$ORDERS" "$CONFIRMATIONS" "$confirmation_pid"
expect '"status":503' curl -sS --max-time 3 "$ORDERS/orders" -H 'Content-Type: application/json' -d @target/order.json
stop_services

[ -d autoconfigure/target/apicurio ] || mvn -B -q -Pregistry -pl autoconfigure -am -Dmaven.test.skip process-test-classes
REGISTRY=$ORDERS/apis/ccompat/v7
start registry "$JAVA" -Dquarkus.http.host=127.0.0.1 -Dquarkus.http.port="$ORDER_PORT" \
  -jar autoconfigure/target/apicurio/apicurio-registry-app-*-runner.jar
await registry "$last_started" "$REGISTRY/subjects"
start confirmation-service "$JAVA" -jar sample-confirmation-service/target/sample-confirmation-service.jar \
  --server.port="$CONFIRMATION_PORT" --avro.http.registry.url="$REGISTRY" --avro.http.registry.register=true \
  --avro.http.registry.timeout=20s
await confirmation-service "$last_started" "$CONFIRMATIONS/actuator/health"
node e2e/registry.js "$REGISTRY" "$CONFIRMATIONS"
stop_services

# The way to run one sample from its sources.
for sample in confirmation order; do
  start "$sample-service" mvn -B -ntp -pl "sample-$sample-service" -am spring-boot:run -Dmaven.test.skip \
    -Dspring-boot.run.arguments=--server.port="$ORDER_PORT"
  await "$sample-service" "$last_started" "$ORDERS/actuator/health"
  stop_services
done
echo "The samples pass."
