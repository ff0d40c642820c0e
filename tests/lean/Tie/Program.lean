import Lean.Data.Json.Parser
import Tie.Print

/-! # Asking the program -/

namespace Tie

open Lean (Json)

/-- The command line that starts cutstep. -/
structure Program where
  /-- What to run. -/
  command : String
  /-- Arguments that come before those of each question. -/
  arguments : List String

/-- Runs one of the program's commands in a calculus, and gives its lines of JSON. -/
def Program.run (program : Program) (grammar : Grammar) (question : List String) :
    IO (List Json) := do
  let args := program.arguments ++ question ++ ["--json", "-c", grammar.id]
  let output ← IO.Process.output { cmd := program.command, args := args.toArray }
  -- The status 1 only says that the answer is no for some term, such as an untypable one.
  if output.exitCode > 1 then
    throw (.userError s!"`{" ".intercalate args}` exits {output.exitCode}:\n{output.stderr}")
  ((output.stdout.splitOn "\n").filter (· ≠ "")).mapM fun line => IO.ofExcept (Json.parse line)

/-- Runs a command on a file of terms, and gives one answer for each. -/
def Program.ask (program : Program) (grammar : Grammar) (terms : List Tree)
    (question : List String) : IO (List Json) :=
  IO.FS.withTempFile fun file path => do
    (grammar.declarations ++ terms.map (grammar.print ·)).forM file.putStrLn
    file.flush
    let answers ← program.run grammar (question ++ [path.toString])
    unless answers.length = terms.length do
      throw (.userError s!"{terms.length} terms got {answers.length} answers")
    return answers

end Tie
