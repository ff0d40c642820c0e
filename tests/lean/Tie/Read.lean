import Tie.Grammar

/-! # Reading the program's canonical text of a type or an image -/

namespace Tie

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

/-- Reads `x. body`, which follows the sign of a binder. -/
def binder (form : String) (body : Scope → Reader Tree) (scope : Scope) : Reader Tree := do
  let name ← next <* expect ["."]
  return .node form [← body ((name, (binds form).get!) :: scope)]

/-- The forms and the tokens of the connectives, from the loosest. Each groups to the right. -/
def connectives : List (String × List String) := [("arrow", ["-", ">"])]

/-- A type in which any connective that is not among `allowed` has parentheses. -/
partial def type (scope : Scope) (allowed := connectives) : Reader Tree := do
  match allowed with
  | (form, sign) :: tighter =>
    let left ← type scope tighter
    unless sign.isPrefixOf (← get) do return left
    return .node form [left, ← expect sign *> type scope allowed]
  | [] =>
    match ← next with
    | "forall" => binder "forall" (type ·) scope
    | "Bot" => return .node "bottom" []
    | "(" => type scope <* expect [")"]
    | name => scope.resolve name

/-- The tie gives a capital to each type variable, and to no other name. -/
def startsType (token : String) : Bool := token == "forall" || token.front.isUpper

mutual

/-- `x`, `\x. M`, `/\X. M` or `(M)` -/
partial def operand (scope : Scope) : Reader Tree := do
  match ← next with
  | "\\" => binder "lambda" lambda scope
  | "/" => expect ["\\"] *> binder "type-lambda" lambda scope
  | "(" => lambda scope <* expect [")"]
  | name => scope.resolve name

/-- A term of λ or λ2: an operand, applied from the left to any operands and types. -/
partial def lambda (scope : Scope) : Reader Tree := do
  let mut M ← operand scope
  while (← get).head?.any (· != ")") do
    if ((← get).find? (· != "(")).any startsType then
      M := .node "type-application" [M, ← type scope []]
    else
      M := .node "application" [M, ← operand scope]
  return M

end

/-- Reads all of a text. -/
def readAll (reader : Reader Tree) (text : String) : Except String Tree :=
  match reader.run (tokens text) with
  | .ok (result, []) => .ok result
  | .ok (_, token :: _) => .error s!"`{token}` is left over in `{text}`"
  | .error cause => .error s!"{cause} in `{text}`"

/-- The type variables of some texts, in the order in which they first appear. -/
def typeVariables (texts : List String) : Scope :=
  let names := (texts.flatMap tokens).filter fun token => token.front.isUpper ∧ token ≠ "Bot"
  names.eraseDups.map (·, .type)

end Tie
