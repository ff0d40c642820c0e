import Cutstep.Class
import Cutstep.SecondOrder.Types

/-! # λ2Jmse: expressions, substitution and `@` (§5.1.2) -/

namespace Cutstep.SecondOrder

/-- An expression of any class. -/
inductive Expr : Class → Type where
  /-- `x` -/
  | var (x : Nat) : Expr .term
  /-- `λx.t` -/
  | lam (t : Expr .term) : Expr .term
  /-- `ΛX.t` -/
  | typeLam (t : Expr .term) : Expr .term
  /-- `{c}` -/
  | braces (c : Expr .command) : Expr .term
  /-- `[]` -/
  | nil : Expr .coterm
  /-- `u :: l` -/
  | cons (u : Expr .term) (l : Expr .coterm) : Expr .coterm
  /-- `B :: l` -/
  | typeCons (B : Ty) (l : Expr .coterm) : Expr .coterm
  /-- `(x)c` -/
  | sel (c : Expr .command) : Expr .coterm
  /-- `t l` -/
  | cut (t : Expr .term) (l : Expr .coterm) : Expr .command
  deriving DecidableEq

/-- `t, u, v ::= x | λx.t | ΛX.t | {c}` -/
abbrev Term := Expr .term

/-- `l ::= [] | u :: l | B :: l | (x)c` -/
abbrev Coterm := Expr .coterm

namespace Expr

/-- `E ::= [] | u :: l | B :: l` -/
inductive EvaluationContext : Coterm → Prop where
  | nil : EvaluationContext nil
  | cons {u l} : EvaluationContext (cons u l)
  | typeCons {B l} : EvaluationContext (typeCons B l)

/-- Replaces each free type variable `X` by `θ X`, all at once. -/
@[simp] def retype {κ : Class} (θ : Ty.Subst) : Expr κ → Expr κ
  | var x => var x
  | lam t => lam (t.retype θ)
  | typeLam t => typeLam (t.retype (Ty.under θ))
  | braces c => braces (c.retype θ)
  | nil => nil
  | cons u l => cons (u.retype θ) (l.retype θ)
  | typeCons B l => typeCons (B.subst θ) (l.retype θ)
  | sel c => sel (c.retype θ)
  | cut t l => cut (t.retype θ) (l.retype θ)

/-- Replaces each free variable `x` by the variable `r x`. -/
@[simp] def rename {κ : Class} (r : Nat → Nat) : Expr κ → Expr κ
  | var x => var (r x)
  | lam t => lam (t.rename (lift r))
  | typeLam t => typeLam (t.rename r)
  | braces c => braces (c.rename r)
  | nil => nil
  | cons u l => cons (u.rename r) (l.rename r)
  | typeCons B l => typeCons B (l.rename r)
  | sel c => sel (c.rename (lift r))
  | cut t l => cut (t.rename r) (l.rename r)

/-- The same expression under one more binder `x`. The results are just the `T` with `x ∉ T`. -/
abbrev shift {κ : Class} (T : Expr κ) : Expr κ := T.rename Nat.succ

/-- Replaces each free variable `x` by `σ x`, all at once. -/
@[simp] def subst {κ : Class} (σ : Nat → Term) : Expr κ → Expr κ
  | var x => σ x
  | lam t => lam (t.subst (var 0 ·: shift ∘ σ))
  | typeLam t => typeLam (t.subst (retype Ty.next ∘ σ))
  | braces c => braces (c.subst σ)
  | nil => nil
  | cons u l => cons (u.subst σ) (l.subst σ)
  | typeCons B l => typeCons B (l.subst σ)
  | sel c => sel (c.subst (var 0 ·: shift ∘ σ))
  | cut t l => cut (t.subst σ) (l.subst σ)

/-- `[t/x]T`, where `T` is the body of a binder of `x`. -/
abbrev instantiate {κ : Class} (T : Expr κ) (t : Term) : Expr κ := T.subst (t ·: var)

/-- `l @ l'` -/
@[simp] def append : Coterm → Coterm → Coterm
  | nil, l' => l'
  | cons u l, l' => cons u (append l l')
  | typeCons B l, l' => typeCons B (append l l')
  | sel (cut t l), l' => sel (cut t (append l l'.shift))

end Expr

end Cutstep.SecondOrder
