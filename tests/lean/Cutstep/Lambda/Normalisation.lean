import Cutstep.Lambda.Steps
import Cutstep.Lambda.Typing
import Cutstep.Termination

/-!
# The simply typed λ-calculus is strongly normalising

The paper takes this as known. The proof here is by Tait's method of reducibility.
-/

namespace Cutstep.Lam

/-- Strong normalisation, strengthened so that application keeps it. -/
def Reducible : Ty → Lam → Prop
  | .var _, M => SN Step M
  | A ⊃ B, M => ∀ N, Reducible A N → Reducible B (M ⬝ N)

/-- No abstraction, so that applying it makes no new redex. -/
def Neutral (M : Lam) : Prop := ∀ body, M ≠ ƛ body

variable {A B : Ty} {M N : Lam}

theorem Reducible.reduct (h : Reducible A M) (s : M →β N) : Reducible A N := by
  induction A generalizing M N with
  | var => exact SN.reduct h s
  | imp _ _ _ ihB => exact fun P hP => ihB (h P hP) s.left

/-- The two halves need each other at the parts of an implication. -/
theorem reducible_bounds (A : Ty) :
    (∀ M, Reducible A M → SN Step M) ∧
    (∀ M, Neutral M → (∀ N, M →β N → Reducible A N) → Reducible A M) := by
  induction A with
  | var => exact ⟨fun _ h => h, fun _ _ reducts => .intro reducts⟩
  | imp A B ihA ihB =>
    constructor
    · intro M h
      have argument : Reducible A #0 := ihA.2 _ nofun nofun
      exact SN.of_image (· ⬝ #0) Step.left (ihB.1 _ (h _ argument))
    · intro M neutral reducts N hN
      induction ihA.1 N hN with
      | intro _ ihN =>
        refine ihB.2 _ nofun fun P s => ?_
        cases s with
        | beta => exact absurd rfl (neutral _)
        | left s => exact reducts _ s _ hN
        | right s => exact ihN _ s (hN.reduct s)

theorem Reducible.sn (h : Reducible A M) : SN Step M := (reducible_bounds A).1 M h

theorem Reducible.of_reducts (neutral : Neutral M) (reducts : ∀ N, M →β N → Reducible A N) :
    Reducible A M :=
  (reducible_bounds A).2 M neutral reducts

theorem Reducible.var {x : Nat} : Reducible A #x := .of_reducts nofun nofun

theorem Reducible.lam (body : ∀ N, Reducible A N → Reducible B (M.instantiate N)) :
    Reducible (A ⊃ B) (ƛ M) := by
  have terminates : SN Step M := SN.of_image (instantiate · #0) (Step.subst _) (body #0 .var).sn
  induction terminates with
  | intro _ ihM =>
    intro N hN
    induction hN.sn with
    | intro _ ihN =>
      refine .of_reducts nofun fun P s => ?_
      match s with
      | .beta => exact body _ hN
      | .left (.lam s) => exact ihM _ s (fun Q hQ => (body Q hQ).reduct (s.subst _)) _ hN
      | .right s => exact ihN _ s (hN.reduct s)

theorem Typed.reducible {Γ : Context} (h : Γ ⊢λ M ∶ A) (σ : Subst)
    (hσ : ∀ x B, Γ[x]? = some B → Reducible B (σ x)) : Reducible A (M.subst σ) := by
  induction h generalizing σ with
  | var declared => exact hσ _ _ declared
  | app _ _ ihM ihN => exact ihM σ hσ _ (ihN σ hσ)
  | lam _ ih =>
    refine .lam fun N hN => ?_
    have extended := ih (N ·: σ) fun
      | 0, _, rfl => hN
      | x + 1, B, declared => hσ x B declared
    simpa [subst_subst] using extended

theorem Typed.sn {Γ : Context} (h : Γ ⊢λ M ∶ A) : SN Step M := by
  simpa using (h.reducible Lam.var fun _ _ _ => .var).sn

/-- Taking several steps at a time does not make a reduction longer. -/
theorem sn_plus (h : SN Step M) : SN Plus M := by
  induction h with
  | intro _ ih =>
    refine .intro fun N ⟨first, rest⟩ => ?_
    cases rest with
    | refl => exact ih _ first
    | step second rest => exact (ih _ first).reduct (.step second rest)

/-- A typable λ-term has no infinite reduction. -/
theorem strong_normalisation {Γ : Context} (typed : Γ ⊢λ M ∶ A) : ¬ InfiniteReduction Step M :=
  typed.sn.no_infinite_reduction

end Cutstep.Lam
