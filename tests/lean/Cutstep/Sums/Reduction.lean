import Cutstep.Rule
import Cutstep.Sums.Syntax

/-! # λJmse with sums: the nine rules and their closure -/

namespace Cutstep.Sums.Expr

/-- The base rules. The first five are those of λJmse. -/
inductive Contracts : Rule → {κ : Class} → Expr κ → Expr κ → Prop where
  /-- `(λx.t)(u :: l) → u (x) t l` -/
  | beta {t u l} : Contracts .beta (cut (lam t) (cons u l)) (cut u (sel (cut t l.shift)))
  /-- `{t l} E → t (l @ E)` -/
  | pi {t l E} : EvaluationContext E →
      Contracts .pi (cut (braces (cut t l)) E) (cut t (l.append E))
  /-- `t (x) c → [t/x]c` -/
  | sigma {t c} : Contracts .sigma (cut t (sel c)) (c.instantiate t)
  /-- `(x) x l → l`, if `x ∉ l` -/
  | mu {l : Coterm} : Contracts .mu (sel (cut (var 0) l.shift)) l
  /-- `{t []} → t` -/
  | epsilon {t} : Contracts .epsilon (braces (cut t nil)) t
  /-- `⟨t, u⟩ (fst :: l) → t l` -/
  | fst {t u l} : Contracts .fst (cut (pair t u) (fst l)) (cut t l)
  /-- `⟨t, u⟩ (snd :: l) → u l` -/
  | snd {t u l} : Contracts .snd (cut (pair t u) (snd l)) (cut u l)
  /-- `(inl t) case(l, l') → t l` -/
  | inl {t l l'} : Contracts .inl (cut (inl t) (case l l')) (cut t l)
  /-- `(inr t) case(l, l') → t l'` -/
  | inr {t l l'} : Contracts .inr (cut (inr t) (case l l')) (cut t l')

/-- One step: a base rule at any place. -/
inductive Step : {κ : Class} → Expr κ → Expr κ → Prop where
  | base {rule κ} {T T' : Expr κ} : Contracts rule T T' → Step T T'
  | lam {t t'} : Step t t' → Step (lam t) (lam t')
  | braces {c c'} : Step c c' → Step (braces c) (braces c')
  | pair_left {t t' u} : Step t t' → Step (pair t u) (pair t' u)
  | pair_right {t u u'} : Step u u' → Step (pair t u) (pair t u')
  | inl {t t'} : Step t t' → Step (inl t) (inl t')
  | inr {t t'} : Step t t' → Step (inr t) (inr t')
  | cons_left {u u' l} : Step u u' → Step (cons u l) (cons u' l)
  | cons_right {u l l'} : Step l l' → Step (cons u l) (cons u l')
  | fst {l l'} : Step l l' → Step (fst l) (fst l')
  | snd {l l'} : Step l l' → Step (snd l) (snd l')
  | case_left {l₁ l' l₂} : Step l₁ l' → Step (case l₁ l₂) (case l' l₂)
  | case_right {l₁ l₂ l'} : Step l₂ l' → Step (case l₁ l₂) (case l₁ l')
  | abort {l l'} : Step l l' → Step (abort l) (abort l')
  | sel {c c'} : Step c c' → Step (sel c) (sel c')
  | cut_left {t t' l} : Step t t' → Step (cut t l) (cut t' l)
  | cut_right {t l l'} : Step l l' → Step (cut t l) (cut t l')

end Cutstep.Sums.Expr
