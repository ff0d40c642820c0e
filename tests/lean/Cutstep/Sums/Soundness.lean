import Cutstep.Sums.Parameters
import Cutstep.Sums.Types

/-! # The image of a typed expression of λJmse with sums is typed -/

namespace Cutstep.Sums

open Lam

variable [Garbage] {κ : Class} {Γ : List Ty} {Δ : Context} {ρ : Subst}

/-- The typing rule for `(T : G, K)`. -/
def Sound (T : Expr κ) : Prop :=
  ∀ {Γ Δ F ρ G K}, Expr.Typed Γ T F → Declares Δ ρ Ty.bar Γ → Δ ⊢λ G ∶ Garbage.top →
    Δ ⊢λ K ∶ F.right.star.neg → Δ ⊢λ colon T ρ G K ∶ F.left.elim bot (·.bar.neg)

/-- The typing rule for `use(E, G, K)`, which is a continuation for the type that `E` takes. -/
def SoundUse (E : Coterm) : Prop :=
  ∀ {Γ Δ A B ρ G K}, Expr.Typed Γ E (.coterm A B) → Declares Δ ρ Ty.bar Γ →
    Δ ⊢λ G ∶ Garbage.top → Δ ⊢λ K ∶ B.star.neg → Δ ⊢λ use E ρ G K ∶ A.star.neg

theorem Sound.bar {t : Term} {A : Ty} (sound : Sound t) (h : t.Typed Γ (.term A))
    (hρ : Declares Δ ρ Ty.bar Γ) : Δ ⊢λ bar t ρ ∶ A.bar := by
  rw [Sums.bar, Ty.bar]
  exact .lam (.lam (sound h hρ.shifted.shifted (.var rfl) (.var rfl)))

theorem sound (T : Expr κ) : Sound T := by
  induction T using Expr.clauses SoundUse with
    first | intro Γ Δ A B ρ G K h hρ hG hK; rw [use] | intro Γ Δ F ρ G K h hρ hG hK
  | var x =>
    let .RAx declared := h
    have hx := hρ x _ declared
    rw [Ty.bar] at hx
    rw [colon]
    exact (hx.app hG.suc).app hK
  | lam _ ih =>
    let .RIntro t := h
    rw [Formulas.right, Ty.star] at hK
    rw [colon]
    exact (hK.app (.lam (.lam (.app (.var rfl) (ih.bar t hρ.shifted.under))))).drop hG
  | braces _ ih =>
    let .RSel c := h
    rw [colon]
    exact ih c hρ hG.suc hK
  | pair _ _ iht ihu =>
    let .RAnd t u := h
    rw [Formulas.right, Ty.star] at hK
    rw [colon]
    exact (hK.app ((iht.bar t hρ).pair (ihu.bar u hρ))).drop hG
  | inl _ ih | inr _ ih =>
    cases h
    rw [Formulas.right, Ty.star] at hK
    rw [colon]
    exact (hK.app (.lam (.lam (.app (.var rfl) (ih.bar ‹_› hρ).shift.shift)))).drop hG
  | sel _ ih =>
    let .LSel c := h
    rw [colon]
    exact .lam (ih c hρ.under hG.shift hK.shift)
  | context _ context ih =>
    let .coterm _ _ := F
    rw [colon_context context, Formulas.left, Option.elim_some, Ty.bar]
    exact hG.pair (ih h hρ hG hK)
  | cut_sel _ _ iht ihl =>
    let .Cut t l := h
    rw [colon]
    exact (ihl l hρ hG hK).app (iht.bar t hρ)
  | cut_context _ _ context iht ihE =>
    let .Cut t E := h
    rw [colon_cut context]
    exact iht t hρ hG (ihE E hρ hG hK)
  | nil => cases h; exact hK
  | cons _ _ ihu ihl =>
    let .LIntro u l := h
    rw [Ty.star]
    exact (ihl l hρ hG hK).pair (ihu.bar u hρ)
  | fst _ ih | snd _ ih =>
    cases h
    rw [Ty.star]
    exact .give (.lam (.lam (.app (ih ‹_› hρ hG hK).shift.shift (.var rfl))))
  | case _ _ ih ih' =>
    let .LOr l l' := h
    rw [Ty.star]
    exact (ih l hρ hG hK).pair (ih' l' hρ hG hK)
  | abort _ ih =>
    let .LBot l := h
    rw [Ty.star]
    exact .lam (.drop (.var rfl) (ih l hρ hG hK).shift)

end Cutstep.Sums
