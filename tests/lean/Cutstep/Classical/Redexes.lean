import Cutstep.Classical.Reduction
import Cutstep.Redex

/-! # λ̄μμ̃: a function that lists the steps of an expression, for the tie to run -/

namespace Cutstep.Classical.Expr

/-- The base rule that applies at the root, if any, and its result. -/
def contract {κ : Class} : Expr κ → Option (Rule × Expr κ)
  | cut (lam t) (cons u e) => some (.beta, cut u (muTilde (cut t e.shift)))
  | cut (mu c) (covar a) => some (.pi, c.coinstantiate (covar a))
  | cut (mu c) (cons u e) => some (.pi, c.coinstantiate (cons u e))
  | cut t (muTilde c) => some (.sigma, c.instantiate t)
  | muTilde (cut (var 0) e) =>
    if (e.rename Nat.pred id).shift = e then some (.mu, e.rename Nat.pred id) else none
  | mu (cut t (covar 0)) =>
    if (t.rename id Nat.pred).coshift = t then some (.muTilde, t.rename id Nat.pred) else none
  | _ => none

/-- All steps, outermost first and then from left to right. -/
def redexes {κ : Class} (T : Expr κ) : List (Redex (Expr κ)) :=
  atRoot T.contract ++ match T with
    | var _ | covar _ => []
    | lam t => within 0 lam t.redexes
    | mu c => within 0 mu c.redexes
    | cons u e => within 0 (cons · e) u.redexes ++ within 1 (cons u) e.redexes
    | muTilde c => within 0 muTilde c.redexes
    | cut t e => within 0 (cut · e) t.redexes ++ within 1 (cut t) e.redexes

end Cutstep.Classical.Expr
