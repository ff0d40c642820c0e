import Tie.Program
import Tie.Terms

/-! # A suite: some terms of one calculus, and what is compared for each -/

namespace Tie

open Lean (Json)

/-- A calculus whose terms are `Term` in the proof. -/
structure Calculus (Term : Type) extends Grammar where
  /-- The term that a tree stands for. -/
  decode : Tree → Except String Term

/-- One way to hold the program against the definitions. -/
structure Comparison where
  /-- Its name within the suite. -/
  name : String
  /-- The commands that the program runs on each term. -/
  questions : List (List String)
  /-- What the terms must include between them, or the comparison would show too little. -/
  cases : List String
  /-- Takes a term and the answers for it. It gives the cases met, or says how the sides differ. -/
  compare : Tree → List Json → Except String (List String)

/-- The name of a comparison in reports and after `--only`. -/
def Comparison.title (comparison : Comparison) (grammar : Grammar) : String :=
  s!"{grammar.id}/{comparison.name}"

/-- Some terms of one calculus, and what is compared for each. -/
structure Suite where
  /-- The grammar of the terms. -/
  grammar : Grammar
  /-- Makes the terms. -/
  terms : Grammar → Program → IO (List Tree)
  /-- What is compared. -/
  comparisons : List Comparison

/-- The closed terms of a size. The program must count as many, so that none is left out. -/
def closedTerms (grammar : Grammar) (program : Program) (size : Nat) : IO (List Tree) := do
  let terms := grammar.every [] .term size
  let answers ← program.run grammar ["enumerate", "--count", "--size", toString size]
  let counts ← IO.ofExcept (answers.mapM (·.getObjVal? "count" >>= Json.getNat?))
  unless counts = [terms.length] do
    throw (.userError s!"the counts differ in {grammar.id} at size {size}: \
      Lean has {terms.length}, the program {counts}")
  return terms

/-- Every closed term of up to `largest` nodes, and then `count` open ones. -/
def closedAndOpen (largest count : Nat) (grammar : Grammar) (program : Program) : IO (List Tree) :=
  return (← (List.range' 1 largest).flatMapM (closedTerms grammar program)) ++
    grammar.openTerms count

/-- The program gets this many terms at a time, so that a difference in a small one shows early. -/
def batchSize : Nat := 1000

/-- Fails at the first term on which the sides differ. Otherwise it says what cases were met. -/
def Comparison.run (comparison : Comparison) (grammar : Grammar) (program : Program)
    (terms : List Tree) : IO String := do
  let mut met := #[]
  for start in [0 : terms.length : batchSize] do
    let batch := (terms.drop start).take batchSize
    let columns ← comparison.questions.mapM fun question =>
      List.toArray <$> program.ask grammar batch question
    for (term, row) in batch.zipIdx do
      match comparison.compare term (columns.map (·[row]!)) with
      | .ok cases => met := met ++ cases
      | .error cause =>
        throw (.userError s!"{comparison.title grammar}: {grammar.print term}\n{cause}")
  if let some missed := comparison.cases.find? (· ∉ met) then
    throw (.userError s!"{comparison.title grammar}: no term meets the case `{missed}`")
  return ", ".intercalate (comparison.cases.map fun case => s!"{met.count case} {case}")

end Tie
