import Cutstep.Sums.Syntax

/-! # λJmse with sums: the laws of substitution and of evaluation contexts that the proofs need -/

namespace Cutstep.Sums.Expr

theorem subst_var {κ : Class} (T : Expr κ) : T.subst var = T := by
  have under_var : var 0 ·: shift ∘ var = var := funext fun | 0 | _ + 1 => rfl
  induction T <;> simp only [subst, *]

theorem context_or_selection (l : Coterm) : l.EvaluationContext ∨ ∃ c, l = sel c := by
  cases l <;> simp

variable {E E' : Coterm}

theorem EvaluationContext.rename (h : E.EvaluationContext) (r : Nat → Nat) :
    (E.rename r).EvaluationContext := by
  cases E <;> trivial

theorem EvaluationContext.subst (h : E.EvaluationContext) (σ : Nat → Term) :
    (E.subst σ).EvaluationContext := by
  cases E <;> trivial

theorem EvaluationContext.append (h : E.EvaluationContext) (h' : E'.EvaluationContext) :
    (E.append E').EvaluationContext := by
  cases E <;> first | contradiction | (rw [Expr.append]; trivial)

end Cutstep.Sums.Expr
