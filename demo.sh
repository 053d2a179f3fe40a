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
mvn -B -q -Dmaven.test.skip -Dmaven.javadoc.skip package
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
echo "Comparing the formats..."
echo
curl -fsS "$ORDERS/compare/table?rounds=200"

if [ "${1:-}" != --once ]; then
  echo
  echo "Charts:     $ORDERS/"
  echo "Swagger UI: $ORDERS/swagger-ui/index.html and $CONFIRMATIONS/swagger-ui/index.html"
  echo "Ctrl-C stops both services."
  wait
fi
