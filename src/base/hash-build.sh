#!/bin/sh
# Defines sl_build_hash in a C file, which is left untouched while the hash stays the same.
# Usage: hash-build.sh SOURCE_FOLDER OUTPUT COMPILER [FLAG]...
set -eu
sources=$1 output=$2
shift 2

# Relative names in a fixed order, so that the hash is the same wherever the tree lies and is built.
files=$(cd "$sources" && find -L Makefile.am src models -type f ! -name '.*' ! -path models/resources.c \
  \( -name '*.[ch]' -o -name '*.csv' -o -name '*.am' \) -exec sha256sum {} +)
hash=$({
  printf '%s\n' "$files" | LC_ALL=C sort
  printf '%s\n' "$*"
  LC_ALL=C "$@" --version 2>/dev/null | sed 1q
} | sha256sum | cut -c 1-12)

text="#include \"base/revision.h\"
const char sl_build_hash[] = \"$hash\";"
[ -f "$output" ] && [ "$(cat "$output")" = "$text" ] || printf '%s\n' "$text" >"$output"
