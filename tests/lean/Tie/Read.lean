import Cutstep.Jmse.Syntax
import Cutstep.Lambda.Syntax

/-! # Reading the program's canonical text, with indices for its names -/

namespace Tie

open Cutstep

/-- Takes tokens from the front of a list. -/
abbrev Reader := StateT (List String) (Except String)

/-- A token is a name, or any one other character that is not a space. -/
def tokens (text : String) : List String := Id.run do
  let mut found := #[]
  let mut name := ""
  for character in (text.push ' ').toList do
    if character.isAlphanum then
      name := name.push character
    else
      unless name.isEmpty do found := found.push name
      name := ""
      unless character == ' ' do found := found.push character.toString
  return found.toList

/-- Takes one token. -/
def next : Reader String := do
  let token :: rest ← get | throw "the text ends early"
  set rest
  return token

/-- Takes just these tokens. -/
def expect (wanted : List String) : Reader Unit :=
  wanted.forM fun token => do
    let found ← next
    unless found == token do throw s!"`{found}` stands where `{token}` should"

/-- The index of the innermost binder of a name. -/
def index (scope : List String) (name : String) : Reader Nat :=
  (scope.idxOf? name).elim (throw s!"`{name}` is not in scope") pure

mutual

/-- `x`, `\x. t`, `{c}` or `(t)` -/
partial def term (scope : List String) : Reader Term := do
  match ← next with
  | "\\" =>
    let x ← next <* expect ["."]
    return .lam (← term (x :: scope))
  | "{" => return .braces (← command scope <* expect ["}"])
  | "(" => term scope <* expect [")"]
  | name => return .var (← index scope name)

/-- `[]`, `(x) c`, or else `u :: l`, which has parentheses when it is the co-term of a command. -/
partial def coterm (scope : List String) (inCommand : Bool) : Reader Coterm := do
  match ← get with
  | "[" :: "]" :: rest =>
    set rest
    return .nil
  | "(" :: x :: ")" :: rest =>
    set rest
    return .sel (← command (x :: scope))
  | _ =>
    if inCommand then
      expect ["("] *> coterm scope false <* expect [")"]
    else
      return .cons (← term scope <* expect [":", ":"]) (← coterm scope false)

/-- `t l` -/
partial def command (scope : List String) : Reader Command :=
  return .cut (← term scope) (← coterm scope true)

end

mutual

/-- `x`, `\x. M` or `(M)` -/
partial def operand (scope : List String) : Reader Lam := do
  match ← next with
  | "\\" =>
    let x ← next <* expect ["."]
    return .lam (← lambda (x :: scope))
  | "(" => lambda scope <* expect [")"]
  | name => return .var (← index scope name)

/-- A λ-term: one or more operands, applied from the left. -/
partial def lambda (scope : List String) : Reader Lam := do
  let mut M ← operand scope
  while (← get).head?.any (· != ")") do
    M := M ⬝ (← operand scope)
  return M

end

/-- Reads all of a text. -/
def readAll {α : Type} (reader : Reader α) (text : String) : Except String α :=
  match reader.run (tokens text) with
  | .ok (result, []) => .ok result
  | .ok (_, token :: _) => .error s!"`{token}` is left over in `{text}`"
  | .error cause => .error s!"{cause} in `{text}`"

end Tie
