import Cutstep.Embeddings.Definitions
import Cutstep.Jms.Goal
import Cutstep.Jms.Redexes
import Tie.Calculi.Jmse
import Tie.Compare.Embedding
import Tie.Compare.Redexes
import Tie.Compare.Typing

/-! # The tie for λJms and the embedding `e` -/

namespace Tie.Jms

open Cutstep (Class)
open Cutstep.Jms

/-- The expression of a class that a tree stands for. -/
def decode : (κ : Class) → Tree → Except String (Expr κ)
  | .term, .var .term x => return .var x
  | .term, .node "lambda" [t] => return .lam (← decode _ t)
  | .term, .node "cut" [t, l] => return .cut (← decode _ t) (← decode _ l)
  | .coterm, .node "cons" [u, l] => return .cons (← decode _ u) (← decode _ l)
  | .coterm, .node "selection" [v] => return .sel (← decode _ v)
  | _, tree => tree.refuse

/-- λJms -/
def calculus : Calculus Term where
  id := "jms"
  forms := [
    ⟨"lambda", .term, [.term], "(\\$. 0)", 1⟩,
    ⟨"cut", .term, [.term, .coterm], "(0 1)", 2⟩,
    ⟨"cons", .coterm, [.term, .coterm], "(0 :: 1)", 1⟩,
    ⟨"selection", .coterm, [.term], "($) 0", 1⟩]
  decode := decode .term

/-- What is compared in λJms. -/
def suite : Suite where
  grammar := calculus.toGrammar
  terms := closedAndOpen 10 3000
  comparisons := [
    calculus.sameRedexes [.beta, .pi, .sigma, .mu] Expr.redexes,
    calculus.sameTyping fun t context A => t.goal (context .term) (.term A),
    calculus.sameEmbedding Jmse.calculus Cutstep.Embedding.e]

end Tie.Jms
