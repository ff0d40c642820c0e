import Cutstep.Inference.Goal

/-! # Solving goals by unification -/

namespace Cutstep

open Pattern

variable {C : Type}

/-- The unknown `n` is a part of the pattern. -/
@[simp] def Pattern.mentions (n : Nat) : Pattern C → Bool
  | unknown m => m = n
  | .bot => false
  | join _ A B => A.mentions n || B.mentions n

/-- Replaces each free unknown `n` by `σ n`, all at once. -/
@[simp] def Goal.subst (σ : Nat → Pattern C) : Goal C → Goal C
  | A ≐ B => A.subst σ ≐ B.subst σ
  | first ⋏ second => first.subst σ ⋏ second.subst σ
  | forSome goal => forSome (goal.subst (newA ·: newB ·: old ∘ σ))
  | impossible => impossible

/-- Some goals, and the patterns whose values are asked for. -/
structure Problem (C : Type) where
  /-- The goals that are not yet met. -/
  goals : List (Goal C)
  /-- The patterns whose values are asked for. -/
  wanted : List (Pattern C)

namespace Problem

/-- Replaces each unknown `n` by `σ n`, all at once. -/
def subst (σ : Nat → Pattern C) (problem : Problem C) : Problem C :=
  ⟨problem.goals.map (·.subst σ), problem.wanted.map (·.subst σ)⟩

/-- The same problem with one more goal. -/
def add (goal : Goal C) (problem : Problem C) : Problem C :=
  { problem with goals := goal :: problem.goals }

variable [DecidableEq C]

/-- Meets the goal `unknown n ≐ A` by putting `A` for `n`. No type is a proper part of itself. -/
def assign (n : Nat) (A : Pattern C) (rest : Problem C) : Option (Problem C) :=
  if A = unknown n then some rest
  else if A.mentions n then none
  else some (rest.subst fun m => if m = n then A else unknown m)

/-- Takes one goal apart, and gives the problem that is left, unless the goal cannot hold. -/
def simplify (rest : Problem C) : Goal C → Option (Problem C)
  | unknown n ≐ A | A ≐ unknown n => rest.assign n A
  | .bot ≐ .bot => some rest
  | join c A B ≐ join c' A' B' => if c = c' then some (rest.add (A ≐ A' ⋏ B ≐ B')) else none
  | .bot ≐ join .. | join .. ≐ .bot | .impossible => none
  | first ⋏ second => some ((rest.add second).add first)
  | .forSome goal => some ((rest.subst fun n => unknown (n + 2)).add goal)

/--
The most general values of the wanted patterns, or `none` if the goals cannot hold. It is an error
if that takes more than `fuel` steps.
-/
def solve : (fuel : Nat) → Problem C → Except Unit (Option (List (Pattern C)))
  | _, ⟨[], wanted⟩ => .ok (some wanted)
  | 0, _ => .error ()
  | fuel + 1, ⟨goal :: goals, wanted⟩ =>
    match simplify ⟨goals, wanted⟩ goal with
    | some simpler => solve fuel simpler
    | none => .ok none

end Problem

end Cutstep
