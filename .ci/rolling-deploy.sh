#!/usr/bin/env bash
# One service runs in five states: without the starter, on 0.2.0, on 0.3.0 in automatic mode, and on this checkout with that
# mode off and on. One of its routes has signed bodies, and one is read in part, with projection. All five call through nginx
# without a pause, while its two upstream places go from state to state. No call may fail, and no handler may run twice.
# Run .ci/adoption.sh and .ci/earlier-release.sh first, which install the starters.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh
outside=$(mktemp -d)
chmod 755 "$outside"
trap 'stop_services; rm -rf "$outside"' EXIT

proxy=${PROXY_PORT:-8090}
states=(none 0.2.0 0.3.0 off on)
for port in $(seq "$proxy" $((proxy + 5))); do require_free_port "$port" PROXY_PORT; done

# build NAME MAVEN_OPTION...
build() {
  cp -r .ci/rolling-deploy "$outside/$1"
  (cd "$outside/$1" && mvn -B -q "${@:2}" package)
}
build none
build 0.2.0 -Dstarter=0.2.0
build 0.3.0 -Dstarter=0.3.0
build off -Dstarter=0.4.0
ln -s off "$outside/on"

# nginx looks at files to see which state a place is in, so that a change closes no connection.
choices=""
for i in "${!states[@]}"; do
  choices+="if (-f $outside/\$place.${states[i]}) { set \$port $((proxy + 1 + i)); } "
done
cat >"$outside/nginx.conf" <<NGINX
daemon off; pid $outside/nginx.pid; events {}
http {
  log_format calls '\$request_method \$uri \$status \$content_type \$sent_http_content_type';
  log_format masks '\$uri \$body_bytes_sent \$http_avro_offer';
  access_log $outside/calls.log calls;
  access_log $outside/masks.log masks;
  client_body_temp_path $outside/body; proxy_temp_path $outside/proxy;
  fastcgi_temp_path $outside/fastcgi; uwsgi_temp_path $outside/uwsgi; scgi_temp_path $outside/scgi;
  keepalive_requests 1000000;
  split_clients \$request_id \$place { 50% first; * second; }
  server {
    listen 127.0.0.1:$proxy;
    location / { set \$port $((proxy + 1)); $choices proxy_pass http://127.0.0.1:\$port; }
  }
}
NGINX
start nginx nginx -e stderr -c "$outside/nginx.conf"

for i in "${!states[@]}"; do
  state=${states[i]}
  start "rolling-$state" "$JAVA" -Xmx256m -XX:TieredStopAtLevel=1 -jar "$outside/$state/target/app.jar" \
    --server.address=127.0.0.1 --server.port=$((proxy + 1 + i)) --proxy.url="http://127.0.0.1:$proxy" \
    --avro.http.projection.enabled=true \
    --avro.http.automatic.enabled="$([[ $state = on || $state = 0.3.0 ]] && echo true || echo false)"
  await "rolling-$state" "$last_started" "http://127.0.0.1:$((proxy + 1 + i))/ready"
done

python3 .ci/rolling-deploy/load.py "$outside" "$proxy" "$LOGS"
