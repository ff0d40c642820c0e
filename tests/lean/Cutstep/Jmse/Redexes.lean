import Cutstep.Jmse.Reduction

/-! # λJmse: a function that lists the steps of an expression, for the tie to run -/

namespace Cutstep.Expr

/-- A step, with its rule and its place. -/
structure Redex (κ : Class) where
  /-- The base rule. -/
  rule : Rule
  /-- The child indexes that lead from the root to the redex. -/
  path : List Nat
  /-- The whole expression after the step. -/
  result : Expr κ

/-- The base rule that applies at the root, if any, and its result. -/
def contract {κ : Class} : Expr κ → Option (Rule × Expr κ)
  | cut (lam t) (cons u l) => some (.beta, cut u (sel (cut t l.shift)))
  | cut (braces (cut t l)) nil => some (.pi, cut t (l.append nil))
  | cut (braces (cut t l)) (cons u l') => some (.pi, cut t (l.append (cons u l')))
  | cut t (sel c) => some (.sigma, c.instantiate t)
  | sel (cut (var 0) l) =>
    -- Lowering the indices and raising them again gives `l` back just when `x ∉ l`.
    if (l.rename Nat.pred).shift = l then some (.mu, l.rename Nat.pred) else none
  | braces (cut t nil) => some (.epsilon, t)
  | _ => none

/-- The steps of a child, as steps of its parent. -/
def within {κ κ' : Class} (child : Nat) (parent : Expr κ → Expr κ') (steps : List (Redex κ)) :
    List (Redex κ') :=
  steps.map fun step => ⟨step.rule, child :: step.path, parent step.result⟩

/-- The step at the root, if there is one. -/
def atRoot {κ : Class} (T : Expr κ) : List (Redex κ) :=
  T.contract.toList.map fun (rule, result) => ⟨rule, [], result⟩

/-- All steps, outermost first and then from left to right. -/
def redexes {κ : Class} : Expr κ → List (Redex κ)
  | var _ | nil => []
  | lam t => within 0 lam t.redexes
  | braces c => atRoot (braces c) ++ within 0 braces c.redexes
  | cons u l => within 0 (cons · l) u.redexes ++ within 1 (cons u) l.redexes
  | sel c => atRoot (sel c) ++ within 0 sel c.redexes
  | cut t l => atRoot (cut t l) ++ within 0 (cut · l) t.redexes ++ within 1 (cut t) l.redexes

end Cutstep.Expr
