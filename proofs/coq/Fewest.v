(* Every plan needs at least the claimed number of wavelengths: each wavelength collects at most a row's cap. *)
From Coq Require Import Lqa.
Require Export Bound Prices.

Inductive plan_row :=
| CliqueRow (routes : row)
| PricedRow (on_routes : prices) (cap : Z) (potentials : list (Z * (Z -> Z))).

Definition is_plan_row (P : problem) (w : plan_row) : bool :=
  match w with
  | CliqueRow routes => is_row P routes
  | PricedRow p cap potentials => is_capped P p cap potentials
  end.

Definition plan_constraint (P : problem) (short : Z) (w : plan_row) : constraint :=
  match w with
  | CliqueRow routes => row_constraint P routes short
  | PricedRow p cap _ =>
      cost_constraint P (fun i => let d := item_at P i in let (plus, minus) := p i in
                          (on_plus d * plus, on_minus d * minus)) (short * cap)
  end.

Definition is_wavelength_bound (P : problem) (bound : Z) (rows : list plan_row) (tree : list step) : bool :=
  every rows (fun w => is_plan_row P w)
  && refutes P (mapped (fun w => plan_constraint P (bound - 1) w) rows) tree.

Section Sound.
  Context {ring P} (M : Models ring P) (U : one_unit P = 1%Q).
  Context r lit count (Valid : Plan ring r lit count).

  Lemma plan_pays price cap : Capped ring r price cap ->
    0 <= cap /\ sum (ids P) (fun i => units P r i * price i) <= count * cap.
  Proof.
    intros C. destruct Valid as [N V]. split.
    { rewrite <- (sum_zero (indices ring) (fun _ => 0)) by auto. now apply (C (fun _ => false)). }
    set (waves := numbers 1 (Z.to_nat count)) in *. rewrite (ids_eq _ _ M).
    rewrite (sum_eq _ _ (fun i => sum waves (fun k => if lit i k then price i else 0))).
    - rewrite sum_exchange. transitivity (sum waves (fun _ => cap)).
      + apply sum_le. intros k _. apply C. intros i j Hi. now apply V.
      + unfold waves. rewrite sum_const, numbers_length, Z2Nat.id; lia.
    - intros i Hi. destruct (V i Hi) as [E _]. rewrite (weight_eq _ _ M) in E. unfold to_weight in E.
      rewrite U, Qmult_1_r, inject_Z_injective, length_filter in E.
      rewrite <- E, Z.mul_comm, <- sum_scale. apply sum_eq. intros. cases; lia.
  Qed.

  Lemma clique_needs c : Clique ring r c -> units_of P r c <= count.
  Proof.
    intros C. destruct (plan_pays (fun i => if c i then 1 else 0) 1) as [_ H].
    - intros s S. destruct (every (indices ring) (fun i => negb (s i && c i))) eqn:E.
      + rewrite sum_zero; [lia|]. intros i Hi. apply (every_in _ _ _ E) in Hi. cases; lia.
      + apply not_every in E as (q & Hq & E). apply negb_false_iff in E. all_conjuncts.
        etransitivity; [|apply Z.eq_le_incl, (sum_one _ q (fun _ => 1) (numbers_distinct _ _) Hq)].
        apply sum_le. intros i Hi. cases; try lia. destruct (S i q); auto; [|apply C; auto]; lia.
    - rewrite Z.mul_1_r in H. unfold units_of. to_stdlib. erewrite sum_eq; [exact H|].
      intros. simpl. cases; lia.
  Qed.

  Lemma lower_bound_needs w bound :
    LowerBound ring w -> Allowed ring r -> (inject_Z bound <= w)%Q -> bound <= count.
  Proof.
    intros L A B. destruct (L r A) as (c & C & W). apply clique_needs in C.
    rewrite (weight_of_eq M) in W. unfold to_weight in W. rewrite U in W. rewrite Zle_Qle in *. lra.
  Qed.

  Lemma is_wavelength_bound_sound bound rows tree :
    is_wavelength_bound P bound rows tree = true -> Allowed ring r -> bound <= count.
  Proof.
    unfold is_wavelength_bound. to_stdlib. intros H A. conjuncts H as [Rows Tree]. apply Z.nlt_ge. intros Fewer.
    apply (refutes_sound r M _ _ Tree A), Forall_map, Forall_forall. intros w W.
    apply (every_in _ _ _ Rows) in W. destruct w as [routes|p cap potentials]; simpl in *.
    - apply (row_constraint_holds M). apply (is_row_sound M _ r), clique_needs in W. lia.
    - apply (cost_constraint_holds M). apply (is_capped_sound M _ r), plan_pays in W as [N W].
      erewrite sum_eq; [eapply Z.le_trans; [exact W|nia]|].
      intros i _. unfold units, price. destruct (p i), (r i); auto.
  Qed.
End Sound.
