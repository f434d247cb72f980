#!/bin/sh
# A DSC resource that keeps each named value in a file.
# To manage something else, change read_state, write_state and list_names, and the schema in the manifest.
set -eu

STORE=$(dirname "$0")/values

# Prints the actual state of the instance named $1.
read_state() {
  if [ -e "$STORE/$1.txt" ]; then
    jq -cn --arg name "$1" --rawfile value "$STORE/$1.txt" '{name: $name, value: $value, _exist: true}'
  else
    jq -cn --arg name "$1" '{name: $name, _exist: false}'
  fi
}

# Brings the instance named $1 to the state $2. Nothing else changes the machine.
write_state() {
  if [ "$(field _exist "$2")" = true ]; then
    mkdir -p "$STORE"
    field value "$2" >"$STORE/$1.txt"
  else
    rm "$STORE/$1.txt"
  fi
}

list_names() {
  for file in "$STORE"/*.txt; do
    if [ -e "$file" ]; then basename "$file" .txt; fi
  done
}

# Prints the property $1 of the JSON object $2.
field() {
  printf '%s' "$2" | jq -j --arg key "$1" '.[$key] | values'
}

# Stdout is for states alone. A message is a line of JSON on stderr: error, warn, info, debug or trace.
log() {
  jq -cn --arg level "$1" --arg text "$2" '{($level): $text}' >&2
}

# Prints the state that a set leads to, from the actual state $1 and the desired state $2.
plan() {
  printf '%s\n' "$1" "$2" | jq -cs '
    .[0] as $actual | .[1] |
    if ._exist == false then {name, _exist} else {name, value: (.value // $actual.value // ""), _exist: true} end'
}

read_input() {
  desired=$(cat)
  name=$(field name "$desired")
  [ -n "$name" ] || exit 2
}

if ! command -v jq >/dev/null; then
  echo '{"error": "This resource reads JSON with jq, which is not installed."}' >&2
  exit 127
fi

case ${1-} in
  get)
    read_input
    read_state "$name" || exit 1
    ;;
  set)
    read_input
    actual=$(read_state "$name") || exit 1
    planned=$(plan "$actual" "$desired")
    if [ "$planned" != "$actual" ] && [ "${2-}" != --what-if ]; then
      log info "Changing $name."
      trap 'exit 1' EXIT
      write_state "$name" "$planned"
      trap - EXIT
    fi
    printf '%s\n' "$planned"
    ;;
  export)
    list_names | while read -r name; do read_state "$name" || exit 1; done
    ;;
  *) exit 2 ;;
esac
