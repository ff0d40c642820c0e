import Cutstep.Cgps.Parameters

/-! # The image of a substitution: item 1 of the lemma of §4.2 -/

namespace Cutstep

open Lam

variable [Garbage]

/--
`ρ` does in the image what `σ` does in the source, with the result written by `ρ'`. Each variable
is left a variable, or is replaced by the image of what replaces it in the source.
-/
def Mirrors (ρ : Subst) (σ : Nat → Term) (ρ' : Subst) : Prop :=
  ∀ x, (∃ y, σ x = .var y ∧ ρ x = ρ' y) ∨ ρ x = bar (σ x) ρ'

variable {κ : Class} {ρ ρ' : Subst} {σ : Nat → Term}

theorem Mirrors.shifted (h : Mirrors ρ σ ρ') : Mirrors (shifted ρ) σ (shifted ρ') := fun x =>
  match h x with
  | .inl ⟨y, renamed, same⟩ => .inl ⟨y, renamed, by simp [same]⟩
  | .inr replaced => .inr (by simp [replaced])

theorem Mirrors.under (h : Mirrors ρ σ ρ') : Mirrors (under ρ) (Expr.under σ) (under ρ')
  | 0 => .inl ⟨0, rfl, rfl⟩
  | x + 1 =>
    match h x with
    | .inl ⟨y, renamed, same⟩ =>
      .inl ⟨y + 1, by simp [Expr.under, Expr.shift, renamed], by simp [same]⟩
    | .inr replaced => .inr (by simp [Expr.under, replaced])

theorem Mirrors.colon (h : Mirrors ρ σ ρ') (T : Expr κ) (G K : Lam) :
    colon T ρ G K →β* colon (T.subst σ) ρ' G K := by
  induction T using Expr.clauses generalizing ρ ρ' σ G K with
    simp only [Expr.subst, Cutstep.colon, bar]
  | var x =>
    match h x with
    | .inl ⟨y, renamed, same⟩ => simpa only [renamed, same, Cutstep.colon] using .refl
    | .inr replaced => exact replaced ▸ (bar_applied.trans item4).star
  | lam _ ih =>
    have body := (ih h.shifted.under.shifted.shifted #1 #0).lam.lam
    exact .drop (.app .refl (.lam (.lam (.app .refl body)))) .refl
  | braces _ ih => exact ih h ..
  | nil => exact .refl
  | cons _ _ ihu ihl => exact .pair .refl (.pair (ihl h ..) (ihu h.shifted.shifted ..).lam.lam)
  | sel _ ih => exact .lam (ih h.under ..)
  | cut_nil _ ih => exact ih h ..
  | cut_cons _ _ _ iht ihu ihl =>
    exact (iht h ..).trans (.continuation (.pair (ihl h ..) (ihu h.shifted.shifted ..).lam.lam))
  | cut_sel _ _ iht ihl =>
    exact .app (by simpa [Cutstep.colon] using ihl h G K) (iht h.shifted.shifted ..).lam.lam

theorem colon_instantiate (T : Expr κ) (t : Term) (ρ : Subst) (G K : Lam) :
    colon T (bar t ρ ·: ρ) G K →β* colon (T.instantiate t) ρ G K :=
  have mirrors : Mirrors (bar t ρ ·: ρ) (t ·: .var) ρ
    | 0 => .inr rfl
    | x + 1 => .inl ⟨x, rfl, rfl⟩
  mirrors.colon T G K

/-- Item 1: `[t̄/x](T : G, K) →* ([t/x]T : [t̄/x]G, [t̄/x]K)`. -/
theorem item1 (T : Expr κ) (t : Term) (G K : Lam) :
    (colon T var G K).instantiate (image t) →β*
      colon (T.instantiate t) var (G.instantiate (image t)) (K.instantiate (image t)) := by
  simpa [image] using colon_instantiate T t var _ _

/-- Item 1, in particular: `[t̄/x]ū` reduces to the image of `[t/x]u`. -/
theorem item1_image (u t : Term) : (image u).instantiate (image t) →β* image (u.instantiate t) := by
  rw [image, instantiate, subst_bar, bar, image.eq_1 (u.instantiate t), bar]
  simpa [image] using (colon_instantiate u t (shifted (shifted var)) #1 #0).lam.lam

end Cutstep
