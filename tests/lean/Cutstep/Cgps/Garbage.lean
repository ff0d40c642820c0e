import Cutstep.Lambda.Abbreviations

/-! # Garbage (§4.2) -/

namespace Cutstep

open Lam

/-- All that the paper asks of garbage. The theorems hold for any choice. -/
class Garbage where
  /-- `⊤`, the type of garbage. -/
  top : Ty
  /-- The successor. -/
  s : Lam
  closed : ∀ σ, s.subst σ = s
  typed : ∀ Γ, Γ ⊢λ s ∶ top ⊃ top
  reduces : ∀ G, s ⬝ G →β⁺ G

/-- `s := λx.x` -/
@[instance_reducible] def Garbage.identity : Garbage where
  top := bot ⊃ bot
  s := ƛ #0
  closed _ := rfl
  typed _ := .lam (.var rfl)
  reduces _ := Step.beta.plus

/-- `s := λx.[x; λz.z]` -/
@[instance_reducible] def Garbage.unit : Garbage where
  top := bot ⊃ bot
  s := ƛ drop #0 (ƛ #0)
  closed _ := rfl
  typed _ := .lam (.drop (.var rfl) (.lam (A := bot) (.var rfl)))
  reduces G := .step (.beta_to subst_drop) (Step.drop (M := G)).star

variable [Garbage]

/-- `s(G)`: one more unit of garbage. -/
def suc (G : Lam) : Lam := Garbage.s ⬝ G

variable {G : Lam}

@[simp] theorem subst_suc {σ : Subst} : (suc G).subst σ = suc (G.subst σ) := by
  simp [suc, Garbage.closed]

@[simp] theorem shift_suc : (suc G).shift = suc G.shift := by simp [shift_eq_subst]

theorem suc_reduces : suc G →β⁺ G := Garbage.reduces G

theorem Lam.Typed.suc {Γ : Context} (h : Γ ⊢λ G ∶ Garbage.top) : Γ ⊢λ suc G ∶ Garbage.top :=
  .app (Garbage.typed Γ) h

end Cutstep
