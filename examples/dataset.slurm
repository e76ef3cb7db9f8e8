#!/bin/sh
#SBATCH --job-name=neiro --array=0-15 --cpus-per-task=8 --mem=1G
#
# Usage: sbatch dataset.slurm LIST FOLDER
# Task N of an array that starts at 0 renders every 16th file of LIST, or as many as there are
# tasks, to FOLDER/N, with the hashes in FOLDER/N.sha256. A shard that has those is not done again.
# The files' names must differ.
set -eu
list=$1 shard=$2/$SLURM_ARRAY_TASK_ID
[ ! -e "$shard.sha256" ] || exit 0
mkdir -p "$shard"

awk -v task="$SLURM_ARRAY_TASK_ID" -v tasks="$SLURM_ARRAY_TASK_COUNT" '(NR - 1) % tasks == task' "$list" |
    xargs -r -d '\n' neiro --jobs "${SLURM_CPUS_PER_TASK:-1}" --format flac -o "$shard/" --

(cd "$2" && find "$SLURM_ARRAY_TASK_ID" -name '*.flac' -exec sha256sum {} + | sort -k 2) >"$shard.part"
mv "$shard.part" "$shard.sha256"
