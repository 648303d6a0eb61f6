(* Every allowed routing has a heavy clique: otherwise each row would give a constraint. *)
Require Export Rows Tree.

(* The routes that a routing takes cost at most [limit]. [cost] gives that of `+` and of `-`. *)
Definition cost_constraint (P : problem) (cost : Z -> Z * Z) (limit : Z) : constraint :=
  let costs := mapped cost (ids P) in
  let differences := entry (mapped (fun pair => fst pair - snd pair) costs) 0 in
  Build_constraint differences (limit - added costs (fun pair => snd pair)).

Definition row_cost (table : Z -> item) (w : row) (i : Z) : Z * Z :=
  let (plus, minus) := w i in let d := table i in
  (if plus then on_plus d else 0, if minus then on_minus d else 0).

Definition row_constraint (P : problem) (w : row) (limit : Z) : constraint :=
  let table := item_at P in cost_constraint P (fun i => row_cost table w i) limit.

(* [short] is the largest number of units that is below the claim. *)
Definition is_lower_bound (P : problem) (claim : Q) (short : Z) (rows : list row)
    (tree : list step) : bool :=
  Qle_bool claim (to_weight P (short + 1)) && every rows (fun w => is_row P w)
  && refutes P (mapped (fun w => row_constraint P w short) rows) tree.

Section Sound.
  Context {ring P} (M : Models ring P).

  Lemma cost_constraint_holds (r : Z -> bool) (cost : Z -> Z * Z) limit :
    sum (ids P) (fun i => if r i then fst (cost i) else snd (cost i)) <= limit ->
    Holds r (ids P) [] (cost_constraint P cost limit).
  Proof.
    unfold Holds, value, cost_constraint. cbn [coefficient most sum]. to_stdlib. rewrite map_map, sum_map.
    match goal with |- ?a <= _ -> ?b + 0 <= _ - ?c => enough (b + c = a) by lia end.
    rewrite <- sum_add. apply sum_eq. rewrite (ids_eq _ _ M). unfold indices. intros i Hi.
    rewrite entry_numbers by auto. cases; lia.
  Qed.

  Lemma row_constraint_holds r w limit :
    units_of P r (held w r) <= limit -> Holds r (ids P) [] (row_constraint P w limit).
  Proof.
    unfold units_of. to_stdlib. intros H. apply cost_constraint_holds. erewrite sum_eq; [exact H|].
    intros i _. unfold row_cost, held, units. destruct (w i), (r i); auto.
  Qed.

  Lemma is_lower_bound_sound claim short rows tree :
    is_lower_bound P claim short rows tree = true -> LowerBound ring claim.
  Proof.
    unfold is_lower_bound. to_stdlib. intros H r A. conjuncts H as (Claim & Rows & Tree).
    destruct (every rows (fun w => units_of P r (held w r) <=? short)) eqn:Light.
    - destruct (refutes_sound r M _ _ Tree A). apply Forall_map, Forall_forall. intros w W.
      apply row_constraint_holds. apply (every_in _ _ _ Light) in W. lia.
    - apply not_every in Light as (w & W & Heavy). exists (held w r). split.
      + apply (is_row_sound M), (every_in _ _ _ Rows W).
      + rewrite (weight_of_eq M). apply Qle_bool_iff in Claim.
        apply (Qle_trans _ _ _ Claim), (to_weight_le M). lia.
  Qed.
End Sound.
