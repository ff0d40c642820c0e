import Cutstep.J.Syntax
import Cutstep.Jm.Syntax
import Cutstep.Jms.Syntax
import Cutstep.Jmse.Syntax

/-! # The embeddings `m`, `s` and `e`, which lead from λJ up to λJmse (§3.2) -/

namespace Cutstep.Embedding

/-- `m : λJ → λJm` -/
@[simp] def m : J.Term → Jm.Term
  | .var x => .var x
  | .lam t => .lam (m t)
  | .app t u v => .app (m t) (m u) (.sel (m v))

/-- `s : λJm → λJms` -/
@[simp] def s {κ : Class} : Jm.Expr κ → Jms.Expr κ
  | .var x => .var x
  | .lam t => .lam (s t)
  | .app t u l => .cut (s t) (.cons (s u) (s l))
  | .cons u l => .cons (s u) (s l)
  | .sel v => .sel (s v)

/-- `e : λJms → λJmse` -/
def e {κ : Class} : Jms.Expr κ → Expr κ
  | .var x => .var x
  | .lam t => .lam (e t)
  | .cut t l => .braces (.cut (e t) (e l))
  | .cons u l => .cons (e u) (e l)
  | .sel (.cut t l) => .sel (.cut (e t) (e l))
  | .sel V => .sel (.cut (e V) .nil)

end Cutstep.Embedding
