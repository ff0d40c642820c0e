import Cutstep.Rule
import Cutstep.SecondOrder.Jmse.Syntax

/-! # λ2Jmse: the six rules and their closure (§5.1.2) -/

namespace Cutstep.SecondOrder.Expr

/-- The base rules. All but β2 are those of λJmse. -/
inductive Contracts : Rule → {κ : Class} → Expr κ → Expr κ → Prop where
  /-- `(λx.t)(u :: l) → u (x) t l` -/
  | beta {t u l} : Contracts .beta (cut (lam t) (cons u l)) (cut u (sel (cut t l.shift)))
  /-- `(ΛX.t)(B :: l) → ([B/X]t) l` -/
  | beta2 {t B l} : Contracts .beta2 (cut (typeLam t) (typeCons B l)) (cut (t.retype (B ·: .var)) l)
  /-- `{t l} E → t (l @ E)` -/
  | pi {t l E} : EvaluationContext E →
      Contracts .pi (cut (braces (cut t l)) E) (cut t (l.append E))
  /-- `t (x) c → [t/x]c` -/
  | sigma {t c} : Contracts .sigma (cut t (sel c)) (c.instantiate t)
  /-- `(x) x l → l`, if `x ∉ l` -/
  | mu {l : Coterm} : Contracts .mu (sel (cut (var 0) l.shift)) l
  /-- `{t []} → t` -/
  | epsilon {t} : Contracts .epsilon (braces (cut t nil)) t

/-- One step: a base rule at any place. -/
inductive Step : {κ : Class} → Expr κ → Expr κ → Prop where
  | base {rule κ} {T T' : Expr κ} : Contracts rule T T' → Step T T'
  | lam {t t'} : Step t t' → Step (lam t) (lam t')
  | typeLam {t t'} : Step t t' → Step (typeLam t) (typeLam t')
  | braces {c c'} : Step c c' → Step (braces c) (braces c')
  | cons_left {u u' l} : Step u u' → Step (cons u l) (cons u' l)
  | cons_right {u l l'} : Step l l' → Step (cons u l) (cons u l')
  | typeCons {B l l'} : Step l l' → Step (typeCons B l) (typeCons B l')
  | sel {c c'} : Step c c' → Step (sel c) (sel c')
  | cut_left {t t' l} : Step t t' → Step (cut t l) (cut t' l)
  | cut_right {t l l'} : Step l l' → Step (cut t l) (cut t l')

end Cutstep.SecondOrder.Expr
