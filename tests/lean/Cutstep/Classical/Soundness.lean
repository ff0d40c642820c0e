import Cutstep.Classical.Induction
import Cutstep.Classical.Translation
import Cutstep.Classical.Types
import Cutstep.Classical.Typing

/-! # The image of a typed expression of λ̄μμ̃ is typed -/

namespace Cutstep.Classical

open Lam

variable {κ : Class} {Γ Δ Θ : Context} {ρ τ : Subst} {A : Ty}

/-- The type of `[[T]]`. -/
def Selected.answer : Selected Ty κ → Ty
  | .term A => bar A
  | .coterm A => (bar A).neg
  | .command => bot

theorem sound {T : Expr κ} {F : Selected Ty κ} (h : T.Typed Γ Δ F) (hρ : Declares Θ ρ bar Γ)
    (hτ : Declares Θ τ (fun A => (star A).neg) Δ) : Θ ⊢λ translate T ρ τ ∶ F.answer := by
  induction T using Expr.clauses generalizing Γ Δ Θ ρ τ with rw [translate]
  | var x =>
    let .RAx declared := h
    exact .lam (.app (hρ x _ declared).shift (.var rfl))
  | lam _ ih =>
    let .RIntro t := h
    exact .give (.lam (.lam (.app (.var rfl) (ih t hρ.shifted.under hτ.shifted.shifted))))
  | mu _ ih =>
    let .RSel c := h
    exact .lam (ih c hρ.shifted hτ.under)
  | covar a =>
    let .LAx declared := h
    exact .give (hτ a _ declared)
  | cons _ _ ihu ihe =>
    let .LIntro u e := h
    exact .give ((ihe e hρ hτ).pair (ihu u hρ hτ))
  | muTilde _ ih =>
    let .LSel c := h
    exact .lam (ih c hρ.under hτ.shifted)
  | cut_covar _ a ih =>
    let .Cut t (.LAx declared) := h
    exact .app (ih t hρ hτ) (hτ a _ declared)
  | cut_cons _ _ _ iht ihu ihe =>
    let .Cut t (.LIntro u e) := h
    exact .app (iht t hρ hτ) ((ihe e hρ hτ).pair (ihu u hρ hτ))
  | cut_muTilde _ _ iht ihe =>
    let .Cut t e := h
    exact .app (ihe e hρ hτ) (iht t hρ hτ)

theorem declares_variables : Declares (context Γ Δ) (fun x => #(2 * x)) bar Γ := by
  intro x A declared
  have ⟨_, _⟩ := List.getElem?_eq_some_iff.1 declared
  refine .var ?_
  rw [context, List.getElem?_map, List.getElem?_range (by omega)]
  simp [declared]

theorem declares_covariables :
    Declares (context Γ Δ) (fun a => #(2 * a + 1)) (fun A => (star A).neg) Δ := by
  intro a A declared
  have ⟨_, _⟩ := List.getElem?_eq_some_iff.1 declared
  have half : (2 * a + 1) / 2 = a := by omega
  refine .var ?_
  rw [context, List.getElem?_map, List.getElem?_range (by omega)]
  simp [half, declared]

end Cutstep.Classical
