import Cutstep.Inference.Simple
import Cutstep.J.Syntax

/-! # λJ: the typing rules as a goal, for the tie to solve -/

namespace Cutstep.J.Term

open Goal Pattern

/-- What the unknowns must be for the term to have the type `C`. -/
def goal (Γ : List Simple) (C : Simple) : Term → Goal Unit
  | var x => declares Γ x C
  | lam t => forSome (C.old ≐ Simple.imp newA newB ⋏ t.goal (newA :: Γ.map old) newB)
  | app t u v =>
    let Γ := Γ.map old
    forSome (t.goal Γ (.imp newA newB) ⋏ u.goal Γ newA ⋏ v.goal (newB :: Γ) C.old)

end Cutstep.J.Term
