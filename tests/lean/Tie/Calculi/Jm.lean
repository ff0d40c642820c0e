import Cutstep.Embeddings.Definitions
import Cutstep.Jm.Goal
import Cutstep.Jm.Redexes
import Tie.Calculi.Jms
import Tie.Compare.Embedding
import Tie.Compare.Redexes
import Tie.Compare.Typing

/-! # The tie for λJm and the embedding `s` -/

namespace Tie.Jm

open Cutstep (Class)
open Cutstep.Jm

/-- The expression of a class that a tree stands for. -/
def decode : (κ : Class) → Tree → Except String (Expr κ)
  | .term, .var .term x => return .var x
  | .term, .node "lambda" [t] => return .lam (← decode _ t)
  | .term, .node "generalised-application" [t, u, l] =>
    return .app (← decode _ t) (← decode _ u) (← decode _ l)
  | .coterm, .node "cons" [u, l] => return .cons (← decode _ u) (← decode _ l)
  | .coterm, .node "selection" [v] => return .sel (← decode _ v)
  | _, tree => tree.refuse

/-- λJm -/
def calculus : Calculus Term where
  id := "jm"
  forms := [
    ⟨"lambda", .term, [.term], "(\\$. 0)", 1⟩,
    ⟨"generalised-application", .term, [.term, .term, .coterm], "0(1, 2)", 2⟩,
    ⟨"cons", .coterm, [.term, .coterm], "0 :: 1", 1⟩,
    ⟨"selection", .coterm, [.term], "($) 0", 1⟩]
  decode := decode .term

/-- What is compared in λJm. -/
def suite : Suite where
  grammar := calculus.toGrammar
  terms := closedAndOpen 10 3000
  comparisons := [
    calculus.sameRedexes [.beta1, .beta2, .pi, .mu] Expr.redexes,
    calculus.sameTyping fun t context A => t.goal (context .term) (.term A),
    calculus.sameEmbedding Jms.calculus Cutstep.Embedding.s]

end Tie.Jm
