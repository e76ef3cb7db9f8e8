#!/bin/sh
# Usage: embed.sh editionN/FILE.score... >bank.c
# Writes the C that defines bank_files. Bytes are listed as numbers, because C promises no string
# literal longer than 4095 characters.
set -eu

echo '#include "bank/bank.h"'
number=0
for file; do
    number=$((number + 1))
    echo "static const unsigned char text$number[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done

echo 'const struct bank_file bank_files[] = {'
number=0
for file; do
    number=$((number + 1))
    name=${file##*/edition}
    echo "{${name%/*}, {\"bank/edition$name\", (const char *)text$number, sizeof text$number - 1}},"
done
echo '{0}};'
