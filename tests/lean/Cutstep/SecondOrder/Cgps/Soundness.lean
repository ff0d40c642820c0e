import Cutstep.SecondOrder.Cgps.Figure
import Cutstep.SecondOrder.Cgps.Induction
import Cutstep.SecondOrder.Jmse.Typing

/-! # The image of a typed expression of λ2Jmse is typed in λ2 (§5.1.3) -/

namespace Cutstep.SecondOrder

open Lam

variable [Garbage] {κ : Class} {Γ Δ : Context} {ρ : Subst} {A B : Ty}

/-- `Δ` gives `ρ x` the type `Ā`, for each `x : A` of `Γ`. -/
def Declares (Δ : Context) (ρ : Subst) (Γ : Context) : Prop :=
  ∀ x A, Γ[x]? = some A → Δ ⊢λ ρ x ∶ A.bar

theorem Declares.shifted (h : Declares Δ ρ Γ) : Declares (A :: Δ) (shifted ρ) Γ :=
  fun x B declared => (h x B declared).shift

theorem Declares.under (h : Declares Δ ρ Γ) : Declares (A.bar :: Δ) (under ρ) (A :: Γ)
  | 0, _, rfl => .var rfl
  | x + 1, B, declared => (h x B declared).shift

theorem Declares.under_typeLam (h : Declares Δ ρ Γ) :
    Declares (Δ.map Ty.shift) (retyped Ty.next ρ) (Γ.map Ty.shift) := by
  rw [funext Ty.shift_eq_subst]
  refine forall_declared_map fun x A declared => ?_
  rw [Ty.bar_subst, Ty.star_next]
  exact (h x A declared).retype _

/-- The typing rules of §4.2 for `(T : G, K)`, one for each form of sequent. -/
def Sound (T : Expr κ) : Prop :=
  ∀ {Γ Δ F ρ G K}, Expr.Typed Γ T F → Declares Δ ρ Γ → Δ ⊢λ G ∶ Garbage.top →
    Δ ⊢λ K ∶ F.right.star.neg → Δ ⊢λ colon T ρ G K ∶ F.left.elim .bot (·.bar.neg)

theorem Sound.bar {t : Term} (sound : Sound t) (h : t.Typed Γ (.term A)) (hρ : Declares Δ ρ Γ) :
    Δ ⊢λ bar t ρ ∶ A.bar := by
  rw [SecondOrder.bar, Ty.bar]
  exact .lam (.lam (sound h hρ.shifted.shifted (.var rfl) (.var rfl)))

/-- `λw. w G K : ¬Ā` -/
theorem typed_return {G K : Lam} (hG : Δ ⊢λ G ∶ Garbage.top) (hK : Δ ⊢λ K ∶ A.star.neg) :
    Δ ⊢λ pair G K ∶ A.bar.neg := by
  rw [Ty.bar]
  exact hG.pair hK

/-- `λm. m L U : ¬(A ⊃ B)*` -/
theorem typed_arguments {L U : Lam} (hL : Δ ⊢λ L ∶ B.bar.neg) (hU : Δ ⊢λ U ∶ A.bar) :
    Δ ⊢λ pair L U ∶ (A ⊃ B).star.neg := by
  rw [Ty.star]
  exact hL.pair hU

/-- `λm. L (m B*) : ¬(∀X.A)*` -/
theorem typed_instance {L : Lam} (hL : Δ ⊢λ L ∶ (A.instantiate B).bar.neg) :
    Δ ⊢λ specialise L B.star ∶ (Ty.all A).star.neg := by
  rw [Ty.bar_subst, Ty.star_extend] at hL
  rw [Ty.star]
  exact hL.specialise

theorem sound (T : Expr κ) : Sound T := by
  induction T using Expr.clauses with (intro Γ Δ F ρ G K h hρ hG hK; rw [colon])
  | var x =>
    let .RAx declared := h
    have hx := hρ x _ declared
    rw [Ty.bar] at hx
    exact (hx.app ((Garbage.typed Δ).app hG)).app hK
  | lam _ ih =>
    let .RIntro t := h
    rw [Formulas.right, Ty.star] at hK
    exact (hK.app (.lam (.lam (.app (.var rfl) (ih.bar t hρ.shifted.under))))).drop hG
  | typeLam _ ih =>
    let .RIntro2 t := h
    rw [Formulas.right, Ty.star] at hK
    exact (hK.app (.typeLam (ih.bar t hρ.under_typeLam))).drop hG
  | braces _ ih =>
    let .RSel c := h
    exact ih c hρ ((Garbage.typed Δ).app hG) hK
  | nil =>
    let .LAx := h
    exact typed_return hG hK
  | cons _ _ ihu ihl =>
    let .LIntro u l := h
    exact typed_return hG (typed_arguments (ihl l hρ hG hK) (ihu.bar u hρ))
  | typeCons _ _ ihl =>
    let .LIntro2 l := h
    exact typed_return hG (typed_instance (ihl l hρ hG hK))
  | sel _ ih =>
    let .LSel c := h
    exact .lam (ih c hρ.under hG.shift hK.shift)
  | cut_nil _ ih =>
    let .Cut t .LAx := h
    exact ih t hρ hG hK
  | cut_cons _ _ _ iht ihu ihl =>
    let .Cut t (.LIntro u l) := h
    exact iht t hρ hG (typed_arguments (ihl l hρ hG hK) (ihu.bar u hρ))
  | cut_typeCons _ _ _ iht ihl =>
    let .Cut t (.LIntro2 l) := h
    exact iht t hρ hG (typed_instance (ihl l hρ hG hK))
  | cut_sel _ _ iht ihl =>
    let .Cut t l := h
    exact (ihl l hρ hG hK).app (iht.bar t hρ)

end Cutstep.SecondOrder
