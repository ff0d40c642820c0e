import Cutstep.SecondOrder.Types
import Tie.Terms

/-!
# Terms of λ2Jmse that are typed, or nearly so

Few random terms are typable, so these follow a derivation from the root. Now and then the
derivation slips, and the term is then likely to be untypable. Each cut comes with its formula.
-/

namespace Tie.Derivations

open Cutstep.SecondOrder

instance : Inhabited Ty := ⟨.bot⟩

/-- The tree of a type. -/
def typeTree : Ty → Tree
  | .var X => .var .type X
  | .bot => .node "bottom" []
  | .imp A B => .node "arrow" [typeTree A, typeTree B]
  | .all A => .node "forall" [typeTree A]

/-- What is in scope at a place of a derivation. -/
structure Place where
  /-- The types of the variables. The last must be `∀X.X`, which proves any formula. -/
  context : Context
  /-- The number of type variables. -/
  typeVariables : Nat

/-- The place under a binder of `x : A`. -/
def Place.assume (place : Place) (A : Ty) : Place := { place with context := A :: place.context }

/-- A type with at most `depth` connectives on any branch. -/
def someType (typeVariables : Nat) : (depth : Nat) → Random Ty
  | 0 => oneOf (.bot :: (List.range typeVariables).map .var)
  | depth + 1 => do
    match ← below 3 with
    | 0 => someType typeVariables 0
    | 1 => return .imp (← someType typeVariables depth) (← someType typeVariables depth)
    | _ => return .all (← someType (typeVariables + 1) depth)

/-- The formula `A`, unless the derivation slips and takes another. -/
def Place.slip (place : Place) (A : Ty) : Random Ty := do
  if ← oneIn 20 then someType place.typeVariables 1 else return A

/-- The command `t l`, with the formula `A`. -/
def cut (t l : Tree) (A : Ty) : Tree := .node "annotated-cut" [t, l, typeTree A]

/-- A term of the type `A` with no choice left in it: a variable, or an instance of `∀X.X`. -/
def Place.leaf (place : Place) (A : Ty) : Tree :=
  match place.context.idxOf? A with
  | some x => .var .term x
  | none =>
    let instantiate := .node "type-cons" [typeTree A, .node "nil" []]
    .node "braces" [cut (.var .term (place.context.length - 1)) instantiate (.all (.var 0))]

mutual

/-- A term for `Γ ⊢ t : A`, in about `size` rules. -/
partial def someTerm (place : Place) (A : Ty) (size : Nat) : Random Tree := do
  let A ← place.slip A
  if size = 0 then return place.leaf A
  match A, ← oneIn 4 with
  | .imp A B, false => return .node "lambda" [← someTerm (place.assume A) B (size - 1)]
  | .all A, false =>
    -- To leave the context unshifted is to forget that `X` must not be free in it.
    let context := if ← oneIn 3 then place.context else place.context.map Ty.shift
    return .node "type-lambda" [← someTerm ⟨context, place.typeVariables + 1⟩ A (size - 1)]
  | _, _ => return .node "braces" [← someCommand place A (size - 1)]

/-- A co-term for `Γ | l : A ⊢ B`, in about `size` rules. -/
partial def someCoterm (place : Place) (A B : Ty) (size : Nat) : Random Tree := do
  let A ← place.slip A
  if size = 0 then
    if A = B then return .node "nil" []
    return .node "selection" [cut ((place.assume A).leaf B) (.node "nil" []) B]
  match A, ← oneIn 4 with
  | .imp A A', false =>
    let left ← below size
    return .node "cons" [← someTerm place A left, ← someCoterm place A' B (size - 1 - left)]
  | .all A, false =>
    let C ← oneOf [B, ← someType place.typeVariables 1]
    return .node "type-cons" [typeTree C, ← someCoterm place (A.instantiate C) B (size - 1)]
  | _, _ => return .node "selection" [← someCommand (place.assume A) B (size - 1)]

/-- A command for `Γ ─c→ B`, in about `size` rules. -/
partial def someCommand (place : Place) (B : Ty) (size : Nat) : Random Tree := do
  if ← oneIn 2 then
    let x ← below place.context.length
    let A := place.context[x]!
    return cut (.var .term x) (← someCoterm place A B size) A
  let A ← someType place.typeVariables 2
  let left ← below (size + 1)
  return cut (← someTerm place A left) (← someCoterm place A B (size - left)) A

end

/-- A term of up to about 10 rules, with the type that it is meant to have. -/
def someClaim (place : Place) : Random Tree := do
  let A ← someType place.typeVariables 3
  return .node "claim" [← someTerm place A (1 + (← below 10)), typeTree A]

end Tie.Derivations
