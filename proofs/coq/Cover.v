(* No clique of a routing is heavier than a limit.

   The `+` routes of a clique share a link. At that link the candidates are the `+` routes through
   it and all `-` routes. A clique leaves out one route of each disjoint pair, so it leaves out at
   least the value of a flow over such pairs. Multiples that go the same way share their capacity. *)
Require Export Problem.

(* A flow from [inner]'s `+` route to [outer]'s `-` route, on the links [since] to [until] - 1. *)
Record piece := { inner : Z; outer : Z; since : Z; until : Z; amount : Z }.

Definition is_piece (P : problem) (p : piece) : bool :=
  let a := item_at P (inner p) in let b := item_at P (outer p) in
  (low b <=? low a) && (high a <=? high b) && (0 <=? amount p)
  && (0 <=? since p) && (since p <=? until p) && (until p <=? nodes P).

(* A bundle is the demands with the same ends. Each gets its own copy of the links on one line. *)
Definition bundle (n : Z) (d : item) : Z := low d * n + high d.
Definition on_copy (n : Z) (d : item) (first last rise : Z) : bar :=
  let origin := bundle n d * n in Bar (origin + first) (origin + last) rise.

(* On no link does a bundle carry more flow than the [routes] in it that are candidates weigh. *)
Definition within_capacity (P : problem) (pieces : list piece) (carrier : piece -> Z)
    (routes : list Z) (candidate : item -> bar) : bool :=
  let n := nodes P in let table := item_at P in
  never_above (sort_hint P) 0
    (with_bars pieces (fun p => on_copy n (table (carrier p)) (since p) (until p) (amount p))
      (with_bars routes (fun i =>
        let d := table i in let (first, last, rise) := candidate d in on_copy n d first last (- rise))
      [])).

Definition plus_bar (d : item) := Bar (low d) (high d) (on_plus d).

Definition none_heavier (P : problem) (r : Z -> bool) (pieces : list piece) (limit : Z) : bool :=
  let table := item_at P in
  let plus := filtered r (ids P) in
  let minus := filtered (fun i => negb (r i)) (ids P) in
  every pieces (fun p => is_piece P p)
  && within_capacity P pieces (fun p => inner p) plus (fun d => plus_bar d)
  && within_capacity P pieces (fun p => outer p) minus (fun d => Bar 0 (nodes P) (on_minus d))
  && never_above (sort_hint P) (limit - added minus (fun i => on_minus (table i)))
       (with_bars pieces (fun p => Bar (since p) (until p) (- amount p))
         (with_bars plus (fun i => plus_bar (table i)) [])).

Definition flow_at (link : Z) (p : piece) := height_at (Bar (since p) (until p) (amount p)) link.

Lemma on_copy_at n d first last rise k link :
  0 <= first <= n -> 0 <= last <= n -> 0 <= link < n ->
  height_at (on_copy n d first last rise) (k * n + link) =
  if k =? bundle n d then height_at (Bar first last rise) link else 0.
Proof.
  intros F L K. unfold height_at, on_copy. cbn [start stop height]. generalize (bundle n d). intros b.
  assert (k = b \/ k * n + n <= b * n \/ b * n + n <= k * n) as [->|[|]] by nia;
    cases; try lia; nia.
Qed.

Lemma within_capacity_sound P pieces carrier routes candidate link :
  within_capacity P pieces carrier routes candidate = true ->
  every pieces (fun p => is_piece P p) = true -> 0 <= link < nodes P ->
  (forall i, let b := candidate (item_at P i) in 0 <= start b <= nodes P /\ 0 <= stop b <= nodes P) ->
  forall chosen : Z -> bool, let key i := bundle (nodes P) (item_at P i) in
  sum pieces (fun p => if chosen (key (carrier p)) then flow_at link p else 0) <=
  sum routes (fun i => if chosen (key i) then height_at (candidate (item_at P i)) link else 0).
Proof.
  intros H Pieces L Bars chosen key. apply (sum_by_key _ _ (fun p => key (carrier p)) key). intros k.
  apply (never_above_sound _ _ _ (k * nodes P + link)) in H. rewrite !level_with_bars in H.
  change (level [] _) with 0 in H.
  match type of H with ?a + (?b + 0) <= 0 => assert (E : a <= (-1) * b) by lia end.
  rewrite <- sum_scale in E. eapply Z.le_trans; [|eapply Z.le_trans; [exact E|]]; apply sum_le.
  - intros p Hp. apply (every_in _ _ _ Pieces) in Hp. unfold is_piece in Hp.
    now rewrite on_copy_at by lia.
  - intros i _. specialize (Bars i). cbv zeta in *.
    destruct (candidate _) as [a z h]. cbn [start stop] in Bars.
    rewrite on_copy_at by lia. unfold key, height_at. cbn [start stop height]. cases; lia.
Qed.

Section Sound.
  Context {ring P} (M : Models ring P) (r c : Z -> bool) (C : Clique ring r c).
  Let key i := bundle (nodes P) (item_at P i).

  Lemma members_overlap i j : In i (ids P) -> In j (ids P) -> c i = true -> c j = true ->
    i = j \/ Overlap (item_at P i) (r i) (item_at P j) (r j).
  Proof.
    rewrite (ids_eq _ _ M), <- (meet_iff M). intros. destruct (Z.eq_dec i j); auto.
  Qed.

  (* Helly's property of intervals: the latest start lies in all of them. *)
  Lemma shared_link : exists link, 0 <= link < nodes P /\ forall i, In i (ids P) ->
    c i = true -> r i = true -> low (item_at P i) <= link < high (item_at P i).
  Proof.
    pose proof (ends_valid _ _ M) as V.
    enough (H : forall l, incl l (ids P) -> exists link, 0 <= link < nodes P /\
      forall i, In i (ids P) -> c i = true -> r i = true ->
      (In i l -> low (item_at P i) <= link) /\ link < high (item_at P i)).
    { destruct (H _ (incl_refl _)) as (link & L & A). exists link. split; auto.
      intros i Hi Ci Ri. destruct (A i); auto. }
    intros l. induction l as [|j l IH]; intros S.
    - exists 0. split; [specialize (V 0); lia|]. intros i. specialize (V i). simpl. lia.
    - apply incl_cons_inv in S as [Hj S]. destruct (IH S) as (link & L & A). pose proof (V j).
      exists (if c j && r j then Z.max link (low (item_at P j)) else link). split; [cases; lia|].
      intros i Hi Ci Ri. destruct (A i Hi Ci Ri) as [A1 A2]. split.
      + intros [->|Hl]; [|apply A1 in Hl]; cases; lia.
      + cases; auto. all_conjuncts. destruct (members_overlap i j) as [->|O]; auto; [lia|].
        unfold Overlap in O. revert O. cases; lia.
  Qed.

  Lemma same_bundle i j : key i = key j ->
    low (item_at P i) = low (item_at P j) /\ high (item_at P i) = high (item_at P j).
  Proof.
    unfold key, bundle. pose proof (ends_valid _ _ M i). pose proof (ends_valid _ _ M j). intros E.
    assert (low (item_at P i) = low (item_at P j)) as L by nia. rewrite L in E. lia.
  Qed.

  (* The clique has no route of that way in that bundle. *)
  Let absent way k := every (ids P) (fun i => negb (c i && eqb (r i) way && (key i =? k))).

  Lemma one_end_absent p : is_piece P p = true ->
    absent true (key (inner p)) = true \/ absent false (key (outer p)) = true.
  Proof.
    unfold is_piece. intros H.
    destruct (absent true _) eqn:A; auto. destruct (absent false _) eqn:B; auto.
    apply not_every in A as (i & Hi & A). apply not_every in B as (j & Hj & B).
    apply negb_false_iff in A, B. conjuncts A as (Ci & Ri & Ki). conjuncts B as (Cj & Rj & Kj).
    apply eqb_prop in Ri, Rj. apply Z.eqb_eq, same_bundle in Ki, Kj.
    destruct (members_overlap i j) as [->|O]; auto; [congruence|].
    rewrite Ri, Rj in O. simpl in O. lia.
  Qed.

  Lemma none_heavier_sound pieces limit :
    none_heavier P r pieces limit = true -> units_of P r c <= limit.
  Proof.
    unfold none_heavier, units_of. cbv zeta. to_stdlib. intros H.
    conjuncts H as (Pieces & Plus & Minus & Bound). destruct shared_link as (link & L & Shared).
    pose proof (ends_valid _ _ M) as V.
    apply within_capacity_sound with (link := link) (chosen := absent true) in Plus; auto;
      [|intros i; specialize (V i); simpl; lia].
    apply within_capacity_sound with (link := link) (chosen := absent false) in Minus; auto;
      [|simpl; lia].
    apply (never_above_sound _ _ _ link) in Bound. rewrite !level_with_bars in Bound.
    change (level [] _) with 0 in Bound. cbv zeta in *. rewrite !sum_filter in *.
    (* All the flow touches a bundle that the clique leaves out. *)
    match type of Plus with ?a <= _ => match type of Minus with ?b <= _ =>
    match type of Bound with ?f + _ <= _ => assert (Touches : 0 <= a + b + f) end end end.
    { rewrite <- !sum_add. apply sum_nonneg. intros p Hp. apply (every_in _ _ _ Pieces) in Hp.
      pose proof (one_end_absent p Hp) as O. unfold is_piece in Hp. unfold key in O.
      unfold flow_at, height_at. cbn [start stop height]. cases; lia. }
    (* The clique and the bundles that it leaves out are different candidates. *)
    match type of Plus with _ <= ?a => match type of Minus with _ <= ?b =>
    match type of Bound with _ + (?p + 0) <= _ - ?m =>
    match goal with |- ?w <= _ => enough (w + a + b <= p + m) by lia end end end end.
    rewrite <- !sum_add. apply sum_le. intros i Hi. specialize (Shared i Hi). specialize (V i).
    assert (A : absent (r i) (key i) = true -> c i = false).
    { intros A. apply (fun A => every_in _ _ i A Hi) in A. cbv beta in A.
      rewrite eqb_reflx, Z.eqb_refl in A. lia. }
    pose proof (units_nonneg _ _ M r i) as N. unfold units, height_at, key in *.
    cbn [plus_bar start stop height]. destruct (r i); cbn [negb]; cases; lia.
  Qed.
End Sound.
