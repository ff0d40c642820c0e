import Cutstep.Jmse.Reduction

/-! # λJmse: sequences of steps in the two parts of a form -/

namespace Cutstep.Expr

variable {t t' : Term} {l l' : Coterm}

theorem cons_steps (ht : t ⟶* t') (hl : l ⟶* l') : cons t l ⟶* cons t' l' :=
  ht.map₂ hl .cons_left .cons_right

theorem cut_steps (ht : t ⟶* t') (hl : l ⟶* l') : cut t l ⟶* cut t' l' :=
  ht.map₂ hl .cut_left .cut_right

end Cutstep.Expr
