import Cutstep.SecondOrder.Jmse.Check
import Cutstep.SecondOrder.Jmse.Typing

/-! # λ2Jmse: the check that the tie runs accepts the derivable sequents, and no others -/

namespace Cutstep.SecondOrder

/-- The cut formulas of an expression, from the one at its root and those of its two children. -/
def Cuts.join (root : Ty) (left right : Cuts) : Cuts
  | [] => root
  | 0 :: path => left path
  | _ :: path => right path

namespace Expr

variable {κ : Class} {Γ : Context} {T : Expr κ} {F : Formulas Ty κ}

theorem Typed.of_check {cuts : Cuts} (accepted : T.check cuts Γ F) : T.Typed Γ F := by
  fun_induction check cuts Γ T F with
  | case1 => exact .RAx (of_decide_eq_true accepted)
  | case2 _ _ _ _ _ ih => exact .RIntro (ih accepted)
  | case3 _ _ _ _ ih => exact .RIntro2 (ih accepted)
  | case4 _ _ _ _ ih => exact .RSel (ih accepted)
  | case5 => exact of_decide_eq_true accepted ▸ .LAx
  | case6 _ _ _ _ _ _ _ ihu ihl =>
    exact (Bool.and_eq_true_iff.1 accepted).elim fun u l => .LIntro (ihu u) (ihl l)
  | case7 _ _ _ _ _ _ ih => exact .LIntro2 (ih accepted)
  | case8 _ _ _ _ _ ih => exact .LSel (ih accepted)
  | case9 _ _ _ _ _ iht ihl =>
    exact (Bool.and_eq_true_iff.1 accepted).elim fun t l => .Cut (iht t) (ihl l)
  | case10 => nomatch accepted

theorem Typed.check (typed : T.Typed Γ F) : ∃ cuts, T.check cuts Γ F := by
  induction typed with
  | LAx => exact ⟨fun _ => .bot, decide_eq_true rfl⟩
  | RAx declared => exact ⟨fun _ => .bot, decide_eq_true declared⟩
  | RIntro _ ih | RIntro2 _ ih | LIntro2 _ ih | LSel _ ih | RSel _ ih =>
    have ⟨cuts, accepted⟩ := ih
    exact ⟨.join .bot cuts cuts, accepted⟩
  | @LIntro _ _ _ A _ _ _ _ iht ihl | @Cut _ _ _ A _ _ _ iht ihl =>
    have ⟨left, first⟩ := iht
    have ⟨right, second⟩ := ihl
    exact ⟨.join A left right, Bool.and_eq_true_iff.2 ⟨first, second⟩⟩

theorem check_iff : T.Typed Γ F ↔ ∃ cuts, T.check cuts Γ F :=
  ⟨Typed.check, fun ⟨_, accepted⟩ => .of_check accepted⟩

end Expr

end Cutstep.SecondOrder
