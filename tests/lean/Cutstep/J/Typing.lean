import Cutstep.J.Syntax
import Cutstep.Types

/-! # λJ: the typing rules (§3.2.1) -/

namespace Cutstep.J.Term

/-- `Γ ⊢ t : A`, under the names that the paper's figure gives to the rules. -/
inductive Typed : Context → Term → Ty → Prop where
  | Ax {Γ x A} :
      Γ[x]? = some A →
      Typed Γ (var x) A
  | Intro {Γ t A B} :
      Typed (A :: Γ) t B →
      Typed Γ (lam t) (A ⊃ B)
  | GApp {Γ t u v A B C} :
      Typed Γ t (A ⊃ B) → Typed Γ u A → Typed (B :: Γ) v C →
      Typed Γ (app t u v) C

end Cutstep.J.Term
