import Cutstep.Sums.Syntax

/-! # Induction on the expressions with sums, with a case for each clause of their translation -/

namespace Cutstep.Sums.Expr

/-- `motive` is what is claimed of `(T : G, K)`, and `used` what is claimed of `use(E, G, K)`. -/
theorem clauses (used : Coterm → Prop) {motive : (κ : Class) → Expr κ → Prop}
    (var : ∀ x, motive _ (var x))
    (lam : ∀ t, motive _ t → motive _ (lam t))
    (braces : ∀ c, motive _ c → motive _ (braces c))
    (pair : ∀ t u, motive _ t → motive _ u → motive _ (pair t u))
    (inl : ∀ t, motive _ t → motive _ (inl t))
    (inr : ∀ t, motive _ t → motive _ (inr t))
    (sel : ∀ c, motive _ c → motive _ (sel c))
    (context : ∀ E, EvaluationContext E → used E → motive _ E)
    (cut_sel : ∀ t c, motive _ t → motive _ (.sel c) → motive _ (cut t (.sel c)))
    (cut_context : ∀ t E, EvaluationContext E → motive _ t → used E → motive _ (cut t E))
    (nil : used nil)
    (cons : ∀ u l, motive _ u → motive _ l → used (cons u l))
    (fst : ∀ l, motive _ l → used (fst l))
    (snd : ∀ l, motive _ l → used (snd l))
    (case : ∀ l l', motive _ l → motive _ l' → used (case l l'))
    (abort : ∀ l, motive _ l → used (abort l))
    {κ : Class} (T : Expr κ) : motive κ T := by
  let Used : ∀ {κ}, Expr κ → Prop
    | .coterm, E => EvaluationContext E → used E
    | _, _ => True
  have of_used {E : Coterm} (h : used E) (isContext : EvaluationContext E) :
      motive _ E ∧ Used E := ⟨context E isContext h, fun _ => h⟩
  suffices motive κ T ∧ Used T from this.1
  induction T with
  | var x => exact ⟨var x, trivial⟩
  | lam t ih => exact ⟨lam t ih.1, trivial⟩
  | braces c ih => exact ⟨braces c ih.1, trivial⟩
  | pair t u iht ihu => exact ⟨pair t u iht.1 ihu.1, trivial⟩
  | inl t ih => exact ⟨inl t ih.1, trivial⟩
  | inr t ih => exact ⟨inr t ih.1, trivial⟩
  | nil => exact of_used nil trivial
  | cons u l ihu ihl => exact of_used (cons u l ihu.1 ihl.1) trivial
  | fst l ih => exact of_used (fst l ih.1) trivial
  | snd l ih => exact of_used (snd l ih.1) trivial
  | case l l' ih ih' => exact of_used (case l l' ih.1 ih'.1) trivial
  | abort l ih => exact of_used (abort l ih.1) trivial
  | sel c ih => exact ⟨sel c ih.1, nofun⟩
  | cut t l iht ihl =>
    cases l with
    | sel c => exact ⟨cut_sel t c iht.1 ihl.1, trivial⟩
    | _ => exact ⟨cut_context t _ trivial iht.1 (ihl.2 trivial), trivial⟩

end Cutstep.Sums.Expr
