#!/usr/bin/env bash
# Builds the application in .ci/adoption outside the checkout, with only the starter's coordinates, and runs its jar.
# It installs the starter in the local Maven repository, as a user would.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh
outside=$(mktemp -d)
trap 'stop_services; rm -rf "$outside"' EXIT
require_free_port "$ORDER_PORT" ORDER_PORT

javas=$JAVA
for java in /usr/lib/jvm/*25*/bin/java; do
  [ ! -x "$java" ] || javas="$JAVA $java"
done

# build MAVEN_OPTION...
build() {
  rm -rf "$outside/app"
  cp -r .ci/adoption "$outside/app"
  sed -i "s/<version>4.2.0</<version>$boot</" "$outside/app/pom.xml"
  (cd "$outside/app" && mvn -B -q "$@" package >build.log 2>&1) || fail "$(tail -n 60 "$outside/app/build.log")"
}

# check JAVA JVM_OPTION...
check() {
  start adoption "$@" -jar "$outside/app/target/app.jar" --server.address=127.0.0.1 --server.port="$ORDER_PORT"
  await adoption "$last_started" "$ORDERS/relay"
  grep -q "(v$boot)" "$LOGS/adoption.log" || fail "Not on Boot $boot"
  [ "$(curl -fsS "$ORDERS/relay")" = '{"text":"Hello, Ada","mood":"GLAD"}' ] || fail "The relay gave a wrong answer"
  [ "$(curl -fsS "$ORDERS/greetings" -H 'Content-Type: application/json' -H 'Accept: application/avro' \
    -d '{"text":"Ada"}' | od -An -tx1 | tr -d ' ')" = 1448656c6c6f2c2041646102 ] || fail "The binary answer is wrong"
  [ "$(curl -fsS "$ORDERS/notes/relay")" = '{"text":"Hello, Ada","tags":["sent","seen"]}' ] || fail "The ordinary class gave a wrong answer"
  [ "$(curl -fsS "$ORDERS/notes" -H 'Content-Type: application/json' -H 'Accept: application/avro' \
    -d '{"text":"Ada","tags":[]}' -o /dev/null -w '%{content_type}' | cut -d= -f1)" = 'application/avro;schema' ] ||
    fail "The ordinary class is not binary"
  stop_services
  echo "Works from $source on Boot $boot: $*"
}

git clone -q "file://$PWD" "$outside/clone"
for source in "$PWD" "$outside/clone"; do
  (cd "$source" && mvn -B -q -pl starter -am -DskipTests install)
  for boot in 4.0.0 4.2.0; do
    build
    for java in $javas; do check "$java"; done
  done
done

build -Paot -DskipTests
grep -rq 'example.Mood' "$outside/app/target/spring-aot/main/resources" || fail "The runtime hints lack a generated class"
check "$JAVA" -Dspring.aot.enabled=true -Davro.http.compiler.enabled=false
grep -q 'AOT-processed' "$LOGS/adoption.log" || fail "The application did not run AOT-processed"
