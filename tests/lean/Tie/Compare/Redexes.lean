import Cutstep.Redex
import Tie.Answer
import Tie.Suite

/-! # Comparing the steps of a term -/

namespace Tie

open Cutstep
open Lean (Json)

/-- The program's name for a rule. -/
def ruleName : Rule → String
  | .beta => "beta"
  | .beta1 => "beta1"
  | .beta2 => "beta2"
  | .pi => "pi"
  | .sigma => "sigma"
  | .mu => "mu"
  | .muTilde => "mu-tilde"
  | .epsilon => "epsilon"
  | .fst => "fst"
  | .snd => "snd"
  | .inl => "inl"
  | .inr => "inr"

variable {Term : Type} [DecidableEq Term]

/-- Both sides have the same rules at the same places, in the same order, with equal reducts. -/
def Calculus.sameRedexes (calculus : Calculus Term) (rules : List Rule)
    (redexes : Term → List (Redex Term)) : Comparison where
  name := "redexes"
  questions := [["redexes", "--ast"]]
  cases := rules.map ruleName
  compare tree answers := do
    let termIn (answer name) := treeIn answer name calculus.names >>= calculus.decode
    let answer := answers[0]!
    let t ← calculus.decode tree
    unless t = (← termIn answer "term") do
      throw s!"the terms differ: the program read {← field answer "term"}"
    let ours := redexes t
    let theirs ← items answer "redexes"
    let ourPlaces := ours.map fun redex => (ruleName redex.rule, redex.path)
    let theirPlaces ← theirs.mapM fun redex =>
      return (← field redex "rule", ← (← items redex "path").mapM Json.getNat?)
    unless ourPlaces = theirPlaces do
      throw s!"the redexes differ: Lean has {ourPlaces}, the program {theirPlaces}"
    for (our, their) in ours.zip theirs do
      unless our.result = (← termIn their "result") do
        throw s!"the reducts differ at {our.path}: the program has {← field their "result"}"
    return ourPlaces.map (·.1)

end Tie
