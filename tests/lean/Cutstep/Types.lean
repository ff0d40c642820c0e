import Cutstep.Indices

/-! # Types and contexts (§2), which λJmse shares with the λ-calculus -/

namespace Cutstep

/-- `A, B, C ::= X | A ⊃ B` -/
inductive Ty where
  /-- A type variable `X`. -/
  | var (X : Nat)
  /-- `A ⊃ B` -/
  | imp (A B : Ty)
  deriving DecidableEq

@[inherit_doc] infixr:60 (priority := high) " ⊃ " => Ty.imp

/-- The variable `x` has the type `Γ[x]`, so the paper's `Γ, x : A` is `A :: Γ`. -/
abbrev Context := List Ty

/-- `⊥`, for which the paper fixes some type variable (§4.1). -/
def bot : Ty := .var 0

/-- `¬A = A ⊃ ⊥` -/
def Ty.neg (A : Ty) : Ty := A ⊃ bot

variable {α : Type} {r : Nat → Nat} {Γ Δ : List α} {A : α}

/-- `r` takes each variable of `Γ` to one of the same type in `Δ`. -/
def Renames (r : Nat → Nat) (Γ Δ : List α) : Prop :=
  ∀ x A, Γ[x]? = some A → Δ[r x]? = some A

theorem Renames.succ : Renames Nat.succ Γ (A :: Γ) :=
  fun _ _ declared => declared

theorem Renames.lift (h : Renames r Γ Δ) : Renames (lift r) (A :: Γ) (A :: Δ)
  | 0, _, declared => declared
  | x + 1, B, declared => h x B declared

theorem forall_declared_map {f : α → α} {P : Nat → α → Prop}
    (h : ∀ x A, Γ[x]? = some A → P x (f A)) : ∀ x A, (Γ.map f)[x]? = some A → P x A := by
  intro x _ declared
  obtain ⟨A, found, rfl⟩ := Option.map_eq_some_iff.1 (List.getElem?_map ▸ declared)
  exact h x A found

end Cutstep
