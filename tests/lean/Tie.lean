import Tie.Compare
import Tie.Program
import Tie.Terms

/-!
# The tie between the proof and the program

`tie CUTSTEP` gives the same terms to the definitions that were proved and to the program. It
stops at the first difference, and exits 1.
-/

namespace Tie

open Cutstep

/-- Every closed term up to this size is tried. -/
def largestSize : Nat := 12

/-- So are this many open terms. -/
def openCount : Nat := 10000

/-- The seed of the open terms. -/
def seed : Nat := 2009

/-- Asks the program about each term, and fails at the first answer that `check` refuses. -/
def hold (program : Program) (question : List String) (terms : List Term)
    (check : Term → Lean.Json → Except String Unit) : IO Unit := do
  for (t, answer) in ← program.ask question terms do
    if let .error cause := check t answer then
      throw (.userError s!"{" ".intercalate question} -e '{print freeNames t}'\n{cause}")

/-- Compares redexes, reducts and images, and says how many there were. -/
def compare (program : Program) (kind : String) (terms : List Term) : IO Unit := do
  hold program ["redexes"] terms sameRedexes
  for (name, garbage) in [("identity", Garbage.identity), ("unit", Garbage.unit)] do
    hold program ["translate", "--with", "cgps", "--garbage", name] terms (sameImage garbage)
  let rules := terms.flatMap fun t => t.redexes.map (ruleName ·.rule)
  let counts := [Rule.beta, .pi, .sigma, .mu, .epsilon].map fun rule =>
    (ruleName rule, rules.count (ruleName rule))
  if let some (rule, _) := counts.find? (·.2 = 0) then
    throw (.userError s!"no {kind} term has a {rule}-redex")
  let byRule := ", ".intercalate (counts.map fun (rule, count) => s!"{count} {rule}")
  IO.println s!"{terms.length} {kind} terms agree, with {rules.length} steps: {byRule}"

/-- The closed terms of a size. The program must count as many, so that none is left out. -/
def closedTerms (program : Program) (size : Nat) : IO (List Term) := do
  let terms := every .term 0 size
  let answers ← program.run ["enumerate", "--count", "--size", toString size]
  let counts ← IO.ofExcept (answers.mapM (·.getObjVal? "count" >>= Lean.Json.getNat?))
  unless counts = [terms.length] do
    throw (.userError s!"the counts differ at size {size}: {terms.length} and {counts}")
  return terms

end Tie

open Tie in
/-- The arguments are the command line that starts cutstep. -/
def main (commandLine : List String) : IO UInt32 := do
  let command :: arguments := commandLine
    | IO.eprintln "usage: tie CUTSTEP [ARGUMENT...]"; return 2
  let program : Program := { command, arguments }
  try
    compare program "closed" (← (List.range' 1 largestSize).flatMapM (closedTerms program))
    compare program "open" (openTerms openCount seed)
    return 0
  catch error =>
    IO.eprintln error
    return 1
