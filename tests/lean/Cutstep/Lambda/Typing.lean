import Cutstep.Lambda.Syntax
import Cutstep.Types

/-! # The simply typed λ-calculus -/

namespace Cutstep.Lam

/-- `Γ ⊢ M : A` -/
inductive Typed : Context → Lam → Ty → Prop where
  | var {Γ x A} : Γ[x]? = some A → Typed Γ #x A
  | lam {Γ M A B} : Typed (A :: Γ) M B → Typed Γ (ƛ M) (A ⊃ B)
  | app {Γ M N A B} : Typed Γ M (A ⊃ B) → Typed Γ N A → Typed Γ (M ⬝ N) B

@[inherit_doc] notation:40 Γ:41 " ⊢λ " M:41 " ∶ " A:41 => Typed Γ M A

variable {Γ Δ : Context} {M : Lam} {A B : Ty}

theorem Typed.rename {r : Nat → Nat} (h : Γ ⊢λ M ∶ A) (hr : Renames r Γ Δ) :
    Δ ⊢λ M.rename r ∶ A := by
  induction h generalizing Δ r with
  | var declared => exact .var (hr _ _ declared)
  | lam _ ih => exact .lam (ih hr.lift)
  | app _ _ ihM ihN => exact .app (ihM hr) (ihN hr)

/-- Weakening. -/
theorem Typed.shift (h : Γ ⊢λ M ∶ A) : B :: Γ ⊢λ M.shift ∶ A := h.rename .succ

variable {α : Type} {image : α → Ty} {source : List α} {ρ : Subst}

/-- For each `x : A` of a source context, `Δ` gives `ρ x` the type `image A`. -/
def Declares (Δ : Context) (ρ : Subst) (image : α → Ty) (source : List α) : Prop :=
  ∀ x A, source[x]? = some A → Δ ⊢λ ρ x ∶ image A

theorem Declares.var : Declares (source.map image) var image source :=
  fun _ _ declared => .var (by simp [declared])

theorem Declares.shifted (h : Declares Δ ρ image source) :
    Declares (A :: Δ) (shifted ρ) image source :=
  fun x B declared => (h x B declared).shift

theorem Declares.under {A : α} (h : Declares Δ ρ image source) :
    Declares (image A :: Δ) (under ρ) image (A :: source)
  | 0, _, rfl => .var rfl
  | x + 1, B, declared => (h x B declared).shift

end Cutstep.Lam
