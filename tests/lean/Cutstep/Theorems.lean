import Cutstep.Cgps.Simulation
import Cutstep.Cgps.Soundness
import Cutstep.Classical.Simulation
import Cutstep.Classical.Soundness
import Cutstep.Confluence.Development
import Cutstep.Embeddings.E
import Cutstep.Embeddings.M
import Cutstep.Embeddings.S
import Cutstep.Jmse.SubjectReduction
import Cutstep.Lambda.Normalisation
import Cutstep.SecondOrder.Cgps.Simulation
import Cutstep.SecondOrder.Cgps.Soundness
import Cutstep.SecondOrder.Lambda.Normalisation
import Cutstep.Sums.Simulation
import Cutstep.Sums.Soundness

/-!
# The theorems

Each is for open terms. `[Garbage]` stands for any choice of `⊤` and `s` that the paper allows.
-/

namespace Cutstep

/-! ## λJmse -/

/-- A step of λJmse keeps the type (§2). -/
theorem subject_reduction {Γ : Context} {t u : Term} {A : Ty}
    (typed : Γ ⊢ t ∶ A) (step : t ⟶ u) : Γ ⊢ u ∶ A :=
  typed.step step

/-- `Γ ⊢ t : A` gives `Γ̄ ⊢ t̄ : Ā` (§4.2). -/
theorem type_soundness [Garbage] {Γ : Context} {t : Term} {A : Ty}
    (typed : Γ ⊢ t ∶ A) : Γ.map Ty.bar ⊢λ image t ∶ A.bar :=
  Sound.bar (sound t) typed .var

/-- `t → u` gives `t̄ →⁺ ū` (§4.2). -/
theorem simulation [Garbage] {t u : Term} (step : t ⟶ u) : image t →β⁺ image u := by
  simpa only [image, bar] using (step.simulated ..).lam.lam

/-- Strong normalisation of λJmse, in the inductive form that its subsystems inherit. -/
theorem Expr.Typed.sn {Γ : Context} {t : Term} {A : Ty} (typed : Γ ⊢ t ∶ A) : SN (· ⟶ ·) t :=
  let _ := Garbage.identity
  .of_simulation image simulation (type_soundness typed).sn

/-- A typable term of λJmse has no infinite reduction (§4.2). -/
theorem strong_normalisation {Γ : Context} {t : Term} {A : Ty}
    (typed : Γ ⊢ t ∶ A) : ¬ InfiniteReduction (· ⟶ ·) t :=
  typed.sn.no_infinite_reduction

/-- Two reductions from one expression of λJmse can be joined, be it typable or not (§3.3). -/
theorem confluence {κ : Class} {T U V : Expr κ} (left : T ⟶* U) (right : T ⟶* V) :
    ∃ W, U ⟶* W ∧ V ⟶* W :=
  Expr.confluent left right

/-! ## The subsystems, which inherit strong normalisation through the embeddings (§3.2) -/

section
open Embedding

variable {Γ : Context} {A : Ty}

theorem Jms.Expr.Typed.sn {t : Jms.Term} (typed : t.Typed Γ (.term A)) : SN Step t :=
  .of_simulation e e_step (e_typed typed).sn

theorem Jm.Expr.Typed.sn {t : Jm.Term} (typed : t.Typed Γ (.term A)) : SN Step t :=
  .of_simulation s s_step (s_typed typed).sn

/-- A typable term of λJms has no infinite reduction. -/
theorem jms_strong_normalisation {t : Jms.Term} (typed : t.Typed Γ (.term A)) :
    ¬ InfiniteReduction Jms.Expr.Step t :=
  typed.sn.no_infinite_reduction

/-- A typable term of λJm has no infinite reduction. -/
theorem jm_strong_normalisation {t : Jm.Term} (typed : t.Typed Γ (.term A)) :
    ¬ InfiniteReduction Jm.Expr.Step t :=
  typed.sn.no_infinite_reduction

/-- A typable term of λJ has no infinite reduction. -/
theorem j_strong_normalisation {t : J.Term} (typed : t.Typed Γ A) :
    ¬ InfiniteReduction J.Term.Step t :=
  (SN.of_image m m_step (m_typed typed).sn).no_infinite_reduction

end

/-! ## λ2Jmse (§5.1) -/

/-- `Γ ⊢ t : A` in λ2Jmse gives `Γ̄ ⊢ t̄ : Ā` in λ2. -/
theorem second_order_type_soundness [SecondOrder.Garbage] {Γ : SecondOrder.Context}
    {t : SecondOrder.Term} {A : SecondOrder.Ty} (typed : t.Typed Γ (.term A)) :
    (SecondOrder.image t).Typed (Γ.map SecondOrder.Ty.bar) A.bar :=
  SecondOrder.Sound.bar (SecondOrder.sound t) typed fun _ _ declared => .var (by simp [declared])

/-- `t → u` in λ2Jmse gives `t̄ →⁺ ū` in λ2. -/
theorem second_order_simulation [SecondOrder.Garbage] {t u : SecondOrder.Term} (step : t.Step u) :
    Plus SecondOrder.Lam.Step (SecondOrder.image t) (SecondOrder.image u) := by
  simp only [SecondOrder.image, SecondOrder.bar]
  exact step.simulated.map fun inner => inner.lam.lam

/-- A typable term of λ2Jmse has no infinite reduction. -/
theorem second_order_strong_normalisation {Γ : SecondOrder.Context} {t : SecondOrder.Term}
    {A : SecondOrder.Ty} (typed : t.Typed Γ (.term A)) :
    ¬ InfiniteReduction SecondOrder.Expr.Step t :=
  let _ := SecondOrder.Garbage.identity
  have terminates := (second_order_type_soundness typed).sn
  (terminates.of_simulation SecondOrder.image second_order_simulation).no_infinite_reduction

/-! ## Call-by-name λ̄μμ̃, through a translation that is not the paper's -/

/-- `Γ ⊢ t : A | Δ` gives `[[t]] : [[A]]`, where each `x` has `[[A]]` and each `a` has `¬A*`. -/
theorem classical_type_soundness {Γ Δ : Context} {t : Classical.Term} {A : Ty}
    (typed : t.Typed Γ Δ (.term A)) :
    Classical.context Γ Δ ⊢λ Classical.image t ∶ Classical.bar A :=
  Classical.sound typed Classical.declares_variables Classical.declares_covariables

/-- `t → u` gives `[[t]] →⁺ [[u]]`, for all of call-by-name λ̄μμ̃. -/
theorem classical_simulation {t u : Classical.Term} (step : t.Step u) :
    Classical.image t →β⁺ Classical.image u :=
  step.simulated

/-- A typable term of call-by-name λ̄μμ̃ has no infinite reduction. -/
theorem classical_strong_normalisation {Γ Δ : Context} {t : Classical.Term} {A : Ty}
    (typed : t.Typed Γ Δ (.term A)) : ¬ InfiniteReduction Classical.Expr.Step t :=
  have terminates := (classical_type_soundness typed).sn
  (terminates.of_simulation Classical.image classical_simulation).no_infinite_reduction

/-! ## λJmse with conjunction, disjunction and falsity, which is not the paper's -/

/-- `Γ ⊢ t : A` gives `Γ̄ ⊢ t̄ : Ā` in the simply typed λ-calculus. -/
theorem sums_type_soundness [Garbage] {Γ : List Sums.Ty} {t : Sums.Term} {A : Sums.Ty}
    (typed : t.Typed Γ (.term A)) : Γ.map Sums.Ty.bar ⊢λ Sums.image t ∶ A.bar :=
  Sums.Sound.bar (Sums.sound t) typed .var

/-- `t → u` gives `t̄ →⁺ ū`. -/
theorem sums_simulation [Garbage] {t u : Sums.Term} (step : t.Step u) :
    Sums.image t →β⁺ Sums.image u := by
  simpa only [Sums.image, Sums.bar] using step.simulated.lam.lam

/-- A typable term of λJmse with sums has no infinite reduction. -/
theorem sums_strong_normalisation {Γ : List Sums.Ty} {t : Sums.Term} {A : Sums.Ty}
    (typed : t.Typed Γ (.term A)) : ¬ InfiniteReduction Sums.Expr.Step t :=
  let _ := Garbage.identity
  ((sums_type_soundness typed).sn.of_simulation Sums.image sums_simulation).no_infinite_reduction

end Cutstep
