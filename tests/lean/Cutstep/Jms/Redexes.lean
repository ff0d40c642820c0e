import Cutstep.Jms.Reduction
import Cutstep.Redex

/-! # λJms: a function that lists the steps of an expression, for the tie to run -/

namespace Cutstep.Jms.Expr

/-- The base rule that applies at the root, if any, and its result. -/
def contract {κ : Class} : Expr κ → Option (Rule × Expr κ)
  | cut (lam t) (cons u l) => some (.beta, cut u (sel (cut t l.shift)))
  | cut (cut t l) (cons u l') => some (.pi, cut t (l.append (cons u l')))
  | cut t (sel v) => some (.sigma, v.instantiate t)
  | sel (cut (var 0) l) =>
    if (l.rename Nat.pred).shift = l then some (.mu, l.rename Nat.pred) else none
  | _ => none

/-- All steps, outermost first and then from left to right. -/
def redexes {κ : Class} (T : Expr κ) : List (Redex (Expr κ)) :=
  atRoot T.contract ++ match T with
    | var _ => []
    | lam t => within 0 lam t.redexes
    | cut t l => within 0 (cut · l) t.redexes ++ within 1 (cut t) l.redexes
    | cons u l => within 0 (cons · l) u.redexes ++ within 1 (cons u) l.redexes
    | sel v => within 0 sel v.redexes

end Cutstep.Jms.Expr
