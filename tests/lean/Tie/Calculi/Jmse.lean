import Cutstep.Cgps.Figure
import Cutstep.Cgps.Types
import Cutstep.Jmse.Goal
import Cutstep.Jmse.Redexes
import Tie.Compare.Redexes
import Tie.Compare.Translation
import Tie.Compare.Typing

/-! # The tie for λJmse and `cgps` -/

namespace Tie.Jmse

open Cutstep

/-- The expression of a class that a tree stands for. -/
def decode : (κ : Class) → Tree → Except String (Expr κ)
  | .term, .var .term x => return .var x
  | .term, .node "lambda" [t] => return .lam (← decode _ t)
  | .term, .node "braces" [c] => return .braces (← decode _ c)
  | .coterm, .node "nil" [] => return .nil
  | .coterm, .node "cons" [u, l] => return .cons (← decode _ u) (← decode _ l)
  | .coterm, .node "selection" [c] => return .sel (← decode _ c)
  | .command, .node "cut" [t, l] => return .cut (← decode _ t) (← decode _ l)
  | _, tree => tree.refuse

/-- λJmse -/
def calculus : Calculus Term where
  id := "jmse"
  forms := [
    ⟨"lambda", .term, [.term], "(\\$. 0)", 1⟩,
    ⟨"braces", .term, [.command], "{0}", 2⟩,
    ⟨"nil", .coterm, [], "[]", 1⟩,
    ⟨"cons", .coterm, [.term, .coterm], "(0 :: 1)", 1⟩,
    ⟨"selection", .coterm, [.command], "($) 0", 1⟩,
    ⟨"cut", .command, [.term, .coterm], "0 1", 1⟩]
  decode := decode .term

/-- `cgps`, with the garbage that the program knows by `name`. -/
def cgps (name : String) (_ : Garbage) : Translation Term Ty Lam Ty where
  name := s!"cgps-{name}"
  options := ["--with", "cgps", "--garbage", name]
  image
  imageType _ := Ty.bar
  decodeImage := decodeLambda
  decodeSource := decodeSimpleType
  decodeTarget := decodeSimpleType

/-- What is compared in λJmse. -/
def suite : Suite where
  grammar := calculus.toGrammar
  terms := closedAndOpen 12 10000
  comparisons := [
    calculus.sameRedexes [.beta, .pi, .sigma, .mu, .epsilon] Expr.redexes,
    calculus.sameTyping fun t context A => t.goal (context .term) (.term A),
    calculus.sameTranslation (cgps "identity" .identity),
    calculus.sameTranslation (cgps "unit" .unit)]

end Tie.Jmse
