import Cutstep.Jmse.Reduction
import Cutstep.Jmse.Typing

/-! # λJmse: the admissible rules, and subject reduction (§2) -/

namespace Cutstep.Expr

variable {κ : Class} {Γ Δ : Context} {T T' : Expr κ} {F : Formulas Ty κ} {A B C : Ty}

theorem Typed.rename {r : Nat → Nat} (h : Typed Γ T F) (hr : Renames r Γ Δ) :
    Typed Δ (T.rename r) F := by
  induction h generalizing Δ r with
  | LAx => exact .LAx
  | RAx declared => exact .RAx (hr _ _ declared)
  | LIntro _ _ ihu ihl => exact .LIntro (ihu hr) (ihl hr)
  | RIntro _ ih => exact .RIntro (ih hr.lift)
  | LSel _ ih => exact .LSel (ih hr.lift)
  | RSel _ ih => exact .RSel (ih hr)
  | Cut _ _ iht ihl => exact .Cut (iht hr) (ihl hr)

/-- Weakening. -/
theorem Typed.shift (h : Typed Γ T F) : Typed (A :: Γ) T.shift F := h.rename .succ

theorem Typed.of_rename {r : Nat → Nat} (h : Typed Δ (T.rename r) F)
    (hr : ∀ x, Δ[r x]? = Γ[x]?) : Typed Γ T F := by
  have lifted {Γ Δ : Context} {r A} (hr : ∀ x : Nat, Δ[r x]? = Γ[x]?) :
      ∀ x, (A :: Δ)[lift r x]? = (A :: Γ)[x]?
    | 0 => rfl
    | x + 1 => hr x
  induction T generalizing Γ Δ r with
  | var x => cases h with | RAx declared => exact .RAx (hr x ▸ declared)
  | lam _ ih => cases h with | RIntro t => exact .RIntro (ih t (lifted hr))
  | braces _ ih => cases h with | RSel c => exact .RSel (ih c hr)
  | nil => cases h with | LAx => exact .LAx
  | cons _ _ ihu ihl => cases h with | LIntro u l => exact .LIntro (ihu u hr) (ihl l hr)
  | sel _ ih => cases h with | LSel c => exact .LSel (ih c (lifted hr))
  | cut _ _ iht ihl => cases h with | Cut t l => exact .Cut (iht t hr) (ihl l hr)

/-- Strengthening: a variable that does not occur need not be declared. Rule μ needs it. -/
theorem Typed.of_shift (h : Typed (A :: Γ) T.shift F) : Typed Γ T F := h.of_rename fun _ => rfl

theorem Typed.subst {σ : Nat → Term} (h : Typed Γ T F)
    (hσ : ∀ x A, Γ[x]? = some A → Δ ⊢ σ x ∶ A) : Typed Δ (T.subst σ) F := by
  have lifted {Γ Δ : Context} {σ : Nat → Term} {B} (hσ : ∀ x A, Γ[x]? = some A → Δ ⊢ σ x ∶ A) :
      ∀ x A, (B :: Γ)[x]? = some A → B :: Δ ⊢ under σ x ∶ A
    | 0, _, declared => .RAx declared
    | x + 1, A, declared => (hσ x A declared).shift
  induction h generalizing Δ σ with
  | LAx => exact .LAx
  | RAx declared => exact hσ _ _ declared
  | LIntro _ _ ihu ihl => exact .LIntro (ihu hσ) (ihl hσ)
  | RIntro _ ih => exact .RIntro (ih (lifted hσ))
  | LSel _ ih => exact .LSel (ih (lifted hσ))
  | RSel _ ih => exact .RSel (ih hσ)
  | Cut _ _ iht ihl => exact .Cut (iht hσ) (ihl hσ)

/-- The cut that types `[t/x]T`. -/
theorem Typed.instantiate {t : Term} (h : Typed (A :: Γ) T F) (ht : Γ ⊢ t ∶ A) :
    Typed Γ (T.instantiate t) F :=
  h.subst fun
    | 0, _, rfl => ht
    | _ + 1, _, declared => .RAx declared

/-- The cut that types `l @ l'`. -/
theorem Typed.append {l l' : Coterm} (h : Typed Γ l (.coterm A B))
    (h' : Typed Γ l' (.coterm B C)) : Typed Γ (l.append l') (.coterm A C) := by
  fun_induction Expr.append l l' generalizing Γ A with
  | case1 => match h with | .LAx => exact h'
  | case2 _ _ _ ih => match h with | .LIntro u l => exact .LIntro u (ih l h')
  | case3 _ _ _ ih => match h with | .LSel (.Cut t l) => exact .LSel (.Cut t (ih l h'.shift))

theorem Typed.contract {rule : Rule} (h : Typed Γ T F) (s : Contracts rule T T') :
    Typed Γ T' F := by
  cases s with
  | beta => match h with | .Cut (.RIntro t) (.LIntro u l) => exact .Cut u (.LSel (.Cut t l.shift))
  | pi => match h with | .Cut (.RSel (.Cut t l)) E => exact .Cut t (l.append E)
  | sigma => match h with | .Cut t (.LSel c) => exact c.instantiate t
  | mu => match h with | .LSel (.Cut (.RAx declared) l) => cases declared; exact l.of_shift
  | epsilon => match h with | .RSel (.Cut t .LAx) => exact t

/-- Subject reduction for terms, co-terms and commands. -/
theorem Typed.step (h : Typed Γ T F) (s : T ⟶ T') : Typed Γ T' F := by
  induction s generalizing Γ with
  | base s => exact h.contract s
  | lam _ ih => cases h with | RIntro t => exact .RIntro (ih t)
  | cut_left _ ih => cases h with | Cut t l => exact .Cut (ih t) l
  | cons_left _ ih => cases h with | LIntro u l => exact .LIntro (ih u) l
  | cons_right _ ih => cases h with | LIntro u l => exact .LIntro u (ih l)
  | cut_right _ ih => cases h with | Cut t l => exact .Cut t (ih l)
  | sel _ ih => cases h with | LSel c => exact .LSel (ih c)
  | braces _ ih => cases h with | RSel c => exact .RSel (ih c)

end Cutstep.Expr
