import Cutstep.Jms.Syntax
import Cutstep.Rule

/-! # λJms: the four rules and their closure (§3.2.3) -/

namespace Cutstep.Jms.Expr

/-- The base rules. -/
inductive Contracts : Rule → {κ : Class} → Expr κ → Expr κ → Prop where
  /-- `(λx.t)(u :: l) → u (x) t l` -/
  | beta {t u l} : Contracts .beta (cut (lam t) (cons u l)) (cut u (sel (cut t l.shift)))
  /-- `(t l)(u :: l') → t (l @ (u :: l'))` -/
  | pi {t l u l'} : Contracts .pi (cut (cut t l) (cons u l')) (cut t (l.append (cons u l')))
  /-- `t (x) v → [t/x]v` -/
  | sigma {t v} : Contracts .sigma (cut t (sel v)) (v.instantiate t)
  /-- `(x) x l → l`, if `x ∉ l` -/
  | mu {l : Coterm} : Contracts .mu (sel (cut (var 0) l.shift)) l

/-- One step: a base rule at any place. -/
inductive Step : {κ : Class} → Expr κ → Expr κ → Prop where
  | base {rule κ} {T T' : Expr κ} : Contracts rule T T' → Step T T'
  | lam {t t'} : Step t t' → Step (lam t) (lam t')
  | cut_left {t t' l} : Step t t' → Step (cut t l) (cut t' l)
  | cut_right {t l l'} : Step l l' → Step (cut t l) (cut t l')
  | cons_left {u u' l} : Step u u' → Step (cons u l) (cons u' l)
  | cons_right {u l l'} : Step l l' → Step (cons u l) (cons u l')
  | sel {v v'} : Step v v' → Step (sel v) (sel v')

end Cutstep.Jms.Expr
