import Cutstep.Embeddings.Definitions
import Cutstep.Jm.Reduction
import Cutstep.Jm.Typing
import Cutstep.Jms.Laws
import Cutstep.Jms.Reduction
import Cutstep.Jms.Typing
import Cutstep.Sequences

/-! # The embedding `s` keeps types, and takes each step of λJm to one or more of λJms -/

namespace Cutstep.Embedding

variable {κ : Class} {T T' : Jm.Expr κ}

theorem s_typed {Γ : Context} {F : Formulas Ty κ} (h : T.Typed Γ F) : (s T).Typed Γ F := by
  induction h with
  | Ax declared => exact .Ax declared
  | GMApp _ _ _ iht ihu ihl => exact .Cut iht (.LIntro ihu ihl)
  | LIntro _ _ ihu ihl => exact .LIntro ihu ihl
  | RIntro _ ih => exact .RIntro ih
  | Sel _ ih => exact .Sel ih

theorem s_rename (T : Jm.Expr κ) (r : Nat → Nat) : s (T.rename r) = (s T).rename r := by
  induction T generalizing r <;> simp [*]

theorem s_subst (T : Jm.Expr κ) (σ : Nat → Jm.Term) : s (T.subst σ) = (s T).subst (s ∘ σ) := by
  have commute (σ) : s ∘ (.var 0 ·: Jm.Expr.shift ∘ σ) = .var 0 ·: Jms.Expr.shift ∘ s ∘ σ :=
    funext fun | 0 => rfl | _ + 1 => s_rename ..
  induction T generalizing σ <;> simp [*]

theorem s_instantiate (v t : Jm.Term) : s (v.instantiate t) = (s v).instantiate (s t) :=
  (s_subst ..).trans (congrArg (s v).subst (funext fun | 0 | _ + 1 => rfl))

theorem s_append : ∀ (l : Jm.Coterm) (u : Jm.Term) (l' : Jm.Coterm),
    s (l.append u l') = (s l).append (.cons (s u) (s l'))
  | .cons _ l, _, _ | .sel (.app _ _ l), _, _ => by simp [s_append l, s_rename]
  | .sel (.var _), _, _ | .sel (.lam _), _, _ => by simp [s_rename]

/-- In λJms, β and then σ do what an implicit β would. -/
theorem beta_sigma {t u : Jms.Term} {l : Jms.Coterm} :
    Plus Jms.Expr.Step (.cut (.lam t) (.cons u l)) (.cut (t.instantiate u) l) := by
  refine .step (.base .beta) (.single ?_)
  simpa using Jms.Expr.Step.base (.sigma (t := u) (v := .cut t l.shift))

theorem s_step (step : T.Step T') : Plus Jms.Expr.Step (s T) (s T') := by
  induction step with
  | base contracts =>
    cases contracts with simp only [s, s_instantiate, s_append, s_rename]
    | beta1 => exact beta_sigma.trans (.single (.base .sigma))
    | beta2 => exact beta_sigma
    | @pi t u l => simpa using Plus.single (Jms.Expr.Step.base (.pi (l := .cons (s u) (s l))))
    | @mu u l => exact .single (.base (.mu (l := .cons (s u) (s l))))
  | lam _ ih => exact ih.map .lam
  | app_left _ ih => exact ih.map Jms.Expr.Step.cut_left
  | app_middle _ ih => exact ih.map fun inner => inner.cons_left.cut_right
  | app_right _ ih => exact ih.map fun inner => inner.cons_right.cut_right
  | cons_left _ ih => exact ih.map Jms.Expr.Step.cons_left
  | cons_right _ ih => exact ih.map .cons_right
  | sel _ ih => exact ih.map .sel

end Cutstep.Embedding
