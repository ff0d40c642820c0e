import Cutstep.Sums.Connectives

/-! # λJmse with sums: the typing rules as a goal, for the tie to solve -/

namespace Cutstep.Sums.Expr

open Goal Pattern

/-- What the unknowns must be for the sequent to be derivable. -/
def goal {κ : Class} (Γ : List (Pattern Connective)) :
    Expr κ → Formulas (Pattern Connective) κ → Goal Connective
  | var x, .term C => declares Γ x C
  | lam t, .term C =>
    forSome (C.old ≐ join .imp newA newB ⋏ t.goal (newA :: Γ.map old) (.term newB))
  | braces c, .term C => c.goal Γ (.command C)
  | pair t u, .term C =>
    let Γ := Γ.map old
    forSome (C.old ≐ join .and newA newB ⋏ t.goal Γ (.term newA) ⋏ u.goal Γ (.term newB))
  | inl t, .term C => forSome (C.old ≐ join .or newA newB ⋏ t.goal (Γ.map old) (.term newA))
  | inr t, .term C => forSome (C.old ≐ join .or newA newB ⋏ t.goal (Γ.map old) (.term newB))
  | nil, .coterm C D => C ≐ D
  | cons u l, .coterm C D =>
    let Γ := Γ.map old
    forSome (C.old ≐ join .imp newA newB ⋏ u.goal Γ (.term newA) ⋏ l.goal Γ (.coterm newB D.old))
  | fst l, .coterm C D =>
    forSome (C.old ≐ join .and newA newB ⋏ l.goal (Γ.map old) (.coterm newA D.old))
  | snd l, .coterm C D =>
    forSome (C.old ≐ join .and newA newB ⋏ l.goal (Γ.map old) (.coterm newB D.old))
  | case l l', .coterm C D =>
    let Γ := Γ.map old
    forSome (C.old ≐ join .or newA newB ⋏ l.goal Γ (.coterm newA D.old) ⋏
      l'.goal Γ (.coterm newB D.old))
  | abort l, .coterm C D => forSome (C.old ≐ .bot ⋏ l.goal (Γ.map old) (.coterm newA D.old))
  | sel c, .coterm C D => c.goal (C :: Γ) (.command D)
  | cut t l, .command C =>
    let Γ := Γ.map old
    forSome (t.goal Γ (.term newA) ⋏ l.goal Γ (.coterm newA C.old))

end Cutstep.Sums.Expr
