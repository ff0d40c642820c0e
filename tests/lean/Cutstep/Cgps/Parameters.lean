import Cutstep.Cgps.Figure
import Cutstep.Cgps.Induction

/-! # How `(T : G, K)` depends on its parameters: items 2, 3 and 4 of the lemma of §4.2 -/

namespace Cutstep

open Lam

variable [Garbage] {κ : Class} (T : Expr κ) (t : Term) (ρ σ : Subst) (G K : Lam)

/-- A substitution in an image acts on the parameters alone. -/
@[simp] theorem subst_colon :
    (colon T ρ G K).subst σ = colon T (ρ ≫ σ) (G.subst σ) (K.subst σ) := by
  induction T using Expr.clauses generalizing ρ σ G K with
  | cut_sel _ _ iht ihl => rw [colon, subst, ihl]; simp [colon, bar, iht]
  | _ => simp [colon, bar, *]

@[simp] theorem subst_bar : (bar t ρ).subst σ = bar t (ρ ≫ σ) := by simp [bar]

@[simp] theorem shift_colon : (colon T ρ G K).shift = colon T (shifted ρ) G.shift K.shift := by
  simp [shift_eq_subst, compose_shifted_var]

@[simp] theorem shift_bar : (bar t ρ).shift = bar t (shifted ρ) := by
  simp [shift_eq_subst, compose_shifted_var]

theorem colon_rename (r : Nat → Nat) : colon (T.rename r) ρ G K = colon T (ρ ∘ r) G K := by
  induction T using Expr.clauses generalizing ρ r G K with
  | cut_sel _ _ iht ihl => simp_all [colon, bar, shifted_comp]
  | _ => simp [colon, bar, under_comp_lift, shifted_comp, *]

@[simp] theorem colon_shift : colon T.shift ρ G K = colon T (ρ ∘ Nat.succ) G K := colon_rename ..

@[simp] theorem bar_shift : bar t.shift ρ = bar t (ρ ∘ Nat.succ) := by simp [bar, shifted_comp]

/-- Item 2: `[N/x](T : G, K) = (T : [N/x]G, [N/x]K)` if `x ∉ T`. -/
theorem item2 (N : Lam) :
    (colon T.shift var G K).instantiate N = colon T var (G.instantiate N) (K.instantiate N) := by
  simp only [colon_shift, subst_colon]
  rfl

/-- Item 3: `G` and `K` are subterms of `(T : G, K)`. -/
theorem item3 : Subterm G (colon T ρ G K) ∧ Subterm K (colon T ρ G K) := by
  induction T using Expr.clauses generalizing ρ G K with rw [colon]
  | var => exact ⟨.left (.right (.right .refl)), .right .refl⟩
  | lam => exact ⟨.right .refl, .left (.lam (.left .refl))⟩
  | braces _ ih => exact ⟨.trans (.right .refl) (ih ρ (suc G) K).1, (ih ..).2⟩
  | nil => exact ⟨.first, .second⟩
  | cons _ _ _ ihl => exact ⟨.first, ((ihl ..).2.trans .first).trans .second⟩
  | sel _ ih => exact ⟨.lam (ih ..).1, .lam (ih ..).2⟩
  | cut_nil _ ih => exact ih ..
  | cut_cons _ _ _ iht _ ihl => exact ⟨(iht ..).1, ((ihl ..).2.trans .first).trans (iht ..).2⟩
  | cut_sel _ _ _ ihl => exact ⟨.left (ihl ..).1, .left (ihl ..).2⟩

variable {T t ρ G K} {G' K' : Lam}

theorem Plus.garbage (h : G →β⁺ G') : colon T ρ G K →β⁺ colon T ρ G' K := by
  simpa using (item3 T (shifted ρ) #0 K.shift).1.instantiate h

theorem Plus.continuation (h : K →β⁺ K') : colon T ρ G K →β⁺ colon T ρ G K' := by
  simpa using (item3 T (shifted ρ) G.shift #0).2.instantiate h

theorem Star.continuation : K →β* K' → colon T ρ G K →β* colon T ρ G K'
  | .refl => .refl
  | .step first rest => (Plus.step first rest).continuation.star

/--
Item 4: `(T : s(G), K) →⁺ (T : G, K)`. The paper states it for terms, but also uses it for a
command, in the case `E = []` of π.
-/
theorem item4 : colon T ρ (suc G) K →β⁺ colon T ρ G K := suc_reduces.garbage

/-- `t̄ G K →⁺ (t : G, K)` -/
theorem bar_applied : bar t ρ ⬝ G ⬝ K →β⁺ colon t ρ G K := by
  rw [bar]
  exact .step Step.beta.left (Step.beta_to (by simp)).star

end Cutstep
