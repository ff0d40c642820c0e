import Cutstep.Jmse.Syntax

/-! # λJmse: the laws of renaming, substitution and `@` that the proofs need -/

namespace Cutstep.Expr

variable {κ : Class} (T : Expr κ)

@[simp] theorem rename_id : T.rename id = T := by
  induction T <;> simp [*]

theorem rename_rename (r r' : Nat → Nat) : (T.rename r).rename r' = T.rename (r' ∘ r) := by
  induction T generalizing r r' <;> simp [lift_comp, *]

theorem rename_pred_shift : T.shift.rename Nat.pred = T := (rename_rename ..).trans T.rename_id

theorem subst_var : T.subst var = T := by
  have under_var : under var = var := by
    funext x
    cases x <;> rfl
  induction T <;> simp [*]

/-- `l @ [] = l` -/
theorem append_nil : ∀ l : Coterm, l.append nil = l
  | nil => by rw [append]
  | cons u l => by rw [append, append_nil l]
  | sel (cut t l) => by rw [append, shift, rename, append_nil l]

end Cutstep.Expr
