import Cutstep.Indices

/-!
# The types of second-order propositional logic (§5.1)

Type variables are counted apart from the variables of terms: the index of `X` passes over each
`λx` and `(x)`, and that of `x` over each `ΛX`.
-/

namespace Cutstep.SecondOrder

/-- `A, B, C ::= X | A ⊃ B | ∀X.A` -/
inductive Ty where
  /-- A type variable `X`. -/
  | var (X : Nat)
  /-- `⊥`: the paper's fixed type variable, which no quantifier may bind. -/
  | bot
  /-- `A ⊃ B` -/
  | imp (A B : Ty)
  /-- `∀X.A` -/
  | all (A : Ty)
  deriving DecidableEq

@[inherit_doc] scoped infixr:60 (priority := high + 1) " ⊃ " => Ty.imp

/-- The variable `x` has the type `Γ[x]`. -/
abbrev Context := List Ty

namespace Ty

/-- `¬A = A ⊃ ⊥` -/
def neg (A : Ty) : Ty := A ⊃ bot

/-- Replaces each free variable `X` by the variable `r X`. -/
@[simp] def rename (r : Nat → Nat) : Ty → Ty
  | var X => var (r X)
  | bot => bot
  | A ⊃ B => A.rename r ⊃ B.rename r
  | all A => all (A.rename (lift r))

/-- The same type under one more binder `X`. The results are just the `A` with `X ∉ A`. -/
def shift (A : Ty) : Ty := A.rename Nat.succ

/-- A type for each type variable. -/
abbrev Subst := Nat → Ty

/-- A substitution as it acts under a binder, whose own variable it leaves alone. -/
def under (θ : Subst) : Subst := var 0 ·: shift ∘ θ

/-- The substitution that moves an expression under one more binder `X`. -/
def next : Subst := var ∘ Nat.succ

/-- Replaces each free variable `X` by `θ X`, all at once. -/
@[simp] def subst (θ : Subst) : Ty → Ty
  | var X => θ X
  | bot => bot
  | A ⊃ B => A.subst θ ⊃ B.subst θ
  | all A => all (A.subst (under θ))

/-- `[B/X]A`, where `A` is the body of a binder of `X`. -/
abbrev instantiate (A B : Ty) : Ty := A.subst (B ·: var)

end Ty

end Cutstep.SecondOrder
