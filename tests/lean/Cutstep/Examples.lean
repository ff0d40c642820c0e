import Cutstep.Theorems

/-! # Examples, which show that the theorem on normalisation is not true for an empty reason -/

namespace Cutstep

open Expr

/-- Some terms are typed, even with a redex: `y : A ⊢ {(λx.x) (y :: [])} : A`. -/
theorem typed_example (A : Ty) : [A] ⊢ braces (cut (lam (var 0)) (cons (var 0) nil)) ∶ A :=
  .RSel (.Cut (.RIntro (.RAx rfl)) (.LIntro (.RAx rfl) .LAx))

/-- `x (x :: [])` -/
private def selfApplication : Command := cut (var 0) (cons (var 0) nil)

/-- `δ = λx.{x (x :: [])}` -/
private def δ : Term := lam (braces selfApplication)

/-- `Ω = {δ (δ :: [])}` -/
def Ω : Term := braces (cut δ (cons δ nil))

/-- Some terms reduce for ever: Ω comes back after β, π and σ. -/
theorem omega_reduces_for_ever : InfiniteReduction (· ⟶ ·) Ω := by
  let afterBeta : Term := braces (cut δ (sel (cut (braces selfApplication) nil)))
  let afterPi : Term := braces (cut δ (sel selfApplication))
  have beta : Ω ⟶ afterBeta := .braces (.base .beta)
  have pi : afterBeta ⟶ afterPi := by
    refine .braces (.cut_right (.sel ?_))
    simpa [selfApplication] using Step.base (.pi (t := var 0) (l := cons (var 0) nil) .nil)
  have sigma : afterPi ⟶ Ω := .braces (.base .sigma)
  refine ⟨fun n => [Ω, afterBeta, afterPi].getD (n % 3) Ω, rfl, fun n => ?_⟩
  obtain place | place | place : n % 3 = 0 ∨ n % 3 = 1 ∨ n % 3 = 2 := by omega
  all_goals simpa [Nat.add_mod, place]

/-- So Ω has no type. -/
theorem omega_untypable (Γ : Context) (A : Ty) : ¬ Γ ⊢ Ω ∶ A :=
  fun typed => strong_normalisation typed omega_reduces_for_ever

end Cutstep
