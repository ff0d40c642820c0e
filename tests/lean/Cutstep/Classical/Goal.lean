import Cutstep.Classical.Typing
import Cutstep.Inference.Simple

/-! # λ̄μμ̃: the typing rules as a goal, for the tie to solve -/

namespace Cutstep.Classical.Expr

open Goal Pattern

/-- What the unknowns must be for the sequent to be derivable. -/
def goal {κ : Class} (Γ Δ : List Simple) : Expr κ → Selected Simple κ → Goal Unit
  | var x, .term C => declares Γ x C
  | lam t, .term C =>
    forSome (C.old ≐ Simple.imp newA newB ⋏ t.goal (newA :: Γ.map old) (Δ.map old) (.term newB))
  | mu c, .term C => c.goal Γ (C :: Δ) .command
  | covar a, .coterm C => declares Δ a C
  | cons u e, .coterm C =>
    let Γ := Γ.map old
    let Δ := Δ.map old
    forSome (C.old ≐ Simple.imp newA newB ⋏ u.goal Γ Δ (.term newA) ⋏ e.goal Γ Δ (.coterm newB))
  | muTilde c, .coterm C => c.goal (C :: Γ) Δ .command
  | cut t e, .command =>
    let Γ := Γ.map old
    let Δ := Δ.map old
    forSome (t.goal Γ Δ (.term newA) ⋏ e.goal Γ Δ (.coterm newA))

end Cutstep.Classical.Expr
