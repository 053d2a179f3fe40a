#!/usr/bin/env bash
# Fails if the public API breaks a program written against an earlier commit.
#   scripts/api-check.sh COMMIT
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
build=(mvn -B -q -pl autoconfigure -am -Dmaven.test.skip -Dmaven.javadoc.skip -Dmaven.source.skip)

# pack CHECKOUT JAR: a type may move between the library's jars, so they are compared as one.
pack() {
  (cd "$1" && "${build[@]}" compile)
  mkdir "$2.classes"
  for module in core autoconfigure; do
    [ ! -d "$1/$module" ] || cp -r "$1/$module/target/classes/dev" "$2.classes"
  done
  "${JAVA_HOME:+$JAVA_HOME/bin/}jar" cf "$2" -C "$2.classes" .
}

mkdir "$work/earlier"
git archive "${1:?Usage: scripts/api-check.sh COMMIT}" | tar -x -C "$work/earlier"
pack "$work/earlier" "$work/earlier.jar"
pack . "$work/current.jar"
"${build[@]}" -Dearlier.jar="$work/earlier.jar" -Dcurrent.jar="$work/current.jar" verify
echo "The public API is compatible with $1."
