import Cutstep.Sequences

/-! # Takahashi's criterion for confluence, for any relation of reduction -/

namespace Cutstep

variable {α : Type} {step : α → α → Prop} {develop : α → α} {a b c : α}

/-- If each step from `a` can be followed by one to `develop a`, any two sequences meet again. -/
theorem confluent_of_triangle (triangle : ∀ {a b}, step a b → step b (develop a))
    (left : Star step a b) (right : Star step a c) : ∃ d, Star step b d ∧ Star step c d := by
  have strip {a b c} (s : step a b) (h : Star step a c) : ∃ d, Star step b d ∧ step c d := by
    induction h generalizing b with
    | refl => exact ⟨b, .refl, s⟩
    | step first _ ih =>
      have ⟨d, rest, last⟩ := ih (triangle first)
      exact ⟨d, .step (triangle s) rest, last⟩
  induction left generalizing c with
  | refl => exact ⟨c, right, .refl⟩
  | step first _ ih =>
    have ⟨_, across, down⟩ := strip first right
    have ⟨d, fromLeft, fromRight⟩ := ih across
    exact ⟨d, fromLeft, .step down fromRight⟩

end Cutstep
