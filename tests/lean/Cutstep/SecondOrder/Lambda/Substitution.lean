import Cutstep.SecondOrder.Lambda.Retyping

/-! # The laws of term substitution in λ2 -/

namespace Cutstep.SecondOrder.Lam

variable (M N : Lam) (σ τ : Subst) (θ : Ty.Subst) (r r' : Nat → Nat) (x : Nat)

@[simp] theorem shift_var : (#x).shift = #(x + 1) := rfl

@[simp] theorem shifted_apply : shifted σ x = (σ x).shift := rfl

@[simp] theorem under_zero : under σ 0 = #0 := rfl

@[simp] theorem under_succ : under σ (x + 1) = (σ x).shift := rfl

@[simp] theorem subst_var : M.subst var = M := by
  have under_var : under var = var := funext fun | 0 | _ + 1 => rfl
  induction M <;> simp [*]

theorem under_comp_lift : under σ ∘ lift r = under (σ ∘ r) := funext fun | 0 | _ + 1 => rfl

theorem subst_rename : (M.rename r).subst σ = M.subst (σ ∘ r) := by
  induction M generalizing r σ <;> simp [rename, under_comp_lift, retyped_comp, *]

theorem shift_eq_subst : M.shift = M.subst (shifted var) :=
  (subst_var _).symm.trans (subst_rename ..)

theorem rename_rename : (M.rename r).rename r' = M.rename (r' ∘ r) := by
  induction M generalizing r r' <;> simp [rename, lift_comp, *]

theorem rename_subst : (M.subst σ).rename r = M.subst (rename r ∘ σ) := by
  have past_lam (σ r) : rename (lift r) ∘ under σ = under (rename r ∘ σ) := funext fun
    | 0 => rfl
    | x + 1 => (rename_rename ..).trans (rename_rename (σ x) r Nat.succ).symm
  have past_typeLam (σ r) : retyped Ty.next (rename r ∘ σ) = rename r ∘ retyped Ty.next σ :=
    funext fun _ => retype_rename ..
  induction M generalizing r σ <;> simp [rename, *]

@[simp] theorem shift_subst_under : M.shift.subst (under σ) = (M.subst σ).shift :=
  (subst_rename ..).trans (rename_subst M σ Nat.succ).symm

@[simp] theorem shift_subst_extend : M.shift.subst (N ·: σ) = M.subst σ := subst_rename ..

/-- First `σ`, then `τ`. -/
def compose (σ τ : Subst) : Subst := fun x => (σ x).subst τ

@[inherit_doc] scoped infixl:66 (priority := high) " ≫ " => compose

@[simp] theorem compose_apply : (σ ≫ τ) x = (σ x).subst τ := rfl

@[simp] theorem compose_var : σ ≫ var = σ := funext fun _ => subst_var _

theorem compose_shifted_var : σ ≫ shifted var = shifted σ :=
  funext fun _ => (shift_eq_subst _).symm

@[simp] theorem shifted_compose_under : shifted σ ≫ under τ = shifted (σ ≫ τ) :=
  funext fun _ => shift_subst_under ..

@[simp] theorem shifted_compose_extend : shifted σ ≫ (N ·: τ) = σ ≫ τ :=
  funext fun _ => shift_subst_extend ..

@[simp] theorem under_compose_under : under σ ≫ under τ = under (σ ≫ τ) :=
  funext fun | 0 => rfl | _ + 1 => shift_subst_under ..

@[simp] theorem under_compose_extend : under σ ≫ (N ·: τ) = N ·: (σ ≫ τ) :=
  funext fun | 0 => rfl | _ + 1 => shift_subst_extend ..

@[simp] theorem retyped_compose_retyped : retyped θ σ ≫ retyped θ τ = retyped θ (σ ≫ τ) :=
  funext fun _ => (retype_subst ..).symm

@[simp] theorem extend_comp_succ : (N ·: σ) ∘ Nat.succ = σ := rfl

@[simp] theorem under_comp_succ : under σ ∘ Nat.succ = shifted σ := rfl

theorem shifted_comp : shifted σ ∘ r = shifted (σ ∘ r) := rfl

theorem subst_subst : (M.subst σ).subst τ = M.subst (σ ≫ τ) := by
  induction M generalizing σ τ <;> simp [*]

theorem subst_instantiate :
    (M.instantiate N).subst σ = (M.subst (under σ)).instantiate (N.subst σ) := by
  simp only [subst_subst, under_compose_extend, compose_var]
  exact congrArg M.subst (funext fun | 0 | _ + 1 => rfl)

end Cutstep.SecondOrder.Lam
