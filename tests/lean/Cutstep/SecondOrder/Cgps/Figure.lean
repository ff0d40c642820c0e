import Cutstep.SecondOrder.Cgps.Types
import Cutstep.SecondOrder.Jmse.Syntax

/-!
# The CGPS translation of λ2Jmse (§5.1.3)

As in §4.2, `ρ x` says how the image writes `x`. The image has no type binders of its own, so a type
variable keeps its index.
-/

namespace Cutstep.SecondOrder

open Lam

variable [Garbage]

mutual

/-- `t̄ = λg k. (t : g, k)` -/
def bar (t : Term) (ρ : Subst) : Lam := ƛ ƛ colon t (shifted (shifted ρ)) #1 #0
termination_by (sizeOf t, 1)

/-- `(T : G, K)` -/
def colon {κ : Class} (T : Expr κ) (ρ : Subst) (G K : Lam) : Lam :=
  match T with
  -- These nine clauses are those of §4.2.
  | .var x => ρ x ⬝ suc G ⬝ K
  | .lam t => drop (K ⬝ (ƛ ƛ #1 ⬝ bar t (under (shifted ρ)))) G
  | .braces c => colon c ρ (suc G) K
  | .nil => pair G K
  | .cons u l => pair G (pair (colon l ρ G K) (bar u ρ))
  | .sel c => ƛ colon c (under ρ) G.shift K.shift
  | .cut t .nil => colon t ρ G K
  | .cut t (.cons u l) => colon t ρ G (pair (colon l ρ G K) (bar u ρ))
  | .cut t (.sel c) => colon (.sel c) ρ G K ⬝ bar t ρ
  -- (ΛX.t : G, K) = [K (ΛX. t̄); G]
  | .typeLam t => drop (K ⬝ typeLam (bar t (retyped Ty.next ρ))) G
  -- (B :: l : G, K) = λw. w G (λm. (l : G, K) (m B*))
  | .typeCons B l => pair G (specialise (colon l ρ G K) B.star)
  -- (t (B :: l) : G, K) = (t : G, λm. (l : G, K) (m B*))
  | .cut t (.typeCons B l) => colon t ρ G (specialise (colon l ρ G K) B.star)
termination_by (sizeOf T, 0)

end

/-- `t̄` for a whole term, whose free variables keep their indices. -/
def image (t : Term) : Lam := bar t var

end Cutstep.SecondOrder
