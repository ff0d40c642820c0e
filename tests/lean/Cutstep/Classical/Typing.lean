import Cutstep.Classical.Syntax
import Cutstep.Types

/-! # λ̄μμ̃: the typing rules (§3.1.1) -/

namespace Cutstep.Classical

/-- The formula that a sequent selects, beside `Γ` and `Δ`. -/
inductive Selected (Ty : Type) : Class → Type where
  /-- `Γ ⊢ t : A | Δ` -/
  | term (A : Ty) : Selected Ty .term
  /-- `Γ | e : A ⊢ Δ` -/
  | coterm (A : Ty) : Selected Ty .coterm
  /-- `c : (Γ ⊢ Δ)` -/
  | command : Selected Ty .command

open Expr in
/-- The derivable sequents, under the names that the paper's figure gives to the rules. -/
inductive Expr.Typed : {κ : Class} → (Γ Δ : Context) → Expr κ → Selected Ty κ → Prop where
  | LAx {Γ Δ a A} :
      Δ[a]? = some A →
      Typed Γ Δ (covar a) (.coterm A)
  | RAx {Γ Δ x A} :
      Γ[x]? = some A →
      Typed Γ Δ (var x) (.term A)
  | LIntro {Γ Δ u e A B} :
      Typed Γ Δ u (.term A) → Typed Γ Δ e (.coterm B) →
      Typed Γ Δ (cons u e) (.coterm (A ⊃ B))
  | RIntro {Γ Δ t A B} :
      Typed (A :: Γ) Δ t (.term B) →
      Typed Γ Δ (lam t) (.term (A ⊃ B))
  | LSel {Γ Δ c A} :
      Typed (A :: Γ) Δ c .command →
      Typed Γ Δ (muTilde c) (.coterm A)
  | RSel {Γ Δ c A} :
      Typed Γ (A :: Δ) c .command →
      Typed Γ Δ (mu c) (.term A)
  | Cut {Γ Δ t e A} :
      Typed Γ Δ t (.term A) → Typed Γ Δ e (.coterm A) →
      Typed Γ Δ (cut t e) .command

end Cutstep.Classical
