import Cutstep.Rule

/-! # Lists of steps, which the tie compares with the program's -/

namespace Cutstep

/-- A step, with its rule and its place. -/
structure Redex (α : Type) where
  /-- The base rule. -/
  rule : Rule
  /-- The child indexes that lead from the root to the redex. -/
  path : List Nat
  /-- The whole expression after the step. -/
  result : α

variable {α β : Type}

/-- The step at the root, if a base rule applies there. -/
def atRoot (contraction : Option (Rule × α)) : List (Redex α) :=
  contraction.toList.map fun (rule, result) => ⟨rule, [], result⟩

/-- The steps of a child, as steps of its parent. -/
def within (child : Nat) (parent : α → β) (steps : List (Redex α)) : List (Redex β) :=
  steps.map fun step => ⟨step.rule, child :: step.path, parent step.result⟩

/-- Some step of the list leads to `T`. -/
def Reaches (steps : List (Redex α)) (T : α) : Prop := T ∈ steps.map Redex.result

variable {T : α}

@[simp] theorem not_reaches_nil : ¬ Reaches [] T := nofun

@[simp] theorem reaches_append {steps steps' : List (Redex α)} :
    Reaches (steps ++ steps') T ↔ Reaches steps T ∨ Reaches steps' T := by
  simp only [Reaches, List.map_append, List.mem_append]

@[simp] theorem reaches_within {child : Nat} {parent : β → α} {steps : List (Redex β)} :
    Reaches (within child parent steps) T ↔ ∃ U, Reaches steps U ∧ parent U = T := by
  have results : (within child parent steps).map Redex.result =
      (steps.map Redex.result).map parent := by simp [within]
  rw [Reaches, results]
  exact List.mem_map

@[simp] theorem reaches_atRoot {contraction : Option (Rule × α)} :
    Reaches (atRoot contraction) T ↔ ∃ rule, contraction = some (rule, T) := by
  simp [Reaches, atRoot]

end Cutstep
