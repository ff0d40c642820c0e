import Lean.Data.Json.Basic
import Tie.Grammar

/-! # The fields of the program's answers -/

namespace Tie

open Lean (Json)

/-- The text in a field. -/
def field (answer : Json) (name : String) : Except String String :=
  answer.getObjVal? name >>= Json.getStr?

/-- The items of a list in a field. -/
def items (answer : Json) (name : String) : Except String (List Json) :=
  Array.toList <$> (answer.getObjVal? name >>= Json.getArr?)

/-- Reads a tree of `--ast`. It goes by names and not by indices, so that a capture shows. -/
partial def readTree (scope : Scope) (node : Json) : Except String Tree := do
  let form ← field node "form"
  if form = "variable" then return ← scope.resolve (← field node "name")
  let bound ← (binds form).mapM fun kind => return (← field node "name", kind)
  let children := (items node "children").toOption.getD []
  return .node form (← children.mapM (readTree (bound.toList ++ scope)))

/-- The tree that `--ast` puts beside a field. -/
def treeIn (answer : Json) (name : String) (scope : Scope) : Except String Tree :=
  answer.getObjVal? s!"{name}_ast" >>= readTree scope

/-- The type of a term, and then that of each of the free names given. -/
def typesIn (answer : Json) (names : List String) : Except String (List String) := do
  let context ← answer.getObjVal? "context"
  return (← field answer "type") :: (← names.mapM (field context))

end Tie
