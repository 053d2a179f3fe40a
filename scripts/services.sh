# Starts services in the background and stops them when the calling script ends. Source it from the project's root.

ORDER_PORT=${ORDER_PORT:-8080}
CONFIRMATION_PORT=${CONFIRMATION_PORT:-8081}
ORDERS=http://127.0.0.1:$ORDER_PORT
CONFIRMATIONS=http://127.0.0.1:$CONFIRMATION_PORT
LOGS=target/logs
JAVA=${JAVA_HOME:+$JAVA_HOME/bin/}java
started=""

fail() {
  echo "$*" >&2
  exit 1
}

stop_services() {
  for pid in $started; do kill "$pid" 2>/dev/null || true; done
  for pid in $started; do wait "$pid" 2>/dev/null || true; done
  started=""
}
trap stop_services EXIT
trap 'exit 130' INT TERM

# require_free_port PORT VARIABLE
require_free_port() {
  if (exec 3<>"/dev/tcp/127.0.0.1/$1") 2>/dev/null; then
    fail "Port $1 is in use. Stop what listens there, or choose another port with $2=..."
  fi
}

require_free_ports() {
  require_free_port "$ORDER_PORT" ORDER_PORT
  require_free_port "$CONFIRMATION_PORT" CONFIRMATION_PORT
}

# start NAME COMMAND...: runs the command with its output in $LOGS/NAME.log, and leaves its id in $last_started.
start() {
  mkdir -p "$LOGS"
  "${@:2}" >"$LOGS/$1.log" 2>&1 &
  last_started=$!
  started="$started $last_started"
}

# await NAME PID URL
await() {
  for _ in $(seq 480); do
    curl -fs -o /dev/null "$3" && return
    kill -0 "$2" 2>/dev/null || break
    sleep 0.25
  done
  tail -n 40 "$LOGS/$1.log" >&2
  fail "$1 did not start. Its log is $LOGS/$1.log"
}

# start_samples [JVM OPTION...]
start_samples() {
  require_free_ports
  start confirmation-service "$JAVA" "$@" -jar sample-confirmation-service/target/sample-confirmation-service.jar \
    --server.port="$CONFIRMATION_PORT"
  confirmation_pid=$last_started
  start order-service "$JAVA" "$@" -jar sample-order-service/target/sample-order-service.jar \
    --server.port="$ORDER_PORT" --confirmations.url="$CONFIRMATIONS"
  order_pid=$last_started
  await confirmation-service "$confirmation_pid" "$CONFIRMATIONS/actuator/health"
  await order-service "$order_pid" "$ORDERS/actuator/health"
}

build_samples() {
  mvn -B -q -Dmaven.test.skip -Dmaven.javadoc.skip -pl sample-order-service,sample-confirmation-service -am package
}

# train_dictionary FILE: needs the order service to be running.
train_dictionary() {
  curl -fsS "$ORDERS/orders/samples?count=2000" -H 'Accept: application/avro' -o target/training.avro
  "$JAVA" -cp sample-order-service/target/sample-order-service.jar -Dloader.main=dev.avrohttp.tools.TrainDictionary \
    org.springframework.boot.loader.launch.PropertiesLauncher target/training.avro "$1" --size=16384
}
