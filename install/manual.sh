#!/bin/sh
# Prints the man page. Its commands, options and keys come from the program, so they cannot fall behind.
# Usage: manual.sh PROGRAM DATA_FOLDER DOC_FOLDER
set -eu
program=$1 data=$2 doc=$3

escape() {
  sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'
}

describe_command() {
  help=$("$program" "$1" --help)
  printf '%s\n' "$help" | escape | awk '
    /^$/ || /:$/ { next }
    /^  shapelink / { sub(/^ +/, ""); sub(/ \[OPTION[^]]*\]/, ""); print ".SS " $0; next }
    /^  \\-h,/ { next }
    /^  \\-/ { sub(/^ +/, ""); split($0, part, /  +/); print ".TP\n.B " part[1] "\n" part[2]; next }
    { print }'
}

describe_keys() {
  schema=$("$program" schema)
  printf '%s\n' "$schema" |
    sed -n 's/^    "\([^"]*\)": {"description": "\(.*\)", \("default": "*\([^",]*\)"*, \)"anyOf".*/\1	\2 Default: \4./p
            s/^    "\([^"]*\)": {"description": "\(.*\)", "anyOf".*/\1	\2/p' |
    sed 's/\\"/"/g' | escape | awk -F '	' '{ print ".TP\n.B " $1 "\n" $2 }'
}

file_entry() {
  printf '.TP\n.I "%s"\n%s\n' "$(printf '%s\n' "$1" | escape | sed 's|/|/\\:|g')" "$2"
}

version=$("$program" --version)
overview=$("$program" --help)

cat <<END
.TH SHAPELINK 1 "" "$(printf '%s\n' "$version" | sed 1q)" "User Commands"
.nh
.ad l
.SH NAME
shapelink \\- simulate probabilistically shaped MIMO links, bit by bit
.SH SYNOPSIS
.B shapelink
.IR COMMAND " [" ARGUMENT ]...
.br
.B shapelink
.RI [ COMMAND ]
.B \\-\\-help
.br
.B shapelink \\-\\-version
.SH DESCRIPTION
.B shapelink
sends real bits through distribution matching, NR LDPC coding, MIMO precoding, a fading channel and a receiver, under
link adaptation and HARQ.
A scenario is a YAML file in which every key is optional.
Results go to CSV files and a report, a short table to standard output, and messages to standard error.
.SH COMMANDS
END
for command in $(printf '%s\n' "$overview" | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p'); do
  describe_command "$command"
done
printf '%s\n' '.SH SCENARIO KEYS' 'A key is written nested or dotted in a file, and dotted after \fB\-\-set\fR.'
describe_keys
cat <<'END'
.SH ENVIRONMENT
.TP
.B SHAPELINK_ISA
Caps the instruction set at
.BR baseline ", " avx2 " or " avx512 .
.SH EXIT STATUS
0 when done, 2 for bad input or usage, and 1 for any other failure.
.SH EXAMPLES
.nf
shapelink run study.yaml \-\-set srs.period_slots=80
shapelink run study.yaml \-\-set \(aqsweep.channel.snr_db=[10,20]\(aq
.fi
.SH FILES
END
file_entry "$data/scenarios" 'Example scenarios.'
file_entry "$data/scenario.schema.json" 'The JSON Schema of scenarios, for editors.'
file_entry "$doc" 'The manual, and an example of using the library.'
