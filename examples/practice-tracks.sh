#!/bin/sh
# Usage: practice-tracks.sh SONG FOLDER
# Writes each part alone to FOLDER/alone, and the rest of the band to FOLDER/without-PART.wav.
set -eu
neiro "$1" --stems "$2/alone"
neiro compile "$1" | awk -F '\t' '$4 == "note" && !seen[$3]++ { print $3 }' |
    while read -r part; do
        neiro "$1" --mute "$part" -o "$2/without-$part.wav"
    done
