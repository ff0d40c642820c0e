import Cutstep.Lambda.Subterm
import Cutstep.Lambda.Typing

/-! # Three forms of λ-term from which the translations are built -/

namespace Cutstep

open Lam

/-- The paper's `[M; N]`: `(λx.M) N` for a fresh `x`. -/
def Lam.drop (M N : Lam) : Lam := (ƛ M.shift) ⬝ N

/-- `λk. k M` for a fresh `k`. -/
def Lam.give (M : Lam) : Lam := ƛ #0 ⬝ M.shift

/-- `λw. w M N` for a fresh `w`. -/
def Lam.pair (M N : Lam) : Lam := ƛ #0 ⬝ M.shift ⬝ N.shift

variable {M M' N N' P : Lam} {σ : Subst} {Γ : Context} {A B C : Ty}

@[simp] theorem Lam.subst_drop : (drop M N).subst σ = drop (M.subst σ) (N.subst σ) := by simp [drop]

@[simp] theorem Lam.subst_give : (give M).subst σ = give (M.subst σ) := by simp [give]

@[simp] theorem Lam.subst_pair : (pair M N).subst σ = pair (M.subst σ) (N.subst σ) := by simp [pair]

@[simp] theorem Lam.shift_pair : (pair M N).shift = pair M.shift N.shift := by simp [shift_eq_subst]

theorem Lam.Step.drop : drop M N →β M := .beta_to (by simp)

theorem Lam.Step.give : give M ⬝ N →β N ⬝ M := .beta_to (by simp)

theorem Lam.Step.pair : pair M N ⬝ P →β P ⬝ M ⬝ N := .beta_to (by simp)

theorem Star.drop (h : M →β* M') (h' : N →β* N') : drop M N →β* drop M' N' := .app h.shift.lam h'

theorem Star.give (h : M →β* M') : give M →β* give M' := .lam (.app .refl h.shift)

theorem Star.pair (h : M →β* M') (h' : N →β* N') : pair M N →β* pair M' N' :=
  .lam (.app (.app .refl h.shift) h'.shift)

theorem Plus.drop (h : M →β⁺ M') : drop M N →β⁺ drop M' N := h.shift.lam.left

theorem Plus.give (h : M →β⁺ M') : give M →β⁺ give M' := h.shift.right.lam

theorem Plus.first (h : M →β⁺ M') : pair M N →β⁺ pair M' N := h.shift.right.left.lam

theorem Plus.second (h : N →β⁺ N') : pair M N →β⁺ pair M N' := h.shift.right.lam

theorem Lam.Subterm.first : Subterm M (pair M N) := .lam (.left (.right .refl))

theorem Lam.Subterm.second : Subterm N (pair M N) := .lam (.right .refl)

theorem Lam.Typed.drop (h : Γ ⊢λ M ∶ A) (h' : Γ ⊢λ N ∶ B) : Γ ⊢λ drop M N ∶ A :=
  .app (.lam h.shift) h'

theorem Lam.Typed.give (h : Γ ⊢λ M ∶ A) : Γ ⊢λ give M ∶ A.neg.neg := .lam (.app (.var rfl) h.shift)

theorem Lam.Typed.pair (h : Γ ⊢λ M ∶ A) (h' : Γ ⊢λ N ∶ B) : Γ ⊢λ pair M N ∶ (A ⊃ B ⊃ C) ⊃ C :=
  .lam (.app (.app (.var rfl) h.shift) h'.shift)

end Cutstep
