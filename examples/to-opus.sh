#!/bin/sh
# Usage: to-opus.sh SONG OUTPUT.opus
# Opus works at 48 kHz, so neiro synthesizes at that rate and nothing is resampled.
set -eu
neiro "$1" -o - --rate 48000 --bits float --loudness -18 |
    ffmpeg -loglevel error -y -i - -c:a libopus "$2"
