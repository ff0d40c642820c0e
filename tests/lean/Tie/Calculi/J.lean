import Cutstep.Embeddings.Definitions
import Cutstep.J.Goal
import Cutstep.J.Redexes
import Tie.Calculi.Jm
import Tie.Compare.Embedding
import Tie.Compare.Redexes
import Tie.Compare.Typing

/-! # The tie for λJ and the embedding `m` -/

namespace Tie.J

open Cutstep.J

/-- The term that a tree stands for. -/
def decode : Tree → Except String Term
  | .var .term x => return .var x
  | .node "lambda" [t] => return .lam (← decode t)
  | .node "generalised-application" [t, u, .node "selection" [v]] =>
    return .app (← decode t) (← decode u) (← decode v)
  | tree => tree.refuse

/-- λJ. The program counts `x.v` as a node. -/
def calculus : Calculus Term where
  id := "j"
  forms := [
    ⟨"lambda", .term, [.term], "(\\$. 0)", 1⟩,
    ⟨"generalised-application", .term, [.term, .term, .coterm], "0(1, 2)", 2⟩,
    ⟨"selection", .coterm, [.term], "$. 0", 1⟩]
  decode

/-- What is compared in λJ. -/
def suite : Suite where
  grammar := calculus.toGrammar
  terms := closedAndOpen 10 3000
  comparisons := [
    calculus.sameRedexes [.beta, .pi] Term.redexes,
    calculus.sameTyping fun t context A => t.goal (context .term) A,
    calculus.sameEmbedding Jm.calculus Cutstep.Embedding.m]

end Tie.J
