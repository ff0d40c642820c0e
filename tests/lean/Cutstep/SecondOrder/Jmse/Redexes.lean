import Cutstep.Redex
import Cutstep.SecondOrder.Jmse.Reduction

/-! # λ2Jmse: a function that lists the steps of an expression, for the tie to run -/

namespace Cutstep.SecondOrder.Expr

/-- The base rule that applies at the root, if any, and its result. -/
def contract {κ : Class} : Expr κ → Option (Rule × Expr κ)
  | cut (lam t) (cons u l) => some (.beta, cut u (sel (cut t l.shift)))
  | cut (typeLam t) (typeCons B l) => some (.beta2, cut (t.retype (B ·: .var)) l)
  | cut (braces (cut t l)) nil => some (.pi, cut t (l.append nil))
  | cut (braces (cut t l)) (cons u l') => some (.pi, cut t (l.append (cons u l')))
  | cut (braces (cut t l)) (typeCons B l') => some (.pi, cut t (l.append (typeCons B l')))
  | cut t (sel c) => some (.sigma, c.instantiate t)
  | sel (cut (var 0) l) =>
    if (l.rename Nat.pred).shift = l then some (.mu, l.rename Nat.pred) else none
  | braces (cut t nil) => some (.epsilon, t)
  | _ => none

/-- All steps, outermost first and then from left to right. -/
def redexes {κ : Class} (T : Expr κ) : List (Redex (Expr κ)) :=
  atRoot T.contract ++ match T with
    | var _ | nil => []
    | lam t => within 0 lam t.redexes
    | typeLam t => within 0 typeLam t.redexes
    | braces c => within 0 braces c.redexes
    | cons u l => within 0 (cons · l) u.redexes ++ within 1 (cons u) l.redexes
    | typeCons B l => within 1 (typeCons B) l.redexes
    | sel c => within 0 sel c.redexes
    | cut t l => within 0 (cut · l) t.redexes ++ within 1 (cut t) l.redexes

end Cutstep.SecondOrder.Expr
