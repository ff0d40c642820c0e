import Cutstep.Jmse.Syntax

/-! # λJmse: the laws of renaming, substitution and `@` that the proofs need -/

namespace Cutstep.Expr

variable {κ : Class} (T : Expr κ) (t : Term) (l l' l'' : Coterm) (r r' : Nat → Nat)
  (σ τ : Nat → Term)

@[simp] theorem rename_id : T.rename id = T := by
  induction T <;> simp [*]

theorem rename_rename : (T.rename r).rename r' = T.rename (r' ∘ r) := by
  induction T generalizing r r' <;> simp [lift_comp, *]

theorem rename_pred_shift : T.shift.rename Nat.pred = T := (rename_rename ..).trans T.rename_id

@[simp] theorem shift_rename_lift : T.shift.rename (lift r) = (T.rename r).shift :=
  (rename_rename ..).trans (rename_rename T r Nat.succ).symm

theorem subst_var : T.subst var = T := by
  have under_var : under var = var := funext fun | 0 | _ + 1 => rfl
  induction T <;> simp [*]

theorem subst_rename : (T.rename r).subst σ = T.subst (σ ∘ r) := by
  have commute (σ r) : under σ ∘ lift r = under (σ ∘ r) := funext fun | 0 | _ + 1 => rfl
  induction T generalizing r σ <;> simp [*]

theorem rename_eq_subst : T.rename r = T.subst (var ∘ r) := by
  rw [← subst_rename, subst_var]

theorem rename_subst : (T.subst σ).rename r = T.subst (rename r ∘ σ) := by
  have commute (σ r) : rename (lift r) ∘ under σ = under (rename r ∘ σ) :=
    funext fun | 0 => rfl | _ + 1 => shift_rename_lift ..
  induction T generalizing r σ <;> simp [*]

@[simp] theorem shift_subst_under : T.shift.subst (under σ) = (T.subst σ).shift :=
  (subst_rename ..).trans (rename_subst T Nat.succ σ).symm

@[simp] theorem shift_instantiate : T.shift.instantiate t = T := (subst_rename ..).trans T.subst_var

theorem subst_subst : (T.subst σ).subst τ = T.subst (subst τ ∘ σ) := by
  have commute (σ τ) : subst (under τ) ∘ under σ = under (subst τ ∘ σ) :=
    funext fun | 0 => rfl | _ + 1 => shift_subst_under ..
  induction T generalizing σ τ <;> simp [*]

theorem rename_instantiate :
    (T.instantiate t).rename r = (T.rename (lift r)).instantiate (t.rename r) := by
  simp only [rename_subst, subst_rename]
  exact congrArg T.subst (funext fun | 0 | _ + 1 => rfl)

theorem subst_instantiate :
    (T.instantiate t).subst σ = (T.subst (under σ)).instantiate (t.subst σ) := by
  simp only [subst_subst]
  exact congrArg T.subst (funext fun | 0 => rfl | _ + 1 => (shift_instantiate ..).symm)

/-- `l @ [] = l` -/
theorem append_nil : ∀ l : Coterm, l.append nil = l
  | nil => by rw [append]
  | cons u l => by rw [append, append_nil l]
  | sel (cut t l) => by rw [append, shift, rename, append_nil l]

theorem subst_append : (l.append l').subst σ = (l.subst σ).append (l'.subst σ) := by
  fun_induction append l l' generalizing σ <;> simp [*]

theorem rename_append : (l.append l').rename r = (l.rename r).append (l'.rename r) := by
  simp only [rename_eq_subst, subst_append]

theorem shift_append : (l.append l').shift = l.shift.append l'.shift := rename_append ..

/-- `(l @ l') @ l'' = l @ (l' @ l'')` -/
theorem append_assoc : (l.append l').append l'' = l.append (l'.append l'') := by
  fun_induction append l l' generalizing l'' <;> simp [shift_append, *]

variable {E E' : Coterm}

theorem EvaluationContext.subst : EvaluationContext E → EvaluationContext (E.subst σ)
  | .nil => .nil
  | .cons => .cons

theorem EvaluationContext.rename (h : EvaluationContext E) : EvaluationContext (E.rename r) :=
  rename_eq_subst E r ▸ h.subst _

theorem EvaluationContext.append (h : EvaluationContext E) (h' : EvaluationContext E') :
    EvaluationContext (E.append E') := by
  cases h <;> rw [Expr.append]
  · exact h'
  · exact .cons

end Cutstep.Expr
