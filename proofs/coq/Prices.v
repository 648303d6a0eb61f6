(* The prices of routes that share no link sum to at most a cap.

   At most one of them goes `-`. The others lie in the "hole" between its ends, or anywhere if none
   does. A potential that rises by at least each route's price along that route bounds their sum. *)
Require Export Problem.

Definition prices := Z -> Z * Z.
Definition price (p : prices) (r : Z -> bool) (i : Z) := if r i then fst (p i) else snd (p i).

Fixpoint rises (potential : Z -> Z) (points : list Z) (previous : Z) : bool :=
  match points with
  | [] => true
  | x :: rest =>
      if (previous <=? x) && (potential previous <=? potential x) then rises potential rest x else false
  end.

(* A route with a price is a bar over the demand's ends, as high as the price. *)
Definition priced (P : problem) (price_of : Z -> Z) : list bar :=
  mapped (fun i => let d := item_at P i in Bar (low d) (high d) (price_of i))
    (filtered (fun i => 0 <? price_of i) (ids P)).

Definition bounds_from (spans holes : list bar) (points : list Z) (cap first : Z)
    (potential : Z -> Z) : bool :=
  rises potential points 1
  && every spans (fun b => (start b <? first) || (height b <=? potential (stop b) - potential (start b)))
  && every holes (fun b =>
       negb (start b =? first) || (height b + potential (stop b) - potential first <=? cap)).

Definition is_capped (P : problem) (p : prices) (cap : Z) (potentials : list (Z * (Z -> Z))) : bool :=
  let spans := priced P (fun i => fst (p i)) in
  let holes := Bar 1 (nodes P) 0 :: priced P (fun i => snd (p i)) in
  let ends := with_bars (reverse_onto spans holes) (fun b => b) [] in
  let points := mapped (fun pair => fst pair) (sorted_with (sort_hint P) ends) in
  every potentials (fun pair => bounds_from spans holes points cap (fst pair) (snd pair))
  && every holes (fun b => negb (every potentials (fun pair => negb (fst pair =? start b)))).

Definition Independent ring r (c : Z -> bool) := forall i j, In i (indices ring) -> In j (indices ring) ->
  i <> j -> c i = true -> c j = true -> ~ Meet ring r i j.
Definition Capped ring r (price : Z -> Z) (cap : Z) := forall c, Independent ring r c ->
  sum (indices ring) (fun i => if c i then price i else 0) <= cap.

Lemma rises_sound potential points : forall previous, rises potential points previous = true ->
  (forall x, In x points -> previous <= x /\ potential previous <= potential x) /\
  forall x y, In x points -> In y points -> x <= y -> potential x <= potential y.
Proof.
  induction points as [|z rest IH]; simpl; intros previous H; [tauto|].
  destruct (_ && _) eqn:T; [|discriminate]. apply IH in H as [Later Pairs]. split.
  - intros x [<-|X]; [|apply Later in X]; lia.
  - intros x y [<-|X] [<-|Y] L; auto; [lia|apply Later in Y; lia|].
    apply Later in X. replace x with z; lia.
Qed.

Lemma with_bars_ends bars : forall steps x,
  In x (map fst steps) \/ (exists b, In b bars /\ (x = start b \/ x = stop b)) ->
  In x (map fst (with_bars bars (fun b => b) steps)).
Proof.
  induction bars as [|[a z h] rest IH]; simpl; intros steps x H; [firstorder|]. apply IH. simpl.
  destruct H as [|(b & [<-|B] & E)]; eauto. simpl in E. intuition.
Qed.

(* Disjoint intervals between a and b collect at most the potential's rise from a to b. *)
Lemma disjoint_intervals (point : Z -> Prop) (potential left right price : Z -> Z) l :
  (forall x y, point x -> point y -> x <= y -> potential x <= potential y) -> NoDup l ->
  forall (c : Z -> bool) a b, point a -> point b -> a <= b ->
  (forall i, In i l -> c i = true -> point (left i) /\ point (right i) /\
    a <= left i < right i /\ right i <= b /\ price i <= potential (right i) - potential (left i)) ->
  (forall i j, In i l -> In j l -> i <> j -> c i = true -> c j = true ->
    right i <= left j \/ right j <= left i) ->
  sum l (fun i => if c i then price i else 0) <= potential b - potential a.
Proof.
  intros Rises. induction 1 as [|k l New _ IH]; intros c a b A B L Each Disjoint; simpl in *.
  - specialize (Rises a b A B L). lia.
  - destruct (c k) eqn:K; [|apply IH; auto].
    destruct (Each k) as (Pl & Pr & E); auto.
    assert (Sides : forall i, In i l -> c i = true -> right i <= left k \/ right k <= left i).
    { intros i Hi Ci. apply Disjoint; auto. congruence. }
    rewrite (sum_eq _ _ (fun i => (if c i && (right i <=? left k) then price i else 0)
      + (if c i && negb (right i <=? left k) then price i else 0))) by (intros; cases; lia).
    rewrite sum_add. match goal with |- _ + (?before + ?after) <= _ => enough
      (before <= potential (left k) - potential a /\ after <= potential b - potential (right k)) by lia
    end.
    split; apply IH; auto; try lia; try (intros; all_conjuncts; now apply Disjoint; auto);
      intros i Hi [Ci ?]%andb_prop; destruct (Each i) as (? & ? & ?); auto;
      specialize (Sides i Hi Ci); repeat split; auto; lia.
Qed.

Section Sound.
  Context {ring P} (M : Models ring P) (p : prices) (r : Z -> bool).

  Lemma in_priced f i : In i (ids P) -> 0 < f i ->
    In (Bar (low (item_at P i)) (high (item_at P i)) (f i)) (priced P f).
  Proof.
    intros Hi F. unfold priced. to_stdlib. apply in_map_iff. exists i. rewrite filter_In.
    repeat split; auto. lia.
  Qed.

  Lemma independent_apart c i j : Independent ring r c -> In i (ids P) -> In j (ids P) -> i <> j ->
    c i = true -> c j = true -> ~ Overlap (item_at P i) (r i) (item_at P j) (r j).
  Proof. rewrite (ids_eq _ _ M), <- (meet_iff M). auto. Qed.

  Lemma within_hole cap potentials c hole : is_capped P p cap potentials = true ->
    In hole (Bar 1 (nodes P) 0 :: priced P (fun i => snd (p i))) -> start hole <= stop hole ->
    Independent ring r c -> (forall i, In i (ids P) -> c i = true -> r i = true /\ 0 < fst (p i) /\
      start hole <= low (item_at P i) /\ high (item_at P i) <= stop hole) ->
    height hole + sum (ids P) (fun i => if c i then fst (p i) else 0) <= cap.
  Proof.
    unfold is_capped. cbv zeta. set (holes := _ :: _). set (spans := priced P (fun i => fst _)).
    set (points := mapped _ _). intros H Hole L C Within. apply andb_prop in H as [Each Some].
    pose proof (every_in _ _ _ Some Hole) as F. apply negb_true_iff, not_every in F as (from & F & E).
    apply (every_in _ _ _ Each) in F. unfold bounds_from in F.
    apply andb_prop in F as [F Holes]. apply andb_prop in F as [Rises Spans].
    apply rises_sound in Rises as [_ Rises]. apply (fun H => every_in _ _ _ H Hole) in Holes.
    assert (Ends : forall b, In b spans \/ In b holes -> In (start b) points /\ In (stop b) points).
    { intros b B. unfold points. to_stdlib. rewrite in_rev, <- in_app_iff, <- reverse_onto_eq in B.
      split; (eapply Permutation_in; [apply Permutation_map, Permutation_sym, sorted_with_permutes|]);
        apply with_bars_ends; eauto. }
    replace (fst from) with (start hole) in * by lia.
    enough (sum (ids P) (fun i => if c i then fst (p i) else 0)
      <= snd from (stop hole) - snd from (start hole)) by lia.
    apply (disjoint_intervals (fun x => In x points) _
      (fun i => low (item_at P i)) (fun i => high (item_at P i)) _ _ Rises (ids_distinct M));
      try apply Ends; auto.
    - intros i Hi Ci. destruct (Within i Hi Ci) as (_ & Pos & W). pose proof (ends_valid _ _ M i).
      apply (in_priced (fun i => fst (p i)) i Hi) in Pos. destruct (Ends _ (or_introl Pos)).
      apply (every_in _ _ _ Spans) in Pos. cbn [start stop height] in *. repeat split; auto; lia.
    - intros i j Hi Hj N Ci Cj. pose proof (independent_apart c i j C Hi Hj N Ci Cj) as O.
      destruct (Within i Hi Ci) as [Ri _], (Within j Hj Cj) as [Rj _]. rewrite Ri, Rj in O.
      simpl in O. lia.
  Qed.

  Lemma is_capped_sound cap potentials :
    is_capped P p cap potentials = true -> Capped ring r (price p r) cap.
  Proof.
    intros H c C. rewrite <- (ids_eq _ _ M). pose proof (ends_valid _ _ M) as V.
    set (plus := fun i => c i && r i && (0 <? fst (p i))).
    assert (Plus : Independent ring r plus) by (intros i j; unfold plus; intros; all_conjuncts; auto).
    destruct (every (ids P) (fun i => negb (c i && negb (r i) && (0 <? snd (p i))))) eqn:Minus.
    - eapply Z.le_trans; [|apply (within_hole _ _ plus _ H (or_introl eq_refl)); auto].
      + apply sum_le. intros i Hi. apply (every_in _ _ _ Minus) in Hi. unfold plus, price. cases; lia.
      + specialize (V 0). simpl. lia.
      + intros i _. specialize (V i). unfold plus. simpl. lia.
    - apply not_every in Minus as (q & Hq & Q). apply negb_false_iff in Q.
      conjuncts Q as (Chosen & Way & Priced). apply negb_true_iff in Way.
      apply Z.ltb_lt, (in_priced (fun i => snd (p i)) q Hq) in Priced.
      assert (Apart : forall i, In i (ids P) -> i <> q -> c i = true ->
        ~ Overlap (item_at P i) (r i) (item_at P q) false).
      { intros. rewrite <- Way. now apply (independent_apart c). }
      eapply Z.le_trans; [|apply (within_hole _ _ plus _ H (or_intror Priced)); auto];
        cbn [start stop height].
      + rewrite <- (sum_one _ q (fun i => snd (p i)) (ids_distinct M) Hq), <- sum_add.
        apply sum_le. intros i Hi. specialize (Apart i Hi). unfold plus, price, Overlap in *.
        destruct (Z.eqb_spec i q) as [->|]; [|destruct (r i)]; cases; lia.
      + specialize (V q). lia.
      + intros i Hi. specialize (Apart i Hi). unfold plus, Overlap in *.
        destruct (Z.eqb_spec i q) as [->|]; [|destruct (r i)]; lia.
  Qed.
End Sound.
