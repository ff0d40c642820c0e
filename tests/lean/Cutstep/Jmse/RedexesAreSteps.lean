import Cutstep.Jmse.Laws
import Cutstep.Jmse.Redexes

/-! # λJmse: the function that the tie runs is the relation that the theorems are about -/

namespace Cutstep.Expr

variable {κ κ' : Class} {T T' : Expr κ} {rule : Rule}

theorem contract_iff : T.contract = some (rule, T') ↔ Contracts rule T T' := by
  constructor
  · intro found
    unfold contract at found
    split at found
    · cases found; exact .beta
    · cases found; exact .pi .nil
    · cases found; exact .pi .cons
    · cases found; exact .sigma
    · split at found <;> cases found
      next l unused => simpa only [unused] using Contracts.mu (l := l.rename Nat.pred)
    · cases found; exact .epsilon
    · cases found
  · intro s
    cases s with
    | pi context => cases context <;> simp [contract]
    | _ => simp [contract, rename_pred_shift]

/-- Some step of the list leads to `T`. -/
def Reaches (steps : List (Redex κ)) (T : Expr κ) : Prop := T ∈ steps.map Redex.result

theorem reaches_append {steps steps' : List (Redex κ)} :
    Reaches (steps ++ steps') T ↔ Reaches steps T ∨ Reaches steps' T := by
  simp only [Reaches, List.map_append, List.mem_append]

theorem reaches_within {child : Nat} {parent : Expr κ' → Expr κ} {steps : List (Redex κ')} :
    Reaches (within child parent steps) T ↔ ∃ U, Reaches steps U ∧ parent U = T := by
  have results : (within child parent steps).map Redex.result =
      (steps.map Redex.result).map parent := by simp [within]
  rw [Reaches, results]
  exact List.mem_map

theorem reaches_atRoot : Reaches T.atRoot T' ↔ ∃ rule, Contracts rule T T' := by
  simp [Reaches, atRoot, ← contract_iff]

theorem Step.of_reaches (h : Reaches T.redexes T') : T ⟶ T' := by
  induction T with simp only [redexes, reaches_append, reaches_within, reaches_atRoot] at h
  | var => nomatch h
  | nil => nomatch h
  | lam _ ih =>
    obtain ⟨_, inside, rfl⟩ := h
    exact .lam (ih inside)
  | braces _ ih =>
    obtain ⟨_, root⟩ | ⟨_, inside, rfl⟩ := h
    · exact .base root
    · exact .braces (ih inside)
  | cons _ _ ihu ihl =>
    obtain ⟨_, inside, rfl⟩ | ⟨_, inside, rfl⟩ := h
    · exact .cons_left (ihu inside)
    · exact .cons_right (ihl inside)
  | sel _ ih =>
    obtain ⟨_, root⟩ | ⟨_, inside, rfl⟩ := h
    · exact .base root
    · exact .sel (ih inside)
  | cut _ _ iht ihl =>
    obtain (⟨_, root⟩ | ⟨_, inside, rfl⟩) | ⟨_, inside, rfl⟩ := h
    · exact .base root
    · exact .cut_left (iht inside)
    · exact .cut_right (ihl inside)

theorem Step.reaches (s : T ⟶ T') : Reaches T.redexes T' := by
  induction s with
  | base s =>
    have root := reaches_atRoot.2 ⟨_, s⟩
    cases s <;> simp only [redexes, reaches_append, root, true_or]
  | _ => simp [redexes, reaches_append, reaches_within, *]

/-- `redexes` lists every step, and nothing else. -/
theorem step_iff : T ⟶ T' ↔ T' ∈ T.redexes.map Redex.result := ⟨Step.reaches, Step.of_reaches⟩

end Cutstep.Expr
