import Cutstep.SecondOrder.Cgps.Figure
import Cutstep.SecondOrder.Jmse.Redexes
import Tie.Calculi.Jmse
import Tie.Compare.Redexes
import Tie.Compare.Translation

/-! # The tie for the steps of λ2Jmse, and for its `cgps` -/

namespace Tie.SecondOrder

open Cutstep (Class)
open Cutstep.SecondOrder

/-- The type that a tree stands for. -/
def decodeType : Tree → Except String Ty
  | .var .type X => return .var X
  | .node "bottom" [] => return .bot
  | .node "arrow" [A, B] => return .imp (← decodeType A) (← decodeType B)
  | .node "forall" [A] => return .all (← decodeType A)
  | tree => tree.refuse

/-- The expression of a class that a tree stands for. A cut may come with its formula. -/
def decode : (κ : Class) → Tree → Except String (Expr κ)
  | .term, .var .term x => return .var x
  | .term, .node "lambda" [t] => return .lam (← decode _ t)
  | .term, .node "type-lambda" [t] => return .typeLam (← decode _ t)
  | .term, .node "braces" [c] => return .braces (← decode _ c)
  | .coterm, .node "nil" [] => return .nil
  | .coterm, .node "cons" [u, l] => return .cons (← decode _ u) (← decode _ l)
  | .coterm, .node "type-cons" [B, l] => return .typeCons (← decodeType B) (← decode _ l)
  | .coterm, .node "selection" [c] => return .sel (← decode _ c)
  | .command, .node "cut" [t, l] | .command, .node "annotated-cut" [t, l, _] =>
    return .cut (← decode _ t) (← decode _ l)
  | _, tree => tree.refuse

/-- The term of λ2 that a tree stands for. -/
def decodeImage : Tree → Except String Lam
  | .var .term x => return .var x
  | .node "lambda" [M] => return .lam (← decodeImage M)
  | .node "application" [M, N] => return .app (← decodeImage M) (← decodeImage N)
  | .node "type-lambda" [M] => return .typeLam (← decodeImage M)
  | .node "type-application" [M, B] => return .typeApp (← decodeImage M) (← decodeType B)
  | tree => tree.refuse

/-- λ2Jmse -/
def calculus : Calculus Term where
  id := "2jmse"
  forms := Jmse.calculus.forms ++ [
    ⟨"type-lambda", .term, [.term], "(/\\$. 0)", 1⟩,
    ⟨"type-cons", .coterm, [.type, .coterm], "(0 :: 1)", 1⟩,
    ⟨"bottom", .type, [], "Bot", 1⟩,
    ⟨"arrow", .type, [.type, .type], "(0 -> 1)", 1⟩,
    ⟨"forall", .type, [.type], "(forall $. 0)", 1⟩]
  names := Jmse.calculus.names ++ [("X", .type), ("Y", .type)]
  decode := decode .term

/-- `cgps`, with the garbage that the program knows by `name`. -/
def cgps (name : String) (_ : Garbage) : Translation Term Ty Lam Ty where
  name := s!"cgps-{name}"
  options := ["--with", "cgps", "--garbage", name]
  image
  imageType _ := Ty.bar
  decodeImage
  decodeSource := decodeType
  decodeTarget := decodeType

/-- What is compared on terms without annotations. -/
def suite : Suite where
  grammar := calculus.toGrammar
  terms := closedAndOpen 9 3000
  comparisons := [
    calculus.sameRedexes [.beta, .beta2, .pi, .sigma, .mu, .epsilon] Expr.redexes,
    calculus.sameTranslation (cgps "identity" .identity),
    calculus.sameTranslation (cgps "unit" .unit)]

end Tie.SecondOrder
