import Cutstep.Jm.Syntax
import Cutstep.Types

/-! # λJm: the typing rules (§3.2.2) -/

namespace Cutstep.Jm.Expr

/-- The derivable sequents, under the names that the paper's figure gives to the rules. -/
inductive Typed : {κ : Class} → Context → Expr κ → Formulas Ty κ → Prop where
  | Ax {Γ x A} :
      Γ[x]? = some A →
      Typed Γ (var x) (.term A)
  | GMApp {Γ t u l A B C} :
      Typed Γ t (.term (A ⊃ B)) → Typed Γ u (.term A) → Typed Γ l (.coterm B C) →
      Typed Γ (app t u l) (.term C)
  | LIntro {Γ u l A B C} :
      Typed Γ u (.term A) → Typed Γ l (.coterm B C) →
      Typed Γ (cons u l) (.coterm (A ⊃ B) C)
  | RIntro {Γ t A B} :
      Typed (A :: Γ) t (.term B) →
      Typed Γ (lam t) (.term (A ⊃ B))
  | Sel {Γ v A B} :
      Typed (A :: Γ) v (.term B) →
      Typed Γ (sel v) (.coterm A B)

end Cutstep.Jm.Expr
