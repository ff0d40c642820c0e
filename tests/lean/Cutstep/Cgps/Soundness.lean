import Cutstep.Cgps.Figure
import Cutstep.Cgps.Induction
import Cutstep.Cgps.Types
import Cutstep.Jmse.Typing

/-! # The admissible typing rules for the translation (§4.2) -/

namespace Cutstep

open Lam

variable [Garbage] {κ : Class} {Γ Δ : Context} {ρ : Subst} {A : Ty}

/--
The three rules of the paper's figure, for one expression. `Δ` is the paper's `Γ̄, Γ'`. The image of
a co-term that takes `A` has the type `¬Ā`, and any other has the type `⊥`.
-/
def Sound (T : Expr κ) : Prop :=
  ∀ {Γ Δ F ρ G K}, Expr.Typed Γ T F → Declares Δ ρ Ty.bar Γ → Δ ⊢λ G ∶ Garbage.top →
    Δ ⊢λ K ∶ F.right.star.neg → Δ ⊢λ colon T ρ G K ∶ F.left.elim bot (·.bar.neg)

theorem Sound.bar {t : Term} (sound : Sound t) (h : Γ ⊢ t ∶ A) (hρ : Declares Δ ρ Ty.bar Γ) :
    Δ ⊢λ bar t ρ ∶ A.bar := by
  rw [Cutstep.bar, Ty.bar]
  exact .lam (.lam (sound h hρ.shifted.shifted (.var rfl) (.var rfl)))

/-- `λw. w G K : ¬Ā` -/
theorem typed_return {G K : Lam} (hG : Δ ⊢λ G ∶ Garbage.top) (hK : Δ ⊢λ K ∶ A.star.neg) :
    Δ ⊢λ pair G K ∶ A.bar.neg := by
  rw [Ty.bar]
  exact hG.pair hK

/-- `λm. m L U : ¬(A ⊃ B)*` -/
theorem typed_arguments {L U : Lam} {B : Ty} (hL : Δ ⊢λ L ∶ B.bar.neg) (hU : Δ ⊢λ U ∶ A.bar) :
    Δ ⊢λ pair L U ∶ (A ⊃ B).star.neg := by
  rw [Ty.star]
  exact hL.pair hU

theorem sound (T : Expr κ) : Sound T := by
  induction T using Expr.clauses with (intro Γ Δ F ρ G K h hρ hG hK; rw [colon])
  | var x =>
    let .RAx declared := h
    have hx := hρ x _ declared
    rw [Ty.bar] at hx
    exact (hx.app hG.suc).app hK
  | lam _ ih =>
    let .RIntro t := h
    rw [Formulas.right, Ty.star] at hK
    exact (hK.app (.lam (.lam (.app (.var rfl) (ih.bar t hρ.shifted.under))))).drop hG
  | braces _ ih =>
    let .RSel c := h
    exact ih c hρ hG.suc hK
  | nil =>
    let .LAx := h
    exact typed_return hG hK
  | cons _ _ ihu ihl =>
    let .LIntro u l := h
    exact typed_return hG (typed_arguments (ihl l hρ hG hK) (ihu.bar u hρ))
  | sel _ ih =>
    let .LSel c := h
    exact .lam (ih c hρ.under hG.shift hK.shift)
  | cut_nil _ ih =>
    let .Cut t .LAx := h
    exact ih t hρ hG hK
  | cut_cons _ _ _ iht ihu ihl =>
    let .Cut t (.LIntro u l) := h
    exact iht t hρ hG (typed_arguments (ihl l hρ hG hK) (ihu.bar u hρ))
  | cut_sel _ _ iht ihl =>
    let .Cut t l := h
    exact (ihl l hρ hG hK).app (iht.bar t hρ)

end Cutstep
