import Std.Data.HashSet
import Tie.Print

/-! # The terms that both sides are given. The size of an expression is its number of nodes. -/

namespace Tie

open Cutstep

/-- Every expression of a class and a size whose free variables are below `scope`. -/
partial def every (κ : Class) (scope size : Nat) : List (Expr κ) :=
  let pairs {κ} (node : Term → Coterm → Expr κ) : List (Expr κ) :=
    (List.range size).flatMap fun left =>
      let rights := every .coterm scope (size - 1 - left)
      (every .term scope left).flatMap fun t => rights.map (node t)
  match κ, size with
  | _, 0 => []
  | .term, 1 => (List.range scope).map .var
  | .term, n + 1 => (every .term (scope + 1) n).map .lam ++ (every .command scope n).map .braces
  | .coterm, 1 => [.nil]
  | .coterm, n + 1 => pairs .cons ++ (every .command (scope + 1) n).map .sel
  | .command, _ => pairs .cut

/-- Draws on a seeded generator. -/
abbrev Random := StateM StdGen

/-- A number from `0` to `bound - 1`. -/
def below (bound : Nat) : Random Nat := modifyGet fun state => randNat state 0 (bound - 1)

instance : Inhabited (Random Term) := ⟨pure (.var 0)⟩
instance : Inhabited (Random Coterm) := ⟨pure .nil⟩
instance : Inhabited (Random Command) := ⟨pure (.cut (.var 0) .nil)⟩

mutual

/-- A term of about `size` nodes. -/
partial def someTerm (scope size : Nat) : Random Term := do
  if size ≤ 1 then return .var (← below scope)
  if size ≤ 3 ∨ (← below 4) = 0 then return .lam (← someTerm (scope + 1) (size - 1))
  return .braces (← someCommand scope (size - 1))

/-- A co-term of about `size` nodes. -/
partial def someCoterm (scope size : Nat) : Random Coterm := do
  if size ≤ 2 then return .nil
  match ← below 5 with
  -- Chance alone seldom makes `(x) x l`. Here `x ∈ l` may hold or not, so μ may apply or not.
  | 0 => return .sel (.cut (.var 0) (← someCoterm (scope + 1) (size - 3)))
  | 1 => return .sel (← someCommand (scope + 1) (size - 1))
  | _ =>
    let left ← below size
    return .cons (← someTerm scope left) (← someCoterm scope (size - 1 - left))

/-- A command of about `size` nodes. -/
partial def someCommand (scope size : Nat) : Random Command := do
  let left ← below size
  return .cut (← someTerm scope left) (← someCoterm scope (size - 1 - left))

end

/-- `count` different terms of about 6 to 40 nodes, each with a free variable. -/
def openTerms (count seed : Nat) : List Term := (go.run' (mkStdGen seed)).run
where
  /-- Draws until there are enough. -/
  go : Random (List Term) := do
    let mut seen : Std.HashSet String := {}
    let mut terms := #[]
    while terms.size < count do
      let t ← someTerm freeNames.length (6 + (← below 35))
      let text := print freeNames t
      unless (free t).isEmpty ∨ text ∈ seen do
        seen := seen.insert text
        terms := terms.push t
    return terms.toList

end Tie
