import Cutstep.Confluence.Free
import Cutstep.Confluence.Substitution
import Cutstep.Confluence.Triangle

/-!
# The complete development of an expression of λJmse

The paper has confluence from that of λJm, which it cites. The proof here is the direct one that
§3.3 expects: each parallel step from `T` can be followed by one to the development of `T`.
-/

namespace Cutstep.Expr

/-- Contracts every redex of an expression at once. Of two that overlap, the outer one is taken. -/
def develop {κ : Class} : Expr κ → Expr κ
  | var x => var x
  | lam t => lam t.develop
  | braces (cut t nil) => t.develop
  | braces c => braces c.develop
  | nil => nil
  | cons u l => cons u.develop l.develop
  | sel (cut t l) =>
    if t = var 0 ∧ (l.rename Nat.pred).shift = l then l.develop.rename Nat.pred
    else sel (cut t l).develop
  | cut t (sel c) => c.develop.instantiate t.develop
  | cut (lam t) (cons u l) => cut u.develop (sel (cut t.develop l.develop.shift))
  | cut (braces c) E => c.develop.attach E.develop
  | cut t l => cut t.develop l.develop

variable {κ : Class} {t : Term} {l : Coterm} {c : Command}

/-- Each parallel step from `T` can be followed by one to `goal`. -/
def Gathers (T goal : Expr κ) : Prop := ∀ ⦃T'⦄, T ⇉ T' → T' ⇉ goal

/-- A step inside an ε-redex may be the π-step `{c} [] → c`, which has the same result. -/
theorem Gathers.epsilon {goal : Term} (ih : Gathers t goal) :
    Gathers (braces (cut t nil)) goal := by
  intro _ h
  cases h with
  | epsilon ht => exact ih ht
  | braces hc =>
    cases hc with
    | cut ht hl => cases hl; exact .epsilon (ih ht)
    | @pi _ c' _ _ _ hc hl =>
      let .cut _ _ := c'
      cases hl
      simpa [append_nil] using ih (.braces hc)

/-- A step inside a μ-redex may be the σ-step `x (y) c → [x/y]c`, which has the same result. -/
theorem Gathers.mu {goal : Coterm} (ih : Gathers l.shift goal) :
    Gathers (sel (cut (var 0) l.shift)) (goal.rename Nat.pred) := by
  have lowered {l' : Coterm} (h : l.shift ⇉ l'.shift) : l' ⇉ goal.rename Nat.pred :=
    rename_pred_shift l' ▸ (ih h).rename Nat.pred
  intro _ h
  generalize shifted : l.shift = m at h lowered
  cases h with
  | mu hl => exact lowered hl.shift
  | sel hc =>
    cases hc with
    | cut hx hm =>
      obtain ⟨_, rfl⟩ := shift_of_steps (shifted ▸ hm.steps)
      cases hx
      exact .mu (lowered hm)
    | sigma hx hc =>
      obtain ⟨l', unused⟩ := shift_of_steps (shifted ▸ (Parallel.sel hc).steps)
      cases hx
      have result := lowered (l' := l') (unused ▸ .sel hc)
      cases l' <;> cases unused
      have restores : (var 0 ·: var) ∘ lift Nat.succ = var := funext fun | 0 | _ + 1 => rfl
      simpa only [instantiate, subst_rename, restores, subst_var] using result

/-- The selection of a σ-redex may take a μ-step, which has the same result as σ. -/
theorem Gathers.sigma {t' : Term} {c' : Command} (iht : Gathers t t') (ihc : Gathers c c') :
    Gathers (cut t (sel c)) (c'.instantiate t') := by
  intro _ h
  cases h with
  | pi context => nomatch context
  | sigma ht hc => exact (ihc hc).instantiate (iht ht)
  | cut ht hl =>
    cases hl with
    | sel hc => exact .sigma (iht ht) (ihc hc)
    | mu hl =>
      simpa using (ihc (.cut .var hl.shift)).instantiate (iht ht)

/-- The braces of a π-redex may take an ε-step, which has the same result as π. -/
theorem Gathers.pi {E E' : Coterm} {c' : Command} (context : EvaluationContext E)
    (ihc : Gathers c c') (ihE : Gathers E E') : Gathers (cut (braces c) E) (c'.attach E') := by
  intro _ h
  cases h with
  | sigma => nomatch context
  | pi _ hc hE => exact (ihc hc).attach (hE.evaluationContext context) (ihE hE)
  | cut ht hE =>
    have context := hE.evaluationContext context
    cases ht with
    | braces hc => exact .pi context (ihc hc) (ihE hE)
    | epsilon ht => simpa using (ihc (.cut ht .nil)).attach context (ihE hE)

theorem Gathers.beta {t' u u' : Term} {l' : Coterm} (iht : Gathers t t') (ihu : Gathers u u')
    (ihl : Gathers l l') : Gathers (cut (lam t) (cons u l)) (cut u' (sel (cut t' l'.shift))) := by
  intro _ h
  cases h with
  | beta ht hu hl => exact .cut (ihu hu) (.sel (.cut (iht ht) (ihl hl).shift))
  | cut ht hl =>
    let .lam ht := ht
    let .cons hu hl := hl
    exact .beta (iht ht) (ihu hu) (ihl hl)

theorem triangle (T : Expr κ) : Gathers T T.develop := by
  fun_induction develop T with
  -- These are the five redexes.
  | case3 _ ih => exact ih.epsilon
  | case7 _ _ redex ih =>
    obtain ⟨rfl, unused⟩ := redex
    rw [← unused] at ih ⊢
    exact ih.mu
  | case9 _ _ ihc iht => exact iht.sigma ihc
  | case10 _ _ _ ihu iht ihl => exact iht.beta ihu ihl
  | case11 _ E noSelection ihc ihE =>
    refine Gathers.pi ?_ ihc ihE
    cases E <;> first | constructor | exact (noSelection _ rfl).elim
  -- At any other form no rule applies, and the steps are those of the parts.
  | _ =>
    intro _ h
    cases h <;> first | (constructor <;> solve_by_elim) | simp_all [rename_pred_shift]

/-- λJmse is confluent, on expressions of every class. -/
theorem confluent {T U V : Expr κ} (left : T ⟶* U) (right : T ⟶* V) : ∃ W, U ⟶* W ∧ V ⟶* W :=
  have ⟨W, fromLeft, fromRight⟩ := confluent_of_triangle (fun h => triangle _ h)
    (left.map (f := id) Step.parallel) (right.map (f := id) Step.parallel)
  ⟨W, fromLeft.flatMap (f := id) Parallel.steps, fromRight.flatMap (f := id) Parallel.steps⟩

end Cutstep.Expr
