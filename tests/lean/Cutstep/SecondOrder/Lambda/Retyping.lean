import Cutstep.SecondOrder.Lambda.Syntax
import Cutstep.SecondOrder.TypeLaws

/-! # The laws of type substitution in the terms of λ2 -/

namespace Cutstep.SecondOrder.Lam

variable (M N : Lam) (B : Ty) (σ : Subst) (θ θ' : Ty.Subst) (x : Nat)

@[simp] theorem retype_var : M.retype .var = M := by
  induction M <;> simp [*]

theorem retype_retype : (M.retype θ).retype θ' = M.retype (Ty.subst θ' ∘ θ) := by
  induction M generalizing θ θ' <;> simp [Ty.under_comp_under, Ty.subst_subst, *]

theorem retype_rename (r : Nat → Nat) : (M.rename r).retype θ = (M.retype θ).rename r := by
  induction M generalizing r θ <;> simp [rename, *]

@[simp] theorem retype_shift : M.shift.retype θ = (M.retype θ).shift := retype_rename ..

@[simp] theorem retyped_apply : retyped θ σ x = (σ x).retype θ := rfl

@[simp] theorem retyped_var : retyped θ var = var := rfl

@[simp] theorem retyped_extend : retyped θ (N ·: σ) = N.retype θ ·: retyped θ σ :=
  funext fun | 0 | _ + 1 => rfl

@[simp] theorem retyped_shifted : retyped θ (shifted σ) = shifted (retyped θ σ) :=
  funext fun _ => retype_shift ..

@[simp] theorem retyped_under : retyped θ (under σ) = under (retyped θ σ) := by simp [under]

theorem retyped_comp (r : Nat → Nat) : retyped θ σ ∘ r = retyped θ (σ ∘ r) := rfl

/-- Under a `Λ`, a type substitution does to the terms from outside what it did there. -/
@[simp] theorem retyped_under_next :
    retyped (Ty.under θ) (retyped Ty.next σ) = retyped Ty.next (retyped θ σ) := by
  funext x
  simp only [retyped_apply, retype_retype]
  exact congrArg (σ x).retype (funext fun X => (θ X).shift_eq_subst)

/-- The terms from outside a `ΛX` have no `X` to replace. -/
@[simp] theorem retyped_extend_next : retyped (B ·: .var) (retyped Ty.next σ) = σ :=
  funext fun x => (retype_retype ..).trans (σ x).retype_var

theorem retype_subst : (M.subst σ).retype θ = (M.retype θ).subst (retyped θ σ) := by
  induction M generalizing σ θ <;> simp [*]

end Cutstep.SecondOrder.Lam
