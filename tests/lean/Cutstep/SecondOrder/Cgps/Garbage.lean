import Cutstep.SecondOrder.Lambda.Abbreviations

/-! # Garbage in λ2 (§5.1.3) -/

namespace Cutstep.SecondOrder

open Lam

/--
What §4.2 asks of garbage, and one thing more that the paper leaves unsaid: neither `⊤` nor `s` has
a type variable that a quantifier could bind.
-/
class Garbage where
  /-- `⊤`, the type of garbage. -/
  top : Ty
  /-- The successor. -/
  s : Lam
  top_closed : ∀ θ, top.subst θ = top
  closed : ∀ σ, s.subst σ = s
  types_closed : ∀ θ, s.retype θ = s
  typed : ∀ Γ, Γ ⊢λ s ∶ top ⊃ top
  reduces : ∀ G, s ⬝ G →β⁺ G

/-- `s := λx.x` -/
@[instance_reducible] def Garbage.identity : Garbage where
  top := .bot ⊃ .bot
  s := ƛ #0
  top_closed _ := rfl
  closed _ := rfl
  types_closed _ := rfl
  typed _ := .lam (.var rfl)
  reduces _ := .single .beta

/-- `s := λx.[x; λz.z]` -/
@[instance_reducible] def Garbage.unit : Garbage where
  top := .bot ⊃ .bot
  s := ƛ drop #0 (ƛ #0)
  top_closed _ := rfl
  closed _ := rfl
  types_closed _ := rfl
  typed _ := .lam (.drop (.var rfl) (.lam (A := .bot) (.var rfl)))
  reduces G := .step (.beta_to subst_drop) (.single (Step.drop (M := G)))

variable [Garbage]

/-- `s(G)`: one more unit of garbage. -/
def suc (G : Lam) : Lam := Garbage.s ⬝ G

variable {G : Lam}

@[simp] theorem subst_suc {σ : Subst} : (suc G).subst σ = suc (G.subst σ) := by
  simp [suc, Garbage.closed]

@[simp] theorem retype_suc {θ : Ty.Subst} : (suc G).retype θ = suc (G.retype θ) := by
  simp [suc, Garbage.types_closed]

theorem suc_reduces : suc G →β⁺ G := Garbage.reduces G

end Cutstep.SecondOrder
