#!/usr/bin/env bash
# Builds and starts both samples, prints the comparison, and keeps them up until Ctrl-C.
# With --once it stops them and exits. ORDER_PORT and CONFIRMATION_PORT choose other ports.
set -euo pipefail
cd "$(dirname "$0")"
source scripts/services.sh

case "${1:-}" in
  "" | --once) ;;
  *) fail "Usage: ./demo.sh [--once]" ;;
esac

require_free_ports
echo "Building..."
build_samples
echo "Starting both services; their logs are in $LOGS/"
start_samples

echo
echo "The two services run different versions of Order, so the first call has to send its schema:"
for call in first second; do
  curl -fsS "$ORDERS/test" | sed -E \
    "s/.*\"requests\":([0-9]+),\"requestBytes\":([0-9]+).*/  $call call: \1 request(s), \2 bytes/"
  echo
done

echo
echo "Warming up both services, then comparing the formats. This takes about a minute."
echo "The orders are made up, and the dictionary was trained on other ones."
for link in loopback 10mbit; do
  echo
  curl -fsS "$ORDERS/compare/table?rounds=200&link=$link"
done

if [ "${1:-}" != --once ]; then
  echo
  echo "Charts:     $ORDERS/"
  echo "Swagger UI: $ORDERS/swagger-ui/index.html and $CONFIRMATIONS/swagger-ui/index.html"
  echo "Ctrl-C stops both services."
  wait
fi
