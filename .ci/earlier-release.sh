#!/usr/bin/env bash
# A service on an earlier release and one on this checkout call each other, with two versions of a schema.
#   .ci/earlier-release.sh VERSION COMMIT
# Run .ci/adoption.sh first, which installs the current starter.
set -euo pipefail
cd "$(dirname "$0")/.."
release=${1:?Usage: .ci/earlier-release.sh VERSION COMMIT}
source scripts/services.sh
outside=$(mktemp -d)
trap 'stop_services; rm -rf "$outside"' EXIT
require_free_ports

mkdir "$outside/release"
git archive "$2" | tar -x -C "$outside/release"
(cd "$outside/release" && mvn -B -q -pl starter -am -Dmaven.test.skip -Dmaven.javadoc.skip install)
cp -r .ci/adoption "$outside/old"
cp -r .ci/adoption "$outside/new"
sed -i "/avro-http-spring-boot-starter/{n;s/>.*</>$release</}" "$outside/old/pom.xml"
# Release 0.1.0 has no marked classes, so there the same class is plain JSON.
[ "$release" != 0.1.0 ] || sed -i /AvroRecord/d "$outside/old/src/main/java/example/NoteController.java"
sed -i 's/"fields": \[/&{"name": "language", "type": "string", "default": "en"},/' "$outside/new/src/main/avro/Greeting.avsc"
for app in old new; do
  (cd "$outside/$app" && mvn -B -q -Pzstd -Dmaven.test.skip package)
done
"${JAVA%java}jar" tf "$outside/old/target/app.jar" | grep "autoconfigure-$release.jar" >/dev/null || fail "The old service is not on $release"

# run NAME PORT PEER_PORT
run() {
  start "$1" "$JAVA" -jar "$outside/$1/target/app.jar" --server.address=127.0.0.1 --server.port="$2" --relay.port="$3" \
    --avro.http.compression.enabled="$compression" --avro.http.compression.dictionaries="file:$outside/*.zdict" \
    --avro.http.projection.enabled=true --logging.level.dev.avrohttp.bodies=debug
}

# expect URL ANSWER
expect() {
  [ "$(curl -fsS "$1")" = "$2" ] || fail "${1:0:60} gave a wrong answer between $release and the current release"
}

# exchange: both services call each other, several times, with a short text and a long one.
exchange() {
  run old "$ORDER_PORT" "$CONFIRMATION_PORT"
  run new "$CONFIRMATION_PORT" "$ORDER_PORT"
  await new "$last_started" "$CONFIRMATIONS/relay"
  for text in Ada "$long" Ada "$long"; do
    expect "$ORDERS/relay?text=$text" "{\"text\":\"Hello, $text\",\"mood\":\"GLAD\"}"
    expect "$CONFIRMATIONS/relay?text=$text" "{\"language\":\"en\",\"text\":\"Hello, $text\",\"mood\":\"GLAD\"}"
    for caller in "$ORDERS" "$CONFIRMATIONS"; do
      expect "$caller/notes/relay?text=$text" "{\"text\":\"Hello, $text\",\"tags\":[\"sent\",\"seen\"]}"
    done
  done
  stop_services
  for app in old new; do
    grep -q 'client response example.Greeting as avro,' "$LOGS/$app.log" || fail "The $app service got no binary answer"
    [ "$release" = 0.1.0 ] || grep -q "client response .*Note as $marked," "$LOGS/$app.log" ||
      fail "The $app service got no binary answer for the marked class"
  done
  echo "$release and the current release call each other, with compression.enabled=$compression $*"
}

marked=$([ "$release" = 0.2.0 ] && echo avro || echo avro-exact)
long=$(seq -s- 1000)
for compression in false true; do exchange; done
[ "$release" != 0.1.0 ] || exit 0

# The earlier release trains the dictionary. Without it, the long text cannot be compressed to under 100 bytes.
/usr/bin/python3 - "$outside/old/src/main/avro/Greeting.avsc" "$outside/training.avro" "$long" <<'PYTHON'
import sys, avro.datafile, avro.io, avro.schema
schema = avro.schema.parse(open(sys.argv[1]).read())
with avro.datafile.DataFileWriter(open(sys.argv[2], "wb"), avro.io.DatumWriter(), schema) as file:
    for number in range(200):
        file.append({"text": f"{number} {sys.argv[3]}", "mood": "CALM"})
PYTHON
"$JAVA" -cp "$outside/old/target/app.jar" -Dloader.main=dev.avrohttp.tools.TrainDictionary \
  org.springframework.boot.loader.launch.PropertiesLauncher "$outside/training.avro" "$outside/greetings.zdict" --size=16384 >/dev/null
exchange "and a dictionary"
for app in old new; do
  for direction in request response; do
    grep -Eq "server $direction example.Greeting as avro, [0-9]{1,2} bytes: .*1-2-3-4" "$LOGS/$app.log" ||
      fail "The $app service used no dictionary for a $direction"
  done
done
