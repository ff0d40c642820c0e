import Cutstep.Lambda.Steps
import Cutstep.Termination

/-! # Girard's candidates of reducibility, by which types are read as sets of λ-terms -/

namespace Cutstep.Lam

/-- No abstraction, so that applying it makes no new redex. -/
def Neutral (M : Lam) : Prop := ∀ body, M ≠ ƛ body

/-- A set of strongly normalising terms that can stand for a type. -/
structure Candidate where
  /-- The terms of the set. -/
  Has : Lam → Prop
  sn : ∀ {M}, Has M → SN Step M
  reduct : ∀ {M N}, Has M → M →β N → Has N
  of_reducts : ∀ {M}, Neutral M → (∀ N, M →β N → Has N) → Has M

namespace Candidate

theorem var (A : Candidate) (x : Nat) : A.Has #x := A.of_reducts nofun nofun

/-- All strongly normalising terms. -/
def terminating : Candidate where
  Has := SN Step
  sn := id
  reduct := SN.reduct
  of_reducts _ := .intro

/-- The terms that take each term of `A` to one of `B`. -/
def arrow (A B : Candidate) : Candidate where
  Has M := ∀ N, A.Has N → B.Has (M ⬝ N)
  sn h := SN.of_image (· ⬝ #0) Step.left (B.sn (h _ (A.var 0)))
  reduct h s N hN := B.reduct (h N hN) s.left
  of_reducts neutral reducts N hN := by
    induction A.sn hN with
    | intro _ ihN =>
      refine B.of_reducts nofun fun P s => ?_
      cases s with
      | beta => exact absurd rfl (neutral _)
      | left s => exact reducts _ s _ hN
      | right s => exact ihN _ s (A.reduct hN s)

/-- The terms that are in `F X` for every candidate `X`. -/
def all (F : Candidate → Candidate) : Candidate where
  Has M := ∀ X, (F X).Has M
  sn h := (F terminating).sn (h _)
  reduct h s X := (F X).reduct (h X) s
  of_reducts neutral reducts X := (F X).of_reducts neutral fun N s => reducts N s X

theorem lam {A B : Candidate} {M : Lam} (body : ∀ N, A.Has N → B.Has (M.instantiate N)) :
    (arrow A B).Has (ƛ M) := by
  have terminates : SN Step M :=
    SN.of_image (instantiate · #0) (Step.subst _) (B.sn (body #0 (A.var 0)))
  induction terminates with
  | intro _ ihM =>
    intro N hN
    induction A.sn hN with
    | intro _ ihN =>
      refine B.of_reducts nofun fun P s => ?_
      match s with
      | .beta => exact body _ hN
      | .left (.lam s) => exact ihM _ s (fun Q hQ => B.reduct (body Q hQ) (s.subst _)) _ hN
      | .right s => exact ihN _ s (A.reduct hN s)

end Candidate

end Cutstep.Lam
