import Cutstep.Classical.Syntax

/-! # Induction on expressions of λ̄μμ̃, with a case for each clause of their translation -/

namespace Cutstep.Classical.Expr

theorem clauses {motive : (κ : Class) → Expr κ → Prop}
    (var : ∀ x, motive _ (var x))
    (lam : ∀ t, motive _ t → motive _ (lam t))
    (mu : ∀ c, motive _ c → motive _ (mu c))
    (covar : ∀ a, motive _ (covar a))
    (cons : ∀ u e, motive _ u → motive _ e → motive _ (cons u e))
    (muTilde : ∀ c, motive _ c → motive _ (muTilde c))
    (cut_covar : ∀ t a, motive _ t → motive _ (cut t (.covar a)))
    (cut_cons : ∀ t u e, motive _ t → motive _ u → motive _ e → motive _ (cut t (.cons u e)))
    (cut_muTilde : ∀ t c, motive _ t → motive _ (.muTilde c) → motive _ (cut t (.muTilde c)))
    {κ : Class} (T : Expr κ) : motive κ T :=
  go T
where
  go : ∀ {κ} (T : Expr κ), motive κ T
    | _, .var x => var x
    | _, .lam t => lam t (go t)
    | _, .mu c => mu c (go c)
    | _, .covar a => covar a
    | _, .cons u e => cons u e (go u) (go e)
    | _, .muTilde c => muTilde c (go c)
    | _, .cut t (.covar a) => cut_covar t a (go t)
    | _, .cut t (.cons u e) => cut_cons t u e (go t) (go u) (go e)
    | _, .cut t (.muTilde c) => cut_muTilde t c (go t) (muTilde c (go c))

end Cutstep.Classical.Expr
