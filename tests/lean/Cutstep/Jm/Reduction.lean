import Cutstep.Jm.Syntax
import Cutstep.Rule

/-! # λJm: the four rules and their closure (§3.2.2) -/

namespace Cutstep.Jm.Expr

/-- The base rules. -/
inductive Contracts : Rule → {κ : Class} → Expr κ → Expr κ → Prop where
  /-- `(λx.t)(u, (y)v) → [[u/x]t/y]v` -/
  | beta1 {t u v} : Contracts .beta1 (app (lam t) u (sel v)) (v.instantiate (t.instantiate u))
  /-- `(λx.t)(u, v :: l) → ([u/x]t)(v, l)` -/
  | beta2 {t u v l} : Contracts .beta2 (app (lam t) u (cons v l)) (app (t.instantiate u) v l)
  /-- `t R S → t (R @ S)` -/
  | pi {t u l u' l'} : Contracts .pi (app (app t u l) u' l') (app t u (l.append u' l'))
  /-- `(x) x(u, l) → u :: l`, if `x ∉ u, l` -/
  | mu {u : Term} {l : Coterm} : Contracts .mu (sel (app (var 0) u.shift l.shift)) (cons u l)

/-- One step: a base rule at any place. -/
inductive Step : {κ : Class} → Expr κ → Expr κ → Prop where
  | base {rule κ} {T T' : Expr κ} : Contracts rule T T' → Step T T'
  | lam {t t'} : Step t t' → Step (lam t) (lam t')
  | app_left {t t' u l} : Step t t' → Step (app t u l) (app t' u l)
  | app_middle {t u u' l} : Step u u' → Step (app t u l) (app t u' l)
  | app_right {t u l l'} : Step l l' → Step (app t u l) (app t u l')
  | cons_left {u u' l} : Step u u' → Step (cons u l) (cons u' l)
  | cons_right {u l l'} : Step l l' → Step (cons u l) (cons u l')
  | sel {v v'} : Step v v' → Step (sel v) (sel v')

end Cutstep.Jm.Expr
