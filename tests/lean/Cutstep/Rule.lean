/-! # The names of the base rules, which mean much the same in each calculus that has them -/

namespace Cutstep

/-- The name of a base rule. -/
inductive Rule where
  /-- β gives an abstraction its argument. -/
  | beta
  /-- β₁ is the β of λJm for a last argument. -/
  | beta1
  /-- β₂ is the β of λJm for any other argument, and at second order the β for a type. -/
  | beta2
  /-- π appends co-terms. -/
  | pi
  /-- σ executes a substitution. -/
  | sigma
  /-- μ undoes a selection that is used at once, and only then. -/
  | mu
  /-- μ̃ does the same on the right of a classical sequent. -/
  | muTilde
  /-- ε erases an empty list under braces. -/
  | epsilon
  /-- `fst` takes the first part of a pair. -/
  | fst
  /-- `snd` takes the second part of a pair. -/
  | snd
  /-- `inl` takes the first branch of a case. -/
  | inl
  /-- `inr` takes the second branch of a case. -/
  | inr

end Cutstep
