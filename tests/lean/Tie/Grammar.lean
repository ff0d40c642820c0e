/-!
# Expressions of any calculus, as trees

The tie makes, writes and reads trees. Each calculus lists its forms, and says which of its own
expressions a tree stands for.
-/

namespace Tie

/-- What an expression is. Each kind counts its variables apart from those of the others. -/
inductive Kind where
  /-- `t, u, v` -/
  | term
  /-- `l` or `e` -/
  | coterm
  /-- `c` -/
  | command
  /-- `A, B, C` -/
  | type
  deriving DecidableEq, Inhabited

/-- An expression with indices for its variables. -/
inductive Tree where
  /-- A variable. -/
  | var (kind : Kind) (index : Nat)
  /-- Any other form, under the name that `--ast` gives it. -/
  | node (form : String) (children : List Tree)
  deriving BEq, Inhabited

/-- The names in scope, from the innermost binder outwards. -/
abbrev Scope := List (String × Kind)

/-- The names of one kind, in the order of their indices. -/
def Scope.names (scope : Scope) (kind : Kind) : List String :=
  (scope.filter (·.2 = kind)).map (·.1)

/-- The variable of the innermost binder of a name. -/
def Scope.resolve (scope : Scope) (name : String) : Except String Tree := do
  let some kind := scope.lookup name | throw s!"`{name}` is not in scope"
  return .var kind ((scope.names kind).idxOf name)

/-- The kind of variable that a form binds in its child, if it binds one. -/
def binds : String → Option Kind
  | "lambda" | "selection" => some .term
  | "mu" => some .coterm
  | "type-lambda" | "forall" => some .type
  | _ => none

/-- The free variables of one kind, from left to right and with repeats. -/
def Tree.free (kind : Kind) : Tree → List Nat
  | .var own index => if own = kind then [index] else []
  | .node form children =>
    let inner := (children.map (free kind)).flatten
    if binds form = some kind then (inner.filter (· ≠ 0)).map Nat.pred else inner

/-- The error for a tree that stands for nothing of the sort that was wanted. -/
def Tree.refuse {α : Type} : Tree → Except String α
  | .var .. => throw "a variable is out of place"
  | .node form _ => throw s!"the form `{form}` is out of place"

/-- A form of expression that is not a variable. -/
structure Form where
  /-- Its name in `--ast`. -/
  name : String
  /-- What it makes. -/
  kind : Kind
  /-- What its children are. -/
  parts : List Kind
  /-- How it is written. A digit stands for that child, and `$` for the name that the form binds. -/
  text : String
  /-- How often a random expression has it, against the other forms of its kind. -/
  weight : Nat
  deriving Inhabited

/-- The expressions of a calculus. -/
structure Grammar where
  /-- The program's name for the calculus. -/
  id : String
  /-- Its forms. -/
  forms : List Form
  /-- The free variables. The translations want the same names for their own binders. -/
  names : Scope := ["g", "k", "m", "w", "x"].map (·, .term)
  /-- The lines that stand before the terms in a file. -/
  declarations : List String := []

/-- The free variables that a tree uses, as places in `names`. -/
def Grammar.used (grammar : Grammar) (tree : Tree) : List Nat :=
  grammar.names.zipIdx.filterMap fun ((name, kind), place) =>
    if (grammar.names.names kind).idxOf name ∈ tree.free kind then some place else none

end Tie
