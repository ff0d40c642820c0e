import Cutstep.SecondOrder.Jmse.Syntax

/-! # λ2Jmse: the typing rules (§5.1.2) -/

namespace Cutstep.SecondOrder.Expr

/-- The derivable sequents. All but the last two rules are those of λJmse. -/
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
  | LIntro2 {Γ l} {A B C : Ty} :
      Typed Γ l (.coterm (A.instantiate B) C) →
      Typed Γ (typeCons B l) (.coterm (.all A) C)
  /-- The context moves under the binder of `X`, so `X` is free in none of its types. -/
  | RIntro2 {Γ : Context} {t A} :
      Typed (Γ.map Ty.shift) t (.term A) →
      Typed Γ (typeLam t) (.term (.all A))

end Cutstep.SecondOrder.Expr
