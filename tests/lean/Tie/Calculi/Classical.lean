import Cutstep.Classical.Goal
import Cutstep.Classical.Redexes
import Cutstep.Classical.Translation
import Cutstep.Classical.Types
import Tie.Compare.Redexes
import Tie.Compare.Translation
import Tie.Compare.Typing

/-! # The tie for call-by-name λ̄μμ̃ and `classical` -/

namespace Tie.Classical

open Cutstep (Class Lam Ty)
open Cutstep.Classical

/-- The expression of a class that a tree stands for. -/
def decode : (κ : Class) → Tree → Except String (Expr κ)
  | .term, .var .term x => return .var x
  | .term, .node "lambda" [t] => return .lam (← decode _ t)
  | .term, .node "mu" [c] => return .mu (← decode _ c)
  | .coterm, .var .coterm a => return .covar a
  | .coterm, .node "cons" [u, e] => return .cons (← decode _ u) (← decode _ e)
  | .coterm, .node "selection" [c] => return .muTilde (← decode _ c)
  | .command, .node "cut" [t, e] => return .cut (← decode _ t) (← decode _ e)
  | _, tree => tree.refuse

/-- Call-by-name λ̄μμ̃. Variables and co-variables take turns in `names`, as they do in an image. -/
def calculus : Calculus Term where
  id := "lmmt"
  forms := [
    ⟨"lambda", .term, [.term], "(\\$. 0)", 1⟩,
    ⟨"mu", .term, [.command], "(mu $. 0)", 2⟩,
    ⟨"cons", .coterm, [.term, .coterm], "0 :: 1", 1⟩,
    ⟨"selection", .coterm, [.command], "mu~ $. 0", 1⟩,
    ⟨"cut", .command, [.term, .coterm], "<0 | 1>", 1⟩]
  names := [("m", .term), ("k", .coterm), ("x", .term), ("w", .coterm), ("y", .term)]
  decode := decode .term

/-- `classical`, which makes a variable of each co-variable. -/
def classical : Translation Term Ty Lam Ty where
  name := "classical"
  options := ["--with", "classical"]
  image
  imageType kind A := if kind = .coterm then (star A).neg else bar A
  imageNames := List.map fun (name, _) => (name, .term)
  decodeImage := decodeLambda
  decodeSource := decodeSimpleType
  decodeTarget := decodeSimpleType

/-- What is compared in λ̄μμ̃. -/
def suite : Suite where
  grammar := calculus.toGrammar
  terms := closedAndOpen 12 3000
  comparisons := [
    calculus.sameRedexes [.beta, .pi, .sigma, .mu, .muTilde] Expr.redexes,
    calculus.sameTyping fun t context A => t.goal (context .term) (context .coterm) (.term A),
    calculus.sameTranslation classical]

end Tie.Classical
