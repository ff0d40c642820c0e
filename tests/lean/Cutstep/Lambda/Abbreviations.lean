import Cutstep.Lambda.Subterm
import Cutstep.Lambda.Typing

/-! # Two forms of λ-term from which the translations are built -/

namespace Cutstep.Lam

/-- The paper's `[M; N]`: `(λx.M) N` for a fresh `x`. -/
def drop (M N : Lam) : Lam := (ƛ M.shift) ⬝ N

/-- `λw. w M N` for a fresh `w`. -/
def pair (M N : Lam) : Lam := ƛ #0 ⬝ M.shift ⬝ N.shift

variable {M M' N N' P : Lam} {σ : Subst} {Γ : Context} {A B C : Ty}

@[simp] theorem subst_drop : (drop M N).subst σ = drop (M.subst σ) (N.subst σ) := by simp [drop]

@[simp] theorem subst_pair : (pair M N).subst σ = pair (M.subst σ) (N.subst σ) := by simp [pair]

@[simp] theorem shift_pair : (pair M N).shift = pair M.shift N.shift := by simp [shift_eq_subst]

theorem Step.drop : drop M N →β M := .beta_to (by simp)

theorem Step.pair : pair M N ⬝ P →β P ⬝ M ⬝ N := .beta_to (by simp)

theorem Star.pair (h : M →β* M') (h' : N →β* N') : pair M N →β* pair M' N' :=
  .lam (.app (.app .refl h.shift) h'.shift)

theorem Plus.first (h : M →β⁺ M') : pair M N →β⁺ pair M' N := h.shift.right.left.lam

theorem Plus.second (h : N →β⁺ N') : pair M N →β⁺ pair M N' := h.shift.right.lam

theorem Subterm.first : Subterm M (pair M N) := .lam (.left (.right .refl))

theorem Subterm.second : Subterm N (pair M N) := .lam (.right .refl)

theorem Typed.drop (h : Γ ⊢λ M ∶ A) (h' : Γ ⊢λ N ∶ B) : Γ ⊢λ drop M N ∶ A :=
  .app (.lam h.shift) h'

theorem Typed.pair (h : Γ ⊢λ M ∶ A) (h' : Γ ⊢λ N ∶ B) : Γ ⊢λ pair M N ∶ (A ⊃ B ⊃ C) ⊃ C :=
  .lam (.app (.app (.var rfl) h.shift) h'.shift)

end Cutstep.Lam
