#!/usr/bin/env bash
# Plants faults on each side of the tie. The tie must report each as a difference.
# Usage: faults.sh CUTSTEP, with an absolute path, after `lake build tie`.
set -euo pipefail
cutstep=$1
project=$(cd "$(dirname "$0")" && pwd)

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -a "$project/." "$scratch"
cd "$scratch"

# caught COMPARISON FAULT WHAT COMMAND...
# Run against COMMAND, that comparison must fail and say that WHAT differ.
caught() {
  local comparison=$1 fault=$2 what=$3 report
  shift 3
  if report=$(.lake/build/bin/tie --only "$comparison" "$@" 2>&1) ||
    [[ $report != *"the $what differ"* ]]; then
    printf '%s missed that %s:\n%s\n' "$comparison" "$fault" "$report" >&2
    exit 1
  fi
  echo "$comparison caught that $fault"
}

# in_program COMPARISON FAULT WHAT EDIT
# The program's answers pass through the sed script EDIT.
in_program() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  caught "$1" "the program $2" "$3" bash -c '"${@:2}" | sed -E "$1"' _ "$4" "$cutstep"
}

# A build takes far longer than a comparison, so a round of faults in Lean shares one build.
# No comparison may run two faulty definitions of one round, or one fault could hide the other.
comparisons=()
faults=()
differences=()

# in_lean COMPARISON FAULT WHAT FILE EDIT
# The sed script EDIT alters a definition in FILE, until the round ends.
in_lean() {
  comparisons+=("$1")
  faults+=("$2")
  differences+=("$3")
  sed -i -e "$5" "Cutstep/$4"
}

# Builds the tie with the faults of the round, sees each one caught, and takes them out again.
end_round() {
  local i
  lake build --quiet tie
  for i in "${!faults[@]}"; do
    caught "${comparisons[i]}" "Lean ${faults[i]}" "${differences[i]}" "$cutstep"
  done
  cp -a "$project/Cutstep" .
  comparisons=()
  faults=()
  differences=()
}

in_program jmse/redexes 'loses a redex' redexes 's/"redexes":\[\{"rule":"mu".*/"redexes":[]}/'
in_program jmse/redexes 'names the wrong rule' redexes 's/"rule":"sigma"/"rule":"beta"/'
in_program jmse/redexes 'gives the wrong place' redexes 's/("path":\[[0-9,]*)1\]/\10]/'
in_program jmse/typing 'types an untypable term' verdicts 's/"untypable"/"typed"/'
in_program jmse/typing 'gives a type that is not principal' types 's/"A -> B -> A"/"A -> A -> A"/'
in_program 2jmse/typing 'types an untypable term' verdicts 's/"untypable"/"typed"/'
in_program jmse/cgps-identity 'leaves out a unit of garbage' images 's/\(\(\\\\x\. x\) g\)/g/'
in_program jmse/cgps-unit 'takes the other successor' images 's/\(\\\\d\. x\) \(\\\\z\. z\)/x/'

# This edit puts `k` for the last `g` in the tree of a result.
other_variable='s/("result_ast".*"variable",[^{}]*"name":)"g"/\1"k"/'
in_program jmse/redexes 'has the wrong variable in a reduct' reducts "$other_variable"
in_program jms/embedding 'has the wrong variable in an image' images "$other_variable"

# The first round has a fault in the steps, the typing and the translation of each calculus.
in_lean j/redexes 'takes the lazy π' reducts \
  J/Syntax.lean '/=> app t u (append v/d'
in_lean j/typing 'gives the result of an application the type of its argument' types \
  J/Goal.lean 's/v.goal (newB ::/v.goal (newA ::/'
in_lean j/embedding 'lets m swap a function and its argument' images \
  Embeddings/Definitions.lean 's/.app (m t) (m u)/.app (m u) (m t)/'

in_lean jm/redexes 'takes μ with half of its condition' redexes \
  Jm/Redexes.lean 's/ ∧ (l.rename Nat.pred).shift = l//'
in_lean jm/typing 'gives a further argument the wrong type' types \
  Jm/Goal.lean '/C.old ≐/s/u.goal Γ (.term newA)/u.goal Γ (.term newB)/'
in_lean jm/embedding 'lets s swap a function and its argument' images \
  Embeddings/Definitions.lean 's/.cut (s t) (.cons (s u)/.cut (s u) (.cons (s t)/'

in_lean jms/redexes 'lets β capture a variable' reducts \
  Jms/Redexes.lean 's/cut t l.shift/cut t l/'
in_lean jms/typing 'gives the two sides of a cut different formulas' types \
  Jms/Goal.lean 's/.coterm newA C.old/.coterm newB C.old/'
in_lean jms/embedding 'lets e put braces around a selected cut' images \
  Embeddings/Definitions.lean '/| .sel (.cut t l) =>/d'

in_lean jmse/redexes 'takes μ without its condition' redexes \
  Jmse/Redexes.lean 's/if (l.rename Nat.pred).shift = l then/if l = l then/'
in_lean jmse/typing 'lets [] change the type' types \
  Jmse/Goal.lean 's/=> C ≐ D/=> C ≐ C ⋏ D ≐ D/'
in_lean jmse/cgps-identity 'adds no garbage at braces' images \
  Cgps/Figure.lean 's/colon c ρ (suc G) K/colon c ρ G K/'

in_lean lmmt/redexes 'takes μ̃ without its condition' redexes \
  Classical/Redexes.lean 's/if (t.rename id Nat.pred).coshift = t then/if t = t then/'
in_lean lmmt/typing 'gives the two sides of a cut different formulas' types \
  Classical/Goal.lean 's/e.goal Γ Δ (.coterm newA)/e.goal Γ Δ (.coterm newB)/'
in_lean lmmt/classical 'does not expand a variable' images \
  Classical/Translation.lean 's/ƛ (ρ x).shift ⬝ #0/ρ x/'

in_lean 2jmse/redexes 'lets β2 capture a type variable' reducts \
  SecondOrder/Jmse/Redexes.lean 's/(B ·: .var)/(B ·: Ty.next)/'
in_lean 2jmse/typing 'generalises a type variable that is free in the context' verdicts \
  SecondOrder/Jmse/Check.lean 's/(Γ.map Ty.shift)/Γ/'
in_lean 2jmse/cgps-identity 'does not translate a type argument' images \
  SecondOrder/Cgps/Figure.lean 's/ B.star)/ B)/'
end_round

# The second round is for the translations of types, and for `@`.
in_lean jmse/redexes 'lets @ capture a variable' reducts \
  Jmse/Syntax.lean "s/append l l'.shift/append l l'/"
in_lean jmse/cgps-unit 'leaves the garbage out of a type' types \
  Cgps/Types.lean 's/Garbage.top ⊃ A.star/A.star/'
in_lean lmmt/classical 'turns the image of an implication around' types \
  Classical/Types.lean 's/(star B)\(.*\)(star A)/(star A)\1(star B)/'
in_lean 2jmse/cgps-unit 'has no double negation under a quantifier' types \
  SecondOrder/Cgps/Types.lean 's/all A.bar/all A.star/'
end_round
