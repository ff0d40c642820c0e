import Std.Data.HashSet
import Tie.Print

/-! # The terms that both sides are given. The size of an expression is its number of nodes. -/

namespace Tie

/-- The kinds of the variables in scope. -/
abbrev Binders := List Kind

mutual

/-- Every expression of a kind and a size whose free variables are those of `binders`. -/
partial def Grammar.every (grammar : Grammar) (binders : Binders) (kind : Kind) (size : Nat) :
    List Tree :=
  let variables := if size = 1 then (List.range (binders.count kind)).map (.var kind) else []
  variables ++ (grammar.forms.filter (·.kind = kind)).flatMap fun form =>
    let rows := grammar.everyRow ((binds form.name).toList ++ binders) form.parts (size - 1)
    rows.map (.node form.name)

/-- Every list of expressions of these kinds whose sizes add up to `size`. -/
partial def Grammar.everyRow (grammar : Grammar) (binders : Binders) :
    List Kind → Nat → List (List Tree)
  | [], size => if size = 0 then [[]] else []
  | kind :: kinds, size =>
    (List.range' 1 size).flatMap fun first =>
      let rests := grammar.everyRow binders kinds (size - first)
      if rests.isEmpty then []
      else (grammar.every binders kind first).flatMap fun tree => rests.map (tree :: ·)

end

/-- Draws on a seeded generator. -/
abbrev Random := StateM StdGen

/-- A number from `0` to `bound - 1`. -/
def below (bound : Nat) : Random Nat := modifyGet fun state => randNat state 0 (bound - 1)

/-- True one time in `odds`. -/
def oneIn (odds : Nat) : Random Bool := return (← below odds) = 0

/-- An item of a list that is not empty. -/
def oneOf {α : Type} [Inhabited α] (choices : List α) : Random α :=
  return choices[← below choices.length]!

/-- Divides a size among `count` parts. Many parts get none, since a redex often needs a leaf. -/
def divide (size : Nat) : (count : Nat) → Random (List Nat)
  | 0 => return []
  | 1 => return [size]
  | count + 2 => do
    let first ← if ← oneIn 3 then oneOf [0, size] else below (size + 1)
    return first :: (← divide (size - first) (count + 1))

/-- An expression of about `size` nodes. -/
partial def Grammar.random (grammar : Grammar) (binders : Binders) (kind : Kind) (size : Nat) :
    Random Tree := do
  let (leaves, branches) := (grammar.forms.filter (·.kind = kind)).partition (·.parts.isEmpty)
  let variables := (List.range (binders.count kind)).map (Tree.var kind)
  let smallest := variables ++ leaves.map (.node ·.name [])
  if size ≤ 1 ∧ ¬ smallest.isEmpty then
    -- The innermost variable is favoured, or there would be few redexes of μ.
    return ← if ← oneIn 3 then pure smallest.head! else oneOf smallest
  -- A kind that has no leaf must end in a selection, which is its form with one part.
  let short := branches.filter (·.parts.length = 1)
  let choices := if size ≤ 1 ∧ ¬ short.isEmpty then short else branches
  let form ← oneOf (choices.flatMap fun form => .replicate form.weight form)
  let sizes ← divide (size - 1) form.parts.length
  let children ← (form.parts.zip sizes).mapM fun (part, size) =>
    grammar.random ((binds form.name).toList ++ binders) part
      (if part = .type then min size 5 else size)
  return .node form.name children

/-- The first `count` different terms that `draw` gives, from a fixed seed. -/
def Grammar.sample (grammar : Grammar) (count : Nat) (draw : Random Tree) : List Tree :=
  Id.run <| StateT.run' (s := mkStdGen 2009) do
    let mut seen : Std.HashSet String := {}
    let mut terms := #[]
    while terms.size < count do
      let term ← draw
      let text := grammar.print term
      unless text ∈ seen do
        seen := seen.insert text
        terms := terms.push term
    return terms.toList

/-- `count` different terms of about 4 to 30 nodes, each with a free variable. -/
def Grammar.openTerms (grammar : Grammar) (count : Nat) : List Tree :=
  let draw := do grammar.random (grammar.names.map (·.2)) .term (4 + (← below 27))
  grammar.sample count do
    let mut term ← draw
    while (grammar.used term).isEmpty do
      term ← draw
    return term

end Tie
