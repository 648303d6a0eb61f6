(* The checker, and the theorem that whatever it accepts is established. *)
From Coq Require Import Lqa.
Require Export Cover Groups Rounding Uncrossing Assignment Fewest.

Record weighing := { witness : Z -> bool; cover : list piece }.
Record plan_evidence := { cuts : list cut; plan_rows : list plan_row; plan_tree : list step }.
Record evidence := {
  hint : sorter; common_unit : Q; of_main : weighing;
  short_units : Z; groups : list group; bound_rows : list bound_row; bound_tree : list step;
  of_rounding : list (Z * row); of_uncrossing : uncrossing_evidence; of_better : weighing;
  of_plan : plan_evidence }.

Definition weighs (P : problem) (e : weighing) (w : weighed) : bool :=
  let r := entry (signs w) true in let limit := units_of P r (witness e) in
  one_each P (signs w)
  && every (ids P) (fun i =>
       match pinned (item_at P i) with Some way => if way then r i else negb (r i) | None => true end)
  && reaches P r (witness e) (heaviest w)
  && Qle_bool (to_weight P limit) (heaviest w) && none_heavier P r (cover e) limit.

Definition is_planned (ring : instance) (e : evidence) (r : Z -> bool) (floor : Q) (p : planned) :=
  match prepare ring 1 (hint e) with
  | None => false
  | Some P =>
      one_each P (assignment p) && is_assignment P r (cuts (of_plan e)) p
      && (Qle_bool (inject_Z (wavelength_bound p)) floor
          || is_wavelength_bound P (wavelength_bound p) (plan_rows (of_plan e)) (plan_tree (of_plan e)))
  end.

Definition if_given {A} (claim : option A) (test : A -> bool) : bool :=
  match claim with Some c => test c | None => true end.

Definition check (ring : instance) (claim : claims) (e : evidence) : bool :=
  match prepare ring (common_unit e) (hint e) with
  | None => false
  | Some P =>
      let r := entry (signs (main claim)) true in
      let w := heaviest (main claim) in let floor := lower_bound claim in
      weighs P (of_main e) (main claim)
      && is_lower_bound P floor (short_units e) (groups e) (bound_rows e) (bound_tree e)
      && if_given (ratio claim) (fun factor => Qle_bool 0 factor && Qle_bool w (factor * floor))
      && if_given (rounding claim) (fun c => is_rounded P (of_rounding e) w floor c)
      && if_given (uncrossing claim) (fun c => is_uncrossed P (of_uncrossing e) r w c)
      && if_given (better claim) (fun c => weighs P (of_better e) c && negb (Qle_bool w (heaviest c)))
      && if_given (plan claim) (fun c => is_planned ring e r floor c)
  end.

Lemma weighs_sound {ring P} (M : Models ring P) e w : weighs P e w = true -> Weighs ring w.
Proof.
  unfold weighs, Weighs. cbv zeta. to_stdlib. intros H.
  conjuncts H as (Length & Pins & Witness & Limit & Cover). repeat split.
  - apply (one_each_sound M _ Length).
  - intros i way Pin. pose proof (pinned_in_range _ _ _ Pin) as Hi. rewrite <- (ids_eq _ _ M) in Hi.
    apply (every_in _ _ _ Pins) in Hi. rewrite (pinned_eq _ _ M), Pin in Hi.
    now destruct way, (entry _ _ i).
  - apply (reaches_sound M _ _ _ Witness).
  - intros c C. rewrite (weight_of_eq M). apply Qle_bool_iff in Limit.
    eapply Qle_trans; [|exact Limit]. apply (to_weight_le M), (none_heavier_sound M _ _ C _ _ Cover).
Qed.

Lemma is_planned_sound ring e r floor p :
  LowerBound ring floor -> is_planned ring e r floor p = true -> Planned ring r p.
Proof.
  unfold is_planned. destruct (prepare _ _ _) as [P|] eqn:E; [|discriminate].
  apply prepare_sound in E as [M U]. intros L H. conjuncts H as (Length & Assigned & Fewest).
  split; [apply (one_each_sound M _ Length)|].
  split; [apply (is_assignment_sound M _ _ _ U Assigned)|].
  split; [apply (is_assignment_keeps M _ _ _ Assigned)|]. intros other lit count A V K.
  apply orb_prop in Fewest as [B|B].
  - apply Qle_bool_iff in B. apply (lower_bound_needs M U _ _ _ V _ _ L A B).
  - apply (is_wavelength_bound_sound M U _ _ _ V A K _ _ _ B).
Qed.

Lemma if_given_sound {A} (claim : option A) test (holds : A -> Prop) :
  if_given claim test = true -> (forall c, test c = true -> holds c) -> if_claimed claim holds.
Proof. destruct claim; simpl; auto. Qed.

Theorem check_sound ring claim e : check ring claim e = true -> Established ring claim.
Proof.
  unfold check, Established. destruct (prepare _ _ _) as [P|] eqn:E; [|discriminate].
  apply prepare_sound in E as [M _]. cbv zeta. rewrite !andb_true_iff.
  intros [[[[[[W L] Ratio] Round] Uncross] Better] Planning]. apply (is_lower_bound_sound M) in L.
  split; [apply (weighs_sound M _ _ W)|]. repeat split; auto.
  - intros Equal r A. destruct (L r A) as (c & C & Heavy). exists c. now rewrite Equal.
  - apply (if_given_sound _ _ _ Ratio). intros factor H r A. all_conjuncts. rewrite Qle_bool_iff in *.
    destruct (L r A) as (c & C & Heavy). exists c. split; auto. nra.
  - apply (if_given_sound _ _ _ Round). intros c. apply (is_rounded_sound M).
  - apply (if_given_sound _ _ _ Uncross). intros c. apply (is_uncrossed_sound M).
  - apply (if_given_sound _ _ _ Better). intros c [H Lighter]%andb_prop.
    split; [apply (weighs_sound M _ _ H)|].
    apply Qnot_le_lt. rewrite <- Qle_bool_iff. lia.
  - apply (if_given_sound _ _ _ Planning). intros c. now apply is_planned_sound.
Qed.
