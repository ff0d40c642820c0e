import Cutstep.Embeddings.Definitions
import Cutstep.Jms.Reduction
import Cutstep.Jms.Typing
import Cutstep.Jmse.Laws
import Cutstep.Jmse.Steps
import Cutstep.Jmse.Typing

/-! # The embedding `e` keeps types, and takes each step of λJms to one or more of λJmse -/

namespace Cutstep.Embedding

open Expr (Step cut_steps cons_steps)

/-- The command that `e` makes of the body of a selection. -/
def command : Jms.Term → Command
  | .cut t l => .cut (e t) (e l)
  | V => .cut (e V) .nil

variable {κ : Class}

theorem e_sel (v : Jms.Term) : e (.sel v) = .sel (command v) := by
  cases v <;> simp [e, command]

theorem e_typed {Γ : Context} {T : Jms.Expr κ} {F : Formulas Ty κ} (h : T.Typed Γ F) :
    (e T).Typed Γ F := by
  induction h with
  | Ax declared => exact .RAx declared
  | Cut _ _ iht ihl => exact .RSel (.Cut iht ihl)
  | LIntro _ _ ihu ihl => exact .LIntro ihu ihl
  | RIntro _ ih => exact .RIntro ih
  | @Sel _ v _ _ _ ih =>
    cases v with
    | cut => match ih with | .RSel c => exact .LSel c
    | _ => exact .LSel (.Cut ih .LAx)

theorem e_rename (T : Jms.Expr κ) (r : Nat → Nat) : e (T.rename r) = (e T).rename r := by
  induction T generalizing r with
  | sel v ih =>
    have body := ih (lift r)
    cases v <;> simp_all [e]
  | _ => simp [e, *]

theorem e_shift (T : Jms.Expr κ) : e T.shift = (e T).shift := e_rename ..

theorem e_append : ∀ l l' : Jms.Coterm, e (l.append l') = (e l).append (e l')
  | .cons _ l, _ | .sel (.cut _ l), _ => by simp [e, e_append l, e_shift]
  | .sel (.var _), _ | .sel (.lam _), _ => by simp [e, e_shift]

/-- Observation 1 of the paper's proof: `e(v) []` is the command of `v`, up to one π-step. -/
theorem to_command : ∀ v : Jms.Term, .cut (e v) .nil ⟶* command v
  | .var _ | .lam _ => .refl
  | .cut t l => .single (by
    simpa [e, command, Expr.append_nil] using Step.base (.pi (t := e t) (l := e l) .nil))

/-- The command of `v` in braces is `e(v)`, up to one ε-step. -/
theorem of_command : ∀ v : Jms.Term, .braces (command v) ⟶* e v
  | .var _ | .lam _ => .single (.base .epsilon)
  | .cut _ _ => .refl

theorem e_under (σ : Nat → Jms.Term) : Expr.under (e ∘ σ) = e ∘ (.var 0 ·: Jms.Expr.shift ∘ σ) :=
  funext fun | 0 => rfl | _ + 1 => (e_shift _).symm

mutual

/-- Observation 2 of the paper's proof: `[e(t)/x]e(T) →* e([t/x]T)`. -/
theorem e_subst {κ : Class} (σ : Nat → Jms.Term) :
    ∀ T : Jms.Expr κ, (e T).subst (e ∘ σ) ⟶* e (T.subst σ)
  | .var _ => .refl
  | .lam t => by simpa [e, e_under] using (e_subst _ t).map Step.lam
  | .cut t l => (cut_steps (e_subst σ t) (e_subst σ l)).map Step.braces
  | .cons u l => cons_steps (e_subst σ u) (e_subst σ l)
  | .sel v => by simpa [e_sel, e_under] using (command_subst _ v).map Step.sel

theorem command_subst (σ : Nat → Jms.Term) :
    ∀ v : Jms.Term, (command v).subst (e ∘ σ) ⟶* command (v.subst σ)
  | .var x => to_command (σ x)
  | .lam t => by simpa [e, command, e_under] using cut_steps ((e_subst _ t).map Step.lam) .refl
  | .cut t l => cut_steps (e_subst σ t) (e_subst σ l)

end

theorem command_contracts {rule : Rule} {v v' : Jms.Term} (h : v.Contracts rule v') :
    command v ⟶⁺ command v' := by
  cases h with
  | beta => simpa only [command, e, e_shift] using .single (.base .beta)
  | pi => simpa only [command, e, e_append] using .single (.base (.pi .cons))
  | @sigma t v =>
    have commute : e t ·: .var = e ∘ (t ·: .var) := funext fun | 0 | _ + 1 => rfl
    rw [command, e_sel]
    exact .step (.base .sigma) (by simpa only [← commute] using command_subst (t ·: .var) v)

theorem e_contracts {rule : Rule} {T T' : Jms.Expr κ} (h : T.Contracts rule T') : e T ⟶⁺ e T' := by
  have braced {t l v'} (h : (Jms.Expr.cut t l).Contracts rule v') : e (.cut t l) ⟶⁺ e v' :=
    ((command_contracts h).map Step.braces).trans_star (of_command v')
  cases T with
  | cut => exact braced h
  | sel => cases h; simpa only [e, e_shift] using .single (.base .mu)
  | _ => nomatch h

mutual

theorem e_step {κ : Class} {T T' : Jms.Expr κ} : T.Step T' → e T ⟶⁺ e T'
  | .base contracts => e_contracts contracts
  | .lam step => (e_step step).map Step.lam
  | .cut_left step => (e_step step).map fun inner => inner.cut_left.braces
  | .cut_right step => (e_step step).map fun inner => inner.cut_right.braces
  | .cons_left step => (e_step step).map Step.cons_left
  | .cons_right step => (e_step step).map Step.cons_right
  | .sel step => by simpa only [e_sel] using (command_step step).map Step.sel

theorem command_step {v v' : Jms.Term} : v.Step v' → command v ⟶⁺ command v'
  | .base contracts => command_contracts contracts
  | .lam step => (e_step step).map fun inner => inner.lam.cut_left
  | .cut_left step => (e_step step).map Step.cut_left
  | .cut_right step => (e_step step).map Step.cut_right

end

end Cutstep.Embedding
