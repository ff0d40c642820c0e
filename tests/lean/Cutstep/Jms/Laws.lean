import Cutstep.Jms.Syntax

/-! # λJms: the laws of renaming and substitution that the proofs need -/

namespace Cutstep.Jms.Expr

variable {κ : Class} (T : Expr κ)

/-- A substitution that undoes a renaming gives the expression back. -/
theorem subst_rename_cancel {r : Nat → Nat} {σ : Nat → Term} (undoes : ∀ x, σ (r x) = var x) :
    (T.rename r).subst σ = T := by
  induction T generalizing r σ with
  | var x => exact undoes x
  | lam _ ih | sel _ ih =>
    rw [rename, subst, ih]
    exact fun | 0 => rfl | x + 1 => congrArg shift (undoes x)
  | cut _ _ iht ihl | cons _ _ iht ihl => rw [rename, subst, iht undoes, ihl undoes]

@[simp] theorem shift_instantiate (t : Term) : T.shift.instantiate t = T :=
  T.subst_rename_cancel fun _ => rfl

end Cutstep.Jms.Expr
