import Cutstep.Types

/-! # The types of the images of λ̄μμ̃, which are those of the CPS translation (§4.1) -/

namespace Cutstep.Classical

/-- `X* = X` and `(A ⊃ B)* = ¬[[B]] ⊃ ¬[[A]]` -/
def star : Ty → Ty
  | .var X => .var X
  | A ⊃ B => (star B).neg.neg.neg ⊃ (star A).neg.neg.neg

/-- `[[A]] = ¬¬A*` -/
def bar (A : Ty) : Ty := (star A).neg.neg

/--
The context of an image. It has `x : [[A]]` for each `x : A` of `Γ` at the even indices, and
`a : ¬A*` for each `a : A` of `Δ` at the odd ones. An index that stands for nothing gets `⊥`.
-/
def context (Γ Δ : Context) : Context :=
  (List.range (2 * (Γ.length + Δ.length))).map fun i =>
    if i % 2 = 0 then Γ[i / 2]?.elim bot bar else Δ[i / 2]?.elim bot fun A => (star A).neg

end Cutstep.Classical
