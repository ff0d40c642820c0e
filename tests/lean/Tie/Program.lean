import Lean.Data.Json.Parser
import Tie.Print

/-! # Asking the program -/

namespace Tie

open Cutstep
open Lean (Json)

/-- The command line that starts cutstep. -/
structure Program where
  /-- What to run. -/
  command : String
  /-- Arguments that come before those of each question. -/
  arguments : List String

/-- Runs one of the program's commands in λJmse, and gives its lines of JSON. -/
def Program.run (program : Program) (question : List String) : IO (List Json) := do
  let args := program.arguments ++ question ++ ["--json", "-c", "jmse"]
  let output ← IO.Process.run { cmd := program.command, args := args.toArray }
  ((output.splitOn "\n").filter (· ≠ "")).mapM fun line => IO.ofExcept (Json.parse line)

/-- Runs a command on a file of terms, and gives each term with its answer. -/
def Program.ask (program : Program) (question : List String) (terms : List Term) :
    IO (List (Term × Json)) :=
  IO.FS.withTempFile fun file path => do
    terms.forM fun t => file.putStrLn (print freeNames t)
    file.flush
    let answers ← program.run (question ++ [path.toString])
    unless answers.length = terms.length do
      throw (.userError s!"{terms.length} terms got {answers.length} answers")
    return terms.zip answers

end Tie
