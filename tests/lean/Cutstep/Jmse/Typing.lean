import Cutstep.Jmse.Syntax
import Cutstep.Types

/-! # λJmse: the typing rules (§2) -/

namespace Cutstep.Expr

/-- The derivable sequents, under the names that the paper's figure gives to the rules. -/
inductive Typed : {κ : Class} → Context → Expr κ → Formulas Ty κ → Prop where
  | LAx {Γ A} :
      Typed Γ nil (.coterm A A)
  | RAx {Γ x A} :
      Γ[x]? = some A →
      Typed Γ (var x) (.term A)
  | LIntro {Γ u l A B C} :
      Typed Γ u (.term A) → Typed Γ l (.coterm B C) →
      Typed Γ (cons u l) (.coterm (A ⊃ B) C)
  | RIntro {Γ t A B} :
      Typed (A :: Γ) t (.term B) →
      Typed Γ (lam t) (.term (A ⊃ B))
  | LSel {Γ c A B} :
      Typed (A :: Γ) c (.command B) →
      Typed Γ (sel c) (.coterm A B)
  | RSel {Γ c A} :
      Typed Γ c (.command A) →
      Typed Γ (braces c) (.term A)
  | Cut {Γ t l A B} :
      Typed Γ t (.term A) → Typed Γ l (.coterm A B) →
      Typed Γ (cut t l) (.command B)

@[inherit_doc Formulas.term]
notation:40 Γ:41 " ⊢ " t:41 " ∶ " A:41 => Typed Γ t (Formulas.term A)

end Cutstep.Expr
