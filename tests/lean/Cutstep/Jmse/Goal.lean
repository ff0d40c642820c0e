import Cutstep.Inference.Simple
import Cutstep.Jmse.Syntax

/-! # λJmse: the typing rules as a goal, for the tie to solve -/

namespace Cutstep.Expr

open Goal Pattern

/-- What the unknowns must be for the sequent to be derivable. -/
def goal {κ : Class} (Γ : List Simple) : Expr κ → Formulas Simple κ → Goal Unit
  | var x, .term C => declares Γ x C
  | lam t, .term C =>
    forSome (C.old ≐ Simple.imp newA newB ⋏ t.goal (newA :: Γ.map old) (.term newB))
  | braces c, .term C => c.goal Γ (.command C)
  | nil, .coterm C D => C ≐ D
  | cons u l, .coterm C D =>
    let Γ := Γ.map old
    forSome (C.old ≐ Simple.imp newA newB ⋏ u.goal Γ (.term newA) ⋏ l.goal Γ (.coterm newB D.old))
  | sel c, .coterm C D => c.goal (C :: Γ) (.command D)
  | cut t l, .command C =>
    let Γ := Γ.map old
    forSome (t.goal Γ (.term newA) ⋏ l.goal Γ (.coterm newA C.old))

end Cutstep.Expr
