/-! # The syntactic classes, which the sequent calculi share -/

namespace Cutstep

/-- The three syntactic classes. λJm and λJms have no commands. -/
inductive Class where
  /-- `t, u, v` -/
  | term
  /-- `l` -/
  | coterm
  /-- `c` -/
  | command

/-- What an intuitionistic sequent holds beside its context and its expression. -/
inductive Formulas (Ty : Type) : Class → Type where
  /-- `Γ ⊢ t : A` -/
  | term (A : Ty) : Formulas Ty .term
  /-- `Γ | l : A ⊢ B` -/
  | coterm (A B : Ty) : Formulas Ty .coterm
  /-- `Γ ─c→ B` -/
  | command (B : Ty) : Formulas Ty .command

variable {Ty : Type} {κ : Class}

/-- The formula on the right of a sequent. -/
def Formulas.right : Formulas Ty κ → Ty
  | .term B | .coterm _ B | .command B => B

/-- The formula that a co-term selects on the left. The other sequents have none. -/
def Formulas.left : Formulas Ty κ → Option Ty
  | .coterm A _ => some A
  | .term _ | .command _ => none

end Cutstep
