import Cutstep
import Lean.Elab.Command
import Lean.Util.CollectAxioms

/-!
# What the theorems rest on

Only on two axioms of Lean itself: extensionality of propositions, and quotients, which give
extensionality of functions. A theorem that is missing, or that needs any other axiom, is an error.
-/

open Cutstep

/-- The theorems that the manual lists. The double backticks make Lean check that each exists. -/
def theorems : List Lean.Name := [
  -- These are about λJmse.
  ``subject_reduction, ``confluence, ``type_soundness, ``simulation, ``strong_normalisation,
  ``item1, ``item1_image, ``item2, ``item3, ``item4, ``item5, ``item6, ``item7,
  -- These are about its subsystems.
  ``Embedding.m_typed, ``Embedding.s_typed, ``Embedding.e_typed,
  ``Embedding.m_step, ``Embedding.s_step, ``Embedding.e_step,
  ``j_strong_normalisation, ``jm_strong_normalisation, ``jms_strong_normalisation,
  -- These are about its extensions.
  ``second_order_type_soundness, ``second_order_simulation, ``second_order_strong_normalisation,
  ``classical_type_soundness, ``classical_simulation, ``classical_strong_normalisation,
  ``sums_type_soundness, ``sums_simulation, ``sums_strong_normalisation,
  -- These are about the targets of the translations.
  ``Lam.strong_normalisation, ``SecondOrder.Lam.strong_normalisation,
  -- These say that the functions which the tie runs agree with the rules.
  ``J.Term.step_iff, ``Jm.Expr.step_iff, ``Jms.Expr.step_iff, ``Expr.step_iff,
  ``Classical.Expr.step_iff, ``SecondOrder.Expr.step_iff, ``Sums.Expr.step_iff,
  ``J.Term.goal_iff, ``Jm.Expr.goal_iff, ``Jms.Expr.goal_iff, ``Expr.goal_iff,
  ``Classical.Expr.goal_iff, ``Sums.Expr.goal_iff,
  ``Problem.solve_iff, ``SecondOrder.Expr.check_iff]

run_cmd
  for name in theorems do
    for used in ← Lean.collectAxioms name do
      unless [``propext, ``Quot.sound].contains used do
        throwError "{name} depends on the axiom {used}"
