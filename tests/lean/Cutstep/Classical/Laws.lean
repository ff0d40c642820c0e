import Cutstep.Classical.Induction
import Cutstep.Classical.Translation

/-! # The laws of `[[T]]` and of `cont(E)` that the simulation needs -/

namespace Cutstep.Classical

open Lam

variable {κ : Class} {T : Expr κ} {t : Term} {E : Coterm} {ρ τ σ : Subst} {M N K : Lam}

theorem Expr.subst_var (T : Expr κ) : T.subst .var .covar = T := by
  have vars : .var 0 ·: Expr.shift ∘ .var = .var := funext fun | 0 | _ + 1 => rfl
  have covars : .covar 0 ·: Expr.coshift ∘ .covar = .covar := funext fun | 0 | _ + 1 => rfl
  have past_covar : Expr.coshift ∘ .var = .var := rfl
  have past_var : Expr.shift ∘ .covar = .covar := rfl
  induction T <;> simp only [Expr.subst, *]

@[simp] theorem subst_translate : (translate T ρ τ).subst σ = translate T (ρ ≫ σ) (τ ≫ σ) := by
  induction T using Expr.clauses generalizing ρ τ σ with
  | cut_muTilde _ _ iht ihe => rw [translate, subst, ihe, iht, translate.eq_9]
  | _ => simp [translate, *]

@[simp] theorem shift_translate :
    (translate T ρ τ).shift = translate T (shifted ρ) (shifted τ) := by
  simp [shift_eq_subst, compose_shifted_var]

@[simp] theorem translate_rename {r q : Nat → Nat} :
    translate (T.rename r q) ρ τ = translate T (ρ ∘ r) (τ ∘ q) := by
  induction T using Expr.clauses generalizing ρ τ r q <;>
    simp_all [translate, under_comp_lift, shifted_comp]

/-- The image of a term is an abstraction, so its η-expansion reduces to it by β. -/
theorem expansion_reduces : ƛ translate t (shifted ρ) (shifted τ) ⬝ #0 →β translate t ρ τ := by
  have ⟨body, abstraction⟩ : ∃ body, translate t ρ τ = ƛ body := by
    cases t <;> rw [translate] <;> exact ⟨_, rfl⟩
  rw [← shift_translate, abstraction, shift_eq_subst]
  refine .lam (.beta_to ?_)
  have restores : #0 ·: shifted var = var := under_var
  simp only [subst_subst, under_compose_extend, compose_var, restores, subst_var]

/-- `K = cont(E)` -/
inductive Cont (ρ τ : Subst) : Coterm → Lam → Prop where
  | covar {a} : Cont ρ τ (.covar a) (τ a)
  | cons {u e} : Cont ρ τ (.cons u e) (pair (translate e ρ τ) (translate u ρ τ))

theorem Expr.EvaluationContext.cont (ρ τ : Subst) : E.EvaluationContext → ∃ K, Cont ρ τ E K
  | .covar => ⟨_, .covar⟩
  | .cons => ⟨_, .cons⟩

/-- `[[E]] = λw. w cont(E)` -/
theorem Cont.coterm (h : Cont ρ τ E K) : translate E ρ τ = give K := by
  cases h <;> rw [translate]

/-- `[[⟨t | E⟩]] = [[t]] cont(E)` -/
theorem Cont.command (h : Cont ρ τ E K) : translate (.cut t E) ρ τ = translate t ρ τ ⬝ K := by
  cases h <;> rw [translate]

theorem Cont.shifted (h : Cont ρ τ E K) : Cont (shifted ρ) (shifted τ) E K.shift := by
  cases h with
  | covar => exact .covar
  | cons => simpa using .cons

theorem Cont.rename {r q : Nat → Nat} (h : Cont (ρ ∘ r) (τ ∘ q) E K) :
    Cont ρ τ (E.rename r q) K := by
  cases h with
  | covar => exact .covar
  | cons => simpa only [← translate_rename, Expr.rename] using .cons

/-- `[[e]] [[t]] →* [[⟨t | e⟩]]`, which plays the part of item 5 of the paper's lemma. -/
theorem coterm_applied (e : Coterm) :
    translate e ρ τ ⬝ translate t ρ τ →β* translate (.cut t e) ρ τ := by
  cases e with simp only [translate]
  | covar => exact Step.give.star
  | cons => exact Step.give.star
  | muTilde => exact .refl

end Cutstep.Classical
