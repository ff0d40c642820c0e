#!/usr/bin/env bash
# Plants faults on each side of the tie, one at a time. The tie must report each as a difference.
# Usage: faults.sh CUTSTEP, with an absolute path, after `lake build tie`.
set -euo pipefail
cutstep=$1
project=$(cd "$(dirname "$0")" && pwd)

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -a "$project/." "$scratch"
cd "$scratch"

# caught FAULT WHAT COMMAND...: run against COMMAND, the tie fails and says that WHAT differ.
caught() {
  local fault=$1 what=$2 report
  shift 2
  if report=$(.lake/build/bin/tie "$@" 2>&1) || [[ $report != *"the $what differ"* ]]; then
    printf 'the tie missed that %s:\n%s\n' "$fault" "$report" >&2
    exit 1
  fi
  echo "caught: $fault"
}

# in_program FAULT WHAT EDIT: the program's answers pass through the sed script EDIT.
in_program() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  caught "the program $1" "$2" bash -c '"${@:2}" | sed -E "$1"' _ "$3" "$cutstep"
}

# in_lean FAULT WHAT FILE EDIT: the tie is rebuilt with the sed script EDIT applied to a definition.
in_lean() {
  sed -e "$4" "$project/$3" >"$3"
  lake build --quiet tie
  caught "Lean $1" "$2" "$cutstep"
  cp "$project/$3" "$3"
}

in_program 'loses a redex' redexes 's/,\{"rule":"mu"[^"]*"path"[^"]*"result":"[^"]*"\}//'
in_program 'names the wrong rule' redexes 's/"rule":"sigma"/"rule":"beta"/'
in_program 'gives the wrong place' redexes 's/("path":\[[0-9,]*)1\]/\10]/'
in_program 'takes an extra ε-step in a reduct' reducts 's/("result":"[^"]*)\{(.) \[\]\}/\1\2/'
in_program 'leaves out a unit of garbage' images 's/\(\(\\\\x\. x\) g\)/g/'

in_lean 'takes μ without its condition' redexes \
  Cutstep/Jmse/Redexes.lean 's/if (l.rename Nat.pred).shift = l then/if l = l then/'
in_lean 'lets @ capture a variable' reducts \
  Cutstep/Jmse/Syntax.lean "s/append l l'.shift/append l l'/"
in_lean 'adds no garbage at braces' images \
  Cutstep/Cgps/Figure.lean 's/colon c ρ (suc G) K/colon c ρ G K/'
