import Cutstep.Cgps.Simulation
import Cutstep.Cgps.Soundness
import Cutstep.Classical.Simulation
import Cutstep.Jmse.SubjectReduction
import Cutstep.Lambda.Normalisation

/-!
# The theorems

Each is for open terms. `[Garbage]` stands for any choice of `⊤` and `s` that the paper allows.
-/

namespace Cutstep

/-- A step of λJmse keeps the type (§2). -/
theorem subject_reduction {Γ : Context} {t u : Term} {A : Ty}
    (typed : Γ ⊢ t ∶ A) (step : t ⟶ u) : Γ ⊢ u ∶ A :=
  typed.step step

/-- `Γ ⊢ t : A` gives `Γ̄ ⊢ t̄ : Ā` (§4.2). -/
theorem type_soundness [Garbage] {Γ : Context} {t : Term} {A : Ty}
    (typed : Γ ⊢ t ∶ A) : Γ.map Ty.bar ⊢λ image t ∶ A.bar :=
  Sound.bar (sound t) typed fun _ _ declared => .var (by simp [declared])

/-- `t → u` gives `t̄ →⁺ ū` (§4.2). -/
theorem simulation [Garbage] {t u : Term} (step : t ⟶ u) : image t →β⁺ image u := by
  simpa only [image, bar] using (step.simulated ..).lam.lam

/-- A typable term of λJmse has no infinite reduction (§4.2). -/
theorem strong_normalisation {Γ : Context} {t : Term} {A : Ty}
    (typed : Γ ⊢ t ∶ A) : ¬ InfiniteReduction (· ⟶ ·) t :=
  let _ := Garbage.identity
  have terminates : SN Lam.Plus (image t) := Lam.sn_plus (type_soundness typed).sn
  (terminates.of_image image simulation).no_infinite_reduction

/-- `t → u` gives `[[t]] →⁺ [[u]]`, for all of call-by-name λ̄μμ̃. -/
theorem classical_simulation {t u : Classical.Term} (step : t.Step u) :
    Classical.image t →β⁺ Classical.image u :=
  step.simulated

end Cutstep
