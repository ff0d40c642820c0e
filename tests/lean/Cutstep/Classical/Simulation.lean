import Cutstep.Classical.Reduction
import Cutstep.Classical.Substitution

/-! # Each step of call-by-name λ̄μμ̃ takes a β-step in the image -/

namespace Cutstep.Classical

open Lam

variable {κ : Class} {T T' : Expr κ} {ρ τ : Subst}

theorem simulates_beta (t u : Term) (e : Coterm) :
    translate (.cut (.lam t) (.cons u e)) ρ τ →β⁺
      translate (.cut u (.muTilde (.cut t e.shift))) ρ τ := by
  let L := translate e ρ τ
  let U := translate u ρ τ
  let function := ƛ ƛ #1 ⬝ translate t (under (shifted ρ)) (shifted (shifted τ))
  simp only [translate]
  calc give function ⬝ pair L U
    _ →β pair L U ⬝ function := .give
    _ →β function ⬝ L ⬝ U := .pair
    _ →β (ƛ translate e.shift (under ρ) (shifted τ) ⬝ translate t (under ρ) (shifted τ)) ⬝ U :=
      .left (.beta_to (by simp [L]))
    _ →β* (ƛ translate (.cut t e.shift) (under ρ) (shifted τ)) ⬝ U :=
      .app (.lam (coterm_applied _)) .refl

theorem simulates_mu (e : Coterm) :
    translate (.muTilde (.cut (.var 0) e.shift)) ρ τ →β⁺ translate e ρ τ := by
  cases e with simp only [Expr.rename, translate]
  | covar => exact (Step.beta_to (by simp)).lam.plus
  | cons => exact (Step.beta_to (by simp)).lam.plus
  | muTilde c =>
    -- The β-step puts `λk. x k` for `y` in `[[c]]`. Each `[[y]]` is then an η-expansion of it.
    have mirrors : Mirrors (translate (.var 0) (under ρ) (shifted τ) ·: shifted ρ) (shifted τ)
        .var .covar (under ρ) (shifted τ) :=
      ⟨fun | 0 => .inr rfl | x + 1 => .inl ⟨x + 1, rfl, rfl⟩, fun _ => .covar⟩
    refine .lam (.step (.beta_to ?_) (c.subst_var ▸ mirrors.translate c))
    simp [translate, under_comp_lift]

/-- The base rules. -/
theorem Expr.Contracts.simulated {rule : Rule} (s : Contracts rule T T') :
    translate T ρ τ →β⁺ translate T' ρ τ := by
  cases s with
  | beta => exact simulates_beta ..
  | pi context =>
    have ⟨K, cont⟩ := context.cont ρ τ
    rw [cont.command, translate]
    exact .step (.beta_to (by simp)) (translate_coinstantiate _ cont)
  | sigma =>
    simp only [translate]
    exact .step (.beta_to (by simp)) (translate_instantiate ..)
  | mu => exact simulates_mu _
  | muTilde => simpa [translate] using expansion_reduces.plus

/-- `T → T'` gives `[[T]] →⁺ [[T']]`. -/
theorem Expr.Step.simulated (s : Step T T') : translate T ρ τ →β⁺ translate T' ρ τ := by
  induction T using Expr.clauses generalizing ρ τ with
  | var => cases s with | base s => exact s.simulated
  | covar => cases s with | base s => exact s.simulated
  | lam _ ih =>
    cases s with
    | base s => exact s.simulated
    | lam s => simpa only [translate] using (ih s).right.lam.lam.give
  | mu _ ih =>
    cases s with
    | base s => exact s.simulated
    | mu s => simpa only [translate] using (ih s).lam
  | cons _ _ ihu ihe =>
    cases s with
    | base s => exact s.simulated
    | cons_left s => simpa only [translate] using (ihu s).second.give
    | cons_right s => simpa only [translate] using (ihe s).first.give
  | muTilde _ ih =>
    cases s with
    | base s => exact s.simulated
    | muTilde s => simpa only [translate] using (ih s).lam
  | cut_covar _ _ ih =>
    match s with
    | .base s => exact s.simulated
    | .cut_left s => simpa only [translate] using (ih s).left
    | .cut_right (.base s) => nomatch s
  | cut_cons _ _ _ iht ihu ihe =>
    match s with
    | .base s => exact s.simulated
    | .cut_left s => simpa only [translate] using (iht s).left
    | .cut_right (.base s) => nomatch s
    | .cut_right (.cons_left s) => simpa only [translate] using (ihu s).second.right
    | .cut_right (.cons_right s) => simpa only [translate] using (ihe s).first.right
  | cut_muTilde _ _ iht ihe =>
    cases s with
    | base s => exact s.simulated
    | cut_left s => simpa only [translate] using (iht s).right
    | cut_right s =>
      rw [translate]
      exact (ihe s).left.trans_star (coterm_applied _)

end Cutstep.Classical
