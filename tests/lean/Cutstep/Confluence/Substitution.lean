import Cutstep.Confluence.Parallel

/-! # Parallel steps survive renaming, substitution and `@` -/

namespace Cutstep.Expr

variable {κ : Class} {T T' : Expr κ} {E E' : Coterm}

theorem subst_attach (σ : Nat → Term) :
    ∀ c : Command, (c.attach E).subst σ = (c.subst σ).attach (E.subst σ)
  | cut _ _ => by simp [subst_append]

theorem Parallel.rename (r : Nat → Nat) (h : T ⇉ T') : T.rename r ⇉ T'.rename r := by
  induction h generalizing r with
  | beta _ _ _ iht ihu ihl => simpa using beta (iht _) (ihu r) (ihl r)
  | pi context _ _ ihc ihE =>
    simpa only [rename_eq_subst, subst_attach, Expr.subst] using
      pi (context.rename r) (ihc r) (ihE r)
  | sigma _ _ iht ihc => exact rename_instantiate .. ▸ sigma (iht r) (ihc _)
  | mu _ ih => simpa using mu (ih r)
  | epsilon _ ih => exact epsilon (ih r)
  | _ => constructor <;> apply_assumption

theorem Parallel.shift (h : T ⇉ T') : T.shift ⇉ T'.shift := h.rename _

theorem Parallel.subst {σ τ : Nat → Term} (h : T ⇉ T') (each : ∀ x, σ x ⇉ τ x) :
    T.subst σ ⇉ T'.subst τ := by
  have lifted {σ τ : Nat → Term} (each : ∀ x, σ x ⇉ τ x) : ∀ x, under σ x ⇉ under τ x
    | 0 => var
    | x + 1 => (each x).shift
  have under_zero (σ) : under σ 0 = .var 0 := rfl
  induction h generalizing σ τ with
  | var => exact each _
  | lam _ ih => exact lam (ih (lifted each))
  | braces _ ih => exact braces (ih each)
  | nil => exact nil
  | cons _ _ ihu ihl => exact cons (ihu each) (ihl each)
  | sel _ ih => exact sel (ih (lifted each))
  | cut _ _ iht ihl => exact cut (iht each) (ihl each)
  | beta _ _ _ iht ihu ihl => simpa using beta (iht (lifted each)) (ihu each) (ihl each)
  | pi context _ _ ihc ihE => exact subst_attach .. ▸ pi (context.subst σ) (ihc each) (ihE each)
  | sigma _ _ iht ihc => exact subst_instantiate .. ▸ sigma (iht each) (ihc (lifted each))
  | mu _ ih => simpa [under_zero] using mu (ih each)
  | epsilon _ ih => exact epsilon (ih each)

theorem Parallel.instantiate {t t' : Term} (h : T ⇉ T') (ht : t ⇉ t') :
    T.instantiate t ⇉ T'.instantiate t' :=
  h.subst fun | 0 => ht | _ + 1 => var

/-- `E` must be an evaluation context, or else a π-redex `{c} []` would cease to be one. -/
theorem Parallel.attach (h : T ⇉ T') (context : EvaluationContext E) (hE : E ⇉ E') :
    T.attach E ⇉ T'.attach E' := by
  induction h generalizing E E' with
  | var => exact var
  | lam h => exact lam h
  | braces h => exact braces h
  | epsilon h => exact epsilon h
  | nil => simpa using hE
  | cons hu _ _ ih => simpa using cons hu (ih context hE)
  | @sel c c' _ ih =>
    let .cut _ _ := c
    let .cut _ _ := c'
    simpa using sel (ih (E := E.shift) (context.rename _) hE.shift)
  | cut ht _ _ ih => exact cut ht (ih context hE)
  | beta ht hu _ _ _ ih => simpa [shift_append] using beta ht hu (ih context hE)
  | @pi _ c' _ _ inner hc _ _ ih =>
    let .cut _ _ := c'
    simpa [append_assoc] using pi (inner.append context) hc (ih context hE)
  | @sigma _ _ c c' ht _ _ ih =>
    let .cut _ _ := c
    let .cut _ _ := c'
    simpa [subst_append] using sigma ht (ih (E := E.shift) (context.rename _) hE.shift)
  | mu _ ih => simpa [shift_append] using mu (ih context hE)

end Cutstep.Expr
