#!/usr/bin/env bash
# Runs the exact form's tests on the oldest Jackson 3, and on the newest that the registry has. The classes stay as they were compiled.
# A Jackson with a new field fails KnownFieldsTest here. Applications on it are safe meanwhile, since what is not known stays JSON.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

mvn -B -q -N -U dependency:copy -Dartifact=tools.jackson:jackson-bom:RELEASE:pom -DoutputDirectory="$folder"
newest=$(basename "$folder"/jackson-bom-*.pom .pom)
newest=${newest#jackson-bom-}

# check JACKSON [OPTION]
check() {
  mvn -B -ntp -pl core surefire:test -Djackson3.version="$1" "${@:2}" -Dtest='dev.avrohttp.exact.*Test,KnownFieldsTest'
  grep -q "jackson-databind-$1.jar" core/target/surefire-reports/TEST-*KnownFieldsTest.xml ||
    { echo "The tests did not run on Jackson $1" >&2 && exit 1; }
  echo "The exact form works on Jackson $1"
}

check 3.0.0 -Dspring-boot.version=4.0.0
check "$newest"
