import Cutstep.Sums.Syntax

/-! # λJmse with sums: types and the typing rules -/

namespace Cutstep.Sums

/-- `A, B, C ::= X | ⊥ | A ⊃ B | A ∧ B | A ∨ B` -/
inductive Ty where
  /-- A type variable `X`. -/
  | var (X : Nat)
  /-- `⊥` -/
  | bot
  /-- `A ⊃ B` -/
  | imp (A B : Ty)
  /-- `A ∧ B` -/
  | and (A B : Ty)
  /-- `A ∨ B` -/
  | or (A B : Ty)

namespace Expr

/-- The derivable sequents. The first seven rules are those of λJmse. -/
inductive Typed : {κ : Class} → List Ty → Expr κ → Formulas Ty κ → Prop where
  | LAx {Γ A} :
      Typed Γ nil (.coterm A A)
  | RAx {Γ x A} :
      Γ[x]? = some A →
      Typed Γ (var x) (.term A)
  | LIntro {Γ u l A B C} :
      Typed Γ u (.term A) → Typed Γ l (.coterm B C) →
      Typed Γ (cons u l) (.coterm (.imp A B) C)
  | RIntro {Γ t A B} :
      Typed (A :: Γ) t (.term B) →
      Typed Γ (lam t) (.term (.imp A B))
  | LSel {Γ c A B} :
      Typed (A :: Γ) c (.command B) →
      Typed Γ (sel c) (.coterm A B)
  | RSel {Γ c A} :
      Typed Γ c (.command A) →
      Typed Γ (braces c) (.term A)
  | Cut {Γ t l A B} :
      Typed Γ t (.term A) → Typed Γ l (.coterm A B) →
      Typed Γ (cut t l) (.command B)
  | RAnd {Γ t u A B} :
      Typed Γ t (.term A) → Typed Γ u (.term B) →
      Typed Γ (pair t u) (.term (.and A B))
  | LAnd1 {Γ l A B C} :
      Typed Γ l (.coterm A C) →
      Typed Γ (fst l) (.coterm (.and A B) C)
  | LAnd2 {Γ l A B C} :
      Typed Γ l (.coterm B C) →
      Typed Γ (snd l) (.coterm (.and A B) C)
  | ROr1 {Γ t A B} :
      Typed Γ t (.term A) →
      Typed Γ (inl t) (.term (.or A B))
  | ROr2 {Γ t A B} :
      Typed Γ t (.term B) →
      Typed Γ (inr t) (.term (.or A B))
  | LOr {Γ l l' A B C} :
      Typed Γ l (.coterm A C) → Typed Γ l' (.coterm B C) →
      Typed Γ (case l l') (.coterm (.or A B) C)
  | LBot {Γ l A C} :
      Typed Γ l (.coterm A C) →
      Typed Γ (abort l) (.coterm .bot C)

end Expr

end Cutstep.Sums
