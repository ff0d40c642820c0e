import Cutstep.Lambda.Steps
import Cutstep.SecondOrder.Lambda.Reduction

/-! # A map from λ2 to the λ-calculus that forgets the types, and loses no step -/

namespace Cutstep.SecondOrder.Lam

/-- `ΛX` becomes a `λ` whose variable is not used, and each type argument becomes `λz.z`. -/
@[simp] def erase : Lam → Cutstep.Lam
  | #x => .var x
  | ƛ M => .lam M.erase
  | M ⬝ N => .app M.erase N.erase
  | typeLam M => .lam M.erase.shift
  | typeApp M _ => .app M.erase (.lam (.var 0))

variable {M N : Lam}

@[simp] theorem erase_retype {θ : Ty.Subst} : (M.retype θ).erase = M.erase := by
  induction M generalizing θ <;> simp [*]

theorem erase_rename {r : Nat → Nat} : (M.rename r).erase = M.erase.rename r := by
  induction M generalizing r with
  | typeLam _ ih =>
    simp only [rename, erase, ih, Cutstep.Lam.rename, Cutstep.Lam.shift, Cutstep.Lam.rename_rename]
    rfl
  | _ => simp [rename, Cutstep.Lam.rename, *]

theorem erase_subst {σ : Subst} : (M.subst σ).erase = M.erase.subst (erase ∘ σ) := by
  have past_lam (σ) : erase ∘ under σ = Cutstep.Lam.under (erase ∘ σ) :=
    funext fun | 0 => rfl | _ + 1 => erase_rename
  have past_typeLam (σ) : erase ∘ retyped Ty.next σ = erase ∘ σ := funext fun _ => erase_retype
  induction M generalizing σ <;> simp [*]

theorem Step.erase (s : M →β N) : Cutstep.Lam.Step M.erase N.erase := by
  induction s with
  | @beta M _ =>
    refine .beta_to ?_
    rw [erase_subst]
    exact congrArg M.erase.subst (funext fun | 0 | _ + 1 => rfl)
  | beta2 => exact .beta_to (by simp)
  | lam _ ih => exact ih.lam
  | left _ ih | typeApp _ ih => exact ih.left
  | right _ ih => exact ih.right
  | typeLam _ ih => exact ih.shift.lam

end Cutstep.SecondOrder.Lam
