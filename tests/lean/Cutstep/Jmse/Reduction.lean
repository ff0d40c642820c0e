import Cutstep.Jmse.Syntax
import Cutstep.Rule
import Cutstep.Sequences

/-! # λJmse: the five rules and their closure (§2) -/

namespace Cutstep.Expr

/-- The base rules. -/
inductive Contracts : Rule → {κ : Class} → Expr κ → Expr κ → Prop where
  /-- `(λx.t)(u :: l) → u (x) t l` -/
  | beta {t u l} : Contracts .beta (cut (lam t) (cons u l)) (cut u (sel (cut t l.shift)))
  /-- `{t l} E → t (l @ E)` -/
  | pi {t l E} : EvaluationContext E →
      Contracts .pi (cut (braces (cut t l)) E) (cut t (l.append E))
  /-- `t (x) c → [t/x]c` -/
  | sigma {t c} : Contracts .sigma (cut t (sel c)) (c.instantiate t)
  /-- `(x) x l → l`, if `x ∉ l` -/
  | mu {l : Coterm} : Contracts .mu (sel (cut (var 0) l.shift)) l
  /-- `{t []} → t` -/
  | epsilon {t} : Contracts .epsilon (braces (cut t nil)) t

/-- One step: a base rule at any place. -/
inductive Step : {κ : Class} → Expr κ → Expr κ → Prop where
  | base {rule κ} {T T' : Expr κ} : Contracts rule T T' → Step T T'
  | lam {t t'} : Step t t' → Step (lam t) (lam t')
  | cut_left {t t' l} : Step t t' → Step (cut t l) (cut t' l)
  | cons_left {u u' l} : Step u u' → Step (cons u l) (cons u' l)
  | cons_right {u l l'} : Step l l' → Step (cons u l) (cons u l')
  | cut_right {t l l'} : Step l l' → Step (cut t l) (cut t l')
  | sel {c c'} : Step c c' → Step (sel c) (sel c')
  | braces {c c'} : Step c c' → Step (braces c) (braces c')

@[inherit_doc] infix:50 " ⟶ " => Step
@[inherit_doc Star] infix:50 " ⟶* " => Star Step
@[inherit_doc Plus] infix:50 " ⟶⁺ " => Plus Step

end Cutstep.Expr
