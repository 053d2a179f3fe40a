#!/usr/bin/env bash
# Follows docs/getting-started.md in an empty folder. Run .ci/adoption.sh first, which installs the starter.
# A block after a line "Write `PATH`" is that file, and one after "the plugins in `PATH`" goes into that pom.
# An sh block is run. A console block is a command and its output.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/services.sh
require_free_ports
page=$(sed "s/8080/ORDER_PORT/g; s/8081/$CONFIRMATION_PORT/g; s/ORDER_PORT/$ORDER_PORT/g" docs/getting-started.md)
outside=$(mktemp -d)
trap 'started=$(jobs -p); stop_services; rm -rf "$outside"' EXIT
cd "$outside"
checked=0

# expect COMMAND OUTPUT: a service may still be starting.
expect() {
  local deadline=$((SECONDS + 120))
  until actual=$(eval "$1" 2>&1 </dev/null || true) && [ "$actual" = "$2" ]; do
    [ $SECONDS -lt $deadline ] || fail "$1"$'\n'"gave: $actual"$'\n'"and not: $2"
    sleep 1
  done
  checked=$((checked + 1))
}

file='' kind='' block=''
while IFS= read -r line; do
  if [ -z "$kind" ]; then
    [[ ! $line =~ ([Ww]rite|plugins\ in)\ \`([^\`]+)\` ]] || file=${BASH_REMATCH[2]}
    [[ ! $line =~ ^\`\`\`(.+) ]] || kind=${BASH_REMATCH[1]} block=''
  elif [ "$line" != '```' ]; then
    block+=$line$'\n'
  else
    case $kind in
      sh) eval "$block" </dev/null ;;
      console) expect "$(head -n 1 <<<"${block#\$ }")" "$(tail -n +2 <<<"$block")" ;;
      *)
        mkdir -p "$(dirname "${file:?A block names no file}")"
        [[ $block != '<plugin>'* ]] || block=$(sed '/<plugins>/r /dev/stdin' "$file" <<<"$block")
        printf %s "$block" >"$file"
        file=''
        ;;
    esac
    kind=''
  fi
done <<<"$page"
[ "$checked" -ge 5 ] || fail "Only $checked outputs were checked."
echo "The page's code runs, and its $checked outputs are right."
