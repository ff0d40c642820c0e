import Cutstep.SecondOrder.Jmse.Syntax

/-!
# λ2Jmse: a function that checks a sequent, for the tie to run

No function can find the cut formulas of every typable term, so this one is told them. They fix the
rest of a derivation.
-/

namespace Cutstep.SecondOrder

/-- The formula of the cut at each path. -/
abbrev Cuts := List Nat → Ty

/-- The cut formulas within one child. -/
abbrev Cuts.child (cuts : Cuts) (index : Nat) : Cuts := fun path => cuts (index :: path)

namespace Expr

/-- The sequent has a derivation with these cut formulas. -/
def check {κ : Class} (cuts : Cuts) (Γ : Context) : Expr κ → Formulas Ty κ → Bool
  | var x, .term A => Γ[x]? = some A
  | lam t, .term (A ⊃ B) => t.check (cuts.child 0) (A :: Γ) (.term B)
  | typeLam t, .term (.all A) => t.check (cuts.child 0) (Γ.map Ty.shift) (.term A)
  | braces c, .term A => c.check (cuts.child 0) Γ (.command A)
  | nil, .coterm A B => A = B
  | cons u l, .coterm (A ⊃ B) C =>
    u.check (cuts.child 0) Γ (.term A) && l.check (cuts.child 1) Γ (.coterm B C)
  | typeCons B l, .coterm (.all A) C => l.check (cuts.child 1) Γ (.coterm (A.instantiate B) C)
  | sel c, .coterm A B => c.check (cuts.child 0) (A :: Γ) (.command B)
  | cut t l, .command B =>
    t.check (cuts.child 0) Γ (.term (cuts [])) && l.check (cuts.child 1) Γ (.coterm (cuts []) B)
  | _, _ => false

end Expr

end Cutstep.SecondOrder
