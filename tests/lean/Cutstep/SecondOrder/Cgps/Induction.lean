import Cutstep.SecondOrder.Jmse.Syntax

/-! # Induction on the expressions of λ2Jmse, with a case for each clause of their translation -/

namespace Cutstep.SecondOrder.Expr

theorem clauses {motive : (κ : Class) → Expr κ → Prop}
    (var : ∀ x, motive _ (var x))
    (lam : ∀ t, motive _ t → motive _ (lam t))
    (typeLam : ∀ t, motive _ t → motive _ (typeLam t))
    (braces : ∀ c, motive _ c → motive _ (braces c))
    (nil : motive _ nil)
    (cons : ∀ u l, motive _ u → motive _ l → motive _ (cons u l))
    (typeCons : ∀ B l, motive _ l → motive _ (typeCons B l))
    (sel : ∀ c, motive _ c → motive _ (sel c))
    (cut_nil : ∀ t, motive _ t → motive _ (cut t .nil))
    (cut_cons : ∀ t u l, motive _ t → motive _ u → motive _ l → motive _ (cut t (.cons u l)))
    (cut_typeCons : ∀ t B l, motive _ t → motive _ l → motive _ (cut t (.typeCons B l)))
    (cut_sel : ∀ t c, motive _ t → motive _ (.sel c) → motive _ (cut t (.sel c)))
    {κ : Class} (T : Expr κ) : motive κ T :=
  go T
where
  go : ∀ {κ} (T : Expr κ), motive κ T
    | _, .var x => var x
    | _, .lam t => lam t (go t)
    | _, .typeLam t => typeLam t (go t)
    | _, .braces c => braces c (go c)
    | _, .nil => nil
    | _, .cons u l => cons u l (go u) (go l)
    | _, .typeCons B l => typeCons B l (go l)
    | _, .sel c => sel c (go c)
    | _, .cut t .nil => cut_nil t (go t)
    | _, .cut t (.cons u l) => cut_cons t u l (go t) (go u) (go l)
    | _, .cut t (.typeCons B l) => cut_typeCons t B l (go t) (go l)
    | _, .cut t (.sel c) => cut_sel t c (go t) (sel c (go c))

end Cutstep.SecondOrder.Expr
