import Tie.Answer
import Tie.Suite

/-! # Comparing what an embedding makes of a term -/

namespace Tie

variable {Term Image : Type} [DecidableEq Image]

/-- `convert` gives the term that `embed` gives. -/
def Calculus.sameEmbedding (source : Calculus Term) (target : Calculus Image)
    (embed : Term → Image) : Comparison where
  name := "embedding"
  questions := [["convert", "--ast", "--to", target.id]]
  cases := ["images"]
  compare tree answers := do
    let answer := answers[0]!
    let theirs ← treeIn answer "result" source.names >>= target.decode
    unless embed (← source.decode tree) = theirs do
      throw s!"the images differ: the program has {← field answer "result"}"
    return ["images"]

end Tie
