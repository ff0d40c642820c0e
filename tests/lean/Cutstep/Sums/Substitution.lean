import Cutstep.Sums.Parameters

/-! # The image of a substitution in λJmse with sums, as in item 1 of §4.2 -/

namespace Cutstep.Sums

open Lam

variable [Garbage]

/-- `ρ` does in the image what `σ` does in the source, with the result written by `ρ'`. -/
def Mirrors (ρ : Subst) (σ : Nat → Term) (ρ' : Subst) : Prop :=
  ∀ x, (∃ y, σ x = .var y ∧ ρ x = ρ' y) ∨ ρ x = bar (σ x) ρ'

variable {κ : Class} {ρ ρ' : Subst} {σ : Nat → Term}

theorem Mirrors.shifted (h : Mirrors ρ σ ρ') : Mirrors (shifted ρ) σ (shifted ρ') := fun x =>
  (h x).imp (·.imp fun _ => .imp_right (congrArg shift)) fun replaced => by simp [replaced]

theorem Mirrors.under (h : Mirrors ρ σ ρ') :
    Mirrors (under ρ) (.var 0 ·: Expr.shift ∘ σ) (under ρ')
  | 0 => .inl ⟨0, rfl, rfl⟩
  | x + 1 =>
    match h x with
    | .inl ⟨y, renamed, same⟩ => .inl ⟨y + 1, by simp [renamed], by simp [same]⟩
    | .inr replaced => .inr (by simp [replaced])

theorem Mirrors.colon (h : Mirrors ρ σ ρ') (T : Expr κ) (G K : Lam) :
    colon T ρ G K →β* colon (T.subst σ) ρ' G K := by
  have value {G K V V'} (h : V →β* V') : drop (K ⬝ V) G →β* drop (K ⬝ V') G :=
    .drop (.app .refl h) .refl
  induction T using Expr.clauses fun E =>
      ∀ {ρ ρ' σ}, Mirrors ρ σ ρ' → ∀ G K, use E ρ G K →β* use (E.subst σ) ρ' G K
    generalizing ρ ρ' σ G K with try simp only [Expr.subst, Sums.colon, use, bar]
  | var x =>
    match h x with
    | .inl ⟨y, renamed, same⟩ => simpa only [renamed, same, Sums.colon] using .refl
    | .inr replaced => exact replaced ▸ (bar_applied.trans spend).star
  | lam _ ih => exact value (Star.app .refl (ih h.shifted.under.shifted.shifted ..).lam.lam).lam.lam
  | braces _ ih => exact ih h ..
  | pair _ _ iht ihu =>
    exact value (.pair (iht h.shifted.shifted ..).lam.lam (ihu h.shifted.shifted ..).lam.lam)
  | inl _ ih | inr _ ih =>
    exact value (Star.app .refl (ih h.shifted.shifted ..).lam.lam.shift.shift).lam.lam
  | sel _ ih => exact .lam (ih h.under ..)
  | context _ context ih =>
    rw [colon_context context, colon_context (context.subst σ)]
    exact .pair .refl (ih h ..)
  | cut_sel _ _ iht ihl =>
    exact .app (by simpa [Sums.colon] using ihl h G K) (iht h.shifted.shifted ..).lam.lam
  | cut_context _ _ context iht ihE =>
    rw [colon_cut context, colon_cut (context.subst σ)]
    exact (iht h ..).trans (star_in_continuation (ihE h ..))
  | nil => exact .refl
  | cons _ _ ihu ihl h => exact .pair (ihl h ..) (ihu h.shifted.shifted ..).lam.lam
  | fst _ ih h | snd _ ih h => exact (Star.app (ih h ..).shift.shift .refl).lam.lam.give
  | case _ _ ih ih' h => exact .pair (ih h ..) (ih' h ..)
  | abort _ ih h => exact .lam (.drop .refl (ih h ..).shift)

theorem colon_instantiate (T : Expr κ) (t : Term) (G K : Lam) :
    colon T (bar t ρ ·: ρ) G K →β* colon (T.instantiate t) ρ G K :=
  have mirrors : Mirrors (bar t ρ ·: ρ) (t ·: .var) ρ
    | 0 => .inr rfl
    | x + 1 => .inl ⟨x, rfl, rfl⟩
  mirrors.colon T G K

end Cutstep.Sums
