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

(* Each row comes with a constant. [short] is the most units that are below the bound. *)
Definition exceeds (P : problem) (short : Z) (rows : list (row * Z)) (tree : list step) : bool :=
  refutes P (mapped (fun part => row_constraint P (fst part) (short - snd part)) rows) tree.

(* Some clique weighs at least the routes taken in the row, plus the constant. *)
Definition Attained ring P r (part : row * Z) := exists c,
  Clique ring r c /\ units_of P r (held (fst part) r) + snd part <= units_of P r c.

Section Sound.
  Context {ring P} (M : Models ring P).

  Lemma cost_constraint_holds (r : Z -> bool) (cost : Z -> Z * Z) limit :
    sum (ids P) (fun i => if r i then fst (cost i) else snd (cost i)) <= limit ->
    Holds r (ids P) [] (cost_constraint P cost limit).
  Proof.
    unfold Holds, value, cost_constraint. cbn [coefficient most sum]. to_stdlib.
    rewrite map_map, sum_map.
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

  Lemma row_attained r w : is_row P w = true -> Attained ring P r (w, 0).
  Proof. intros H. exists (held w r). split; [now apply (is_row_sound M)|simpl; lia]. Qed.

  Lemma exceeds_sound short rows tree r : exceeds P short rows tree = true -> Allowed ring r ->
    (forall part, In part rows -> Attained ring P r part) ->
    exists c, Clique ring r c /\ short < units_of P r c.
  Proof.
    unfold exceeds. to_stdlib. intros Tree A Rows.
    destruct (every rows (fun part => units_of P r (held (fst part) r) + snd part <=? short)) eqn:Light.
    - destruct (refutes_sound r M _ _ Tree A). apply Forall_map, Forall_forall. intros part W.
      apply row_constraint_holds. apply (every_in _ _ _ Light) in W. lia.
    - apply not_every in Light as (part & W & Heavy). destruct (Rows _ W) as (c & C & L).
      exists c. split; auto. lia.
  Qed.
End Sound.
