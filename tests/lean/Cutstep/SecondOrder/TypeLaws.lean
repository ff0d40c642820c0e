import Cutstep.SecondOrder.Types

/-! # The laws of substitution in second-order types -/

namespace Cutstep.SecondOrder.Ty

variable (A B : Ty) (θ θ' : Subst) (r r' : Nat → Nat)

@[simp] theorem under_var : under var = var := funext fun | 0 | _ + 1 => rfl

@[simp] theorem subst_var : A.subst var = A := by
  induction A <;> simp [*]

theorem subst_rename : (A.rename r).subst θ = A.subst (θ ∘ r) := by
  have commute (θ r) : under θ ∘ lift r = under (θ ∘ r) := funext fun | 0 | _ + 1 => rfl
  induction A generalizing r θ <;> simp [*]

theorem rename_eq_subst : A.rename r = A.subst (var ∘ r) := by
  rw [← subst_rename, subst_var]

theorem shift_eq_subst : A.shift = A.subst next := rename_eq_subst ..

theorem rename_rename : (A.rename r).rename r' = A.rename (r' ∘ r) := by
  induction A generalizing r r' <;> simp [lift_comp, *]

theorem rename_subst : (A.subst θ).rename r = A.subst (rename r ∘ θ) := by
  have commute (θ r) : rename (lift r) ∘ under θ = under (rename r ∘ θ) := funext fun
    | 0 => rfl
    | X + 1 => (rename_rename ..).trans (rename_rename (θ X) r Nat.succ).symm
  induction A generalizing r θ <;> simp [*]

@[simp] theorem shift_subst_under : A.shift.subst (under θ) = (A.subst θ).shift :=
  (subst_rename ..).trans (rename_subst A θ Nat.succ).symm

theorem under_comp_under : subst (under θ') ∘ under θ = under (subst θ' ∘ θ) :=
  funext fun | 0 => rfl | _ + 1 => shift_subst_under ..

theorem subst_subst : (A.subst θ).subst θ' = A.subst (subst θ' ∘ θ) := by
  induction A generalizing θ θ' <;> simp [under_comp_under, *]

theorem subst_instantiate :
    (A.instantiate B).subst θ = (A.subst (under θ)).instantiate (B.subst θ) := by
  simp only [subst_subst]
  refine congrArg A.subst (funext fun | 0 => rfl | X + 1 => ?_)
  exact (((θ X).subst_rename (B.subst θ ·: var) Nat.succ).trans (θ X).subst_var).symm

end Cutstep.SecondOrder.Ty
