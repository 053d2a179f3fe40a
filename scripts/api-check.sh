#!/usr/bin/env bash
# Fails if the public API breaks a program written against an earlier commit.
#   scripts/api-check.sh COMMIT
set -euo pipefail
cd "$(dirname "$0")/.."
earlier=$(mktemp -d)
trap 'rm -rf "$earlier"' EXIT

git archive "${1:?Usage: scripts/api-check.sh COMMIT}" | tar -x -C "$earlier"
build=(mvn -B -q -pl autoconfigure -Dmaven.test.skip -Dmaven.javadoc.skip -Dmaven.source.skip)
(cd "$earlier" && "${build[@]}" package)
"${build[@]}" -Dearlier.jar="$(echo "$earlier"/autoconfigure/target/*.jar)" verify
echo "The public API is compatible with $1."
