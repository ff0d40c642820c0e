import Cutstep.Classical.Redexes
import Cutstep.J.Redexes
import Cutstep.Jm.Redexes
import Cutstep.Jms.Redexes
import Cutstep.Jmse.Laws
import Cutstep.Jmse.Redexes
import Cutstep.SecondOrder.Jmse.Redexes
import Cutstep.Sums.Redexes

/-!
# In each calculus, the function that the tie runs is the relation that the theorems are about

`contract_iff` says so of the base rules, and `step_iff` of their closure. The side condition of μ
is found by lowering the indices, so each calculus with μ needs that this undoes a shift.
-/

namespace Cutstep

set_option hygiene false in
/--
Proves `Step T T' ↔ Reaches T.redexes T'` from the calculus's `contract_iff`, which must be in
scope. The arguments are the closure rules of `Step`.
-/
local macro "closure_by " rules:term,+ : tactic => `(tactic| (
  constructor
  · intro step
    induction step <;> unfold redexes
    -- The first case is that of a base rule. In the others, the step is one of a child.
    · exact reaches_append.2 (.inl (reaches_atRoot.2 ⟨_, contract_iff.2 ‹_›⟩))
    all_goals simp [*]
  · revert T'
    induction T <;> simp [redexes, contract_iff, or_imp, forall_and]
    all_goals and_intros <;> intros <;>
      first | exact .base ‹_› $[| exact $rules (by solve_by_elim)]*))

variable {κ : Class} {rule : Rule}

namespace J.Term

theorem contract_iff {t t' : Term} : t.contract = some (rule, t') ↔ Contracts rule t t' := by
  constructor
  · unfold contract
    split <;> rintro ⟨⟩ <;> constructor
  · rintro ⟨⟩ <;> rfl

theorem step_iff {T T' : Term} : Step T T' ↔ Reaches T.redexes T' := by
  closure_by .lam, .app_left, .app_middle, .app_right

end J.Term

namespace Jm.Expr

theorem rename_cancel (T : Expr κ) {r r' : Nat → Nat} (undoes : r' ∘ r = id) :
    (T.rename r).rename r' = T := by
  induction T generalizing r r' <;> simp [lift_cancel, apply_cancel undoes, *]

theorem contract_iff {T T' : Expr κ} : T.contract = some (rule, T') ↔ Contracts rule T T' := by
  constructor
  · unfold contract
    split <;> (try split) <;> rintro ⟨⟩ <;> try constructor
    next u l unused =>
      simpa only [rename, unused] using Contracts.mu (u := u.rename .pred) (l := l.rename .pred)
  · rintro ⟨⟩ <;> simp [contract, rename_cancel _ pred_comp_succ]

theorem step_iff {T T' : Expr κ} : Step T T' ↔ Reaches T.redexes T' := by
  closure_by .lam, .app_left, .app_middle, .app_right, .cons_left, .cons_right, .sel

end Jm.Expr

namespace Jms.Expr

theorem rename_cancel (T : Expr κ) {r r' : Nat → Nat} (undoes : r' ∘ r = id) :
    (T.rename r).rename r' = T := by
  induction T generalizing r r' <;> simp [lift_cancel, apply_cancel undoes, *]

theorem contract_iff {T T' : Expr κ} : T.contract = some (rule, T') ↔ Contracts rule T T' := by
  constructor
  · unfold contract
    split <;> (try split) <;> rintro ⟨⟩ <;> try constructor
    next l unused => simpa only [unused] using Contracts.mu (l := l.rename .pred)
  · rintro ⟨⟩ <;> simp [contract, rename_cancel _ pred_comp_succ]

theorem step_iff {T T' : Expr κ} : Step T T' ↔ Reaches T.redexes T' := by
  closure_by .lam, .cut_left, .cut_right, .cons_left, .cons_right, .sel

end Jms.Expr

namespace Expr

theorem contract_iff {T T' : Expr κ} : T.contract = some (rule, T') ↔ Contracts rule T T' := by
  constructor
  · unfold contract
    split <;> (try split) <;> rintro ⟨⟩ <;> repeat constructor
    next l unused => simpa only [unused] using Contracts.mu (l := l.rename .pred)
  · rintro (_ | ⟨_ | _⟩) <;> simp [contract, rename_pred_shift]

theorem step_iff {T T' : Expr κ} : Step T T' ↔ Reaches T.redexes T' := by
  closure_by .lam, .braces, .cons_left, .cons_right, .sel, .cut_left, .cut_right

end Expr

namespace Classical.Expr

theorem rename_cancel (T : Expr κ) {r r' q q' : Nat → Nat} (variables : r' ∘ r = id)
    (covariables : q' ∘ q = id) : (T.rename r q).rename r' q' = T := by
  induction T generalizing r r' q q' <;>
    simp [lift_cancel, apply_cancel variables, apply_cancel covariables, *]

theorem contract_iff {T T' : Expr κ} : T.contract = some (rule, T') ↔ Contracts rule T T' := by
  constructor
  · unfold contract
    split <;> (try split) <;> rintro ⟨⟩ <;> repeat constructor
    next e unused => simpa only [unused] using Contracts.mu (e := e.rename .pred id)
    next t unused => simpa only [unused] using Contracts.muTilde (t := t.rename id .pred)
  · rintro (_ | ⟨_ | _⟩) <;> simp [contract, rename_cancel, pred_comp_succ]

theorem step_iff {T T' : Expr κ} : Step T T' ↔ Reaches T.redexes T' := by
  closure_by .lam, .mu, .cons_left, .cons_right, .muTilde, .cut_left, .cut_right

end Classical.Expr

namespace SecondOrder.Expr

theorem rename_cancel (T : Expr κ) {r r' : Nat → Nat} (undoes : r' ∘ r = id) :
    (T.rename r).rename r' = T := by
  induction T generalizing r r' <;> simp [lift_cancel, apply_cancel undoes, *]

theorem contract_iff {T T' : Expr κ} : T.contract = some (rule, T') ↔ Contracts rule T T' := by
  constructor
  · unfold contract
    split <;> (try split) <;> rintro ⟨⟩ <;> repeat constructor
    next l unused => simpa only [unused] using Contracts.mu (l := l.rename .pred)
  · rintro (_ | _ | ⟨_ | _ | _⟩) <;> simp [contract, rename_cancel _ pred_comp_succ]

theorem step_iff {T T' : Expr κ} : Step T T' ↔ Reaches T.redexes T' := by
  closure_by .lam, .typeLam, .braces, .cons_left, .cons_right, .typeCons, .sel,
    .cut_left, .cut_right

end SecondOrder.Expr

namespace Sums.Expr

theorem rename_cancel (T : Expr κ) {r r' : Nat → Nat} (undoes : r' ∘ r = id) :
    (T.rename r).rename r' = T := by
  induction T generalizing r r' <;> simp [lift_cancel, apply_cancel undoes, *]

theorem contract_iff {T T' : Expr κ} : T.contract = some (rule, T') ↔ Contracts rule T T' := by
  constructor
  · unfold contract
    split <;> (try split) <;> rintro ⟨⟩ <;> try constructor
    next E noSelection => cases E <;> first | trivial | exact noSelection _ rfl
    next l unused => simpa only [unused] using Contracts.mu (l := l.rename .pred)
  · intro contracts
    cases contracts with
    | @pi _ _ E context => cases E <;> first | rfl | contradiction
    | _ => simp [contract, rename_cancel _ pred_comp_succ]

theorem step_iff {T T' : Expr κ} : Step T T' ↔ Reaches T.redexes T' := by
  closure_by .lam, .braces, .pair_left, .pair_right, .inl, .inr, .cons_left, .cons_right, .fst,
    .snd, .case_left, .case_right, .abort, .sel, .cut_left, .cut_right

end Sums.Expr

end Cutstep
