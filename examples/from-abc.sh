#!/bin/sh
# Usage: from-abc.sh TUNE.abc OUTPUT [NEIRO-OPTION...]
# abc2midi talks on standard output and seeks in what it writes, so its MIDI goes through a file.
set -eu
tune=$1 output=$2
shift 2
midi=$(mktemp)
trap 'rm "$midi"' EXIT
abc2midi "$tune" -silent -o "$midi"
neiro - -o "$output" "$@" <"$midi"
