import Cutstep.Lambda.Syntax
import Cutstep.Sequences

/-! # The λ-calculus: β-reduction -/

namespace Cutstep.Lam

/-- One β-step, at any place. -/
inductive Step : Lam → Lam → Prop where
  | beta {M N} : Step ((ƛ M) ⬝ N) (M.instantiate N)
  | lam {M M'} : Step M M' → Step (ƛ M) (ƛ M')
  | left {M M' N} : Step M M' → Step (M ⬝ N) (M' ⬝ N)
  | right {M N N'} : Step N N' → Step (M ⬝ N) (M ⬝ N')

@[inherit_doc] infix:50 " →β " => Step
@[inherit_doc Star] infix:50 " →β* " => Star Step
@[inherit_doc Plus] infix:50 " →β⁺ " => Plus Step

end Cutstep.Lam
