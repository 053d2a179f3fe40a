#!/usr/bin/env bash
# Trains the samples' zstd dictionary again, on made-up orders that the comparison never sends. Build the samples before
# this, and again afterwards.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh

start_samples
train_dictionary target/orders.zdict
for sample in order confirmation; do
  mkdir -p "sample-$sample-service/src/main/resources/META-INF/avro/dictionaries"
  cp target/orders.zdict "sample-$sample-service/src/main/resources/META-INF/avro/dictionaries/"
done
