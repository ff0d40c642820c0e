import Cutstep.J.Syntax
import Cutstep.Rule

/-! # λJ: the two rules and their closure (§3.2.1) -/

namespace Cutstep.J.Term

/-- The base rules. -/
inductive Contracts : Rule → Term → Term → Prop where
  /-- `(λx.t)(u, y.v) → [[u/x]t/y]v` -/
  | beta {t u v} : Contracts .beta (app (lam t) u v) (v.instantiate (t.instantiate u))
  /-- `t R S → t (R @ S)` -/
  | pi {t u v u' w} : Contracts .pi (app (app t u v) u' w) (app t u (v.append u' w))

/-- One step: a base rule at any place. -/
inductive Step : Term → Term → Prop where
  | base {rule t t'} : Contracts rule t t' → Step t t'
  | lam {t t'} : Step t t' → Step (lam t) (lam t')
  | app_left {t t' u v} : Step t t' → Step (app t u v) (app t' u v)
  | app_middle {t u u' v} : Step u u' → Step (app t u v) (app t u' v)
  | app_right {t u v v'} : Step v v' → Step (app t u v) (app t u v')

end Cutstep.J.Term
