import Cutstep.Classical.Syntax
import Cutstep.Rule

/-! # Call-by-name λ̄μμ̃: the five rules and their closure (§3.1.1) -/

namespace Cutstep.Classical.Expr

/-- The base rules. -/
inductive Contracts : Rule → {κ : Class} → Expr κ → Expr κ → Prop where
  /-- `⟨λx.t | u :: e⟩ → ⟨u | μ̃x.⟨t | e⟩⟩` -/
  | beta {t u e} : Contracts .beta (cut (lam t) (cons u e)) (cut u (muTilde (cut t e.shift)))
  /-- `⟨μa.c | E⟩ → [E/a]c` -/
  | pi {c E} : EvaluationContext E → Contracts .pi (cut (mu c) E) (c.coinstantiate E)
  /-- `⟨t | μ̃x.c⟩ → [t/x]c` -/
  | sigma {t c} : Contracts .sigma (cut t (muTilde c)) (c.instantiate t)
  /-- `μ̃x.⟨x | e⟩ → e`, if `x ∉ e` -/
  | mu {e : Coterm} : Contracts .mu (muTilde (cut (var 0) e.shift)) e
  /-- `μa.⟨t | a⟩ → t`, if `a ∉ t` -/
  | muTilde {t : Term} : Contracts .muTilde (mu (cut t.coshift (covar 0))) t

/-- One step: a base rule at any place. -/
inductive Step : {κ : Class} → Expr κ → Expr κ → Prop where
  | base {rule κ} {T T' : Expr κ} : Contracts rule T T' → Step T T'
  | lam {t t'} : Step t t' → Step (lam t) (lam t')
  | mu {c c'} : Step c c' → Step (mu c) (mu c')
  | cons_left {u u' e} : Step u u' → Step (cons u e) (cons u' e)
  | cons_right {u e e'} : Step e e' → Step (cons u e) (cons u e')
  | muTilde {c c'} : Step c c' → Step (muTilde c) (muTilde c')
  | cut_left {t t' e} : Step t t' → Step (cut t e) (cut t' e)
  | cut_right {t e e'} : Step e e' → Step (cut t e) (cut t e')

end Cutstep.Classical.Expr
