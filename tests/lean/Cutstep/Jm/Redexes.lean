import Cutstep.Jm.Reduction
import Cutstep.Redex

/-! # λJm: a function that lists the steps of an expression, for the tie to run -/

namespace Cutstep.Jm.Expr

/-- The base rule that applies at the root, if any, and its result. -/
def contract {κ : Class} : Expr κ → Option (Rule × Expr κ)
  | app (lam t) u (sel v) => some (.beta1, v.instantiate (t.instantiate u))
  | app (lam t) u (cons v l) => some (.beta2, app (t.instantiate u) v l)
  | app (app t u l) u' l' => some (.pi, app t u (l.append u' l'))
  | sel (app (var 0) u l) =>
    if (u.rename Nat.pred).shift = u ∧ (l.rename Nat.pred).shift = l
    then some (.mu, (cons u l).rename Nat.pred) else none
  | _ => none

/-- All steps, outermost first and then from left to right. -/
def redexes {κ : Class} (T : Expr κ) : List (Redex (Expr κ)) :=
  atRoot T.contract ++ match T with
    | var _ => []
    | lam t => within 0 lam t.redexes
    | app t u l =>
      within 0 (app · u l) t.redexes ++ within 1 (app t · l) u.redexes ++
        within 2 (app t u) l.redexes
    | cons u l => within 0 (cons · l) u.redexes ++ within 1 (cons u) l.redexes
    | sel v => within 0 sel v.redexes

end Cutstep.Jm.Expr
