import Cutstep

/-!
# What the theorems rest on

Only on two axioms of Lean itself: extensionality of propositions, and quotients, which give
extensionality of functions. Any other answer from `#print axioms` is an error.
-/

/-- info: 'Cutstep.subject_reduction' depends on axioms: [propext, Quot.sound] -/
#guard_msgs in
#print axioms Cutstep.subject_reduction

/-- info: 'Cutstep.type_soundness' depends on axioms: [propext, Quot.sound] -/
#guard_msgs in
#print axioms Cutstep.type_soundness

/-- info: 'Cutstep.simulation' depends on axioms: [propext, Quot.sound] -/
#guard_msgs in
#print axioms Cutstep.simulation

/-- info: 'Cutstep.strong_normalisation' depends on axioms: [propext, Quot.sound] -/
#guard_msgs in
#print axioms Cutstep.strong_normalisation

/-- info: 'Cutstep.Lam.strong_normalisation' depends on axioms: [propext, Quot.sound] -/
#guard_msgs in
#print axioms Cutstep.Lam.strong_normalisation

/-- info: 'Cutstep.classical_simulation' depends on axioms: [propext, Quot.sound] -/
#guard_msgs in
#print axioms Cutstep.classical_simulation

/-- info: 'Cutstep.Expr.step_iff' depends on axioms: [propext, Quot.sound] -/
#guard_msgs in
#print axioms Cutstep.Expr.step_iff
