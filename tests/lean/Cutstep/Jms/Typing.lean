import Cutstep.Jms.Syntax
import Cutstep.Types

/-! # λJms: the typing rules (§3.2.3) -/

namespace Cutstep.Jms.Expr

/-- The derivable sequents, under the names that the paper's figure gives to the rules. -/
inductive Typed : {κ : Class} → Context → Expr κ → Formulas Ty κ → Prop where
  | Ax {Γ x A} :
      Γ[x]? = some A →
      Typed Γ (var x) (.term A)
  | Cut {Γ t l A B} :
      Typed Γ t (.term A) → Typed Γ l (.coterm A B) →
      Typed Γ (cut t l) (.term B)
  | LIntro {Γ u l A B C} :
      Typed Γ u (.term A) → Typed Γ l (.coterm B C) →
      Typed Γ (cons u l) (.coterm (A ⊃ B) C)
  | RIntro {Γ t A B} :
      Typed (A :: Γ) t (.term B) →
      Typed Γ (lam t) (.term (A ⊃ B))
  | Sel {Γ v A B} :
      Typed (A :: Γ) v (.term B) →
      Typed Γ (sel v) (.coterm A B)

end Cutstep.Jms.Expr
