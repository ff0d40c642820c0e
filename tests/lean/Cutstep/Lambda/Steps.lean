import Cutstep.Lambda.Reduction
import Cutstep.Lambda.Substitution

/-! # Sequences of β-steps: taking them inside a term or a substitution -/

namespace Cutstep

open Lam

variable {M M' N N' P : Lam}

/-- A β-step whose result is known only up to the laws of substitution. -/
theorem Lam.Step.beta_to (result : M.instantiate N = P) : (ƛ M) ⬝ N →β P := result ▸ .beta

theorem Lam.Step.plus (h : M →β N) : M →β⁺ N := .step h .refl

theorem Lam.Step.star (h : M →β N) : M →β* N := .step h .refl

instance : Trans Step Step (Plus Step) := ⟨fun h h' => .step h h'.star⟩
instance : Trans (Plus Step) Step (Plus Step) := ⟨fun h h' => h.trans h'.plus⟩
instance : Trans (Plus Step) (Star Step) (Plus Step) := ⟨Plus.trans_star⟩

theorem Star.lam (h : M →β* M') : ƛ M →β* ƛ M' := h.map .lam

theorem Star.app (h : M →β* M') (h' : N →β* N') : M ⬝ N →β* M' ⬝ N' :=
  h.map₂ h' .left .right

theorem Plus.lam (h : M →β⁺ M') : ƛ M →β⁺ ƛ M' := h.map .lam

theorem Plus.left (h : M →β⁺ M') : M ⬝ N →β⁺ M' ⬝ N := h.map (f := (· ⬝ N)) .left

theorem Plus.right (h : N →β⁺ N') : M ⬝ N →β⁺ M ⬝ N' := h.map .right

theorem Lam.Step.subst (σ : Subst) (h : M →β N) : M.subst σ →β N.subst σ := by
  induction h generalizing σ with
  | beta => exact .beta_to (subst_instantiate ..).symm
  | lam _ ih => exact .lam (ih _)
  | left _ ih => exact .left (ih _)
  | right _ ih => exact .right (ih _)

theorem Lam.Step.shift (h : M →β N) : M.shift →β N.shift := by
  simpa only [shift_eq_subst] using h.subst _

theorem Star.shift (h : M →β* N) : M.shift →β* N.shift := h.map Step.shift

theorem Plus.shift (h : M →β⁺ N) : M.shift →β⁺ N.shift := h.map Step.shift

theorem Star.under {σ τ : Subst} (h : ∀ x, σ x →β* τ x) : ∀ x, under σ x →β* under τ x
  | 0 => .refl
  | x + 1 => (h x).shift

/-- Steps in what is substituted are made once for each copy. -/
theorem Star.copies {σ τ : Subst} (h : ∀ x, σ x →β* τ x) : ∀ M : Lam, M.subst σ →β* M.subst τ
  | #x => h x
  | ƛ M => .lam (copies (.under h) M)
  | M ⬝ N => .app (copies h M) (copies h N)

end Cutstep
