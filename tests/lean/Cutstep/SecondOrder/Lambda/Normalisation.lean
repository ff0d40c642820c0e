import Cutstep.Lambda.Candidates
import Cutstep.SecondOrder.Lambda.Erasure
import Cutstep.SecondOrder.Lambda.Typing
import Cutstep.Types

/-!
# λ2 is strongly normalising

The paper cites this. The proof here is by Girard's method, on the erased terms.
-/

namespace Cutstep.SecondOrder

open Cutstep.Lam (Candidate)

/-- The erased terms that a type stands for, if each type variable `X` stands for `ξ X`. -/
@[simp] def Ty.reducible (ξ : Nat → Candidate) : Ty → Candidate
  | .var X => ξ X
  | .bot => .terminating
  | A ⊃ B => .arrow (A.reducible ξ) (B.reducible ξ)
  | .all A => .all fun X => .arrow .terminating (A.reducible (X ·: ξ))

variable {ξ : Nat → Candidate} {Γ : Context} {A B : Ty} {M : Lam}

theorem Ty.reducible_rename {r : Nat → Nat} : (A.rename r).reducible ξ = A.reducible (ξ ∘ r) := by
  have commute (X : Candidate) (ξ r) : (X ·: ξ) ∘ lift r = X ·: (ξ ∘ r) :=
    funext fun | 0 | _ + 1 => rfl
  induction A generalizing ξ r <;> simp [*]

theorem Ty.reducible_shift {X : Candidate} : A.shift.reducible (X ·: ξ) = A.reducible ξ :=
  reducible_rename

theorem Ty.reducible_subst {θ : Subst} :
    (A.subst θ).reducible ξ = A.reducible (reducible ξ ∘ θ) := by
  have commute (X ξ θ) : reducible (X ·: ξ) ∘ under θ = X ·: (reducible ξ ∘ θ) :=
    funext fun | 0 => rfl | _ + 1 => reducible_shift
  induction A generalizing ξ θ <;> simp [*]

theorem Ty.reducible_instantiate :
    (A.instantiate B).reducible ξ = A.reducible (B.reducible ξ ·: ξ) :=
  reducible_subst.trans (congrArg A.reducible (funext fun | 0 | _ + 1 => rfl))

theorem Lam.Typed.is_reducible (h : Γ ⊢λ M ∶ A) {σ : Cutstep.Lam.Subst}
    (hσ : ∀ (x : Nat) (B : Ty), Γ[x]? = some B → (B.reducible ξ).Has (σ x)) :
    (A.reducible ξ).Has (M.erase.subst σ) := by
  induction h generalizing ξ σ with
  | var declared => exact hσ _ _ declared
  | app _ _ ihM ihN => exact ihM hσ _ (ihN hσ)
  | lam _ ih =>
    refine Candidate.lam fun N hN => ?_
    have extended := ih (ξ := ξ) (σ := N ·: σ) fun
      | 0, _, rfl => hN
      | x + 1, B, declared => hσ x B declared
    simpa [Cutstep.Lam.subst_subst] using extended
  | typeLam _ ih =>
    refine fun X => Candidate.lam fun _ _ => ?_
    have body := ih (ξ := X ·: ξ) (σ := σ) <|
      forall_declared_map fun x B declared => by simpa [Ty.reducible_shift] using hσ x B declared
    simpa using body
  | typeApp _ ih =>
    rw [Ty.reducible_instantiate]
    exact ih hσ _ _ (.intro nofun)

theorem Lam.Typed.sn (h : Γ ⊢λ M ∶ A) : SN Lam.Step M := by
  have reducible := h.is_reducible (ξ := fun _ => .terminating) fun x _ _ => Candidate.var _ x
  exact .of_image erase Step.erase (by simpa using Candidate.sn _ reducible)

/-- A typable term of λ2 has no infinite reduction. -/
theorem Lam.strong_normalisation (typed : Γ ⊢λ M ∶ A) : ¬ InfiniteReduction Step M :=
  typed.sn.no_infinite_reduction

end Cutstep.SecondOrder
