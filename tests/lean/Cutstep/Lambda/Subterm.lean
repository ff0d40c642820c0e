import Cutstep.Lambda.Steps

/-! # Subterms of a λ-term, and why their steps are not lost -/

namespace Cutstep.Lam

/-- `M` is a subterm of `N`, and no binder of `N` captures a variable of `M`. -/
inductive Subterm : Lam → Lam → Prop where
  | refl {M} : Subterm M M
  | lam {M N} : Subterm M.shift N → Subterm M (ƛ N)
  | left {M N P} : Subterm M N → Subterm M (N ⬝ P)
  | right {M N P} : Subterm M P → Subterm M (N ⬝ P)

variable {M N P : Lam}

theorem Subterm.subst (σ : Subst) (h : Subterm M N) : Subterm (M.subst σ) (N.subst σ) := by
  induction h generalizing σ with
  | refl => exact .refl
  | lam _ ih => exact .lam (by simpa using ih (under σ))
  | left _ ih => exact .left (ih σ)
  | right _ ih => exact .right (ih σ)

theorem Subterm.shift (h : Subterm M N) : Subterm M.shift N.shift := by
  simpa only [shift_eq_subst] using h.subst _

theorem Subterm.trans (h : Subterm M N) (h' : Subterm N P) : Subterm M P := by
  induction h' generalizing M with
  | refl => exact h
  | lam _ ih => exact .lam (ih h.shift)
  | left _ ih => exact .left (ih h)
  | right _ ih => exact .right (ih h)

/-- If changing the substitution takes a step in a subterm, it takes one in the whole. -/
theorem Subterm.plus {σ τ : Subst} (h : Subterm M N) (all : ∀ x, σ x →β* τ x)
    (strict : M.subst σ →β⁺ M.subst τ) : N.subst σ →β⁺ N.subst τ := by
  induction h generalizing σ τ with
  | refl => exact strict
  | lam _ ih => exact .lam (ih (.under all) (by simpa using strict.shift))
  | left _ ih => exact (ih all strict).left.trans_star (.app .refl (.copies all _))
  | right _ ih => exact (ih all strict).right.trans_star (.app (.copies all _) .refl)

/-- If `x` occurs in `M`, then `N →⁺ P` gives `[N/x]M →⁺ [P/x]M`. -/
theorem Subterm.instantiate (occurs : Subterm #0 M) (h : N →β⁺ P) :
    M.instantiate N →β⁺ M.instantiate P :=
  occurs.plus (fun | 0 => h.star | _ + 1 => .refl) h

end Cutstep.Lam
