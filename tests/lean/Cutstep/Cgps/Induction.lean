import Cutstep.Jmse.Syntax

/-! # Induction on expressions, with a case for each clause of the translation -/

namespace Cutstep.Expr

theorem clauses {motive : (κ : Class) → Expr κ → Prop}
    (var : ∀ x, motive _ (var x))
    (lam : ∀ t, motive _ t → motive _ (lam t))
    (braces : ∀ c, motive _ c → motive _ (braces c))
    (nil : motive _ nil)
    (cons : ∀ u l, motive _ u → motive _ l → motive _ (cons u l))
    (sel : ∀ c, motive _ c → motive _ (sel c))
    (cut_nil : ∀ t, motive _ t → motive _ (cut t .nil))
    (cut_cons : ∀ t u l, motive _ t → motive _ u → motive _ l → motive _ (cut t (.cons u l)))
    (cut_sel : ∀ t c, motive _ t → motive _ (.sel c) → motive _ (cut t (.sel c)))
    {κ : Class} (T : Expr κ) : motive κ T :=
  go T
where
  go : ∀ {κ} (T : Expr κ), motive κ T
    | _, .var x => var x
    | _, .lam t => lam t (go t)
    | _, .braces c => braces c (go c)
    | _, .nil => nil
    | _, .cons u l => cons u l (go u) (go l)
    | _, .sel c => sel c (go c)
    | _, .cut t .nil => cut_nil t (go t)
    | _, .cut t (.cons u l) => cut_cons t u l (go t) (go u) (go l)
    | _, .cut t (.sel c) => cut_sel t c (go t) (sel c (go c))

end Cutstep.Expr
