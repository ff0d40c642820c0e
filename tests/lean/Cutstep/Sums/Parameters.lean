import Cutstep.Sums.Figure
import Cutstep.Sums.Induction
import Cutstep.Sums.Laws

/-! # How `(T : G, K)` and `use(E, G, K)` depend on their parameters, as in items 2 to 4 of §4.2 -/

namespace Cutstep.Sums

open Lam

variable [Garbage] {κ : Class} {T : Expr κ} {t : Term} {E : Coterm} {ρ σ : Subst} {G G' K K' : Lam}

theorem colon_context (h : E.EvaluationContext) : colon E ρ G K = pair G (use E ρ G K) := by
  cases E <;> first | contradiction | simp only [colon]

theorem colon_cut (h : E.EvaluationContext) :
    colon (.cut t E) ρ G K = colon t ρ G (use E ρ G K) := by
  cases E <;> first | contradiction | simp only [colon]

/-- A substitution in an image acts on the parameters alone. -/
@[simp] theorem subst_colon :
    (colon T ρ G K).subst σ = colon T (ρ ≫ σ) (G.subst σ) (K.subst σ) := by
  induction T using Expr.clauses fun E =>
      ∀ ρ σ G K, (use E ρ G K).subst σ = use E (ρ ≫ σ) (G.subst σ) (K.subst σ)
    generalizing ρ σ G K with
  | context _ h ih => simp [colon_context h, ih]
  | cut_context _ _ h iht ihE => simp [colon_cut h, iht, ihE]
  | cut_sel _ _ iht ihl => rw [colon, subst, ihl]; simp [colon, bar, iht]
  | _ => simp [colon, use, bar, *]

@[simp] theorem subst_bar : (bar t ρ).subst σ = bar t (ρ ≫ σ) := by simp [bar]

@[simp] theorem shift_colon : (colon T ρ G K).shift = colon T (shifted ρ) G.shift K.shift := by
  simp [shift_eq_subst, compose_shifted_var]

@[simp] theorem shift_bar : (bar t ρ).shift = bar t (shifted ρ) := by
  simp [shift_eq_subst, compose_shifted_var]

@[simp] theorem colon_rename {r : Nat → Nat} :
    colon (T.rename r) ρ G K = colon T (ρ ∘ r) G K := by
  induction T using Expr.clauses fun E => ∀ ρ r G K, use (E.rename r) ρ G K = use E (ρ ∘ r) G K
    generalizing ρ r G K with
  | context _ h ih => rw [colon_context h, colon_context (h.rename r), ih]
  | cut_context _ _ h iht ihE => rw [Expr.rename, colon_cut h, colon_cut (h.rename r), iht, ihE]
  | cut_sel => simp_all [colon, bar, shifted_comp]
  | _ => simp [colon, use, bar, under_comp_lift, shifted_comp, *]

@[simp] theorem bar_rename {r : Nat → Nat} : bar (t.rename r) ρ = bar t (ρ ∘ r) := by
  simp [bar, shifted_comp]

/-- `G` and `K` are subterms of `(T : G, K)`, and `K` is one of `use(E, G, K)`. -/
theorem subterms (T : Expr κ) (ρ : Subst) (G K : Lam) :
    Subterm G (colon T ρ G K) ∧ Subterm K (colon T ρ G K) := by
  induction T using Expr.clauses fun E => ∀ ρ G K, Subterm K (use E ρ G K)
    generalizing ρ G K with
  | var => rw [colon]; exact ⟨.left (.right (.right .refl)), .right .refl⟩
  | lam | pair | inl | inr => rw [colon]; exact ⟨.right .refl, .left (.lam (.left .refl))⟩
  | braces _ ih => rw [colon]; exact ⟨.trans (.right .refl) (ih ρ (suc G) K).1, (ih ..).2⟩
  | sel _ ih => rw [colon]; exact ⟨.lam (ih ..).1, .lam (ih ..).2⟩
  | context _ h ih => rw [colon_context h]; exact ⟨.first, (ih ..).trans .second⟩
  | cut_sel _ _ _ ih => rw [colon]; exact ⟨.left (ih ..).1, .left (ih ..).2⟩
  | cut_context _ _ h iht ihE => rw [colon_cut h]; exact ⟨(iht ..).1, (ihE ..).trans (iht ..).2⟩
  | nil => rw [use]; exact .refl
  | cons _ _ _ ih | case _ _ ih => rw [use]; exact (ih ..).2.trans .first
  | fst _ ih | snd _ ih =>
    rw [use]
    exact (ih ..).2.trans (.lam (.right (.shift (.lam (.lam (.left .refl))))))
  | abort _ ih => rw [use]; exact (ih ..).2.trans (.lam (.right .refl))

theorem in_continuation (h : K →β⁺ K') : colon T ρ G K →β⁺ colon T ρ G K' := by
  simpa using (subterms T (shifted ρ) G.shift #0).2.instantiate h

theorem star_in_continuation : K →β* K' → colon T ρ G K →β* colon T ρ G K'
  | .refl => .refl
  | .step first rest => (in_continuation (.step first rest)).star

/-- `(T : s(G), K) →⁺ (T : G, K)` -/
theorem spend : colon T ρ (suc G) K →β⁺ colon T ρ G K := by
  simpa using (subterms T (shifted ρ) #0 K.shift).1.instantiate suc_reduces

/-- `t̄ G K →⁺ (t : G, K)` -/
theorem bar_applied : bar t ρ ⬝ G ⬝ K →β⁺ colon t ρ G K := by
  rw [bar]
  exact .step Step.beta.left (Step.beta_to (by simp)).star

end Cutstep.Sums
