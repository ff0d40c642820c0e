import Cutstep.Jmse.Syntax

/-! # Writing a term for the program to read -/

namespace Tie

open Cutstep

/-- The names of the free variables. The translation wants the same for its own binders. -/
def freeNames : List String := ["g", "k", "m", "w", "x"]

/-- The free variables of an expression, with repeats. -/
def free {κ : Class} : Expr κ → List Nat
  | .var x => [x]
  | .nil => []
  | .braces c => free c
  | .lam body | .sel body => ((free body).filter (· ≠ 0)).map Nat.pred
  | .cons t l | .cut t l => free t ++ free l

/--
The first name that captures nothing in `body`. Names are thus reused wherever they can be, and
the program often has to rename one to avoid a capture.
-/
def binderName {κ : Class} (scope : List String) (body : Expr κ) : String :=
  let taken := ((free body).filter (· ≠ 0)).map fun x => scope[x - 1]!
  (freeNames.find? (· ∉ taken)).getD s!"y{scope.length}"

/-- The text of an expression, in which the variable `x` is called `scope[x]`. -/
def print {κ : Class} (scope : List String) : Expr κ → String
  | .var x => scope[x]!
  | .lam t =>
    let x := binderName scope t
    s!"(\\{x}. {print (x :: scope) t})"
  | .braces c => "{" ++ print scope c ++ "}"
  | .nil => "[]"
  | .cons u l => s!"({print scope u} :: {print scope l})"
  | .sel c =>
    let x := binderName scope c
    s!"({x}) {print (x :: scope) c}"
  | .cut t l => s!"{print scope t} {print scope l}"

end Tie
