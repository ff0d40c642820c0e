import Cutstep.Inference.Solve

/-! # The solver finds all the solutions of a problem, and no others -/

namespace Cutstep

open Pattern Connectives

variable {τ C : Type} [Connectives τ C] {θ : Nat → τ} {σ : Nat → Pattern C} {n : Nat}
  {A : Pattern C} {goal : Goal C} {types : List τ}

theorem Pattern.size_le (h : A.mentions n) : size (θ n) ≤ size (A.value θ) := by
  induction A with
  | unknown => simp_all
  | bot => nomatch h
  | join _ _ _ ihA ihB =>
    refine Nat.le_trans ?_ (Nat.le_of_lt size_join)
    exact (Bool.or_eq_true_iff.1 h).elim
      (Nat.le_add_right_of_le ∘ ihA) (Nat.le_add_left_of_le ∘ ihB)

/-- No type is a proper part of itself. -/
theorem Pattern.value_ne (h : A.mentions n) (proper : A ≠ unknown n) : θ n ≠ A.value θ := by
  cases A with
  | unknown => simp_all
  | bot => nomatch h
  | join c A B =>
    have part : size (θ n) ≤ size (A.value θ) + size (B.value θ) :=
      (Bool.or_eq_true_iff.1 h).elim (Nat.le_add_right_of_le ∘ size_le)
        (Nat.le_add_left_of_le ∘ size_le)
    exact fun same => Nat.ne_of_lt (Nat.lt_of_le_of_lt part size_join) (congrArg size same)

theorem Pattern.value_congr {θ' : Nat → τ} (unused : ¬ A.mentions n)
    (same : ∀ m, m ≠ n → θ m = θ' m) : A.value θ = A.value θ' := by
  induction A <;> simp_all

theorem Goal.holds_subst : (goal.subst σ).Holds θ ↔ goal.Holds (value θ ∘ σ) := by
  have commute (A B : τ) (θ) (σ : Nat → Pattern C) :
      value (A ·: B ·: θ) ∘ (newA ·: newB ·: old ∘ σ) = A ·: B ·: value θ ∘ σ :=
    funext fun | 0 | 1 => rfl | _ + 2 => value_old ..
  induction goal generalizing θ σ <;> simp [value_subst, *]

namespace Problem

variable {problem rest : Problem C}

/-- Under `θ` every goal holds, and the wanted patterns stand for `types`. -/
def Gives (problem : Problem C) (θ : Nat → τ) (types : List τ) : Prop :=
  (∀ goal ∈ problem.goals, goal.Holds θ) ∧ problem.wanted.map (value θ) = types

/-- The types are a solution of the problem. -/
def Allows (problem : Problem C) (types : List τ) : Prop := ∃ θ, problem.Gives θ types

@[simp] theorem gives_add : (rest.add goal).Gives θ types ↔ goal.Holds θ ∧ rest.Gives θ types := by
  simp [Gives, add, and_assoc]

theorem gives_subst : (rest.subst σ).Gives θ types ↔ rest.Gives (value θ ∘ σ) types := by
  simp [Gives, subst, Goal.holds_subst, Function.comp_def, value_subst]

theorem allows_forSome : (rest.add goal.forSome).Allows types ↔
    ((rest.subst fun n => unknown (n + 2)).add goal).Allows types := by
  simp only [Allows, gives_add, gives_subst]
  refine ⟨fun ⟨θ, ⟨A, B, holds⟩, gives⟩ => ⟨A ·: B ·: θ, holds, gives⟩, fun ⟨θ, holds, gives⟩ => ?_⟩
  have parts : θ = θ 0 ·: θ 1 ·: fun n => θ (n + 2) := funext fun | 0 | 1 | _ + 2 => rfl
  exact ⟨fun n => θ (n + 2), ⟨θ 0, θ 1, parts ▸ holds⟩, gives⟩

theorem allows_subst (unused : ¬ A.mentions n) : (rest.add (unknown n ≐ A)).Allows types ↔
    (rest.subst fun m => if m = n then A else unknown m).Allows types := by
  simp only [Allows, gives_add, gives_subst]
  refine ⟨fun ⟨θ, same, gives⟩ => ⟨θ, ?_⟩, fun ⟨θ, gives⟩ => ⟨_, ?_, gives⟩⟩
  · refine cast (congrArg (rest.Gives · types) (funext fun m => ?_)) gives
    by_cases h : m = n <;> simp_all
  · simpa using value_congr unused fun m other => by simp [other]

variable [DecidableEq C]

theorem allows_assign : (rest.add (unknown n ≐ A)).Allows types ↔
    ∃ simpler, rest.assign n A = some simpler ∧ simpler.Allows types := by
  fun_cases assign n A rest with
  | case1 same => simp [Allows, same]
  | case2 proper mentions => simp [Allows, value_ne mentions proper]
  | case3 _ unused => simp [allows_subst unused]

theorem allows_simplify : (rest.add goal).Allows types ↔
    ∃ simpler, rest.simplify goal = some simpler ∧ simpler.Allows types := by
  have mirrored {n A} : (rest.add (A ≐ unknown n)).Allows types ↔
      (rest.add (unknown n ≐ A)).Allows types := by simp [Allows, eq_comm]
  fun_cases simplify rest goal with
  | case1 => exact allows_assign
  | case2 => exact mirrored.trans allows_assign
  | case10 => simp [allows_forSome]
  | _ => simp [Allows, join_eq_join, join_ne_bot, join_ne_bot.symm, and_assoc, *]

/-- The solutions of a problem are just the instances of what `solve` answers. -/
theorem solve_iff {fuel : Nat} {answer : Option (List (Pattern C))}
    (solved : problem.solve fuel = .ok answer) :
    problem.Allows types ↔
      ∃ general, answer = some general ∧ ∃ θ, general.map (value θ) = types := by
  fun_induction solve fuel problem with
  | case1 => cases solved; simp [Allows, Gives]
  | case2 => nomatch solved
  | case3 _ _ goals wanted _ step ih =>
    exact (allows_simplify (rest := ⟨goals, wanted⟩)).trans (by simp [step, ih solved])
  | case4 _ _ goals wanted step =>
    cases solved
    exact (allows_simplify (rest := ⟨goals, wanted⟩)).trans (by simp [step])

end Problem

end Cutstep
