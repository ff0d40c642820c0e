import Cutstep.SecondOrder.Lambda.Syntax

/-! # λ2: the typing rules (§5.1.1) -/

namespace Cutstep.SecondOrder

/-- `Γ ⊢ M : A` -/
inductive Lam.Typed : Context → Lam → Ty → Prop where
  | var {Γ x A} : Γ[x]? = some A → Typed Γ #x A
  | lam {Γ M A B} : Typed (A :: Γ) M B → Typed Γ (ƛ M) (A ⊃ B)
  | app {Γ M N A B} : Typed Γ M (A ⊃ B) → Typed Γ N A → Typed Γ (M ⬝ N) B
  /-- The context moves under the binder of `X`, so `X` is free in none of its types. -/
  | typeLam {Γ : Context} {M A} : Typed (Γ.map Ty.shift) M A → Typed Γ (.typeLam M) (.all A)
  | typeApp {Γ M A B} : Typed Γ M (.all A) → Typed Γ (.typeApp M B) (A.instantiate B)

@[inherit_doc] scoped notation:40 (priority := high) Γ:41 " ⊢λ " M:41 " ∶ " A:41 => Lam.Typed Γ M A

end Cutstep.SecondOrder
