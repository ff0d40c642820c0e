import Cutstep.SecondOrder.Cgps.Figure
import Cutstep.SecondOrder.Cgps.Induction

/-! # How `(T : G, K)` depends on its parameters at second order: items 2, 4 and 8 of §5.1.3 -/

namespace Cutstep.SecondOrder

open Lam

variable [Garbage] {κ : Class} {T : Expr κ} {t : Term} {ρ σ : Subst} {θ : Ty.Subst}
  {r : Nat → Nat} {G G' K K' : Lam}

/-- Item 2: a substitution in an image acts on the parameters alone. -/
@[simp] theorem subst_colon :
    (colon T ρ G K).subst σ = colon T (ρ ≫ σ) (G.subst σ) (K.subst σ) := by
  induction T using Expr.clauses generalizing ρ σ G K with
  | cut_sel _ _ iht ihl => rw [colon, subst, ihl]; simp [colon, bar, iht]
  | _ => simp [colon, bar, *]

@[simp] theorem subst_bar : (bar t ρ).subst σ = bar t (ρ ≫ σ) := by simp [bar]

@[simp] theorem shift_bar : (bar t ρ).shift = bar t (shifted ρ) := by
  simp [shift_eq_subst, compose_shifted_var]

@[simp] theorem colon_rename : colon (T.rename r) ρ G K = colon T (ρ ∘ r) G K := by
  induction T using Expr.clauses generalizing ρ r G K with
  | cut_sel => simp_all [colon, bar, shifted_comp]
  | _ => simp [colon, bar, under_comp_lift, shifted_comp, retyped_comp, *]

@[simp] theorem bar_rename : bar (t.rename r) ρ = bar t (ρ ∘ r) := by simp [bar, shifted_comp]

/-- Item 8: `[B*/X](T : G, K) = ([B/X]T : [B*/X]G, [B*/X]K)`. -/
theorem retype_colon : (colon T ρ G K).retype (Ty.star ∘ θ) =
    colon (T.retype θ) (retyped (Ty.star ∘ θ) ρ)
      (G.retype (Ty.star ∘ θ)) (K.retype (Ty.star ∘ θ)) := by
  induction T using Expr.clauses generalizing ρ θ G K with
  | typeLam _ ih =>
    have body {ρ G K} := Ty.star_under θ ▸ ih (ρ := ρ) (θ := Ty.under θ) (G := G) (K := K)
    simp [colon, bar, drop, body]
  | cut_sel _ _ iht ihl => rw [colon, retype, ihl]; simp [colon, bar, iht]
  | _ => simp [colon, bar, drop, pair, specialise, Ty.star_subst, *]

/-- Item 8: `[B*/X]t̄` is the image of `[B/X]t`. -/
theorem retype_bar :
    (bar t ρ).retype (Ty.star ∘ θ) = bar (t.retype θ) (retyped (Ty.star ∘ θ) ρ) := by
  simp [bar, retype_colon]

/-- `K` occurs just once in `(T : G, K)`, so one step of it is one step of the whole. -/
theorem Lam.Step.continuation (h : K →β K') : colon T ρ G K →β colon T ρ G K' := by
  induction T using Expr.clauses generalizing ρ G K K' with simp only [colon]
  | var => exact h.right
  | lam | typeLam => exact h.left.in_drop
  | braces _ ih | cut_nil _ ih => exact ih h
  | nil => exact h.second
  | cons _ _ _ ihl => exact (ihl h).first.second
  | typeCons _ _ ihl => exact (ihl h).in_specialise.second
  | sel _ ih => exact (ih h.shift).lam
  | cut_cons _ _ _ iht _ ihl => exact iht (ihl h).first
  | cut_typeCons _ _ _ iht ihl => exact iht (ihl h).in_specialise
  | cut_sel _ _ _ ihl => simpa only [colon] using (ihl h).left

/-- `G` occurs at least once in `(T : G, K)`, so no step of it is lost. -/
theorem in_garbage (h : G →β⁺ G') : colon T ρ G K →β⁺ colon T ρ G' K := by
  induction T using Expr.clauses generalizing ρ G G' K with simp only [colon]
  | var => exact h.map fun s => s.right.right.left
  | lam | typeLam => exact h.map Step.right
  | braces _ ih => exact ih (h.map Step.right)
  | nil => exact h.map Step.first
  | cons _ _ _ ihl => exact (h.map Step.first).trans ((ihl h).map fun s => s.first.second)
  | typeCons _ _ ihl =>
    exact (h.map Step.first).trans ((ihl h).map fun s => s.in_specialise.second)
  | sel _ ih => exact (ih (h.map Step.shift)).map .lam
  | cut_nil _ ih => exact ih h
  | cut_cons _ _ _ iht _ ihl => exact (iht h).trans ((ihl h).map fun s => s.first.continuation)
  | cut_typeCons _ _ _ iht ihl =>
    exact (iht h).trans ((ihl h).map fun s => s.in_specialise.continuation)
  | cut_sel _ _ _ ihl => simpa only [colon] using (ihl h).map (f := (· ⬝ _)) Step.left

/-- Item 4: `(T : s(G), K) →⁺ (T : G, K)`. -/
theorem spend : colon T ρ (suc G) K →β⁺ colon T ρ G K := in_garbage suc_reduces

/-- `t̄ G K →⁺ (t : G, K)` -/
theorem bar_applied : bar t ρ ⬝ G ⬝ K →β⁺ colon t ρ G K := by
  rw [bar]
  exact .step Step.beta.left (.single (.beta_to (by simp)))

end Cutstep.SecondOrder
