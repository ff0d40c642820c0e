import Cutstep.Inference.Goal
import Cutstep.Types

/-! # The simple types, as the solver sees them -/

namespace Cutstep

/-- The number of implications in a type. -/
def Ty.arrows : Ty → Nat
  | .var _ => 0
  | A ⊃ B => A.arrows + B.arrows + 1

/-- The simple types have one connective. -/
instance : Connectives Ty Unit where
  bot := bot
  join _ A B := A ⊃ B
  size := Ty.arrows
  join_ne_bot := nofun
  join_eq_join := by simp
  size_join := Nat.lt_succ_self _

/-- A simple type with unknowns. -/
abbrev Simple := Pattern Unit

/-- `A ⊃ B` -/
abbrev Simple.imp (A B : Simple) : Simple := .join () A B

@[simp] theorem Ty.join_eq {c : Unit} {A B : Ty} : Connectives.join c A B = A ⊃ B := rfl

end Cutstep
