import Cutstep.Cgps.Garbage

/-! # The translation of types (§4.1, with the change of §4.2) -/

namespace Cutstep.Ty

variable [Garbage]

mutual

/-- `Ā = ⊤ ⊃ ¬¬A*` -/
def bar (A : Ty) : Ty := Garbage.top ⊃ A.star.neg.neg

/-- `X* = X` and `(A ⊃ B)* = ¬B̄ ⊃ ¬Ā` -/
def star : Ty → Ty
  | var X => var X
  | A ⊃ B => B.bar.neg ⊃ A.bar.neg

end

end Cutstep.Ty
