import Cutstep.Class
import Cutstep.Indices

/-!
# Equations between types, by which the tie finds out whether a term is typable

Each calculus without quantifiers turns a sequent into a goal, and one solver serves them all.
-/

namespace Cutstep

/-- A type with unknowns, built from the binary connectives `C`. -/
inductive Pattern (C : Type) where
  /-- The unknown with the index `n`. -/
  | unknown (n : Nat)
  /-- `⊥` -/
  | bot
  /-- `A` and `B`, joined by a connective. -/
  | join (connective : C) (A B : Pattern C)
  deriving DecidableEq

/-- The types `τ` are finite trees, in which each of the connectives `C` can join any two. -/
class Connectives (τ : Type) (C : outParam Type) where
  /-- `⊥` -/
  bot : τ
  /-- Joins two types by a connective. -/
  join : C → τ → τ → τ
  /-- A measure by which a type is larger than its parts. -/
  size : τ → Nat
  join_ne_bot {c A B} : join c A B ≠ bot
  join_eq_join {c A B c' A' B'} : join c A B = join c' A' B' ↔ c = c' ∧ A = A' ∧ B = B'
  size_join {c A B} : size A + size B < size (join c A B)

/-- A condition on the unknowns. -/
inductive Goal (C : Type) where
  /-- The two types are the same. -/
  | equal (A B : Pattern C)
  /-- Both goals hold. -/
  | both (first second : Goal C)
  /-- The goal holds for some types `newA` and `newB`. In it, an outer pattern `P` is `old P`. -/
  | forSome (goal : Goal C)
  /-- This goal never holds. -/
  | impossible

@[inherit_doc] infix:50 " ≐ " => Goal.equal
@[inherit_doc] infixr:35 " ⋏ " => Goal.both

variable {τ C : Type} [Connectives τ C]

namespace Pattern

/-- Replaces each unknown `n` by `σ n`, all at once. -/
@[simp] def subst (σ : Nat → Pattern C) : Pattern C → Pattern C
  | unknown n => σ n
  | bot => bot
  | join c A B => join c (A.subst σ) (B.subst σ)

/-- The first of the two unknowns that `Goal.forSome` binds. -/
abbrev newA : Pattern C := unknown 0

/-- The second of the two unknowns that `Goal.forSome` binds. -/
abbrev newB : Pattern C := unknown 1

/-- The same pattern under one more `Goal.forSome`. -/
def old (A : Pattern C) : Pattern C := A.subst fun n => unknown (n + 2)

/-- The type that a pattern stands for, if each unknown `n` stands for `θ n`. -/
@[simp] def value (θ : Nat → τ) : Pattern C → τ
  | unknown n => θ n
  | bot => Connectives.bot
  | join c A B => Connectives.join c (A.value θ) (B.value θ)

variable (P : Pattern C) (θ : Nat → τ) (A B : τ)

theorem value_subst (σ : Nat → Pattern C) : (P.subst σ).value θ = P.value (value θ ∘ σ) := by
  induction P <;> simp [*]

@[simp] theorem value_old : P.old.value (A ·: B ·: θ) = P.value θ := value_subst ..

@[simp] theorem value_comp_old : value (A ·: B ·: θ) ∘ old = value θ :=
  funext fun _ => value_old ..

end Pattern

/-- The types that the formulas of a sequent stand for. -/
@[simp] def Formulas.value {κ : Class} (θ : Nat → τ) : Formulas (Pattern C) κ → Formulas τ κ
  | .term A => .term (A.value θ)
  | .coterm A B => .coterm (A.value θ) (B.value θ)
  | .command B => .command (B.value θ)

namespace Goal

/-- The goal is met if each unknown `n` stands for `θ n`. -/
@[simp] def Holds (θ : Nat → τ) : Goal C → Prop
  | A ≐ B => A.value θ = B.value θ
  | first ⋏ second => first.Holds θ ∧ second.Holds θ
  | forSome goal => ∃ A B, goal.Holds (A ·: B ·: θ)
  | impossible => False

/-- The context `Γ` gives the variable `x` the type `A`. -/
def declares (Γ : List (Pattern C)) (x : Nat) (A : Pattern C) : Goal C :=
  Γ[x]?.elim impossible (· ≐ A)

@[simp] theorem holds_declares {θ : Nat → τ} {Γ : List (Pattern C)} {x : Nat} {A : Pattern C} :
    (declares Γ x A).Holds θ ↔ (Γ.map (Pattern.value θ))[x]? = some (A.value θ) := by
  rw [declares, List.getElem?_map]
  cases Γ[x]? <;> simp

end Goal

end Cutstep
