import Cutstep.Class
import Cutstep.Indices

/-! # λJms: expressions, substitution and `@` (§3.2.3) -/

namespace Cutstep.Jms

/-- `t, u, v ::= x | λx.t | t l` and `l ::= u :: l | (x)v` -/
inductive Expr : Class → Type where
  /-- `x` -/
  | var (x : Nat) : Expr .term
  /-- `λx.t` -/
  | lam (t : Expr .term) : Expr .term
  /-- `t l` -/
  | cut (t : Expr .term) (l : Expr .coterm) : Expr .term
  /-- `u :: l` -/
  | cons (u : Expr .term) (l : Expr .coterm) : Expr .coterm
  /-- `(x)v` -/
  | sel (v : Expr .term) : Expr .coterm
  deriving DecidableEq

/-- `t, u, v` -/
abbrev Term := Expr .term

/-- `l` -/
abbrev Coterm := Expr .coterm

namespace Expr

/-- Replaces each free variable `x` by the variable `r x`. -/
@[simp] def rename {κ : Class} (r : Nat → Nat) : Expr κ → Expr κ
  | var x => var (r x)
  | lam t => lam (t.rename (lift r))
  | cut t l => cut (t.rename r) (l.rename r)
  | cons u l => cons (u.rename r) (l.rename r)
  | sel v => sel (v.rename (lift r))

/-- The same expression under one more binder `x`. The results are just the `T` with `x ∉ T`. -/
abbrev shift {κ : Class} (T : Expr κ) : Expr κ := T.rename Nat.succ

/-- Replaces each free variable `x` by `σ x`, all at once. -/
@[simp] def subst {κ : Class} (σ : Nat → Term) : Expr κ → Expr κ
  | var x => σ x
  | lam t => lam (t.subst (var 0 ·: shift ∘ σ))
  | cut t l => cut (t.subst σ) (l.subst σ)
  | cons u l => cons (u.subst σ) (l.subst σ)
  | sel v => sel (v.subst (var 0 ·: shift ∘ σ))

/-- `[t/x]T`, where `T` is the body of a binder of `x`. -/
abbrev instantiate {κ : Class} (T : Expr κ) (t : Term) : Expr κ := T.subst (t ·: var)

/-- `l @ l'` -/
@[simp] def append : Coterm → Coterm → Coterm
  | cons u l, l' => cons u (append l l')
  | sel (cut t l), l' => sel (cut t (append l l'.shift))
  | sel V, l' => sel (cut V l'.shift)

end Expr

end Cutstep.Jms
