import Cutstep.Cgps.Substitution
import Cutstep.Jmse.Laws

/-! # The images of co-terms: items 5, 6 and 7 of the lemma of §4.2 -/

namespace Cutstep

open Lam

variable [Garbage] (t : Term) (l : Coterm) (ρ : Subst) (G K : Lam)

/-- Item 5: `(l : G, K) t̄ →* (t l : G, K)`. -/
theorem item5 : colon l ρ G K ⬝ bar t ρ →β* colon (.cut t l) ρ G K := by
  cases l with simp only [colon]
  | nil => exact .step .pair bar_applied.star
  | cons => exact .step .pair bar_applied.star
  | sel => exact .refl

/-- Item 6: `λx. (x l : G, K) →⁺ (l : G, K)` if `x ∉ l, G, K`. -/
theorem item6 :
    ƛ colon (.cut (.var 0) l.shift) (under ρ) G.shift K.shift →β⁺ colon l ρ G K := by
  cases l with simp only [Expr.shift, Expr.rename, colon]
  | nil => exact suc_reduces.right.left.lam
  | cons u l =>
    rw [← Expr.shift, ← Expr.shift, pair.eq_1 G]
    simpa using suc_reduces.right.left.lam
  | sel c =>
    -- The β-step leaves `[x̄/y](c : G, K)`, and item 1 makes that `([x/y]c : G, K)`.
    have mirrors : Mirrors (bar (.var 0) (under ρ) ·: shifted ρ) .var (under ρ)
      | 0 => .inr rfl
      | x + 1 => .inl ⟨x + 1, rfl, rfl⟩
    refine .lam (.step (.beta_to ?_) (c.subst_var ▸ mirrors.colon c G.shift K.shift))
    simp [colon_rename, under_comp_lift]

/-- Items 7(a) and 7(b), which are proved together. -/
theorem item7 (u : Term) (l l' : Coterm) (ρ : Subst) (G K : Lam) :
    (∀ t, colon (.cut t l) ρ (suc G) (pair (colon l' ρ G K) (bar u ρ)) →β⁺
      colon (.cut t (l.append (.cons u l'))) ρ G K) ∧
    colon l ρ (suc G) (pair (colon l' ρ G K) (bar u ρ)) →β⁺
      colon (l.append (.cons u l')) ρ G K :=
  match l with
  | .nil => by
    simp only [Expr.append, colon]
    exact ⟨fun _ => item4, suc_reduces.first⟩
  | .cons _ l₀ => by
    have ih := (item7 u l₀ l' ρ G K).2
    simp only [Expr.append, colon]
    exact ⟨fun _ => ih.first.continuation.trans item4, ih.first.second.trans suc_reduces.first⟩
  | .sel (.cut v₀ l₀) => by
    have ih := (item7 u.shift l₀ l'.shift (under ρ) G.shift K.shift).1 v₀
    have b : colon (.sel (.cut v₀ l₀)) ρ (suc G) (pair (colon l' ρ G K) (bar u ρ)) →β⁺
        colon (.sel (.cut v₀ (l₀.append (.cons u.shift l'.shift)))) ρ G K := by
      simpa [colon] using ih.lam
    rw [Expr.append]
    refine ⟨fun _ => ?_, b⟩
    rw [colon, colon.eq_9]
    exact b.left

end Cutstep
