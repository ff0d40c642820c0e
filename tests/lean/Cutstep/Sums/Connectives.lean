import Cutstep.Inference.Goal
import Cutstep.Sums.Typing

/-! # The types of λJmse with sums, as the solver sees them -/

namespace Cutstep.Sums

/-- A binary connective. -/
inductive Connective where
  /-- `⊃` -/
  | imp
  /-- `∧` -/
  | and
  /-- `∨` -/
  | or
  deriving DecidableEq

/-- Joins two types by a connective. -/
@[simp] def Connective.join : Connective → Ty → Ty → Ty
  | .imp => .imp
  | .and => .and
  | .or => .or

/-- The number of binary connectives in a type. -/
def Ty.size : Ty → Nat
  | .var _ | .bot => 0
  | .imp A B | .and A B | .or A B => A.size + B.size + 1

instance : Connectives Ty Connective where
  bot := .bot
  join := Connective.join
  size := Ty.size
  join_ne_bot {c _ _} := by cases c <;> nofun
  join_eq_join {c _ _ c' _ _} := by cases c <;> cases c' <;> simp
  size_join {c _ _} := by cases c <;> exact Nat.lt_succ_self _

@[simp] theorem Ty.bot_eq : Connectives.bot = Ty.bot := rfl

@[simp] theorem Ty.join_eq {c : Connective} {A B : Ty} : Connectives.join c A B = c.join A B := rfl

end Cutstep.Sums
