import Cutstep.SecondOrder.Types

/-! # λ2, which is System F without domains: terms and substitution (§5.1.1) -/

namespace Cutstep.SecondOrder

/-- `M, N ::= x | λx.M | M N | ΛX.M | M B` -/
inductive Lam where
  /-- The variable with the index `x`. -/
  | var (x : Nat)
  /-- `λx.M` -/
  | lam (M : Lam)
  /-- `M N` -/
  | app (M N : Lam)
  /-- `ΛX.M` -/
  | typeLam (M : Lam)
  /-- `M B` -/
  | typeApp (M : Lam) (B : Ty)
  deriving DecidableEq

@[inherit_doc] scoped prefix:max (priority := high) "#" => Lam.var
@[inherit_doc] scoped prefix:65 (priority := high) "ƛ " => Lam.lam
@[inherit_doc] scoped infixl:70 (priority := high) " ⬝ " => Lam.app

namespace Lam

/-- Replaces each free type variable `X` by `θ X`, all at once. -/
@[simp] def retype (θ : Ty.Subst) : Lam → Lam
  | #x => #x
  | ƛ M => ƛ M.retype θ
  | M ⬝ N => M.retype θ ⬝ N.retype θ
  | typeLam M => typeLam (M.retype (Ty.under θ))
  | typeApp M B => typeApp (M.retype θ) (B.subst θ)

/-- Replaces each free variable `x` by the variable `r x`. -/
def rename (r : Nat → Nat) : Lam → Lam
  | #x => #(r x)
  | ƛ M => ƛ M.rename (lift r)
  | M ⬝ N => M.rename r ⬝ N.rename r
  | typeLam M => typeLam (M.rename r)
  | typeApp M B => typeApp (M.rename r) B

/-- The same term under one more `λ`, whose variable is thus fresh for it. -/
def shift (M : Lam) : Lam := M.rename Nat.succ

/-- A term for each variable. -/
abbrev Subst := Nat → Lam

/-- The same terms under one more `λ`. -/
def shifted (σ : Subst) : Subst := fun x => (σ x).shift

/-- The same terms after `θ`. With `Ty.next` for `θ`, they move under one more `Λ`. -/
def retyped (θ : Ty.Subst) (σ : Subst) : Subst := fun x => (σ x).retype θ

/-- A substitution as it acts under a `λ`, whose own variable it leaves alone. -/
def under (σ : Subst) : Subst := #0 ·: shifted σ

/-- Replaces each free variable `x` by `σ x`, all at once. -/
@[simp] def subst (σ : Subst) : Lam → Lam
  | #x => σ x
  | ƛ M => ƛ M.subst (under σ)
  | M ⬝ N => M.subst σ ⬝ N.subst σ
  | typeLam M => typeLam (M.subst (retyped Ty.next σ))
  | typeApp M B => typeApp (M.subst σ) B

/-- `[N/x]M`, where `M` is the body of a binder of `x`. -/
abbrev instantiate (M N : Lam) : Lam := M.subst (N ·: var)

end Lam

end Cutstep.SecondOrder
