import Cutstep.SecondOrder.Jmse.Syntax

/-! # λ2Jmse: the laws of renaming, substitution and `@` that the proofs need -/

namespace Cutstep.SecondOrder.Expr

variable {κ : Class} (T : Expr κ)

theorem subst_var : T.subst var = T := by
  have past_lam : var 0 ·: shift ∘ var = var := funext fun | 0 | _ + 1 => rfl
  have past_typeLam : retype Ty.next ∘ var = var := rfl
  induction T <;> simp only [subst, *]

/-- `l @ [] = l` -/
theorem append_nil : ∀ l : Coterm, l.append nil = l
  | nil => by rw [append]
  | cons _ l | typeCons _ l => by rw [append, append_nil l]
  | sel (cut t l) => by rw [append, shift, rename, append_nil l]

end Cutstep.SecondOrder.Expr
