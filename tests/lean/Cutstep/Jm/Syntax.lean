import Cutstep.Class
import Cutstep.Indices

/-! # λJm: expressions, substitution and `@` (§3.2.2) -/

namespace Cutstep.Jm

/-- `t, u, v ::= x | λx.t | t(u, l)` and `l ::= u :: l | (x)v` -/
inductive Expr : Class → Type where
  /-- `x` -/
  | var (x : Nat) : Expr .term
  /-- `λx.t` -/
  | lam (t : Expr .term) : Expr .term
  /-- `t(u, l)` -/
  | app (t u : Expr .term) (l : Expr .coterm) : Expr .term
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
  | app t u l => app (t.rename r) (u.rename r) (l.rename r)
  | cons u l => cons (u.rename r) (l.rename r)
  | sel v => sel (v.rename (lift r))

/-- The same expression under one more binder `x`. The results are just the `T` with `x ∉ T`. -/
abbrev shift {κ : Class} (T : Expr κ) : Expr κ := T.rename Nat.succ

/-- Replaces each free variable `x` by `σ x`, all at once. -/
@[simp] def subst {κ : Class} (σ : Nat → Term) : Expr κ → Expr κ
  | var x => σ x
  | lam t => lam (t.subst (var 0 ·: shift ∘ σ))
  | app t u l => app (t.subst σ) (u.subst σ) (l.subst σ)
  | cons u l => cons (u.subst σ) (l.subst σ)
  | sel v => sel (v.subst (var 0 ·: shift ∘ σ))

/-- `[t/x]v`, where `v` is the body of a binder of `x`. -/
abbrev instantiate (v t : Term) : Term := v.subst (t ·: var)

/-- `l @ S`, for the generalised argument `S = (u', l')`. -/
@[simp] def append : Coterm → Term → Coterm → Coterm
  | cons u l, u', l' => cons u (append l u' l')
  | sel (app t u l), u', l' => sel (app t u (append l u'.shift l'.shift))
  | sel V, u', l' => sel (app V u'.shift l'.shift)

end Expr

end Cutstep.Jm
