#!/usr/bin/env bash
# Takes docs/comparison.png again. It needs Chromium and Node, and a machine that is doing nothing else.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh

require_free_ports
build_samples
[ -d e2e/node_modules ] || npm ci --silent --prefix e2e
start_samples -Dcomparison.warm-up=90s
node e2e/browser.js --picture "$ORDERS" docs/comparison.png
echo "Wrote docs/comparison.png"
