import Cutstep.Cgps.Coterms
import Cutstep.Jmse.Reduction

/-! # The proof of the simulation theorem (§4.2) -/

namespace Cutstep

open Lam

variable [Garbage] {κ : Class} {T T' : Expr κ}

theorem simulates_beta (t u : Term) (l : Coterm) (ρ : Subst) (G K : Lam) :
    colon (.cut (.lam t) (.cons u l)) ρ G K →β⁺ colon (.cut u (.sel (.cut t l.shift))) ρ G K := by
  let L := colon l ρ G K
  let function := ƛ ƛ #1 ⬝ bar t (under (shifted ρ))
  simp only [colon]
  calc drop (pair L (bar u ρ) ⬝ function) G
    _ →β pair L (bar u ρ) ⬝ function := .drop
    _ →β function ⬝ L ⬝ bar u ρ := .pair
    _ →β (ƛ colon l.shift (under ρ) G.shift K.shift ⬝ bar t (under ρ)) ⬝ bar u ρ :=
      .left (.beta_to (by simp [L]))
    _ →β* (ƛ colon (.cut t l.shift) (under ρ) G.shift K.shift) ⬝ bar u ρ :=
      .app (.lam (item5 ..)) .refl

/-- The base rules. -/
theorem Expr.Contracts.simulated {rule : Rule} (s : Expr.Contracts rule T T')
    (ρ : Subst) (G K : Lam) : colon T ρ G K →β⁺ colon T' ρ G K := by
  cases s with
  | beta => exact simulates_beta ..
  | pi context =>
    cases context with
    | nil => simpa only [colon, Expr.append_nil] using item4
    | cons => simpa only [colon] using (item7 ..).1 _
  | sigma =>
    simp only [colon]
    exact .step (.beta_to (by simp)) (colon_instantiate ..)
  | mu => simpa only [colon] using item6 ..
  | epsilon => simpa only [colon] using item4

/-- `T → T'` gives `(T : G, K) →⁺ (T' : G, K)`. -/
theorem Expr.Step.simulated (s : T ⟶ T') (ρ : Subst) (G K : Lam) :
    colon T ρ G K →β⁺ colon T' ρ G K := by
  induction T using Expr.clauses generalizing ρ G K with
  | var => cases s with | base s => exact s.simulated ..
  | nil => cases s with | base s => exact s.simulated ..
  | lam _ ih =>
    cases s with
    | base s => exact s.simulated ..
    | lam s =>
      simp only [colon, bar]
      exact (ih s ..).lam.lam.right.lam.lam.right.drop
  | braces _ ih =>
    cases s with
    | base s => exact s.simulated ..
    | braces s => simpa only [colon] using ih s ..
  | cons _ _ ihu ihl =>
    cases s with
    | base s => exact s.simulated ..
    | cons_left s => simpa only [colon, bar] using (ihu s ..).lam.lam.second.second
    | cons_right s => simpa only [colon] using (ihl s ..).first.second
  | sel _ ih =>
    cases s with
    | base s => exact s.simulated ..
    | sel s => simpa only [colon] using (ih s ..).lam
  | cut_nil _ ih =>
    match s with
    | .base s => exact s.simulated ..
    | .cut_left s => simpa only [colon] using ih s ..
    | .cut_right (.base s) => nomatch s
  | cut_cons _ _ _ iht ihu ihl =>
    match s with
    | .base s => exact s.simulated ..
    | .cut_left s => simpa only [colon] using iht s ..
    | .cut_right (.base s) => nomatch s
    -- These two steps are inside the continuation, which by item 3 is not lost.
    | .cut_right (.cons_left s) =>
      simpa only [colon, bar] using (ihu s ..).lam.lam.second.continuation
    | .cut_right (.cons_right s) => simpa only [colon] using (ihl s ..).first.continuation
  | cut_sel _ _ iht ihl =>
    cases s with
    | base s => exact s.simulated ..
    | cut_left s => simpa only [colon, bar] using (iht s ..).lam.lam.right
    | cut_right s =>
      -- A μ-step may change the form of the co-term, and with it the clause. Item 5 covers all.
      rw [colon]
      exact (ihl s ..).left.trans_star (item5 ..)

end Cutstep
