import Cutstep.SecondOrder.Lambda.Typing
import Cutstep.SecondOrder.TypeLaws
import Cutstep.Types

/-! # λ2: the admissible typing rules for renaming and for type substitution -/

namespace Cutstep.SecondOrder.Lam

variable {Γ Δ : Context} {M : Lam} {A B : Ty}

theorem Typed.rename {r : Nat → Nat} (h : Γ ⊢λ M ∶ A) (hr : Renames r Γ Δ) :
    Δ ⊢λ M.rename r ∶ A := by
  induction h generalizing Δ r with
  | var declared => exact .var (hr _ _ declared)
  | lam _ ih => exact .lam (ih hr.lift)
  | app _ _ ihM ihN => exact .app (ihM hr) (ihN hr)
  | typeLam _ ih => exact .typeLam (ih (forall_declared_map fun x A h => by simp [hr x A h]))
  | typeApp _ ih => exact .typeApp (ih hr)

/-- Weakening. -/
theorem Typed.shift (h : Γ ⊢λ M ∶ A) : B :: Γ ⊢λ M.shift ∶ A := h.rename .succ

theorem Typed.retype (θ : Ty.Subst) (h : Γ ⊢λ M ∶ A) :
    Γ.map (Ty.subst θ) ⊢λ M.retype θ ∶ A.subst θ := by
  induction h generalizing θ with
  | var declared => exact .var (by simp [declared])
  | lam _ ih => exact .lam (ih θ)
  | app _ _ ihM ihN => exact .app (ihM θ) (ihN θ)
  | typeLam _ ih => exact .typeLam (by simpa [Function.comp_def] using ih (Ty.under θ))
  | typeApp _ ih => exact Ty.subst_instantiate .. ▸ .typeApp (ih θ)

end Cutstep.SecondOrder.Lam
