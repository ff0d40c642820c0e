import Cutstep.Indices

/-! # λJ: terms, substitution and `@` (§3.2.1) -/

namespace Cutstep.J

/-- `t, u, v ::= x | λx.t | t(u, x.v)` -/
inductive Term where
  /-- `x` -/
  | var (x : Nat)
  /-- `λx.t` -/
  | lam (t : Term)
  /-- `t(u, x.v)` -/
  | app (t u v : Term)
  deriving DecidableEq

namespace Term

/-- Replaces each free variable `x` by the variable `r x`. -/
@[simp] def rename (r : Nat → Nat) : Term → Term
  | var x => var (r x)
  | lam t => lam (t.rename (lift r))
  | app t u v => app (t.rename r) (u.rename r) (v.rename (lift r))

/-- The same term under one more binder. -/
abbrev shift (t : Term) : Term := t.rename Nat.succ

/-- Replaces each free variable `x` by `σ x`, all at once. -/
@[simp] def subst (σ : Nat → Term) : Term → Term
  | var x => σ x
  | lam t => lam (t.subst (var 0 ·: shift ∘ σ))
  | app t u v => app (t.subst σ) (u.subst σ) (v.subst (var 0 ·: shift ∘ σ))

/-- `[t/x]v`, where `v` is the body of a binder of `x`. -/
abbrev instantiate (v t : Term) : Term := v.subst (t ·: var)

/--
`(u, x.v) @ S` is `(u, x.v')`, where `v'` is `append v S`. The generalised argument `S` is
`(u', y.w)`, and moves under the binder of `x`.
-/
@[simp] def append (v u' w : Term) : Term :=
  match v with
  -- (u, x.t R') @ S = (u, x.t (R' @ S))
  | app t u v => app t u (append v u'.shift (w.rename (lift Nat.succ)))
  -- (u, x.V) @ S = (u, x.V S)
  | V => app V u'.shift (w.rename (lift Nat.succ))

end Term

end Cutstep.J
