import Cutstep.Indices

/-! # The λ-calculus: terms and substitution -/

namespace Cutstep

/-- `M, N ::= x | λx.M | M N` -/
inductive Lam where
  /-- The variable with the index `x`. -/
  | var (x : Nat)
  /-- `λx.M` -/
  | lam (M : Lam)
  /-- `M N` -/
  | app (M N : Lam)
  deriving DecidableEq

@[inherit_doc] prefix:max "#" => Lam.var
@[inherit_doc] prefix:65 "ƛ " => Lam.lam
@[inherit_doc] infixl:70 " ⬝ " => Lam.app

namespace Lam

/-- Replaces each free variable `x` by the variable `r x`. -/
def rename (r : Nat → Nat) : Lam → Lam
  | #x => #(r x)
  | ƛ M => ƛ M.rename (lift r)
  | M ⬝ N => M.rename r ⬝ N.rename r

/-- The same term under one more binder, whose variable is thus fresh for it. -/
def shift (M : Lam) : Lam := M.rename Nat.succ

/-- A term for each variable. -/
abbrev Subst := Nat → Lam

/-- The same terms under one more binder. -/
def shifted (σ : Subst) : Subst := fun x => (σ x).shift

/-- A substitution as it acts under a binder, whose own variable it leaves alone. -/
def under (σ : Subst) : Subst := #0 ·: shifted σ

/-- Replaces each free variable `x` by `σ x`, all at once. -/
@[simp] def subst (σ : Subst) : Lam → Lam
  | #x => σ x
  | ƛ M => ƛ M.subst (under σ)
  | M ⬝ N => M.subst σ ⬝ N.subst σ

/-- `[N/x]M`, where `M` is the body of a binder of `x`. -/
abbrev instantiate (M N : Lam) : Lam := M.subst (N ·: var)

end Lam

end Cutstep
