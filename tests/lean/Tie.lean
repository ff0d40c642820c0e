import Tie.Calculi.Annotated
import Tie.Calculi.Classical
import Tie.Calculi.J

/-!
# The tie between the proof and the program

`tie CUTSTEP` gives the same terms to the definitions that were proved and to the program. It
stops at the first difference, and exits 1. `--only jms/typing` runs that comparison alone.
-/

namespace Tie

/-- All that is compared. -/
def suites : List Suite :=
  [J.suite, Jm.suite, Jms.suite, Jmse.suite, Classical.suite, SecondOrder.suite, Annotated.suite]

/-- Runs the comparison with the name `only`, or else all of them, and reports on each. -/
def run (program : Program) (only : Option String) : IO Unit := do
  let mut found := false
  for { grammar, terms, comparisons } in suites do
    let chosen := comparisons.filter fun comparison => only.all (· = comparison.title grammar)
    if chosen.isEmpty then continue
    found := true
    let terms ← terms grammar program
    for comparison in chosen do
      let cases ← comparison.run grammar program terms
      IO.println s!"{comparison.title grammar}: {terms.length} terms agree, with {cases}"
  unless found do throw (.userError s!"no comparison is called {only.getD ""}")

end Tie

/-- After any option, the arguments are the command line that starts cutstep. -/
def main (given : List String) : IO UInt32 := do
  let (only, commandLine) := match given with
    | "--only" :: name :: rest => (some name, rest)
    | _ => (none, given)
  let command :: arguments := commandLine
    | IO.eprintln "usage: tie [--only CALCULUS/COMPARISON] CUTSTEP [ARGUMENT...]"; return 2
  try
    Tie.run { command, arguments } only
    return 0
  catch error =>
    IO.eprintln error
    return 1
