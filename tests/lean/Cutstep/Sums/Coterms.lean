import Cutstep.Sums.Substitution

/-! # The images of co-terms in λJmse with sums, as in items 5 to 7 of §4.2 -/

namespace Cutstep.Sums

open Lam

variable [Garbage] {t : Term} {l E : Coterm} {ρ : Subst} {G K : Lam}

/-- `(l : G, K) t̄ →* (t l : G, K)` -/
theorem coterm_applied : colon l ρ G K ⬝ bar t ρ →β* colon (.cut t l) ρ G K := by
  obtain context | ⟨c, rfl⟩ := l.context_or_selection
  · rw [colon_context context, colon_cut context]
    exact .step .pair bar_applied.star
  · simpa only [colon] using .refl

theorem use_shift : use l.shift (under ρ) G.shift K.shift = (use l ρ G K).shift := by
  rw [shift_eq_subst (use ..)]
  cases l <;> simp [use, compose_shifted_var, ← shift_eq_subst]

/-- `λx. (x l : G, K) →⁺ (l : G, K)` if `x ∉ l, G, K`. -/
theorem selection_reduces :
    ƛ colon (.cut (.var 0) l.shift) (under ρ) G.shift K.shift →β⁺ colon l ρ G K := by
  obtain context | ⟨c, rfl⟩ := l.context_or_selection
  · rw [colon_cut (context.rename _), colon_context context, use_shift, colon]
    exact suc_reduces.right.left.lam
  · have mirrors : Mirrors (bar (.var 0) (under ρ) ·: shifted ρ) .var (under ρ)
      | 0 => .inr rfl
      | x + 1 => .inl ⟨x + 1, rfl, rfl⟩
    simp only [Expr.rename, colon]
    refine .lam (.step (.beta_to ?_) (c.subst_var ▸ mirrors.colon c G.shift K.shift))
    simp [under_comp_lift]

/-- What π needs of a co-term `l` and an evaluation context `E`. -/
structure Appends (l E : Coterm) (ρ : Subst) (G K : Lam) : Prop where
  /-- `(t l : s(G), use(E, G, K)) →⁺ (t (l @ E) : G, K)` -/
  command (t : Term) :
    colon (.cut t l) ρ (suc G) (use E ρ G K) →β⁺ colon (.cut t (l.append E)) ρ G K
  /-- `(l : s(G), use(E, G, K)) →⁺ (l @ E : G, K)` -/
  coterm : colon l ρ (suc G) (use E ρ G K) →β⁺ colon (l.append E) ρ G K

/-- If `l` is an evaluation context too, both claims follow from one about its continuation. -/
theorem Appends.of_use (inner : l.EvaluationContext) (outer : E.EvaluationContext)
    (used : use l ρ (suc G) (use E ρ G K) →β* use (l.append E) ρ G K) : Appends l E ρ G K where
  command _ := by
    rw [colon_cut inner, colon_cut (inner.append outer)]
    exact spend.trans_star (star_in_continuation used)
  coterm := by
    rw [colon_context inner, colon_context (inner.append outer)]
    exact suc_reduces.first.trans_star (.pair .refl used)

theorem appends (context : E.EvaluationContext) : Appends l E ρ G K := by
  fun_induction Expr.append l E generalizing ρ G K with
    try (refine .of_use trivial context ?_; simp only [Expr.append, use])
  | case1 => exact .refl
  | case2 _ _ _ ih => exact (ih context).coterm.first.star
  | case3 _ _ ih | case4 _ _ ih => exact (ih context).coterm.shift.shift.left.lam.lam.give.star
  | case5 _ _ _ ih ih' => exact .pair (ih context).coterm.star (ih' context).coterm.star
  | case6 _ _ ih => exact .lam (.drop .refl (ih context).coterm.star.shift)
  | case7 t l E ih =>
    have selection : colon (.sel (.cut t l)) ρ (suc G) (use E ρ G K) →β⁺
        colon ((Expr.sel (.cut t l)).append E) ρ G K := by
      simpa only [Expr.append, colon, ← use_shift, shift_suc] using
        ((ih (context.rename _)).command t).lam
    refine ⟨fun _ => ?_, selection⟩
    rw [colon]
    exact selection.left.trans_star coterm_applied

end Cutstep.Sums
