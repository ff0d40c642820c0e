import Cutstep.J.Reduction
import Cutstep.Redex

/-! # λJ: a function that lists the steps of an expression, for the tie to run -/

namespace Cutstep.J.Term

/-- The base rule that applies at the root, if any, and its result. -/
def contract : Term → Option (Rule × Term)
  | app (lam t) u v => some (.beta, v.instantiate (t.instantiate u))
  | app (app t u v) u' w => some (.pi, app t u (v.append u' w))
  | _ => none

/-- All steps, outermost first and then from left to right. -/
def redexes (T : Term) : List (Redex Term) :=
  atRoot T.contract ++ match T with
    | var _ => []
    | lam t => within 0 lam t.redexes
    | app t u v =>
      within 0 (app · u v) t.redexes ++ within 1 (app t · v) u.redexes ++
        -- The program counts `x.v` as a node, of which `v` is the child.
        within 2 (app t u) (within 0 id v.redexes)

end Cutstep.J.Term
