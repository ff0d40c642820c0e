import Cutstep.Redex
import Cutstep.Sums.Reduction

/-! # λJmse with sums: a function that lists the steps of an expression -/

namespace Cutstep.Sums.Expr

/-- The base rule that applies at the root, if any, and its result. -/
def contract {κ : Class} : Expr κ → Option (Rule × Expr κ)
  | cut (lam t) (cons u l) => some (.beta, cut u (sel (cut t l.shift)))
  | cut t (sel c) => some (.sigma, c.instantiate t)
  | cut (braces (cut t l)) E => some (.pi, cut t (l.append E))
  | sel (cut (var 0) l) =>
    if (l.rename Nat.pred).shift = l then some (.mu, l.rename Nat.pred) else none
  | braces (cut t nil) => some (.epsilon, t)
  | cut (pair t _) (fst l) => some (.fst, cut t l)
  | cut (pair _ u) (snd l) => some (.snd, cut u l)
  | cut (inl t) (case l _) => some (.inl, cut t l)
  | cut (inr t) (case _ l') => some (.inr, cut t l')
  | _ => none

/-- All steps, outermost first and then from left to right. -/
def redexes {κ : Class} (T : Expr κ) : List (Redex (Expr κ)) :=
  atRoot T.contract ++ match T with
    | var _ | nil => []
    | lam t => within 0 lam t.redexes
    | braces c => within 0 braces c.redexes
    | pair t u => within 0 (pair · u) t.redexes ++ within 1 (pair t) u.redexes
    | inl t => within 0 inl t.redexes
    | inr t => within 0 inr t.redexes
    | cons u l => within 0 (cons · l) u.redexes ++ within 1 (cons u) l.redexes
    | fst l => within 0 fst l.redexes
    | snd l => within 0 snd l.redexes
    | case l l' => within 0 (case · l') l.redexes ++ within 1 (case l) l'.redexes
    | abort l => within 0 abort l.redexes
    | sel c => within 0 sel c.redexes
    | cut t l => within 0 (cut · l) t.redexes ++ within 1 (cut t) l.redexes

end Cutstep.Sums.Expr
