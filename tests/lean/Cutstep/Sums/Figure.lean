import Cutstep.Cgps.Garbage
import Cutstep.Sums.Syntax

/-!
# The CGPS translation of λJmse with sums

It has the clauses of §4.2, with those for evaluation contexts gathered by `use`. As there, `ρ x`
says how the image writes `x`.
-/

namespace Cutstep.Sums

open Lam

variable [Garbage]

mutual

/-- `t̄ = λg k. (t : g, k)` -/
def bar (t : Term) (ρ : Subst) : Lam := ƛ ƛ colon t (shifted (shifted ρ)) #1 #0
termination_by (sizeOf t, 2)

/-- `(T : G, K)` -/
def colon {κ : Class} (T : Expr κ) (ρ : Subst) (G K : Lam) : Lam :=
  match κ, T with
  -- (x : G, K) = x s(G) K
  | _, .var x => ρ x ⬝ suc G ⬝ K
  -- (λx.t : G, K) = [K (λw x. w t̄); G]
  | _, .lam t => drop (K ⬝ (ƛ ƛ #1 ⬝ bar t (under (shifted ρ)))) G
  -- ({c} : G, K) = (c : s(G), K)
  | _, .braces c => colon c ρ (suc G) K
  -- (⟨t, u⟩ : G, K) = [K (λw. w t̄ ū); G]
  | _, .pair t u => drop (K ⬝ pair (bar t ρ) (bar u ρ)) G
  -- (inl t : G, K) = [K (λw w'. w t̄); G]
  | _, .inl t => drop (K ⬝ (ƛ ƛ #1 ⬝ (bar t ρ).shift.shift)) G
  -- (inr t : G, K) = [K (λw w'. w' t̄); G]
  | _, .inr t => drop (K ⬝ (ƛ ƛ #0 ⬝ (bar t ρ).shift.shift)) G
  -- ((x)c : G, K) = λx. (c : G, K)
  | _, .sel c => ƛ colon c (under ρ) G.shift K.shift
  -- (E : G, K) = λw. w G use(E, G, K)
  | .coterm, E => pair G (use E ρ G K)
  -- (t (x) c : G, K) = ((x)c : G, K) t̄
  | _, .cut t (.sel c) => colon (.sel c) ρ G K ⬝ bar t ρ
  -- (t E : G, K) = (t : G, use(E, G, K))
  | _, .cut t E => colon t ρ G (use E ρ G K)
termination_by (sizeOf T, 1)

/-- `use(E, G, K)`, the continuation of an evaluation context. -/
def use (E : Coterm) (ρ : Subst) (G K : Lam) : Lam :=
  match E with
  -- use([], G, K) = K. No clause asks for the use of a selection.
  | .nil | .sel _ => K
  -- use(u :: l, G, K) = λm. m (l : G, K) ū
  | .cons u l => pair (colon l ρ G K) (bar u ρ)
  -- use(fst :: l, G, K) = λm. m (λp q. (l : G, K) p)
  | .fst l => give (ƛ ƛ (colon l ρ G K).shift.shift ⬝ #1)
  -- use(snd :: l, G, K) = λm. m (λp q. (l : G, K) q)
  | .snd l => give (ƛ ƛ (colon l ρ G K).shift.shift ⬝ #0)
  -- use(case(l, l'), G, K) = λm. m (l : G, K) (l' : G, K)
  | .case l l' => pair (colon l ρ G K) (colon l' ρ G K)
  -- use(abort :: l, G, K) = λm. [m; (l : G, K)]
  | .abort l => ƛ drop #0 (colon l ρ G K).shift
termination_by (sizeOf E, 0)

end

/-- `t̄` for a whole term, whose free variables keep their indices. -/
def image (t : Term) : Lam := bar t var

end Cutstep.Sums
