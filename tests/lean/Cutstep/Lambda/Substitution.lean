import Cutstep.Lambda.Syntax

/-!
# The laws of substitution in the λ-calculus

Together they let `simp` do what the paper does by choosing bound names well.
-/

namespace Cutstep.Lam

/-- First `σ`, then `τ`. -/
def compose (σ τ : Subst) : Subst := fun x => (σ x).subst τ

@[inherit_doc] infixl:66 " ≫ " => compose

variable (M N : Lam) (σ τ : Subst) (r r' : Nat → Nat) (x : Nat)

@[simp] theorem shift_var : (#x).shift = #(x + 1) := rfl

@[simp] theorem shift_app : (M ⬝ N).shift = M.shift ⬝ N.shift := rfl

@[simp] theorem shifted_apply : shifted σ x = (σ x).shift := rfl

@[simp] theorem under_zero : under σ 0 = #0 := rfl

@[simp] theorem under_succ : under σ (x + 1) = (σ x).shift := rfl

@[simp] theorem compose_apply : (σ ≫ τ) x = (σ x).subst τ := rfl

@[simp] theorem under_var : under var = var := by
  funext x
  cases x <;> rfl

@[simp] theorem subst_var : M.subst var = M := by
  induction M <;> simp [*]

theorem under_comp_lift : under σ ∘ lift r = under (σ ∘ r) := by
  funext x
  cases x <;> rfl

theorem subst_rename : (M.rename r).subst σ = M.subst (σ ∘ r) := by
  induction M generalizing r σ <;> simp [rename, under_comp_lift, *]

theorem rename_eq_subst : M.rename r = M.subst (var ∘ r) := by
  rw [← subst_rename, subst_var]

theorem shift_eq_subst : M.shift = M.subst (shifted var) := rename_eq_subst ..

theorem rename_rename : (M.rename r).rename r' = M.rename (r' ∘ r) := by
  induction M generalizing r r' <;> simp [rename, lift_comp, *]

theorem rename_subst : (M.subst σ).rename r = M.subst (rename r ∘ σ) := by
  have commute (σ r) : rename (lift r) ∘ under σ = under (rename r ∘ σ) := by
    funext x
    cases x with
    | zero => rfl
    | succ x => exact (rename_rename ..).trans (rename_rename (σ x) r Nat.succ).symm
  induction M generalizing r σ <;> simp [rename, *]

@[simp] theorem shift_subst_under : M.shift.subst (under σ) = (M.subst σ).shift :=
  (subst_rename ..).trans (rename_subst M σ Nat.succ).symm

@[simp] theorem shift_subst_extend : M.shift.subst (N ·: σ) = M.subst σ := subst_rename ..

@[simp] theorem compose_var : σ ≫ var = σ := funext fun _ => subst_var _

@[simp] theorem var_compose : var ≫ σ = σ := rfl

theorem compose_shifted_var : σ ≫ shifted var = shifted σ :=
  funext fun _ => (shift_eq_subst _).symm

@[simp] theorem extend_compose : (N ·: σ) ≫ τ = N.subst τ ·: (σ ≫ τ) := by
  funext x
  cases x <;> rfl

@[simp] theorem shifted_compose_under : shifted σ ≫ under τ = shifted (σ ≫ τ) :=
  funext fun _ => shift_subst_under ..

@[simp] theorem shifted_compose_extend : shifted σ ≫ (N ·: τ) = σ ≫ τ :=
  funext fun _ => shift_subst_extend ..

@[simp] theorem under_compose_under : under σ ≫ under τ = under (σ ≫ τ) := by
  funext x
  cases x <;> simp

@[simp] theorem under_compose_extend : under σ ≫ (N ·: τ) = N ·: (σ ≫ τ) := by
  funext x
  cases x <;> simp

@[simp] theorem shifted_extend : shifted (N ·: σ) = N.shift ·: shifted σ := by
  funext x
  cases x <;> rfl

@[simp] theorem extend_comp_succ : (N ·: σ) ∘ Nat.succ = σ := rfl

@[simp] theorem under_comp_succ : under σ ∘ Nat.succ = shifted σ := rfl

theorem shifted_comp : shifted σ ∘ r = shifted (σ ∘ r) := rfl

theorem subst_subst : (M.subst σ).subst τ = M.subst (σ ≫ τ) := by
  induction M generalizing σ τ <;> simp [*]

theorem subst_instantiate :
    (M.instantiate N).subst σ = (M.subst (under σ)).instantiate (N.subst σ) := by
  simp [subst_subst]

end Cutstep.Lam
