import Cutstep.Sums.Coterms
import Cutstep.Sums.Reduction

/-! # Each step of λJmse with sums takes a β-step in the image -/

namespace Cutstep.Sums

open Lam

theorem Expr.EvaluationContext.step {E E' : Coterm} (h : E.EvaluationContext) (s : Step E E') :
    E'.EvaluationContext := by
  cases s with
  | base s => cases s; contradiction
  | _ => trivial

variable [Garbage] {κ : Class} {T T' : Expr κ} {ρ : Subst} {G K : Lam}

/-- The base rules. -/
theorem Expr.Contracts.simulated {rule : Rule} (s : Contracts rule T T') :
    colon T ρ G K →β⁺ colon T' ρ G K := by
  -- A value meets a continuation `λm. m M N` or `λm. m M`, and so is given `M`.
  have given {V M P G} (rest : V ⬝ M →β* P) : drop (give M ⬝ V) G →β⁺ P :=
    .step .drop (.step .give rest)
  have given₂ {V M N P Q G} (first : V ⬝ M →β P) (rest : P ⬝ N →β* Q) :
      drop (Lam.pair M N ⬝ V) G →β⁺ Q :=
    .step .drop (.step .pair (.step first.left rest))
  cases s with
  | @beta t _ l =>
    simp only [colon, use]
    refine given₂ (.beta_to ?_) (.app (.lam (coterm_applied (t := t) (l := l.shift))) .refl)
    simp
  | pi context => simpa only [colon_cut context, colon] using (appends context).command _
  | sigma =>
    simp only [colon]
    exact .step (.beta_to (by simp)) (colon_instantiate ..)
  | mu => simpa only [colon] using selection_reduces
  | epsilon => simpa only [colon, use] using spend
  | fst | snd =>
    simp only [colon, use]
    exact given (.step .pair (.step Step.beta.left (.step (.beta_to (by simp)) coterm_applied)))
  | inl | inr =>
    simp only [colon, use]
    exact given₂ .beta (.step (.beta_to (by simp)) coterm_applied)

/-- `T → T'` gives `(T : G, K) →⁺ (T' : G, K)`. -/
theorem Expr.Step.simulated (s : Step T T') : colon T ρ G K →β⁺ colon T' ρ G K := by
  induction T using Expr.clauses fun E => ∀ {E'}, Step E E' → ∀ ρ G K, use E ρ G K →β⁺ use E' ρ G K
    generalizing ρ G K with
  | var => cases s with | base s => exact s.simulated
  | lam _ ih =>
    let .lam s := s
    simpa only [colon, bar] using (ih s).lam.lam.right.lam.lam.right.drop
  | braces _ ih =>
    cases s with
    | base s => exact s.simulated
    | braces s => simpa only [colon] using ih s
  | pair _ _ iht ihu =>
    match s with
    | .pair_left s => simpa only [colon, bar] using (iht s).lam.lam.first.right.drop
    | .pair_right s => simpa only [colon, bar] using (ihu s).lam.lam.second.right.drop
  | inl _ ih =>
    let .inl s := s
    simpa only [colon, bar] using (ih s).lam.lam.shift.shift.right.lam.lam.right.drop
  | inr _ ih =>
    let .inr s := s
    simpa only [colon, bar] using (ih s).lam.lam.shift.shift.right.lam.lam.right.drop
  | sel _ ih =>
    cases s with
    | base s => exact s.simulated
    | sel s => simpa only [colon] using (ih s).lam
  | context _ h ih => simpa only [colon_context h, colon_context (h.step s)] using (ih s ..).second
  | cut_sel _ _ iht ihl =>
    cases s with
    | base s => exact s.simulated
    | cut_left s => simpa only [colon, bar] using (iht s).lam.lam.right
    | cut_right s =>
      rw [colon]
      exact (ihl s).left.trans_star coterm_applied
  | cut_context _ _ h iht ihE =>
    cases s with
    | base s => exact s.simulated
    | cut_left s => simpa only [colon_cut h] using iht s
    | cut_right s => simpa only [colon_cut h, colon_cut (h.step s)] using in_continuation (ihE s ..)
  | nil s => nomatch s
  | cons _ _ ihu ihl s =>
    match s with
    | .cons_left s => simpa only [use, bar] using (ihu s).lam.lam.second
    | .cons_right s => simpa only [use] using (ihl s).first
  | fst _ ih s =>
    let .fst s := s
    simpa only [use] using (ih s).shift.shift.left.lam.lam.give
  | snd _ ih s =>
    let .snd s := s
    simpa only [use] using (ih s).shift.shift.left.lam.lam.give
  | case _ _ ih ih' s =>
    match s with
    | .case_left s => simpa only [use] using (ih s).first
    | .case_right s => simpa only [use] using (ih' s).second
  -- The image of `abort :: l` keeps that of `l` as garbage, just so that this step is not lost.
  | abort _ ih s =>
    let .abort s := s
    simpa only [use, drop] using (ih s).shift.right.lam

end Cutstep.Sums
