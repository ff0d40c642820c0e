import Cutstep.Cgps.Garbage
import Cutstep.Jmse.Syntax

/-!
# The CGPS translation (§4.2)

The paper writes `x` on both sides of a clause. Here the index of `x` changes, since the image has
binders of its own, so `ρ x` says how the image writes `x`. Under a fresh binder `ρ` becomes
`shifted ρ`, and under a binder of the source it becomes `under ρ`.
-/

namespace Cutstep

open Lam

variable [Garbage]

mutual

/-- `t̄ = λg k. (t : g, k)` -/
def bar (t : Term) (ρ : Subst) : Lam := ƛ ƛ colon t (shifted (shifted ρ)) #1 #0
termination_by (sizeOf t, 1)

/-- `(T : G, K)` -/
def colon {κ : Class} (T : Expr κ) (ρ : Subst) (G K : Lam) : Lam :=
  match T with
  -- (x : G, K) = x s(G) K
  | .var x => ρ x ⬝ suc G ⬝ K
  -- (λx.t : G, K) = [K (λw x. w t̄); G]
  | .lam t => drop (K ⬝ (ƛ ƛ #1 ⬝ bar t (under (shifted ρ)))) G
  -- ({c} : G, K) = (c : s(G), K)
  | .braces c => colon c ρ (suc G) K
  -- ([] : G, K) = λw. w G K
  | .nil => pair G K
  -- (u :: l : G, K) = λw. w G (λm. m (l : G, K) ū)
  | .cons u l => pair G (pair (colon l ρ G K) (bar u ρ))
  -- ((x)c : G, K) = λx. (c : G, K)
  | .sel c => ƛ colon c (under ρ) G.shift K.shift
  -- (t [] : G, K) = (t : G, K)
  | .cut t .nil => colon t ρ G K
  -- (t (u :: l) : G, K) = (t : G, λm. m (l : G, K) ū)
  | .cut t (.cons u l) => colon t ρ G (pair (colon l ρ G K) (bar u ρ))
  -- (t (x) c : G, K) = ((x)c : G, K) t̄
  | .cut t (.sel c) => colon (.sel c) ρ G K ⬝ bar t ρ
termination_by (sizeOf T, 0)

end

/-- `t̄` for a whole term, whose free variables keep their indices. -/
def image (t : Term) : Lam := bar t var

end Cutstep
