import Cutstep.SecondOrder.Cgps.Parameters

/-! # The image of a substitution in λ2Jmse: item 1 of §5.1.3 -/

namespace Cutstep.SecondOrder

open Lam

variable [Garbage]

/-- `ρ` does in the image what `σ` does in the source, with the result written by `ρ'`. -/
def Mirrors (ρ : Subst) (σ : Nat → Term) (ρ' : Subst) : Prop :=
  ∀ x, (∃ y, σ x = .var y ∧ ρ x = ρ' y) ∨ ρ x = bar (σ x) ρ'

variable {κ : Class} {ρ ρ' : Subst} {σ : Nat → Term}

theorem Mirrors.shifted (h : Mirrors ρ σ ρ') : Mirrors (shifted ρ) σ (shifted ρ') := fun x =>
  (h x).imp (·.imp fun _ => .imp_right (congrArg shift)) fun replaced => by simp [replaced]

theorem Mirrors.under_typeLam (h : Mirrors ρ σ ρ') :
    Mirrors (retyped Ty.next ρ) (Expr.retype Ty.next ∘ σ) (retyped Ty.next ρ') := fun x =>
  match h x with
  | .inl ⟨y, renamed, same⟩ => .inl ⟨y, by simp [renamed], by simp [same]⟩
  | .inr replaced => .inr (by simpa [replaced, Ty.star_next] using retype_bar (θ := Ty.next))

theorem Mirrors.under (h : Mirrors ρ σ ρ') :
    Mirrors (under ρ) (.var 0 ·: Expr.shift ∘ σ) (under ρ')
  | 0 => .inl ⟨0, rfl, rfl⟩
  | x + 1 =>
    match h x with
    | .inl ⟨y, renamed, same⟩ => .inl ⟨y + 1, by simp [renamed], by simp [same]⟩
    | .inr replaced => .inr (by simp [replaced])

theorem Mirrors.colon (h : Mirrors ρ σ ρ') (T : Expr κ) (G K : Lam) :
    colon T ρ G K →β* colon (T.subst σ) ρ' G K := by
  have bars {M N : Lam} (h : M →β* N) : ƛ ƛ M →β* ƛ ƛ N := h.map fun s => s.lam.lam
  induction T using Expr.clauses generalizing ρ ρ' σ G K with
    simp only [Expr.subst, SecondOrder.colon, bar]
  | var x =>
    match h x with
    | .inl ⟨y, renamed, same⟩ => simpa only [renamed, same, SecondOrder.colon] using .refl
    | .inr replaced => exact replaced ▸ (bar_applied.trans spend).star
  | lam _ ih =>
    exact (ih h.shifted.under.shifted.shifted ..).map fun s => s.lam.lam.right.lam.lam.right.in_drop
  | typeLam _ ih =>
    exact (ih h.under_typeLam.shifted.shifted ..).map fun s => s.lam.lam.typeLam.right.in_drop
  | braces _ ih | cut_nil _ ih => exact ih h ..
  | nil => exact .refl
  | cons _ _ ihu ihl =>
    exact (pair_steps (ihl h ..) (bars (ihu h.shifted.shifted ..))).map Step.second
  | typeCons _ _ ihl => exact (ihl h ..).map fun s => s.in_specialise.second
  | sel _ ih => exact (ih h.under ..).map .lam
  | cut_cons _ _ _ iht ihu ihl =>
    have arguments := pair_steps (ihl h G K) (bars (ihu h.shifted.shifted #1 #0))
    exact (iht h ..).trans (arguments.map Step.continuation)
  | cut_typeCons _ _ _ iht ihl =>
    exact (iht h ..).trans ((ihl h ..).map fun s => s.in_specialise.continuation)
  | cut_sel _ _ iht ihl =>
    exact app_steps (by simpa [SecondOrder.colon] using ihl h G K) (bars (iht h.shifted.shifted ..))

theorem colon_instantiate (T : Expr κ) (t : Term) (G K : Lam) :
    colon T (bar t ρ ·: ρ) G K →β* colon (T.instantiate t) ρ G K :=
  have mirrors : Mirrors (bar t ρ ·: ρ) (t ·: .var) ρ
    | 0 => .inr rfl
    | x + 1 => .inl ⟨x, rfl, rfl⟩
  mirrors.colon T G K

end Cutstep.SecondOrder
