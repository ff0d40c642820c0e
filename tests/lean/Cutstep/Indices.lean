/-!
# Variables

A variable is a de Bruijn index: the number of binders between it and its own. The indices past
the last binder are the free variables. So expressions that differ only in their bound names are
equal, as the paper takes them to be.
-/

namespace Cutstep

/-- The map that sends the variable `0` to `a`, and `x + 1` to `f x`. -/
def extend {α : Type} (a : α) (f : Nat → α) : Nat → α
  | 0 => a
  | x + 1 => f x

@[inherit_doc] infixr:67 " ·: " => extend

@[simp] theorem extend_zero {α : Type} (a : α) (f : Nat → α) : (a ·: f) 0 = a := rfl

@[simp] theorem extend_succ {α : Type} (a : α) (f : Nat → α) (x : Nat) :
    (a ·: f) (x + 1) = f x := rfl

/-- A renaming as it acts under a binder, whose own variable it leaves alone. -/
def lift (r : Nat → Nat) : Nat → Nat := 0 ·: fun x => r x + 1

@[simp] theorem lift_zero (r : Nat → Nat) : lift r 0 = 0 := rfl

@[simp] theorem lift_succ (r : Nat → Nat) (x : Nat) : lift r (x + 1) = r x + 1 := rfl

@[simp] theorem lift_id : lift id = id := by
  funext x
  cases x <;> rfl

theorem lift_comp (r r' : Nat → Nat) : lift r' ∘ lift r = lift (r' ∘ r) := by
  funext x
  cases x <;> rfl

theorem pred_comp_succ : Nat.pred ∘ Nat.succ = id := rfl

variable {r r' : Nat → Nat}

theorem apply_cancel (undoes : r' ∘ r = id) (x : Nat) : r' (r x) = x := congrFun undoes x

theorem lift_cancel (undoes : r' ∘ r = id) : lift r' ∘ lift r = id := by
  rw [lift_comp, undoes, lift_id]

end Cutstep
