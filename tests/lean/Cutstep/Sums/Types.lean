import Cutstep.Cgps.Garbage
import Cutstep.Sums.Typing

/-! # The translation of the types of λJmse with sums -/

namespace Cutstep.Sums.Ty

variable [Garbage]

mutual

/-- `Ā = ⊤ ⊃ ¬¬A*` -/
def bar (A : Ty) : Cutstep.Ty := Garbage.top ⊃ A.star.neg.neg

/-- `A*` -/
def star : Ty → Cutstep.Ty
  | var X => .var X
  | bot => Cutstep.bot
  | imp A B => B.bar.neg ⊃ A.bar.neg
  | and A B => (A.bar ⊃ B.bar.neg).neg
  | or A B => A.bar.neg ⊃ B.bar.neg.neg

end

end Cutstep.Sums.Ty
