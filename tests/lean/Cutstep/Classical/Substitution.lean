import Cutstep.Classical.Laws

/-! # The image of a substitution in λ̄μμ̃ -/

namespace Cutstep.Classical

open Lam

/--
`ρ` and `τ` do in the image what `σ` and `θ` do in the source, with the result written by `ρ'` and
`τ'`. Call by name puts only evaluation contexts for co-variables, so each has a continuation.
-/
structure Mirrors (ρ τ : Subst) (σ : Nat → Term) (θ : Nat → Coterm) (ρ' τ' : Subst) : Prop where
  var : ∀ x, (∃ y, σ x = .var y ∧ ρ x = ρ' y) ∨ ρ x = translate (σ x) ρ' τ'
  covar : ∀ a, Cont ρ' τ' (θ a) (τ a)

variable {κ : Class} {ρ τ ρ' τ' : Subst} {σ : Nat → Term} {θ : Nat → Coterm}

theorem Mirrors.shifted (h : Mirrors ρ τ σ θ ρ' τ') :
    Mirrors (shifted ρ) (shifted τ) σ θ (shifted ρ') (shifted τ') where
  var x := match h.var x with
    | .inl ⟨y, renamed, same⟩ => .inl ⟨y, renamed, by simp [same]⟩
    | .inr replaced => .inr (by simp [replaced])
  covar a := (h.covar a).shifted

theorem Mirrors.under_var (h : Mirrors ρ τ σ θ ρ' τ') :
    Mirrors (under ρ) (Lam.shifted τ) (.var 0 ·: Expr.shift ∘ σ) (Expr.shift ∘ θ)
      (under ρ') (Lam.shifted τ') where
  var
    | 0 => .inl ⟨0, rfl, rfl⟩
    | x + 1 => match h.var x with
      | .inl ⟨y, renamed, same⟩ => .inl ⟨y + 1, by simp [renamed], by simp [same]⟩
      | .inr replaced => .inr (by simp [replaced])
  covar a := .rename (h.covar a).shifted

theorem Mirrors.under_covar (h : Mirrors ρ τ σ θ ρ' τ') :
    Mirrors (Lam.shifted ρ) (under τ) (Expr.coshift ∘ σ) (.covar 0 ·: Expr.coshift ∘ θ)
      (Lam.shifted ρ') (under τ') where
  var x := match h.var x with
    | .inl ⟨y, renamed, same⟩ => .inl ⟨y, by simp [renamed], by simp [same]⟩
    | .inr replaced => .inr (by simp [replaced])
  covar
    | 0 => .covar (τ := under τ')
    | a + 1 => .rename (h.covar a).shifted

theorem Mirrors.translate (h : Mirrors ρ τ σ θ ρ' τ') (T : Expr κ) :
    translate T ρ τ →β* translate (T.subst σ θ) ρ' τ' := by
  induction T using Expr.clauses generalizing ρ τ σ θ ρ' τ' with
    simp only [Expr.subst, Classical.translate]
  | var x =>
    match h.var x with
    | .inl ⟨y, renamed, same⟩ => simpa only [renamed, same, Classical.translate] using .refl
    | .inr replaced => simpa only [replaced, shift_translate] using expansion_reduces.star
  | lam _ ih => exact .give (.lam (.lam (.app .refl (ih h.shifted.under_var))))
  | mu _ ih => exact .lam (ih h.under_covar)
  | covar a => exact (h.covar a).coterm ▸ .refl
  | cons _ _ ihu ihe => exact .give (.pair (ihe h) (ihu h))
  | muTilde _ ih => exact .lam (ih h.under_var)
  | cut_covar _ a ih => exact (h.covar a).command ▸ .app (ih h) .refl
  | cut_cons _ _ _ iht ihu ihe => exact .app (iht h) (.pair (ihe h) (ihu h))
  | cut_muTilde _ _ iht ihe => exact .app (by simpa [Classical.translate] using ihe h) (iht h)

/-- Putting `[[t]]` for `x` in `[[T]]` gives a term that reduces to the image of `[t/x]T`. -/
theorem translate_instantiate (T : Expr κ) (t : Term) :
    translate T (translate t ρ τ ·: ρ) τ →β* translate (T.instantiate t) ρ τ :=
  have mirrors : Mirrors (translate t ρ τ ·: ρ) τ (t ·: .var) .covar ρ τ :=
    ⟨fun | 0 => .inr rfl | x + 1 => .inl ⟨x, rfl, rfl⟩, fun _ => .covar⟩
  mirrors.translate T

/-- The same for `cont(E)` and `[E/a]T`. -/
theorem translate_coinstantiate (T : Expr κ) {E : Coterm} {K : Lam} (h : Cont ρ τ E K) :
    translate T ρ (K ·: τ) →β* translate (T.coinstantiate E) ρ τ :=
  have mirrors : Mirrors ρ (K ·: τ) .var (E ·: .covar) ρ τ :=
    ⟨fun x => .inl ⟨x, rfl, rfl⟩, fun | 0 => h | _ + 1 => .covar⟩
  mirrors.translate T

end Cutstep.Classical
