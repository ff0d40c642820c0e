import Cutstep.SecondOrder.Lambda.Steps
import Cutstep.SecondOrder.Lambda.Weakening

/-! # Three forms of λ2 from which the translation is built -/

namespace Cutstep.SecondOrder.Lam

/-- The paper's `[M; N]`: `(λx.M) N` for a fresh `x`. -/
def drop (M N : Lam) : Lam := (ƛ M.shift) ⬝ N

/-- `λw. w M N` for a fresh `w`. -/
def pair (M N : Lam) : Lam := ƛ #0 ⬝ M.shift ⬝ N.shift

/-- `λm. L (m B)` for a fresh `m`. -/
def specialise (L : Lam) (B : Ty) : Lam := ƛ L.shift ⬝ typeApp #0 B

variable {L L' M M' N N' P : Lam} {σ : Subst} {θ : Ty.Subst} {Γ : Context} {A B C : Ty}

@[simp] theorem subst_drop : (drop M N).subst σ = drop (M.subst σ) (N.subst σ) := by simp [drop]

@[simp] theorem subst_pair : (pair M N).subst σ = pair (M.subst σ) (N.subst σ) := by simp [pair]

@[simp] theorem subst_specialise : (specialise L B).subst σ = specialise (L.subst σ) B := by
  simp [specialise]

theorem Step.drop : drop M N →β M := .beta_to (by simp)

theorem Step.pair : pair M N ⬝ P →β P ⬝ M ⬝ N := .beta_to (by simp)

theorem Step.specialise : specialise L B ⬝ P →β L ⬝ .typeApp P B := .beta_to (by simp)

theorem Step.in_drop (h : M →β M') : Lam.drop M N →β Lam.drop M' N := h.shift.lam.left

theorem Step.first (h : M →β M') : Lam.pair M N →β Lam.pair M' N := h.shift.right.left.lam

theorem Step.second (h : N →β N') : Lam.pair M N →β Lam.pair M N' := h.shift.right.lam

theorem Step.in_specialise (h : L →β L') : Lam.specialise L B →β Lam.specialise L' B :=
  h.shift.left.lam

theorem pair_steps (h : M →β* M') (h' : N →β* N') : pair M N →β* pair M' N' :=
  h.map₂ h' .first .second

theorem Typed.drop (h : Γ ⊢λ M ∶ A) (h' : Γ ⊢λ N ∶ B) : Γ ⊢λ drop M N ∶ A :=
  .app (.lam h.shift) h'

theorem Typed.pair (h : Γ ⊢λ M ∶ A) (h' : Γ ⊢λ N ∶ B) : Γ ⊢λ pair M N ∶ (A ⊃ B ⊃ C) ⊃ C :=
  .lam (.app (.app (.var rfl) h.shift) h'.shift)

theorem Typed.specialise (h : Γ ⊢λ L ∶ A.instantiate B ⊃ C) : Γ ⊢λ specialise L B ∶ .all A ⊃ C :=
  .lam (.app h.shift (.typeApp (.var rfl)))

end Cutstep.SecondOrder.Lam
