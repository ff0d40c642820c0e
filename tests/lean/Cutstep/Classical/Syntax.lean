import Cutstep.Class
import Cutstep.Indices

/-!
# Call-by-name λ̄μμ̃: expressions and substitution (§3.1.1)

Variables and co-variables are counted apart: the index of a variable passes over each `μa`, and
that of a co-variable over each `λx` and `μ̃x`.
-/

namespace Cutstep.Classical

/-- A term, a co-term or a command. -/
inductive Expr : Class → Type where
  /-- `x` -/
  | var (x : Nat) : Expr .term
  /-- `λx.t` -/
  | lam (t : Expr .term) : Expr .term
  /-- `μa.c` -/
  | mu (c : Expr .command) : Expr .term
  /-- `a` -/
  | covar (a : Nat) : Expr .coterm
  /-- `u :: e` -/
  | cons (u : Expr .term) (e : Expr .coterm) : Expr .coterm
  /-- `μ̃x.c` -/
  | muTilde (c : Expr .command) : Expr .coterm
  /-- `⟨t | e⟩` -/
  | cut (t : Expr .term) (e : Expr .coterm) : Expr .command
  deriving DecidableEq

/-- `t, u, v ::= x | λx.t | μa.c` -/
abbrev Term := Expr .term

/-- `e ::= a | u :: e | μ̃x.c` -/
abbrev Coterm := Expr .coterm

namespace Expr

/-- `E ::= a | u :: e` -/
inductive EvaluationContext : Coterm → Prop where
  | covar {a} : EvaluationContext (covar a)
  | cons {u e} : EvaluationContext (cons u e)

/-- Renames the free variables by `r`, and the free co-variables by `q`. -/
@[simp] def rename {κ : Class} (r q : Nat → Nat) : Expr κ → Expr κ
  | var x => var (r x)
  | lam t => lam (t.rename (lift r) q)
  | mu c => mu (c.rename r (lift q))
  | covar a => covar (q a)
  | cons u e => cons (u.rename r q) (e.rename r q)
  | muTilde c => muTilde (c.rename (lift r) q)
  | cut t e => cut (t.rename r q) (e.rename r q)

/-- The same expression under one more binder `x`. The results are just the `T` with `x ∉ T`. -/
abbrev shift {κ : Class} (T : Expr κ) : Expr κ := T.rename Nat.succ id

/-- The same under one more binder `a`. -/
abbrev coshift {κ : Class} (T : Expr κ) : Expr κ := T.rename id Nat.succ

/-- Replaces each free variable `x` by `σ x`, and each free co-variable `a` by `τ a`. -/
@[simp] def subst {κ : Class} (σ : Nat → Term) (τ : Nat → Coterm) : Expr κ → Expr κ
  | var x => σ x
  | lam t => lam (t.subst (var 0 ·: shift ∘ σ) (shift ∘ τ))
  | mu c => mu (c.subst (coshift ∘ σ) (covar 0 ·: coshift ∘ τ))
  | covar a => τ a
  | cons u e => cons (u.subst σ τ) (e.subst σ τ)
  | muTilde c => muTilde (c.subst (var 0 ·: shift ∘ σ) (shift ∘ τ))
  | cut t e => cut (t.subst σ τ) (e.subst σ τ)

/-- `[t/x]T`, where `T` is the body of a binder of `x`. -/
abbrev instantiate {κ : Class} (T : Expr κ) (t : Term) : Expr κ := T.subst (t ·: var) covar

/-- `[e/a]T`, where `T` is the body of a binder of `a`. -/
abbrev coinstantiate {κ : Class} (T : Expr κ) (e : Coterm) : Expr κ := T.subst var (e ·: covar)

end Expr

end Cutstep.Classical
