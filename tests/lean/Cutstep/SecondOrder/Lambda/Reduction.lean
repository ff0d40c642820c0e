import Cutstep.SecondOrder.Lambda.Syntax
import Cutstep.Sequences

/-! # λ2: the rules β and β2, and their closure (§5.1.1) -/

namespace Cutstep.SecondOrder

open Lam in
/-- One step, at any place. -/
inductive Lam.Step : Lam → Lam → Prop where
  /-- `(λx.M) N → [N/x]M` -/
  | beta {M N} : Step ((ƛ M) ⬝ N) (M.instantiate N)
  /-- `(ΛX.M) B → [B/X]M` -/
  | beta2 {M B} : Step (typeApp (typeLam M) B) (M.retype (B ·: .var))
  | lam {M M'} : Step M M' → Step (ƛ M) (ƛ M')
  | left {M M' N} : Step M M' → Step (M ⬝ N) (M' ⬝ N)
  | right {M N N'} : Step N N' → Step (M ⬝ N) (M ⬝ N')
  | typeLam {M M'} : Step M M' → Step (typeLam M) (typeLam M')
  | typeApp {M M' B} : Step M M' → Step (typeApp M B) (typeApp M' B)

@[inherit_doc] scoped infix:50 (priority := high) " →β " => Lam.Step
@[inherit_doc Star] scoped infix:50 (priority := high) " →β* " => Star Lam.Step
@[inherit_doc Plus] scoped infix:50 (priority := high) " →β⁺ " => Plus Lam.Step

end Cutstep.SecondOrder
