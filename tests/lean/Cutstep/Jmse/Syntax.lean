import Cutstep.Class
import Cutstep.Indices

/-! # λJmse: expressions, substitution and `@` (§2) -/

namespace Cutstep

/-- The paper's `T`: an expression of any class. -/
inductive Expr : Class → Type where
  /-- `x` -/
  | var (x : Nat) : Expr .term
  /-- `λx.t` -/
  | lam (t : Expr .term) : Expr .term
  /-- `{c}` -/
  | braces (c : Expr .command) : Expr .term
  /-- `[]` -/
  | nil : Expr .coterm
  /-- `u :: l` -/
  | cons (u : Expr .term) (l : Expr .coterm) : Expr .coterm
  /-- `(x)c` -/
  | sel (c : Expr .command) : Expr .coterm
  /-- `t l` -/
  | cut (t : Expr .term) (l : Expr .coterm) : Expr .command
  deriving DecidableEq

/-- `t, u, v ::= x | λx.t | {c}` -/
abbrev Term := Expr .term

/-- `l ::= [] | u :: l | (x)c` -/
abbrev Coterm := Expr .coterm

/-- `c ::= t l` -/
abbrev Command := Expr .command

namespace Expr

/-- `E ::= [] | u :: l` -/
inductive EvaluationContext : Coterm → Prop where
  | nil : EvaluationContext nil
  | cons {u l} : EvaluationContext (cons u l)

/-- Replaces each free variable `x` by the variable `r x`. -/
@[simp] def rename {κ : Class} (r : Nat → Nat) : Expr κ → Expr κ
  | var x => var (r x)
  | lam t => lam (t.rename (lift r))
  | braces c => braces (c.rename r)
  | nil => nil
  | cons u l => cons (u.rename r) (l.rename r)
  | sel c => sel (c.rename (lift r))
  | cut t l => cut (t.rename r) (l.rename r)

/-- The same expression under one more binder `x`. The results are just the `T` with `x ∉ T`. -/
def shift {κ : Class} (T : Expr κ) : Expr κ := T.rename Nat.succ

/-- A substitution as it acts under a binder, whose own variable it leaves alone. -/
def under (σ : Nat → Term) : Nat → Term := var 0 ·: fun x => (σ x).shift

/-- Replaces each free variable `x` by `σ x`, all at once. -/
@[simp] def subst {κ : Class} (σ : Nat → Term) : Expr κ → Expr κ
  | var x => σ x
  | lam t => lam (t.subst (under σ))
  | braces c => braces (c.subst σ)
  | nil => nil
  | cons u l => cons (u.subst σ) (l.subst σ)
  | sel c => sel (c.subst (under σ))
  | cut t l => cut (t.subst σ) (l.subst σ)

/-- `[t/x]T`, where `T` is the body of a binder of `x`. -/
abbrev instantiate {κ : Class} (T : Expr κ) (t : Term) : Expr κ := T.subst (t ·: var)

/-- `l @ l'`, the eager concatenation. -/
@[simp] def append : Coterm → Coterm → Coterm
  | nil, l' => l'
  | cons u l, l' => cons u (append l l')
  | sel (cut t l), l' => sel (cut t (append l l'.shift))

end Expr

end Cutstep
