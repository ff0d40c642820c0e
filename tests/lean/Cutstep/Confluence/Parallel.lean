import Cutstep.Jmse.Laws
import Cutstep.Jmse.Steps

/-! # Parallel steps of λJmse, which lie between `→` and `→*` -/

namespace Cutstep.Expr

/-- `[E/∗]T` of §3.1.2: `E` takes the place of the `[]` that ends a co-term or a command. -/
@[simp] def attach {κ : Class} (T : Expr κ) (E : Coterm) : Expr κ :=
  match κ, T with
  | .term, t => t
  | .coterm, l => l.append E
  | .command, cut t l => cut t (l.append E)

/-- Contracts any number of the redexes of an expression at once. -/
inductive Parallel : {κ : Class} → Expr κ → Expr κ → Prop where
  | var {x} : Parallel (var x) (var x)
  | lam {t t'} : Parallel t t' → Parallel (lam t) (lam t')
  | braces {c c'} : Parallel c c' → Parallel (braces c) (braces c')
  | nil : Parallel nil nil
  | cons {u u' l l'} : Parallel u u' → Parallel l l' → Parallel (cons u l) (cons u' l')
  | sel {c c'} : Parallel c c' → Parallel (sel c) (sel c')
  | cut {t t' l l'} : Parallel t t' → Parallel l l' → Parallel (cut t l) (cut t' l')
  | beta {t t' u u'} {l l' : Coterm} : Parallel t t' → Parallel u u' → Parallel l l' →
      Parallel (cut (lam t) (cons u l)) (cut u' (sel (cut t' l'.shift)))
  | pi {c c' E E'} : EvaluationContext E → Parallel c c' → Parallel E E' →
      Parallel (cut (braces c) E) (c'.attach E')
  | sigma {t t' c c'} : Parallel t t' → Parallel c c' →
      Parallel (cut t (sel c)) (c'.instantiate t')
  | mu {l l' : Coterm} : Parallel l l' → Parallel (sel (cut (var 0) l.shift)) l'
  | epsilon {t t'} : Parallel t t' → Parallel (braces (cut t nil)) t'

@[inherit_doc] infix:50 " ⇉ " => Parallel

variable {κ : Class} {T T' : Expr κ} {E E' : Coterm}

theorem Parallel.refl (T : Expr κ) : T ⇉ T := by
  induction T <;> constructor <;> assumption

theorem Parallel.evaluationContext (h : E ⇉ E') : EvaluationContext E → EvaluationContext E'
  | .nil => by cases h; exact .nil
  | .cons => by cases h; exact .cons

theorem Step.parallel (s : T ⟶ T') : T ⇉ T' := by
  induction s with
  | base s =>
    cases s with
    | beta => exact .beta (.refl _) (.refl _) (.refl _)
    | pi context => exact .pi context (.refl _) (.refl _)
    | sigma => exact .sigma (.refl _) (.refl _)
    | mu => exact .mu (.refl _)
    | epsilon => exact .epsilon (.refl _)
  | lam _ ih => exact .lam ih
  | cut_left _ ih => exact .cut ih (.refl _)
  | cons_left _ ih => exact .cons ih (.refl _)
  | cons_right _ ih => exact .cons (.refl _) ih
  | cut_right _ ih => exact .cut (.refl _) ih
  | sel _ ih => exact .sel ih
  | braces _ ih => exact .braces ih

theorem Parallel.steps (h : T ⇉ T') : T ⟶* T' := by
  induction h with
  | var | nil => exact .refl
  | lam _ ih => exact ih.map .lam
  | braces _ ih => exact ih.map .braces
  | cons _ _ ihu ihl => exact cons_steps ihu ihl
  | sel _ ih => exact ih.map .sel
  | cut _ _ iht ihl => exact cut_steps iht ihl
  | beta _ _ _ iht ihu ihl =>
    exact (cut_steps (iht.map .lam) (cons_steps ihu ihl)).trans (.single (.base .beta))
  | @pi _ c' _ _ context _ hE ihc ihE =>
    let .cut _ _ := c'
    have context := hE.evaluationContext context
    exact (cut_steps (ihc.map .braces) ihE).trans (.single (.base (.pi context)))
  | sigma _ _ iht ihc => exact (cut_steps iht (ihc.map .sel)).trans (.single (.base .sigma))
  | mu _ ih => exact .step (.base .mu) ih
  | epsilon _ ih => exact .step (.base .epsilon) ih

end Cutstep.Expr
