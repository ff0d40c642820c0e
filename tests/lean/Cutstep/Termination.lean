import Cutstep.Sequences

/-! # Strong normalisation, for any relation of reduction -/

namespace Cutstep

variable {α : Type} {step : α → α → Prop}

/-- `a` is strongly normalising if all its reducts are. Being inductive, this form suits proofs. -/
inductive SN (step : α → α → Prop) : α → Prop where
  | intro {a : α} (reducts : ∀ b, step a b → SN step b) : SN step a

/-- There is a sequence `a → a₁ → a₂ → ⋯` with no end. -/
def InfiniteReduction (step : α → α → Prop) (a : α) : Prop :=
  ∃ f : Nat → α, f 0 = a ∧ ∀ n, step (f n) (f (n + 1))

theorem SN.reduct {a b : α} (h : SN step a) (s : step a b) : SN step b :=
  match h with
  | .intro reducts => reducts b s

theorem SN.no_infinite_reduction {a : α} (h : SN step a) : ¬ InfiniteReduction step a := by
  induction h with
  | intro _ ih =>
    intro ⟨f, start, steps⟩
    exact ih (f 1) (start ▸ steps 0) ⟨fun n => f (n + 1), rfl, fun n => steps (n + 1)⟩

/-- A map that takes each step to a step carries strong normalisation backwards. -/
theorem SN.of_image {β : Type} {step' : β → β → Prop} (f : α → β)
    (simulates : ∀ {a b}, step a b → step' (f a) (f b)) {a : α} (h : SN step' (f a)) :
    SN step a := by
  generalize image : f a = b at h
  induction h generalizing a with
  | intro _ ih => exact .intro fun c s => ih (f c) (image ▸ simulates s) rfl

/-- Taking several steps at a time does not make a reduction longer. -/
theorem SN.plus {a : α} (h : SN step a) : SN (Plus step) a := by
  induction h with
  | intro _ ih =>
    refine .intro fun b ⟨first, rest⟩ => ?_
    cases rest with
    | refl => exact ih _ first
    | step second rest => exact (ih _ first).reduct (.step second rest)

/-- A map that takes each step to one or more carries strong normalisation backwards. -/
theorem SN.of_simulation {β : Type} {step' : β → β → Prop} (f : α → β)
    (simulates : ∀ {a b}, step a b → Plus step' (f a) (f b)) {a : α} (h : SN step' (f a)) :
    SN step a :=
  h.plus.of_image f simulates

end Cutstep
