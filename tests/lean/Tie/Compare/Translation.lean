import Cutstep.Lambda.Syntax
import Cutstep.Types
import Tie.Answer
import Tie.Read
import Tie.Suite

/-! # Comparing the image of a term, and the types that the image is given -/

namespace Tie

open Cutstep
open Lean (Json)

/-- The λ-term that a tree stands for. -/
def decodeLambda : Tree → Except String Lam
  | .var .term x => return .var x
  | .node "lambda" [M] => return .lam (← decodeLambda M)
  | .node "application" [M, N] => return .app (← decodeLambda M) (← decodeLambda N)
  | tree => tree.refuse

/-- The simple type that a tree stands for. The proof keeps the type variable `0` for `⊥`. -/
def decodeSimpleType : Tree → Except String Ty
  | .var .type X => return .var (X + 1)
  | .node "bottom" [] => return bot
  | .node "arrow" [A, B] => return (← decodeSimpleType A) ⊃ (← decodeSimpleType B)
  | tree => tree.refuse

/-- A translation of terms `Term` and their types `Source`, as the proof has it. -/
structure Translation (Term Source Image Target : Type) where
  /-- The name of its comparison. -/
  name : String
  /-- The options by which the program chooses it. -/
  options : List String
  /-- The image of a term. -/
  image : Term → Image
  /-- The type of the image, for an expression or a variable of a kind and a type. -/
  imageType : Kind → Source → Target
  /-- The free names of an image, in the order of their indices, given those of the term. -/
  imageNames : Scope → Scope := id
  /-- The image that a tree stands for. -/
  decodeImage : Tree → Except String Image
  /-- The type of the source that a tree stands for. -/
  decodeSource : Tree → Except String Source
  /-- The type of the target that a tree stands for. -/
  decodeTarget : Tree → Except String Target

variable {Term Source Image Target : Type} [DecidableEq Image] [DecidableEq Target]

/-- The types in the answer of `translate` are the images of those in the answer of `check`. -/
def Translation.sameTypes (translation : Translation Term Source Image Target) (free : Scope)
    (checked translated : Json) : Except String Unit := do
  let sources ← typesIn checked (free.map (·.1))
  let targets ← typesIn translated (free.map (·.1))
  let read := readAll (type (typeVariables (sources ++ targets)))
  for (kind, source, target) in (Kind.term :: free.map (·.2)).zip (sources.zip targets) do
    let ours := translation.imageType kind (← read source >>= translation.decodeSource)
    unless ours = (← read target >>= translation.decodeTarget) do
      throw s!"the types differ: the program takes {source} to {target}"

/-- Both sides have the same image, and for a typed term the same types for it and its context. -/
def Calculus.sameTranslation (calculus : Calculus Term)
    (translation : Translation Term Source Image Target) : Comparison where
  name := translation.name
  questions := [["check"], "translate" :: translation.options]
  cases := ["images", "typed"]
  compare tree answers := do
    let (checked, translated) := (answers[0]!, answers[1]!)
    let text ← field translated "image"
    let theirs ← readAll (lambda (translation.imageNames calculus.names)) text
    unless translation.image (← calculus.decode tree) = (← translation.decodeImage theirs) do
      throw s!"the images differ: the program has {text}"
    unless (← field checked "verdict") = "typed" do return ["images"]
    let free := (calculus.used tree).map (calculus.names[·]!)
    translation.sameTypes (free.filter (·.2 ≠ .type)) checked translated
    return ["images", "typed"]

end Tie
