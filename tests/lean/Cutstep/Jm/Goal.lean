import Cutstep.Inference.Simple
import Cutstep.Jm.Syntax

/-! # λJm: the typing rules as a goal, for the tie to solve -/

namespace Cutstep.Jm.Expr

open Goal Pattern

/-- What the unknowns must be for the sequent to be derivable. -/
def goal {κ : Class} (Γ : List Simple) : Expr κ → Formulas Simple κ → Goal Unit
  | var x, .term C => declares Γ x C
  | lam t, .term C =>
    forSome (C.old ≐ Simple.imp newA newB ⋏ t.goal (newA :: Γ.map old) (.term newB))
  | app t u l, .term C =>
    let Γ := Γ.map old
    forSome (t.goal Γ (.term (.imp newA newB)) ⋏ u.goal Γ (.term newA) ⋏
      l.goal Γ (.coterm newB C.old))
  | cons u l, .coterm C D =>
    let Γ := Γ.map old
    forSome (C.old ≐ Simple.imp newA newB ⋏ u.goal Γ (.term newA) ⋏ l.goal Γ (.coterm newB D.old))
  | sel v, .coterm C D => v.goal (C :: Γ) (.term D)

end Cutstep.Jm.Expr
