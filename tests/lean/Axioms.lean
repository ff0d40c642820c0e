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
  ``subject_reduction, ``type_soundness, ``simulation, ``strong_normalisation, ``confluence,
  ``j_strong_normalisation, ``jm_strong_normalisation, ``jms_strong_normalisation,
  ``second_order_type_soundness, ``second_order_simulation, ``second_order_strong_normalisation,
  ``classical_type_soundness, ``classical_simulation, ``classical_strong_normalisation,
  ``sums_type_soundness, ``sums_simulation, ``sums_strong_normalisation,
  ``Lam.strong_normalisation, ``SecondOrder.Lam.strong_normalisation,
  ``J.Term.step_iff, ``Jm.Expr.step_iff, ``Jms.Expr.step_iff, ``Expr.step_iff,
  ``Classical.Expr.step_iff, ``SecondOrder.Expr.step_iff, ``Sums.Expr.step_iff,
  ``J.Term.goal_iff, ``Jm.Expr.goal_iff, ``Jms.Expr.goal_iff, ``Expr.goal_iff,
  ``Classical.Expr.goal_iff, ``Sums.Expr.goal_iff, ``Problem.solve_iff,
  ``SecondOrder.Expr.check_iff]

run_cmd
  for name in theorems do
    for used in ← Lean.collectAxioms name do
      unless [``propext, ``Quot.sound].contains used do
        throwError "{name} depends on the axiom {used}"
