#!/bin/sh
# Holds the scores of this folder against their golden files, with the neiro on the PATH. Options go
# to `neiro test`; after a deliberate change to an engine, give --update and review the diff.
#
# The work is done in a copy, because the sampler's recording is rendered first.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp "$here"/*.score "$here"/*.timbre "$work"
chmod u+w "$work"/*
cd "$work"
neiro recording.score --dry --channels 1 --bits float
neiro test "$@" .
for golden in *.timbre; do
    cmp -s "$golden" "$here/$golden" || cp "$golden" "$here"
done
