import Cutstep.SecondOrder.Cgps.Garbage

/-! # The translation of second-order types, which commutes with substitution (§5.1.3) -/

namespace Cutstep.SecondOrder.Ty

variable [Garbage]

mutual

/-- `Ā = ⊤ ⊃ ¬¬A*` -/
def bar (A : Ty) : Ty := Garbage.top ⊃ A.star.neg.neg

/-- `X* = X`, `(A ⊃ B)* = ¬B̄ ⊃ ¬Ā` and `(∀X.A)* = ∀X.Ā` -/
def star : Ty → Ty
  | var X => var X
  | bot => bot
  | A ⊃ B => B.bar.neg ⊃ A.bar.neg
  | all A => all A.bar

end

variable (A B : Ty) (θ : Subst)

theorem star_rename (r : Nat → Nat) : (A.rename r).star = A.star.rename r := by
  have top (r) : Garbage.top.rename r = Garbage.top := by rw [rename_eq_subst, Garbage.top_closed]
  induction A generalizing r <;> simp [star, bar, neg, *]

theorem star_under : star ∘ under θ = under (star ∘ θ) :=
  funext fun | 0 => star.eq_1 0 | _ + 1 => star_rename ..

theorem star_extend : star ∘ (B ·: var) = B.star ·: var :=
  funext fun | 0 => rfl | X + 1 => star.eq_1 X

theorem star_next : star ∘ next = next := funext fun X => star.eq_1 (X + 1)

/-- `([B/X]A)* = [B*/X]A*` -/
theorem star_subst : (A.subst θ).star = A.star.subst (star ∘ θ) := by
  induction A generalizing θ <;> simp [star, bar, neg, star_under, Garbage.top_closed, *]

theorem bar_subst : (A.subst θ).bar = A.bar.subst (star ∘ θ) := by
  simp [bar, neg, star_subst, Garbage.top_closed]

end Cutstep.SecondOrder.Ty
