import Cutstep.Embeddings.Definitions
import Cutstep.J.Reduction
import Cutstep.J.Typing
import Cutstep.Jm.Reduction
import Cutstep.Jm.Typing

/-! # The embedding `m` keeps types, and takes each step of λJ to one step of λJm -/

namespace Cutstep.Embedding

variable {t t' : J.Term}

theorem m_typed {Γ : Context} {A : Ty} (h : t.Typed Γ A) : (m t).Typed Γ (.term A) := by
  induction h with
  | Ax declared => exact .Ax declared
  | Intro _ ih => exact .RIntro ih
  | GApp _ _ _ iht ihu ihv => exact .GMApp iht ihu (.Sel ihv)

theorem m_rename (t : J.Term) (r : Nat → Nat) : m (t.rename r) = (m t).rename r := by
  induction t generalizing r <;> simp [*]

theorem m_subst (t : J.Term) (σ : Nat → J.Term) : m (t.subst σ) = (m t).subst (m ∘ σ) := by
  have commute (σ) : m ∘ (.var 0 ·: J.Term.shift ∘ σ) = .var 0 ·: Jm.Expr.shift ∘ m ∘ σ :=
    funext fun | 0 => rfl | _ + 1 => m_rename ..
  induction t generalizing σ <;> simp [*]

theorem m_instantiate (v t : J.Term) : m (v.instantiate t) = (m v).instantiate (m t) :=
  (m_subst ..).trans (congrArg (m v).subst (funext fun | 0 | _ + 1 => rfl))

theorem m_append (v u w : J.Term) :
    (Jm.Expr.sel (m v)).append (m u) (.sel (m w)) = .sel (m (v.append u w)) := by
  induction v generalizing u w with
  | app _ _ _ _ _ ih => simp [← ih, m_rename]
  | _ => simp [m_rename]

theorem m_step (step : t.Step t') : (m t).Step (m t') := by
  induction step with
  | base contracts =>
    cases contracts with
    | beta => simpa only [m, m_instantiate] using .base .beta1
    | pi => simpa only [m, ← m_append] using .base .pi
  | lam _ ih => exact .lam ih
  | app_left _ ih => exact .app_left ih
  | app_middle _ ih => exact .app_middle ih
  | app_right _ ih => exact .app_right (.sel ih)

end Cutstep.Embedding
