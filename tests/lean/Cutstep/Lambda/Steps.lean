import Cutstep.Lambda.Reduction
import Cutstep.Lambda.Substitution

/-! # Sequences of β-steps: joining them, and taking them inside a term or a substitution -/

namespace Cutstep.Lam

variable {M M' N N' P : Lam}

/-- A β-step whose result is known only up to the laws of substitution. -/
theorem Step.beta_to (result : M.instantiate N = P) : (ƛ M) ⬝ N →β P := result ▸ .beta

theorem Step.plus (h : M →β N) : M →β⁺ N := .step h .refl

theorem Step.star (h : M →β N) : M →β* N := .step h .refl

theorem Plus.star : M →β⁺ N → M →β* N
  | .step first rest => .step first rest

theorem Star.trans (h : M →β* N) (h' : N →β* P) : M →β* P := by
  induction h with
  | refl => exact h'
  | step first _ ih => exact .step first (ih h')

theorem Plus.trans_star : M →β⁺ N → N →β* P → M →β⁺ P
  | .step first rest, h => .step first (rest.trans h)

theorem Star.trans_plus : M →β* N → N →β⁺ P → M →β⁺ P
  | .refl, h => h
  | .step first rest, h => .step first (rest.trans h.star)

theorem Plus.trans (h : M →β⁺ N) (h' : N →β⁺ P) : M →β⁺ P := h.trans_star h'.star

instance : Trans Step Step Plus := ⟨fun h h' => .step h h'.star⟩
instance : Trans Step Star Plus := ⟨.step⟩
instance : Trans Plus Step Plus := ⟨fun h h' => h.trans h'.plus⟩
instance : Trans Plus Star Plus := ⟨Plus.trans_star⟩
instance : Trans Plus Plus Plus := ⟨Plus.trans⟩

theorem Star.map {f : Lam → Lam} (hf : ∀ {M N}, M →β N → f M →β f N) (h : M →β* N) :
    f M →β* f N := by
  induction h with
  | refl => exact .refl
  | step first _ ih => exact .step (hf first) ih

theorem Plus.map {f : Lam → Lam} (hf : ∀ {M N}, M →β N → f M →β f N) :
    M →β⁺ N → f M →β⁺ f N
  | .step first rest => .step (hf first) (rest.map hf)

theorem Star.lam (h : M →β* M') : ƛ M →β* ƛ M' := h.map .lam

theorem Star.app (h : M →β* M') (h' : N →β* N') : M ⬝ N →β* M' ⬝ N' :=
  (h.map (f := (· ⬝ N)) .left).trans (h'.map .right)

theorem Plus.lam (h : M →β⁺ M') : ƛ M →β⁺ ƛ M' := h.map .lam

theorem Plus.left (h : M →β⁺ M') : M ⬝ N →β⁺ M' ⬝ N := h.map (f := (· ⬝ N)) .left

theorem Plus.right (h : N →β⁺ N') : M ⬝ N →β⁺ M ⬝ N' := h.map .right

theorem Step.subst (σ : Subst) (h : M →β N) : M.subst σ →β N.subst σ := by
  induction h generalizing σ with
  | beta => exact .beta_to (subst_instantiate ..).symm
  | lam _ ih => exact .lam (ih _)
  | left _ ih => exact .left (ih _)
  | right _ ih => exact .right (ih _)

theorem Step.shift (h : M →β N) : M.shift →β N.shift := by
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

end Cutstep.Lam
