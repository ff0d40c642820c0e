import Cutstep.Jmse.Laws
import Cutstep.Jmse.Reduction

/-! # A step of λJmse brings in no variable, so the side condition of μ survives it -/

namespace Cutstep.Expr

/-- Every free variable of the expression has the property `P`. -/
@[simp] def AllFree {κ : Class} (P : Nat → Prop) : Expr κ → Prop
  | var x => P x
  | nil => True
  | braces c => c.AllFree P
  | lam body | sel body => body.AllFree (True ·: P)
  | cons t l | cut t l => t.AllFree P ∧ l.AllFree P

variable {κ : Class} {T T' : Expr κ} {P : Nat → Prop}

theorem allFree_rename {r : Nat → Nat} : (T.rename r).AllFree P ↔ T.AllFree (P ∘ r) := by
  have commute (P r) : (True ·: P) ∘ lift r = True ·: (P ∘ r) := funext fun | 0 | _ + 1 => rfl
  induction T generalizing P r <;> simp [*]

@[simp] theorem allFree_shift {first : Prop} : T.shift.AllFree (first ·: P) ↔ T.AllFree P :=
  allFree_rename

theorem AllFree.subst {Q : Nat → Prop} {σ : Nat → Term} (h : T.AllFree P)
    (each : ∀ x, P x → (σ x).AllFree Q) : (T.subst σ).AllFree Q := by
  induction T generalizing P Q σ with
  | var x => exact each x h
  | nil => trivial
  | braces _ ih => exact ih h each
  | lam _ ih | sel _ ih =>
    exact ih h fun | 0, _ => trivial | x + 1, hx => allFree_shift.2 (each x hx)
  | cons _ _ iht ihl | cut _ _ iht ihl => exact ⟨iht h.1 each, ihl h.2 each⟩

theorem allFree_append {l l' : Coterm} : (l.append l').AllFree P ↔ l.AllFree P ∧ l'.AllFree P := by
  fun_induction append l l' generalizing P <;> simp [and_assoc, *]

theorem AllFree.step (h : T.AllFree P) (s : T ⟶ T') : T'.AllFree P := by
  induction s generalizing P with
  | base s =>
    cases s with
    | sigma => exact AllFree.subst (P := True ·: P) h.2 fun | 0, _ => h.1 | _ + 1, hx => hx
    | _ => simp_all [allFree_append]
  | lam _ ih | sel _ ih | braces _ ih => exact ih h
  | cut_left _ ih | cons_left _ ih => exact ⟨ih h.1, h.2⟩
  | cut_right _ ih | cons_right _ ih => exact ⟨h.1, ih h.2⟩

/-- A renaming changes nothing just if it leaves each free variable alone. -/
theorem rename_eq_self {r : Nat → Nat} : T.rename r = T ↔ T.AllFree fun x => r x = x := by
  have commute (r) : (fun x => lift r x = x) = True ·: fun x => r x = x :=
    funext fun | 0 | _ + 1 => by simp
  induction T generalizing r <;> simp [*]

/-- If `x ∉ T` and `T →* T'`, then `x ∉ T'`. -/
theorem shift_of_steps (steps : T.shift ⟶* T') : ∃ U : Expr κ, U.shift = T' := by
  refine ⟨T'.rename Nat.pred, ?_⟩
  have start : (T.shift.rename Nat.pred).shift = T.shift := by rw [rename_pred_shift]
  generalize T.shift = U at start steps
  rw [shift, rename_rename, rename_eq_self] at start ⊢
  induction steps with
  | refl => exact start
  | step first _ ih => exact ih (start.step first)

end Cutstep.Expr
