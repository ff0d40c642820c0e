import Cutstep.Classical.Goal
import Cutstep.J.Goal
import Cutstep.J.Typing
import Cutstep.Jm.Goal
import Cutstep.Jm.Typing
import Cutstep.Jms.Goal
import Cutstep.Jms.Typing
import Cutstep.Jmse.Goal
import Cutstep.Jmse.Typing
import Cutstep.Sums.Goal

/-!
# In each calculus without quantifiers, the goal that the tie solves says just what the rules say

Each form of expression has one typing rule, and its goal lists the premises of that rule.
-/

namespace Cutstep

open Pattern (value)

/--
Proves that a sequent is derivable just if its goal holds under `θ`. It is given the calculus's
`goal`, and must have the same statement at hand for each part of the expression.
-/
local macro "by_the_rule " goal:ident θ:ident : tactic => `(tactic| (
  simp [$goal:ident, -List.getElem?_map, *]
  -- A derivation can only be taken apart if its formulas are variables. It has at most two.
  generalize value $θ _ = first
  generalize value $θ _ = second
  constructor
  · try simp only [forall_exists_index, and_imp]
    intros
    subst_vars
    constructor <;> assumption
  · intro derivation
    cases derivation
    repeat' first | apply Exists.intro | apply And.intro | rfl | assumption))

-- These let `simp` drop the unknown that a cut does not use.
local instance : Nonempty Ty := ⟨bot⟩
local instance : Nonempty Sums.Ty := ⟨.bot⟩

variable {κ : Class} {θ : Nat → Ty} {Γ Δ : List Simple}

theorem J.Term.goal_iff {t : J.Term} {A : Simple} :
    (t.goal Γ A).Holds θ ↔ t.Typed (Γ.map (value θ)) (A.value θ) := by
  induction t generalizing Γ A θ <;> by_the_rule goal θ

theorem Jm.Expr.goal_iff {T : Jm.Expr κ} {F : Formulas Simple κ} :
    (T.goal Γ F).Holds θ ↔ T.Typed (Γ.map (value θ)) (F.value θ) := by
  induction T generalizing Γ θ <;> cases F <;> by_the_rule goal θ

theorem Jms.Expr.goal_iff {T : Jms.Expr κ} {F : Formulas Simple κ} :
    (T.goal Γ F).Holds θ ↔ T.Typed (Γ.map (value θ)) (F.value θ) := by
  induction T generalizing Γ θ <;> cases F <;> by_the_rule goal θ

theorem Expr.goal_iff {T : Expr κ} {F : Formulas Simple κ} :
    (T.goal Γ F).Holds θ ↔ T.Typed (Γ.map (value θ)) (F.value θ) := by
  induction T generalizing Γ θ <;> cases F <;> by_the_rule goal θ

/-- The type that the selected formula stands for. -/
@[simp] def Classical.Selected.value (θ : Nat → Ty) : Selected Simple κ → Selected Ty κ
  | .term A => .term (A.value θ)
  | .coterm A => .coterm (A.value θ)
  | .command => .command

theorem Classical.Expr.goal_iff {T : Classical.Expr κ} {F : Selected Simple κ} :
    (T.goal Γ Δ F).Holds θ ↔ T.Typed (Γ.map (value θ)) (Δ.map (value θ)) (F.value θ) := by
  induction T generalizing Γ Δ θ <;> cases F <;> by_the_rule goal θ

theorem Sums.Expr.goal_iff {θ : Nat → Sums.Ty} {Γ : List (Pattern Connective)} {T : Sums.Expr κ}
    {F : Formulas (Pattern Connective) κ} :
    (T.goal Γ F).Holds θ ↔ T.Typed (Γ.map (value θ)) (F.value θ) := by
  induction T generalizing Γ θ <;> cases F <;> by_the_rule goal θ

end Cutstep
