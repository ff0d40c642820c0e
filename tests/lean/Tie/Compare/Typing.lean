import Cutstep.Inference.Solve
import Tie.Answer
import Tie.Read
import Tie.Suite

/-! # Comparing principal types, in the calculi without quantifiers -/

namespace Tie

open Cutstep

variable {Term C : Type} [DecidableEq C]

/-- The unknowns of a pattern, from left to right and with repeats. -/
def unknowns : Pattern C → List Nat
  | .unknown n => [n]
  | .bot => []
  | .join _ A B => unknowns A ++ unknowns B

/-- The tree of a pattern, in which an unknown has the index of its place in `order`. -/
def patternTree (form : C → String) (order : List Nat) : Pattern C → Tree
  | .unknown n => .var .type (order.idxOf n)
  | .bot => .node "bottom" []
  | .join c A B => .node (form c) [patternTree form order A, patternTree form order B]

/-- The solver may take this many steps for a term, which is far more than any needs. -/
def fuel : Nat := 1000000

/--
Both sides find a term untypable, or they give it and its free names the same principal types.
`goal` gets the types of the variables of each kind, and that of the term.
`form` gives the program's name for a connective.
-/
def Calculus.sameTyping (calculus : Calculus Term)
    (goal : Term → (Kind → List (Pattern C)) → Pattern C → Goal C)
    (form : C → String := fun _ => "arrow") : Comparison where
  name := "typing"
  questions := [["check"]]
  cases := ["typed", "untypable"]
  compare tree answers := do
    -- The type of each free name is the unknown of its place, and that of the term comes after.
    let context (kind) := (calculus.names.zipIdx.filter (·.1.2 = kind)).map (.unknown ·.2)
    let whole := Pattern.unknown calculus.names.length
    let used := calculus.used tree
    let t ← calculus.decode tree
    let problem : Problem C :=
      { goals := [goal t context whole], wanted := whole :: used.map .unknown }
    let solution ← (problem.solve fuel).mapError fun _ => "the solver ran out of fuel"
    let verdict := if solution.isSome then "typed" else "untypable"
    let answer := answers[0]!
    unless verdict = (← field answer "verdict") do
      throw s!"the verdicts differ: Lean has {verdict}, the program {← field answer "verdict"}"
    if let some general := solution then
      let texts ← typesIn answer (used.map (calculus.names[·]!.1))
      let theirs ← texts.mapM (readAll (type (typeVariables texts)))
      unless general.map (patternTree form (general.flatMap unknowns).eraseDups) == theirs do
        throw s!"the types differ: the program has {texts}"
    return [verdict]

end Tie
