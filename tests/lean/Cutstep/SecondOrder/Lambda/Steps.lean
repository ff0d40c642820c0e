import Cutstep.SecondOrder.Lambda.Reduction
import Cutstep.SecondOrder.Lambda.Substitution

/-! # Steps of λ2 inside a term or a substitution -/

namespace Cutstep.SecondOrder.Lam

variable {M M' N N' P : Lam}

/-- A β-step whose result is known only up to the laws of substitution. -/
theorem Step.beta_to (result : M.instantiate N = P) : (ƛ M) ⬝ N →β P := result ▸ .beta

theorem Step.subst (σ : Subst) (h : M →β N) : M.subst σ →β N.subst σ := by
  induction h generalizing σ with
  | beta => exact .beta_to (subst_instantiate ..).symm
  | @beta2 M B =>
    simpa [retype_subst] using beta2 (M := M.subst (retyped Ty.next σ)) (B := B)
  | _ => constructor; apply_assumption

theorem Step.shift (h : M →β N) : M.shift →β N.shift := by
  simpa only [shift_eq_subst] using h.subst _

theorem app_steps (h : M →β* M') (h' : N →β* N') : M ⬝ N →β* M' ⬝ N' := h.map₂ h' .left .right

end Cutstep.SecondOrder.Lam
