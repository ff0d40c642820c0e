/-! # Sequences of steps, for any relation of reduction -/

namespace Cutstep

variable {α β : Type}

/-- Zero or more steps. -/
inductive Star (step : α → α → Prop) : α → α → Prop where
  | refl {a} : Star step a a
  | step {a b c} : step a b → Star step b c → Star step a c

/-- One or more steps. -/
inductive Plus (step : α → α → Prop) : α → α → Prop where
  | step {a b c} : step a b → Star step b c → Plus step a c

variable {step : α → α → Prop} {step' : β → β → Prop} {f : α → β} {a b c : α}

theorem Star.single (h : step a b) : Star step a b := .step h .refl

theorem Plus.single (h : step a b) : Plus step a b := .step h .refl

theorem Plus.star : Plus step a b → Star step a b
  | .step first rest => .step first rest

theorem Star.trans (h : Star step a b) (h' : Star step b c) : Star step a c := by
  induction h with
  | refl => exact h'
  | step first _ ih => exact .step first (ih h')

theorem Plus.trans_star : Plus step a b → Star step b c → Plus step a c
  | .step first rest, h => .step first (rest.trans h)

theorem Star.trans_plus : Star step a b → Plus step b c → Plus step a c
  | .refl, h => h
  | .step first rest, h => .step first (rest.trans h.star)

theorem Plus.trans (h : Plus step a b) (h' : Plus step b c) : Plus step a c := h.trans_star h'.star

/-- A map that takes each step to a sequence takes each sequence to one. -/
theorem Star.flatMap (h : Star step a b) (hf : ∀ {a b}, step a b → Star step' (f a) (f b)) :
    Star step' (f a) (f b) := by
  induction h with
  | refl => exact .refl
  | step first _ ih => exact (hf first).trans ih

theorem Star.map (h : Star step a b) (hf : ∀ {a b}, step a b → step' (f a) (f b)) :
    Star step' (f a) (f b) :=
  h.flatMap fun s => .single (hf s)

theorem Plus.map (h : Plus step a b) (hf : ∀ {a b}, step a b → step' (f a) (f b)) :
    Plus step' (f a) (f b) :=
  match h with
  | .step first rest => .step (hf first) (rest.map hf)

/-- The steps in the two parts of a form are taken one part after the other. -/
theorem Star.map₂ {γ : Type} {step'' : γ → γ → Prop} {form : α → β → γ} {a' b' : β}
    (h : Star step a b) (h' : Star step' a' b')
    (left : ∀ {a b c}, step a b → step'' (form a c) (form b c))
    (right : ∀ {c a b}, step' a b → step'' (form c a) (form c b)) :
    Star step'' (form a a') (form b b') :=
  (h.map (f := (form · a')) left).trans (h'.map right)

end Cutstep
