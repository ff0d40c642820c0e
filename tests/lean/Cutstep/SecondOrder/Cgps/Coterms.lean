import Cutstep.SecondOrder.Cgps.Substitution
import Cutstep.SecondOrder.Jmse.Laws

/-! # The images of co-terms in λ2Jmse: items 5, 6, 7 and 10 of §5.1.3 -/

namespace Cutstep.SecondOrder

open Lam

variable [Garbage] {t : Term} {l E : Coterm} {ρ : Subst} {G K U : Lam}

/-- `U` is the continuation that the clauses make of the evaluation context `E`. -/
inductive Use (ρ : Subst) (G K : Lam) : Coterm → Lam → Prop where
  | nil : Use ρ G K .nil K
  | cons {u l} : Use ρ G K (.cons u l) (pair (colon l ρ G K) (bar u ρ))
  | typeCons {B l} : Use ρ G K (.typeCons B l) (specialise (colon l ρ G K) B.star)

theorem Expr.EvaluationContext.use (ρ : Subst) (G K : Lam) :
    E.EvaluationContext → ∃ U, Use ρ G K E U
  | .nil => ⟨_, .nil⟩
  | .cons => ⟨_, .cons⟩
  | .typeCons => ⟨_, .typeCons⟩

/-- `(E : G, K) = λw. w G U` -/
theorem Use.coterm (h : Use ρ G K E U) : colon E ρ G K = pair G U := by
  cases h <;> rw [colon]

/-- `(t E : G, K) = (t : G, U)` -/
theorem Use.command (h : Use ρ G K E U) : colon (.cut t E) ρ G K = colon t ρ G U := by
  cases h <;> rw [colon]

theorem Use.shift (h : Use ρ G K E U) : Use (under ρ) G.shift K.shift E.shift U.shift := by
  cases h with
  | nil => exact .nil
  | @cons u l =>
    simpa [shift_eq_subst, compose_shifted_var] using
      Use.cons (ρ := under ρ) (G := G.shift) (K := K.shift) (u := u.shift) (l := l.shift)
  | @typeCons B l =>
    simpa [shift_eq_subst, compose_shifted_var] using
      Use.typeCons (ρ := under ρ) (G := G.shift) (K := K.shift) (B := B) (l := l.shift)

/-- Item 5: `(l : G, K) t̄ →* (t l : G, K)`. -/
theorem coterm_applied : colon l ρ G K ⬝ bar t ρ →β* colon (.cut t l) ρ G K := by
  cases l with simp only [colon]
  | sel => exact .refl
  | _ => exact .step .pair bar_applied.star

/-- Item 6: `λx. (x l : G, K) →⁺ (l : G, K)` if `x ∉ l, G, K`. -/
theorem selection_reduces :
    ƛ colon (.cut (.var 0) l.shift) (under ρ) G.shift K.shift →β⁺ colon l ρ G K := by
  have of_use {E U} (h : Use ρ G K E U) :
      ƛ colon (.cut (.var 0) E.shift) (under ρ) G.shift K.shift →β⁺ colon E ρ G K := by
    rw [h.shift.command, h.coterm, colon]
    exact suc_reduces.map fun s => s.right.left.lam
  cases l with
  | sel c =>
    have mirrors : Mirrors (bar (.var 0) (under ρ) ·: shifted ρ) .var (under ρ)
      | 0 => .inr rfl
      | x + 1 => .inl ⟨x + 1, rfl, rfl⟩
    simp only [Expr.rename, colon]
    refine Plus.map (.step (.beta_to ?_) (c.subst_var ▸ mirrors.colon c G.shift K.shift)) Step.lam
    simp [under_comp_lift]
  | _ => exact of_use (by constructor)

/-- Items 7 and 10, with their parts (a) and (b), for any evaluation context `E`. -/
theorem append_reduces (h : Use ρ G K E U) (l : Coterm) :
    (∀ t, colon (.cut t l) ρ (suc G) U →β⁺ colon (.cut t (l.append E)) ρ G K) ∧
    colon l ρ (suc G) U →β⁺ colon (l.append E) ρ G K := by
  -- If `l` is an evaluation context too, both parts follow from steps in its continuation.
  have of_use {l l' ρ G K U V V'} (inner : Use ρ (suc G) U l V) (outer : Use ρ G K l' V')
      (steps : V →β* V') : (∀ t, colon (.cut t l) ρ (suc G) U →β⁺ colon (.cut t l') ρ G K) ∧
        colon l ρ (suc G) U →β⁺ colon l' ρ G K := by
    simp only [inner.command, outer.command, inner.coterm, outer.coterm]
    exact ⟨fun _ => spend.trans_star (steps.map Step.continuation),
      (suc_reduces.map Step.first).trans_star (steps.map Step.second)⟩
  fun_induction Expr.append l E generalizing ρ G K U with
  | case1 => exact of_use .nil h .refl
  | case2 _ _ _ ih => exact of_use .cons .cons ((ih h).2.star.map Step.first)
  | case3 _ _ _ ih => exact of_use .typeCons .typeCons ((ih h).2.star.map Step.in_specialise)
  | case4 v l E ih =>
    have b : colon (.sel (.cut v l)) ρ (suc G) U →β⁺
        colon (.sel (.cut v (l.append E.shift))) ρ G K := by
      simpa [colon, shift_eq_subst] using ((ih h.shift).1 v).map Step.lam
    refine ⟨fun _ => ?_, b⟩
    rw [colon]
    exact (b.map Step.left).trans_star coterm_applied

end Cutstep.SecondOrder
