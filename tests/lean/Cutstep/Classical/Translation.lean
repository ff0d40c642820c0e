import Cutstep.Classical.Syntax
import Cutstep.Lambda.Abbreviations

/-!
# An image for every term of call-by-name λ̄μμ̃

This translation is not the paper's. It passes no garbage: it does no administrative step in
advance, and the expanded variable `λk. x k` gives the rules μ and μ̃ a β-step each.

`ρ` and `τ` say how the image writes the variables and the co-variables. An evaluation context `E`
has a continuation: `cont(a) = a` and `cont(u :: e) = λm. m [[e]] [[u]]`.
-/

namespace Cutstep.Classical

open Lam

/-- `[[T]]` -/
def translate {κ : Class} (T : Expr κ) (ρ τ : Subst) : Lam :=
  match T with
  -- [[x]] = λk. x k
  | .var x => ƛ (ρ x).shift ⬝ #0
  -- [[λx.t]] = λk. k (λw x. w [[t]])
  | .lam t => give (ƛ ƛ #1 ⬝ translate t (under (shifted ρ)) (shifted (shifted τ)))
  -- [[μa.c]] = λa. [[c]]
  | .mu c => ƛ translate c (shifted ρ) (under τ)
  -- [[E]] = λw. w cont(E)
  | .covar a => give (τ a)
  | .cons u e => give (pair (translate e ρ τ) (translate u ρ τ))
  -- [[μ̃x.c]] = λx. [[c]]
  | .muTilde c => ƛ translate c (under ρ) (shifted τ)
  -- [[⟨t | E⟩]] = [[t]] cont(E)
  | .cut t (.covar a) => translate t ρ τ ⬝ τ a
  | .cut t (.cons u e) => translate t ρ τ ⬝ pair (translate e ρ τ) (translate u ρ τ)
  -- [[⟨t | e⟩]] = [[e]] [[t]], for any other e
  | .cut t (.muTilde c) => translate (.muTilde c) ρ τ ⬝ translate t ρ τ

/-- `[[t]]` for a whole term. Its free variables get the even indices, and co-variables the odd. -/
def image (t : Term) : Lam := translate t (fun x => #(2 * x)) (fun a => #(2 * a + 1))

end Cutstep.Classical
