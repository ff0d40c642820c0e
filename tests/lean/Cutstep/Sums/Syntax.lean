import Cutstep.Class
import Cutstep.Indices

/-!
# λJmse with conjunction, disjunction and falsity: expressions, substitution and `@`

This calculus is not the paper's. Each left rule is a co-term that goes on with another, so the
commuting conversions of disjunction are cases of π.
-/

namespace Cutstep.Sums

/-- An expression of any class. -/
inductive Expr : Class → Type where
  /-- `x` -/
  | var (x : Nat) : Expr .term
  /-- `λx.t` -/
  | lam (t : Expr .term) : Expr .term
  /-- `{c}` -/
  | braces (c : Expr .command) : Expr .term
  /-- `⟨t, u⟩` -/
  | pair (t u : Expr .term) : Expr .term
  /-- `inl t` -/
  | inl (t : Expr .term) : Expr .term
  /-- `inr t` -/
  | inr (t : Expr .term) : Expr .term
  /-- `[]` -/
  | nil : Expr .coterm
  /-- `u :: l` -/
  | cons (u : Expr .term) (l : Expr .coterm) : Expr .coterm
  /-- `fst :: l` -/
  | fst (l : Expr .coterm) : Expr .coterm
  /-- `snd :: l` -/
  | snd (l : Expr .coterm) : Expr .coterm
  /-- `case(l, l')` -/
  | case (l l' : Expr .coterm) : Expr .coterm
  /-- `abort :: l` -/
  | abort (l : Expr .coterm) : Expr .coterm
  /-- `(x)c` -/
  | sel (c : Expr .command) : Expr .coterm
  /-- `t l` -/
  | cut (t : Expr .term) (l : Expr .coterm) : Expr .command
  deriving DecidableEq

/-- `t, u, v` -/
abbrev Term := Expr .term

/-- `l` -/
abbrev Coterm := Expr .coterm

namespace Expr

/-- `E` is any co-term but a selection. -/
@[simp] def EvaluationContext : Coterm → Prop
  | sel _ => False
  | _ => True

/-- Replaces each free variable `x` by the variable `r x`. -/
@[simp] def rename {κ : Class} (r : Nat → Nat) : Expr κ → Expr κ
  | var x => var (r x)
  | lam t => lam (t.rename (lift r))
  | braces c => braces (c.rename r)
  | pair t u => pair (t.rename r) (u.rename r)
  | inl t => inl (t.rename r)
  | inr t => inr (t.rename r)
  | nil => nil
  | cons u l => cons (u.rename r) (l.rename r)
  | fst l => fst (l.rename r)
  | snd l => snd (l.rename r)
  | case l l' => case (l.rename r) (l'.rename r)
  | abort l => abort (l.rename r)
  | sel c => sel (c.rename (lift r))
  | cut t l => cut (t.rename r) (l.rename r)

/-- The same expression under one more binder `x`. The results are just the `T` with `x ∉ T`. -/
abbrev shift {κ : Class} (T : Expr κ) : Expr κ := T.rename Nat.succ

/-- Replaces each free variable `x` by `σ x`, all at once. -/
@[simp] def subst {κ : Class} (σ : Nat → Term) : Expr κ → Expr κ
  | var x => σ x
  | lam t => lam (t.subst (var 0 ·: shift ∘ σ))
  | braces c => braces (c.subst σ)
  | pair t u => pair (t.subst σ) (u.subst σ)
  | inl t => inl (t.subst σ)
  | inr t => inr (t.subst σ)
  | nil => nil
  | cons u l => cons (u.subst σ) (l.subst σ)
  | fst l => fst (l.subst σ)
  | snd l => snd (l.subst σ)
  | case l l' => case (l.subst σ) (l'.subst σ)
  | abort l => abort (l.subst σ)
  | sel c => sel (c.subst (var 0 ·: shift ∘ σ))
  | cut t l => cut (t.subst σ) (l.subst σ)

/-- `[t/x]T`, where `T` is the body of a binder of `x`. -/
abbrev instantiate {κ : Class} (T : Expr κ) (t : Term) : Expr κ := T.subst (t ·: var)

/-- `l @ l'` -/
@[simp] def append : Coterm → Coterm → Coterm
  | nil, l' => l'
  | cons u l, l' => cons u (append l l')
  | fst l, l' => fst (append l l')
  | snd l, l' => snd (append l l')
  | case l₁ l₂, l' => case (append l₁ l') (append l₂ l')
  | abort l, l' => abort (append l l')
  | sel (cut t l), l' => sel (cut t (append l l'.shift))

end Expr

end Cutstep.Sums
