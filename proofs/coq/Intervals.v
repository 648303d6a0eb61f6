(* A potential that never falls bounds the total price of disjoint intervals. *)
Require Export Problem.

Fixpoint highest (l : list Z) (so_far : Z) : Z :=
  match l with [] => so_far | x :: rest => highest rest (Z.max so_far x) end.

Fixpoint without_repeats (pairs : list (Z * Z)) (previous : Z) (done : list Z) : list Z :=
  match pairs with
  | [] => reverse_onto done [previous]
  | (x, _) :: rest => without_repeats rest x (if x =? previous then done else previous :: done)
  end.

(* The same numbers, and 0. With a good hint they ascend, and none is repeated. *)
Definition sorted_set (hint : sorter) (l : list Z) : list Z :=
  without_repeats (sorted_with hint (mapped (fun x => (x, 0)) l)) 0 [].

(* The points from [first] to [last] ascend, and the potential does not fall along them. *)
Fixpoint rises (potential : Z -> Z) (first last : Z) (points : list Z) (previous value : Z) : bool :=
  match points with
  | [] => true
  | x :: rest =>
      if (x <? first) || (last <? x) then rises potential first last rest previous value else
      let next := potential x in
      if (previous <=? x) && (value <=? next) then rises potential first last rest x next else false
  end.

Lemma highest_sound l : forall so_far x, In x l -> x <= highest l so_far.
Proof.
  enough (H : forall so_far x, In x l \/ x <= so_far -> x <= highest l so_far) by auto.
  induction l as [|y l IH]; simpl; intros so_far x H; [tauto|]. apply IH. intuition lia.
Qed.

Lemma sorted_set_in hint l x : In x l -> In x (sorted_set hint l).
Proof.
  assert (H : forall pairs previous done,
    In (x, 0) pairs \/ previous = x \/ In x done -> In x (without_repeats pairs previous done)).
  { intros pairs. induction pairs as [|[y z] rest IH]; simpl; intros previous done H.
    - rewrite reverse_onto_eq, in_app_iff, <- in_rev. simpl. tauto.
    - apply IH. destruct (Z.eqb_spec y previous); simpl; intuition (congruence || auto);
        right; left; congruence. }
  intros X. apply H. left. eapply Permutation_in; [apply Permutation_sym, sorted_with_permutes|].
  rewrite mapped_eq. now apply (in_map (fun x => (x, 0))).
Qed.

Lemma rises_from potential first last points : forall previous value,
  rises potential first last points previous value = true ->
  let point x := In x points /\ first <= x <= last in
  (forall x, point x -> previous <= x /\ value <= potential x) /\
  forall x y, point x -> point y -> x <= y -> potential x <= potential y.
Proof.
  cbv zeta. induction points as [|z rest IH]; simpl; intros previous value; [tauto|].
  cases; try discriminate; intros [Later Pairs]%IH; split.
  1, 3: intros x [[<-|X] R]; [|specialize (Later x (conj X R))]; lia.
  all: intros x y [[<-|X] Rx] [[<-|Y] Ry] L; auto; try lia.
  - specialize (Later y (conj Y Ry)). lia.
  - specialize (Later x (conj X Rx)). replace x with z; lia.
Qed.

Lemma rises_sound potential first last points previous value :
  rises potential first last points previous value = true ->
  forall x y, In x points /\ first <= x <= last -> In y points /\ first <= y <= last ->
  x <= y -> potential x <= potential y.
Proof. intros H. apply (rises_from _ _ _ _ _ _ H). Qed.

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
