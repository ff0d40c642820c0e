import Cutstep.Indices

/-! # Types and contexts (§2), which λJmse shares with the λ-calculus -/

namespace Cutstep

/-- `A, B, C ::= X | A ⊃ B` -/
inductive Ty where
  /-- A type variable `X`. -/
  | var (X : Nat)
  /-- `A ⊃ B` -/
  | imp (A B : Ty)

@[inherit_doc] infixr:60 (priority := high) " ⊃ " => Ty.imp

/-- The variable `x` has the type `Γ[x]`, so the paper's `Γ, x : A` is `A :: Γ`. -/
abbrev Context := List Ty

/-- `r` takes each variable of `Γ` to one of the same type in `Δ`. -/
def Renames (r : Nat → Nat) (Γ Δ : Context) : Prop :=
  ∀ x A, Γ[x]? = some A → Δ[r x]? = some A

theorem Renames.succ {Γ : Context} {A : Ty} : Renames Nat.succ Γ (A :: Γ) :=
  fun _ _ declared => declared

theorem Renames.lift {r : Nat → Nat} {Γ Δ : Context} {A : Ty} (h : Renames r Γ Δ) :
    Renames (lift r) (A :: Γ) (A :: Δ)
  | 0, _, declared => declared
  | x + 1, B, declared => h x B declared

end Cutstep
