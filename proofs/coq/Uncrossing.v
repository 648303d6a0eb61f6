(* The flips lead from an original routing to one without collisions. *)
Require Export Rows Ways.

(* b's ends lie within a's, and the two are no multiples. *)
Definition encloses (a b : item) : bool :=
  (low a <=? low b) && (high b <=? high a) && (high b - low b <? high a - low a).

Definition collide (a : item) (a_plus : bool) (b : item) (b_plus : bool) : bool :=
  if a_plus then negb b_plus && encloses a b
  else if b_plus then encloses b a else (high a <=? low b) || (high b <=? low a).

Definition way_now (original : Z -> bool) (changed : ways) (i : Z) : bool :=
  match find_way changed i i with Some way => way | None => original i end.

Fixpoint replay (table : Z -> item) (count : Z) (original : Z -> bool) (flips : list (Z * Z))
    (changed : ways) : option ways :=
  match flips with
  | [] => Some changed
  | (i, j) :: rest =>
      let a := way_now original changed i in let b := way_now original changed j in
      if (0 <=? i) && (i <? count) && (0 <=? j) && (j <? count) && collide (table i) a (table j) b
      then replay table count original rest (put_way (put_way changed i i (negb a)) j j (negb b))
      else None
  end.

(* Two routes cover the ring only if their complements are disjoint. So it is enough that a row
   holds every complement. Demands with the same ends share one [representative] in it. *)
Definition collision_free (P : problem) (r : Z -> bool) (representative : Z -> Z) (w : row) : bool :=
  let count := counted (ids P) in let table := item_at P in
  is_row P w && every (ids P) (fun i => let k := representative i in
    (0 <=? k) && (k <? count)
    && (low (table k) =? low (table i)) && (high (table k) =? high (table i))
    && (if r i then snd (w k) else fst (w k))).

Record uncrossing_evidence := {
  original_clique : Z -> bool; representatives : Z -> Z; complements : row }.

Definition is_uncrossed (P : problem) (e : uncrossing_evidence) (r : Z -> bool) (w : Q)
    (claim : list bool * list (Z * Z)) : bool :=
  let original := entry (fst claim) true in
  match replay (item_at P) (counted (ids P)) original (snd claim) NoWays with
  | None => false
  | Some changed =>
      one_each P (fst claim) && reaches P original (original_clique e) w
      && every (ids P) (fun i => if way_now original changed i then r i else negb (r i))
      && collision_free P r (representatives e) (complements e)
  end.

Section Sound.
  Context {ring P} (M : Models ring P).

  Lemma in_indices i : In i (indices ring) <-> 0 <= i < counted (ids P).
  Proof. rewrite <- (ids_eq _ _ M). apply (in_ids M). Qed.

  Lemma collide_sound r i j :
    collide (item_at P i) (r i) (item_at P j) (r j) = true -> Collide ring r i j.
  Proof.
    unfold collide, encloses, Collide. rewrite (meet_iff M), <- (nodes_eq _ _ M).
    setoid_rewrite (uses_iff M). unfold Overlap.
    pose proof (ends_valid _ _ M i). pose proof (ends_valid _ _ M j).
    destruct (r i), (r j); (split; [|intros link]); lia.
  Qed.

  Lemma replay_sound original final flips : forall changed last r,
    replay (item_at P) (counted (ids P)) original flips changed = Some last ->
    (forall i, r i = way_now original changed i) ->
    (forall i, In i (indices ring) -> way_now original last i = final i) -> Flips ring r flips final.
  Proof.
    induction flips as [|[i j] rest IH]; cbn [replay Flips]; intros changed last r H R F.
    - injection H as <-. intros i. rewrite R. apply F.
    - cbv zeta in H. rewrite <- !R in H. destruct (_ && _) eqn:T; [|discriminate]. all_conjuncts.
      rewrite !in_indices. split; [lia|]. split; [lia|]. split; [now apply collide_sound|].
      apply (IH _ _ _ H); auto. intros k. unfold way_now. rewrite !find_put.
      destruct (Z.eqb_spec k j), (Z.eqb_spec k i); subst; auto. apply R.
  Qed.

  Lemma collision_free_sound r representative w i j : collision_free P r representative w = true ->
    In i (indices ring) -> In j (indices ring) -> ~ Collide ring r i j.
  Proof.
    unfold collision_free. cbv zeta. intros H Hi Hj [Meets Covers]. conjuncts H as [Row All].
    rewrite <- (ids_eq _ _ M) in Hi, Hj. apply (every_in _ _ _ All) in Hi, Hj. clear All.
    rewrite <- (nodes_eq _ _ M) in Covers. setoid_rewrite (uses_iff M) in Covers.
    pose proof (ends_valid _ _ M i) as V.
    destruct (Z.eq_dec (representative i) (representative j)) as [E|N].
    - rewrite E in Hi. apply (meet_iff M) in Meets. unfold Overlap in Meets. all_conjuncts.
      pose proof (Covers (nodes P)). pose proof (Covers (low (item_at P i))).
      destruct (r i), (r j); lia.
    - set (other := fun k => if k =? representative i then negb (r i) else negb (r j)).
      assert (A : other (representative i) = negb (r i)) by (unfold other; cases; lia).
      assert (B : other (representative j) = negb (r j)) by (unfold other; cases; lia).
      all_conjuncts.
      destruct (is_row_sound M _ other Row (representative i) (representative j))
        as (link & U & U'); rewrite ?in_indices; unfold held; rewrite ?A, ?B;
        [lia|lia|auto|now destruct (r i)|now destruct (r j)|].
      rewrite (uses_iff M), ?A, ?B in U, U'. specialize (Covers link). destruct (r i), (r j); lia.
  Qed.

  Lemma is_uncrossed_sound e r w claim : is_uncrossed P e r w claim = true -> Uncrossed ring r w claim.
  Proof.
    unfold is_uncrossed, Uncrossed. cbv zeta. destruct (replay _ _ _ _ _) eqn:R; [|discriminate].
    intros H. conjuncts H as (Length & Heavy & Final & Free).
    split; [apply (one_each_sound M _ Length)|].
    split; [apply (reaches_sound M _ _ _ Heavy)|]. split.
    - apply (replay_sound _ _ _ _ _ _ R); auto. rewrite <- (ids_eq _ _ M). intros i Hi.
      apply (every_in _ _ _ Final) in Hi. now destruct (way_now _ _ i), (r i).
    - intros i j. now apply (collision_free_sound _ _ _ _ _ Free).
  Qed.
End Sound.
