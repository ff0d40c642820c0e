import Cutstep.Lambda.Syntax

/-! # The λ-calculus: β-reduction -/

namespace Cutstep.Lam

/-- One β-step, at any place. -/
inductive Step : Lam → Lam → Prop where
  | beta {M N} : Step ((ƛ M) ⬝ N) (M.instantiate N)
  | lam {M M'} : Step M M' → Step (ƛ M) (ƛ M')
  | left {M M' N} : Step M M' → Step (M ⬝ N) (M' ⬝ N)
  | right {M N N'} : Step N N' → Step (M ⬝ N) (M ⬝ N')

@[inherit_doc] infix:50 " →β " => Step

/-- Zero or more β-steps. -/
inductive Star : Lam → Lam → Prop where
  | refl {M} : Star M M
  | step {M N P} : M →β N → Star N P → Star M P

@[inherit_doc] infix:50 " →β* " => Star

/-- One or more β-steps. -/
inductive Plus : Lam → Lam → Prop where
  | step {M N P} : M →β N → N →β* P → Plus M P

@[inherit_doc] infix:50 " →β⁺ " => Plus

end Cutstep.Lam
