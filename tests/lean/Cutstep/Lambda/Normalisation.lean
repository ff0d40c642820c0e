import Cutstep.Lambda.Candidates
import Cutstep.Lambda.Typing

/-!
# The simply typed λ-calculus is strongly normalising

The paper takes this as known. The proof here is by Tait's method of reducibility.
-/

namespace Cutstep.Lam

/-- Strong normalisation, strengthened so that application keeps it. -/
def reducible : Ty → Candidate
  | .var _ => .terminating
  | A ⊃ B => .arrow (reducible A) (reducible B)

variable {Γ : Context} {A : Ty} {M : Lam}

theorem Typed.is_reducible (h : Γ ⊢λ M ∶ A) (σ : Subst)
    (hσ : ∀ x B, Γ[x]? = some B → (reducible B).Has (σ x)) : (reducible A).Has (M.subst σ) := by
  induction h generalizing σ with
  | var declared => exact hσ _ _ declared
  | app _ _ ihM ihN => exact ihM σ hσ _ (ihN σ hσ)
  | lam _ ih =>
    refine Candidate.lam fun N hN => ?_
    have extended := ih (N ·: σ) fun
      | 0, _, rfl => hN
      | x + 1, B, declared => hσ x B declared
    simpa [subst_subst] using extended

theorem Typed.sn (h : Γ ⊢λ M ∶ A) : SN Step M := by
  simpa using Candidate.sn _ (h.is_reducible Lam.var fun _ _ _ => Candidate.var ..)

/-- A typable λ-term has no infinite reduction. -/
theorem strong_normalisation (typed : Γ ⊢λ M ∶ A) : ¬ InfiniteReduction Step M :=
  typed.sn.no_infinite_reduction

end Cutstep.Lam
