import Cutstep.SecondOrder.Cgps.Coterms
import Cutstep.SecondOrder.Jmse.Reduction

/-! # The proof of the simulation theorem of §5.1.3 -/

namespace Cutstep.SecondOrder

open Lam

variable [Garbage] {κ : Class} {T T' : Expr κ} {ρ : Subst} {G K : Lam}

/-- The base rules. -/
theorem Expr.Contracts.simulated {rule : Rule} (s : Contracts rule T T') :
    colon T ρ G K →β⁺ colon T' ρ G K := by
  cases s with
  | @beta t _ l =>
    have body := coterm_applied (t := t) (l := l.shift) (ρ := Lam.under ρ)
      (G := G.shift) (K := K.shift)
    simp only [colon]
    refine .step .drop (.step .pair (.step (.left (.beta_to ?_)) (body.map fun s => s.lam.left)))
    simp [shift_eq_subst (colon ..), compose_shifted_var, ← shift_eq_subst G, ← shift_eq_subst K]
  | @beta2 t B =>
    have item8 := retype_bar (t := t) (ρ := retyped Ty.next ρ) (θ := B ·: .var)
    rw [Ty.star_extend, retyped_extend_next] at item8
    rw [colon, colon]
    exact .step .drop (.step .specialise (.step (.right .beta2) (item8 ▸ coterm_applied)))
  | pi context =>
    have ⟨_, use⟩ := context.use ρ G K
    rw [use.command, colon]
    exact (append_reduces use _).1 _
  | sigma =>
    simp only [colon]
    exact .step (.beta_to (by simp)) (colon_instantiate ..)
  | mu => simpa only [colon] using selection_reduces
  | epsilon => simpa only [colon] using spend

/-- `T → T'` gives `(T : G, K) →⁺ (T' : G, K)`. -/
theorem Expr.Step.simulated (s : Step T T') : colon T ρ G K →β⁺ colon T' ρ G K := by
  induction T using Expr.clauses generalizing ρ G K with
  | var | nil => nomatch s
  | lam _ ih =>
    let .lam s := s
    simp only [colon, bar]
    exact (ih s).map fun s => s.lam.lam.right.lam.lam.right.in_drop
  | typeLam _ ih =>
    let .typeLam s := s
    simp only [colon, bar]
    exact (ih s).map fun s => s.lam.lam.typeLam.right.in_drop
  | braces _ ih =>
    cases s with
    | base s => exact s.simulated
    | braces s => simpa only [colon] using ih s
  | cons _ _ ihu ihl =>
    match s with
    | .cons_left s => simp only [colon, bar]; exact (ihu s).map fun s => s.lam.lam.second.second
    | .cons_right s => simp only [colon]; exact (ihl s).map fun s => s.first.second
  | typeCons _ _ ih =>
    let .typeCons s := s
    simp only [colon]
    exact (ih s).map fun s => s.in_specialise.second
  | sel _ ih =>
    cases s with
    | base s => exact s.simulated
    | sel s => simpa only [colon] using (ih s).map Lam.Step.lam
  | cut_nil _ ih =>
    match s with
    | .base s => exact s.simulated
    | .cut_left s => simpa only [colon] using ih s
  | cut_cons _ _ _ iht ihu ihl =>
    match s with
    | .base s => exact s.simulated
    | .cut_left s => simpa only [colon] using iht s
    | .cut_right (.cons_left s) =>
      simp only [colon, bar]
      exact (ihu s).map fun s => s.lam.lam.second.continuation
    | .cut_right (.cons_right s) =>
      simp only [colon]
      exact (ihl s).map fun s => s.first.continuation
  | cut_typeCons _ _ _ iht ihl =>
    match s with
    | .base s => exact s.simulated
    | .cut_left s => simpa only [colon] using iht s
    | .cut_right (.typeCons s) =>
      simp only [colon]
      exact (ihl s).map fun s => s.in_specialise.continuation
  | cut_sel _ _ iht ihl =>
    cases s with
    | base s => exact s.simulated
    | cut_left s => simp only [colon, bar]; exact (iht s).map fun s => s.lam.lam.right
    | cut_right s =>
      rw [colon]
      exact ((ihl s).map Lam.Step.left).trans_star coterm_applied

end Cutstep.SecondOrder
