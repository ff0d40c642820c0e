import Cutstep.SecondOrder.Jmse.Check
import Tie.Calculi.SecondOrder
import Tie.Derivations

/-!
# The tie for the typing of λ2Jmse

Typability is undecidable here, so both sides are told the context, the type and each cut formula.
-/

namespace Tie.Annotated

open Cutstep.SecondOrder
open SecondOrder (decodeType)

/-- The types of `g`, `k`, `m`, `w` and `x`: `X ⊃ Y`, `∀Z.Z ⊃ X`, `X`, `Y` and `∀Z.Z`. -/
def context : Context :=
  [.imp (.var 0) (.var 1), .all (.imp (.var 0) (.var 1)), .var 0, .var 1, .all (.var 0)]

/-- λ2Jmse with annotations, under declarations that give its free variables their types. -/
def grammar : Grammar :=
  let plain := SecondOrder.calculus.toGrammar
  { plain with
    forms := plain.forms ++ [
      ⟨"annotated-cut", .command, [.term, .coterm, .type], "(0 : 2) 1", 0⟩,
      ⟨"claim", .term, [.term, .type], "0 : 1", 0⟩]
    declarations := ((plain.names.names .term).zip context).map fun (name, A) =>
      s!"assume {name} : {plain.print (Derivations.typeTree A)}" }

/-- The formula of the cut at a path, or `⊥` if there is no cut. -/
def cuts : Tree → Cuts
  | .node "annotated-cut" [_, _, A], [] => (decodeType A).toOption.getD .bot
  | .node _ children, index :: path => cuts children[index]! path
  | _, _ => .bot

/-- The program says `typed` just if the annotations make a derivation. -/
def sameVerdict : Comparison where
  name := "typing"
  questions := [["check"]]
  cases := ["typed", "not typed"]
  compare tree answers := do
    let .node "claim" [term, A] := tree | tree.refuse
    let t ← SecondOrder.decode .term term
    let derivable := t.check (cuts term) context (.term (← decodeType A))
    let ours := if derivable then "typed" else "not typed"
    let theirs ← field answers[0]! "verdict"
    unless derivable = (theirs == "typed") do
      throw s!"the verdicts differ: Lean has {ours}, the program {theirs}"
    return [ours]

/-- What is compared on terms with annotations. -/
def suite : Suite where
  grammar
  terms grammar _ := return grammar.sample 3000 (Derivations.someClaim ⟨context, 2⟩)
  comparisons := [sameVerdict]

end Tie.Annotated
