import Tie.Grammar

/-! # Writing a tree for the program to read -/

namespace Tie

/--
The first name that captures nothing in the body of `binder`. Names are thus reused wherever they
can be, and the program often has to rename one to avoid a capture.
-/
def Grammar.binderName (grammar : Grammar) (scope : Scope) (kind : Kind) (binder : Tree) : String :=
  let visible := scope.names kind
  let taken := (binder.free kind).map fun index => visible[index]!
  let choices := grammar.names.names kind
  (choices.find? (· ∉ taken)).getD s!"{choices.head!}{scope.length}"

/-- The text of a tree. -/
partial def Grammar.print (grammar : Grammar) (tree : Tree) (scope := grammar.names) : String :=
  match tree with
  | .var kind index => (scope.names kind)[index]!
  | .node name children =>
    let bound := (binds name).map fun kind => (grammar.binderName scope kind tree, kind)
    let form := (grammar.forms.find? (·.name = name)).get!
    String.join <| form.text.toList.map fun character =>
      if character = '$' then bound.get!.1
      else if character.isDigit then
        grammar.print children[character.toNat - '0'.toNat]! (bound.toList ++ scope)
      else character.toString

end Tie
