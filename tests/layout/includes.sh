#!/bin/sh
# Usage: includes.sh SRC
# Fails if an include points down the table of folders in SRC/README.md, or if files include each
# other in a circle. A folder that the table does not name goes with the one that holds it.
set -eu
cd "$1"
edges=$(find . -name '*.[ch]' | sort | xargs grep -H '^#include "' |
    sed 's|^\./||; s|:#include "| |; s|".*||')

echo "$edges" | awk '
    function rank_of(path) {
        while (sub("[^/]+/?$", "", path) && !(path in ranks)) { }
        return ranks[path]
    }
    BEGIN {
        while ((getline line <"README.md") > 0)
            if (split(line, cells, "`") > 2 && cells[1] == "" && cells[2] ~ /\/$/)
                ranks[cells[2]] = ++rows
    }
    !rank_of($1) { print $1 " is in no folder of the table"; failed = 1 }
    rank_of($2) > rank_of($1) { print $1 " includes " $2 ", which lies below it"; failed = 1 }
    END { exit failed }' >&2

echo "$edges" | sed 's/\.[ch] / /; s/\.h$//' | tsort >/dev/null
