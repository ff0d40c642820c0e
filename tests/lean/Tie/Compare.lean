import Cutstep.Cgps.Figure
import Cutstep.Jmse.Redexes
import Lean.Data.Json.Basic
import Tie.Print
import Tie.Read

/-! # Holding one answer of the program against the definitions. An error says how they differ. -/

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

/-- The text in a field of an answer. -/
def field (answer : Json) (name : String) : Except String String :=
  answer.getObjVal? name >>= Json.getStr?

/-- The items of a list in a field of an answer. -/
def items (answer : Json) (name : String) : Except String (List Json) :=
  Array.toList <$> (answer.getObjVal? name >>= Json.getArr?)

/-- The term of λJmse in a field of an answer. -/
def termIn (answer : Json) (name : String) : Except String Term :=
  field answer name >>= readAll (term freeNames)

/-- The answer of `redexes` has the same rules at the same places, in order, with equal reducts. -/
def sameRedexes (t : Term) (answer : Json) : Except String Unit := do
  let read ← termIn answer "term"
  unless read = t do throw s!"the terms differ: the program read {print freeNames read}"
  let ours := t.redexes
  let theirs ← items answer "redexes"
  let ourPlaces := ours.map fun redex => (ruleName redex.rule, redex.path)
  let theirPlaces ← theirs.mapM fun redex =>
    return (← field redex "rule", ← (← items redex "path").mapM Json.getNat?)
  unless ourPlaces = theirPlaces do
    throw s!"the redexes differ: Lean has {ourPlaces}, the program {theirPlaces}"
  for (our, their) in ours.zip theirs do
    unless our.result = (← termIn their "result") do
      throw s!"the reducts differ at {our.path}: Lean has {print freeNames our.result}, \
        the program {← field their "result"}"

/-- The answer of `translate` has the same image. -/
def sameImage (garbage : Garbage) (t : Term) (answer : Json) : Except String Unit := do
  let text ← field answer "image"
  unless @image garbage t = (← readAll (lambda freeNames) text) do
    throw s!"the images differ: the program has {text}"

end Tie
