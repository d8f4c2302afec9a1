#!/usr/bin/env bash
# Installs under a temporary root, uses each part as a user would, and uninstalls. module.am gives the variables.
# shellcheck disable=SC2154,SC2086
set -euo pipefail
build=$PWD
source=$(cd "$srcdir" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/root
program=$root$bindir/shapelink
library=$root$libdir/libshapelink.so

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

test_files() {
  [[ $(head -c 4 "$build/shapelink") == $'\x7fELF' ]] || fail "the built program is a wrapper"
  diff -rN -x '.*' -x '*~' "$source/scenarios" "$root$pkgdatadir/scenarios"
  diff -rN -x '.*' -x '*~' "$source/docs" "$root$docdir/docs"
  "$program" schema | cmp - "$root$pkgdatadir/scenario.schema.json"
}

test_program() {
  for scenario in "$root$pkgdatadir"/scenarios/*.yaml; do
    "$program" check "$scenario" >/dev/null
  done
  echo '{drops: 1, slots: 2, carrier: {prbs: 2}}' >short.yaml
  PATH=/nonexistent "$program" run short.yaml --quiet
  [[ -s output/short/summary.csv ]] || fail "the installed program wrote no summary"
}

test_exports() {
  diff <(grep -o 'shapelink_[a-z_]*(' "$root$includedir/shapelink.h" | tr -d '(' | sort) \
    <($NM -D --defined-only "$library" | awk '{ print $NF }' | sort) || fail "the exports are not the header's"
  if readelf -d "$library" | grep 'NEEDED.*mpi'; then fail "the library links MPI"; fi
  if $NM -D --undefined-only "$library" | grep -E ' (_?exit|stdout|stderr|puts|perror|(__)?printf(_chk)?|g_print(err)?)(@|$)'; then
    fail "the library can print or exit"
  fi
}

test_example() {
  local example=$root$docdir/examples/retransmissions.c flags
  eval "flags=($(PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_PATH=$root$libdir/pkgconfig \
    PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 PKG_CONFIG_ALLOW_SYSTEM_LIBS=1 $PKG_CONFIG --cflags --libs shapelink))"
  $CC $CFLAGS $LDFLAGS -std=c99 -Wall -Wextra -Wpedantic -Werror "$example" "${flags[@]}" -o example
  LD_LIBRARY_PATH=$root$libdir ./example >example.out
  awk '/Mbit/ { rises += $2 > last; last = $2 } END { exit rises != 3 }' example.out || fail "$(cat example.out)"
  awk '/^```/ { code = /^```c$/; next } code' "$root$docdir/docs/library.md" >snippet.c
  $CC $CFLAGS $LDFLAGS -Wall -Werror snippet.c "${flags[@]}" -o snippet
  [[ $(LD_LIBRARY_PATH=$root$libdir ./snippet) == [1-9]* ]] || fail "the manual's example delivers nothing"
  awk '/^```/ { code = /^```c$/; next } code' "$root$docdir/docs/architecture.md" |
    $CC -Wall -Werror -fsyntax-only -I"$source/src" -x c -
  if command -v c++ >/dev/null; then
    c++ -x c++ -Wall -Wextra -Wpedantic -Werror -c "$example" -I"$root$includedir" -o example.o
    $CC $CFLAGS $LDFLAGS example.o "${flags[@]}" -o example
  fi
}

# Whether the words after the first, as bash splits them, can be completed to the first.
completes() {
  local COMP_WORDS=(shapelink "${@:2}") COMP_CWORD=$(($# - 1)) COMPREPLY
  _shapelink "$program"
  [[ " ${COMPREPLY[*]} " == *" $1 "* ]] || fail "'${*:2}' completes to '${COMPREPLY[*]}', without '$1'"
}

documents() {
  grep -qF -- "${1//-/\\-}" "$root$mandir/man1/shapelink.1" || fail "the man page lacks '$1'"
}

test_manual_and_completion() {
  # shellcheck source=/dev/null
  source "$root$completiondir/shapelink"
  local command option key
  for command in run check mcs design merge report schema bench tbs encode; do
    completes "$command" "${command:0:2}"
    documents ".SS shapelink $command"
  done
  for option in --set --out --threads --quiet --force --shard; do
    completes "$option" run study.yaml --
    documents ".B $option"
  done
  completes --rate-x1024 tbs --r
  for key in seed channel.snr_db mcs.code_rate; do
    completes "$key=" run study.yaml --set "${key:0:3}"
    documents ".B $key"
  done
  completes sweep.channel.snr_db= check --set sweep.ch
  completes link.precoder= run --set = link.
  completes bgmd run --set link.precoder =
  completes ucd run --set link.precoder = u
  completes adaptive run --set link.layers = a
  completes false run --set output.timeseries = f
  if command -v groff >/dev/null; then
    [[ -z $(groff -k -man -ww -z -Tutf8 "$root$mandir/man1/shapelink.1" 2>&1 | tee /dev/stderr) ]] || fail "groff warns"
  fi
}

$MAKE -s install DESTDIR="$root" >/dev/null
cd "$work"
test_files
test_program
test_exports
test_example
test_manual_and_completion
$MAKE -s -C "$build" uninstall DESTDIR="$root" >/dev/null
left=$(find "$root" ! -type d -o -path "$root$pkgdatadir" -o -path "$root$docdir")
[[ -z $left ]] || fail "uninstalling left $left"
