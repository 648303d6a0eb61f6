(* The lower bound, with rows that may hold whole groups of demands.

   A group has a clique of its own bound in every routing. If routes in different parts of a row
   always meet, then those cliques and the row's single routes together form one clique. *)
Require Export Bound Parts.

(* A group's rows and tree name each member by its [place] in the list. *)
Record group := {
  members : list Z; place : Z -> Z; group_bound : Z; group_rows : list row; group_tree : list step }.
Notation no_group := (Build_group [] (fun i => 0) 0 [] []).

(* [group_of] gives the index of a demand's group in the row, or a negative number. *)
Inductive bound_row :=
| PlainRow (routes : row)
| GroupRow (routes : row) (indices : list Z) (group_of : Z -> Z).

(* The instance that has only the demands [l], with their weights in the units of [P]. *)
Definition in_whole_units (d : item) : demand :=
  Build_demand (low d) (high d) (inject_Z (on_plus d)) (inject_Z (on_minus d)) (pinned d) [].
Definition alone (P : problem) (l : list Z) : instance :=
  Build_instance (nodes P) (mapped (fun i => in_whole_units (item_at P i)) l).

Definition is_group (P : problem) (count : Z) (g : group) : bool :=
  match prepare (alone P (members g)) 1 (sort_hint P) with
  | None => false
  | Some own =>
      let member := entry (members g) 0 in
      every (ids own) (fun k => let i := member k in (0 <=? i) && (i <? count) && (place g i =? k))
      && every (group_rows g) (fun w => is_row own w)
      && exceeds own (group_bound g - 1) (mapped (fun w => (w, 0)) (group_rows g)) (group_tree g)
  end.

(* A demand with a route in [w] is a part of its own, with a negative number. *)
Definition part_of (w : row) (group_of : Z -> Z) (i : Z) : Z :=
  let (plus, minus) := w i in if plus || minus then -1 - i else group_of i.
Definition with_groups (w : row) (part : Z -> Z) (i : Z) : bool * bool :=
  if 0 <=? part i then (true, true) else w i.

Definition all_in_part (part : Z -> Z) (index : Z) (l : list Z) := every l (fun i => part i =? index).

(* The indices ascend, so that no group is counted twice. *)
Fixpoint are_parts (group_at : Z -> group) (part : Z -> Z) (indices : list Z) (previous : Z) : bool :=
  match indices with
  | [] => true
  | index :: rest =>
      if (previous <? index) && all_in_part part index (members (group_at index))
      then are_parts group_at part rest index else false
  end.

Definition is_bound_row (P : problem) (group_at : Z -> group) (b : bound_row) : bool :=
  match b with
  | PlainRow w => is_row P w
  | GroupRow w indices group_of =>
      let part := entry (mapped (fun i => part_of w group_of i) (ids P)) 0 in
      are_parts group_at part indices (-1) && parts_meet P (fun i => with_groups w part i) part
  end.

Definition with_constant (group_at : Z -> group) (b : bound_row) : row * Z :=
  match b with
  | PlainRow w => (w, 0)
  | GroupRow w indices _ => (w, added indices (fun index => group_bound (group_at index)))
  end.

(* [short] is the largest number of units that is below the claim. *)
Definition is_lower_bound (P : problem) (claim : Q) (short : Z) (groups : list group)
    (rows : list bound_row) (tree : list step) : bool :=
  let count := counted (ids P) in let group_at := entry groups no_group in
  Qle_bool claim (to_weight P (short + 1))
  && every groups (fun g => is_group P count g)
  && every rows (fun b => is_bound_row P group_at b)
  && exceeds P short (mapped (fun b => with_constant group_at b) rows) tree.

Section Sound.
  Context {ring P} (M : Models ring P) (r : Z -> bool) (A : Allowed ring r).

  (* A list of distinct demands that weighs at least [w], in which the [related] pairs meet. *)
  Definition Heavy (related : Z -> Z -> Prop) (w : Z) (l : list Z) :=
    NoDup l /\ incl l (ids P) /\ w <= sum l (units P r) /\
    forall i j, In i l -> In j l -> i <> j -> related i j -> Meet ring r i j.
  Definition Bounded (g : group) :=
    exists l, incl l (members g) /\ Heavy (fun _ _ => True) (group_bound g) l.

  Section Alone.
    Variable l : list Z.
    Let member := entry l 0.
    Let own_routing k := r (member k).

    Lemma alone_indices : indices (alone P l) = numbers 0 (length l).
    Proof. unfold indices, alone. cbn [demands]. now rewrite mapped_eq, map_length. Qed.

    Lemma alone_demand k : In k (indices (alone P l)) ->
      demand_at (alone P l) k = in_whole_units (item_at P (member k)).
    Proof.
      rewrite alone_indices. intros K. unfold demand_at, alone. cbn [demands].
      rewrite mapped_eq, <- (all_entries l 0), map_map. now rewrite entry_numbers.
    Qed.

    Lemma alone_allowed : Allowed (alone P l) own_routing.
    Proof.
      intros k way Pin. rewrite alone_demand in Pin by apply (pinned_in_range _ _ _ Pin).
      apply A. now rewrite <- (pinned_eq _ _ M).
    Qed.

    Lemma alone_uses k link : In k (indices (alone P l)) ->
      Uses (alone P l) own_routing k link -> Uses ring r (member k) link.
    Proof.
      intros K. rewrite (uses_iff M). unfold Uses, own_routing. rewrite (alone_demand _ K).
      pose proof (ends_valid _ _ M (member k)). cbn [alone in_whole_units size source target]. lia.
    Qed.

    Lemma alone_units {own} k : Models (alone P l) own -> one_unit own = 1%Q ->
      In k (indices (alone P l)) -> units own own_routing k = units P r (member k).
    Proof.
      intros Own U K. pose proof (weight_eq _ _ Own own_routing k) as E.
      unfold weight, to_weight in E. rewrite (alone_demand _ K), U, Qmult_1_r in E.
      apply inject_Z_injective. rewrite <- E. unfold units, own_routing. now destruct (r _).
    Qed.
  End Alone.

  Lemma is_group_sound g : is_group P (counted (ids P)) g = true -> Bounded g.
  Proof.
    unfold is_group. destruct (prepare _ _ _) as [own|] eqn:E; [|discriminate].
    apply prepare_sound in E as [Own U]. cbv zeta. intros H. conjuncts H as (Places & Rows & Tree).
    destruct (exceeds_sound Own _ _ _ _ Tree (alone_allowed (members g))) as (c & C & W).
    { rewrite mapped_eq. intros part (w & <- & W)%in_map_iff.
      apply (row_attained Own), (every_in _ _ _ Rows W). }
    assert (Chosen : forall i, In i (map (entry (members g) 0) (filter c (ids own))) ->
      exists k, i = entry (members g) 0 k /\ In k (ids own) /\ c k = true).
    { intros i (k & <- & K%filter_In)%in_map_iff. eauto. }
    exists (map (entry (members g) 0) (filter c (ids own))). repeat split.
    - intros i (k & -> & K & _)%Chosen. rewrite (ids_eq _ _ Own), alone_indices in K.
      apply (in_map (entry (members g) 0)) in K. now rewrite all_entries in K.
    - apply (NoDup_map_inv (place g)). rewrite map_map, (map_ext_in _ (fun k => k)), map_id.
      + apply NoDup_filter, (ids_distinct Own).
      + intros k [K _]%filter_In. apply (every_in _ _ _ Places) in K. lia.
    - intros i (k & -> & K & _)%Chosen. apply (every_in _ _ _ Places) in K. apply (in_ids M). lia.
    - unfold units_of in W. rewrite added_eq in W. rewrite sum_map, sum_filter.
      apply Z.lt_pred_le. eapply Z.lt_le_trans; [exact W|]. apply sum_le. intros k K.
      rewrite (ids_eq _ _ Own) in K. now rewrite (alone_units _ _ Own U K).
    - intros i j (a & -> & Ka & Ca)%Chosen (b & -> & Kb & Cb)%Chosen N _.
      rewrite (ids_eq _ _ Own) in Ka, Kb.
      destruct (C a b) as (link & Ua & Ub); auto; [congruence|]. exists link. auto using alone_uses.
  Qed.

  Lemma heavy_append (part : Z -> Z) v w a b :
    let same i j := part i = part j in Heavy same v a -> Heavy same w b ->
    (forall i j, In i a -> In j b -> part i < part j) -> Heavy same (v + w) (a ++ b).
  Proof.
    intros same (Da & Ia & Wa & Ma) (Db & Ib & Wb & Mb) Less. repeat split.
    - apply distinct_append; auto. intros i Ha Hb. specialize (Less i i Ha Hb). lia.
    - now apply incl_app.
    - rewrite sum_app. lia.
    - intros i j [Hi|Hi]%in_app_iff [Hj|Hj]%in_app_iff N S; auto; unfold same in S;
        [specialize (Less i j Hi Hj)|specialize (Less j i Hj Hi)]; lia.
  Qed.

  Lemma are_parts_sound group_at part indices : (forall index, Bounded (group_at index)) ->
    forall previous, are_parts group_at part indices previous = true ->
    exists l, (forall i, In i l -> previous < part i) /\
      Heavy (fun i j => part i = part j) (sum indices (fun index => group_bound (group_at index))) l.
  Proof.
    intros B. induction indices as [|index rest IH]; cbn [are_parts sum]; intros previous H.
    - exists []. repeat split; try easy. constructor.
    - destruct (_ && _) eqn:T; [|discriminate]. conjuncts T as [Ascends Members].
      destruct (IH _ H) as (later & Above & Later), (B index) as (l & Within & D & I & W & C).
      assert (Own : forall i, In i l -> part i = index).
      { intros i Hi. apply Z.eqb_eq, (every_in _ _ _ Members), Within, Hi. }
      exists (l ++ later). split; [intros i [Hi%Own|Hi%Above]%in_app_iff; lia|].
      apply heavy_append; auto; [repeat split; auto|]. intros i j Hi%Own Hj%Above. lia.
  Qed.

  Lemma is_bound_row_sound group_at b : (forall index, Bounded (group_at index)) ->
    is_bound_row P group_at b = true -> Attained ring P r (with_constant group_at b).
  Proof.
    intros B. destruct b as [w|w listed group_of]; [apply (row_attained M)|].
    cbn [is_bound_row with_constant]. set (part := entry _ 0). intros [Parts Meets]%andb_prop.
    destruct (are_parts_sound _ _ _ B _ Parts) as (grouped & Nonneg & Grouped).
    set (single := filter (held w r) (ids P)).
    assert (Single : forall i, In i single -> part i = -1 - i /\ 0 <= i /\ held w r i = true).
    { intros i [Hi Held]%filter_In. pose proof (proj1 (in_ids M i) Hi). repeat split; auto; [|lia].
      unfold part. rewrite mapped_eq. rewrite (ids_eq _ _ M) in *. unfold indices in *.
      rewrite entry_numbers by auto. unfold part_of, held in *.
      now destruct (w i) as [[|] [|]], (r i). }
    destruct (fun H => heavy_append part (units_of P r (held w r)) _ single _ H Grouped)
      as (D & I & W & C).
    { repeat split; [apply NoDup_filter, (ids_distinct M)|apply incl_filter|..].
      - unfold units_of, single. now rewrite added_eq, sum_filter.
      - intros i j Hi%Single Hj%Single. lia. }
    { intros i j Hi%Single Hj%Nonneg. lia. }
    assert (Held : forall i, In i (single ++ grouped) -> held (with_groups w part) r i = true).
    { intros i [(_ & _ & Hi)%Single|Hi%Nonneg]%in_app_iff; unfold held, with_groups in *;
        destruct (0 <=? part i) eqn:G, (r i); auto; lia. }
    exists (fun i => if in_dec Z.eq_dec i (single ++ grouped) then true else false). split.
    - intros i j _ _ N. destruct (in_dec _ i _) as [Hi|], (in_dec _ j _) as [Hj|]; try easy.
      intros _ _. destruct (Z.eq_dec (part i) (part j)); auto.
      apply (parts_meet_sound M _ _ _ _ _ Meets); auto; now apply Held.
    - cbn [fst snd]. rewrite added_eq. apply (Z.le_trans _ _ _ W).
      rewrite <- (sum_sublist _ _ _ (ids_distinct M) D I). unfold units_of. rewrite added_eq.
      apply sum_le. intros i _. now destruct (in_dec _ i _).
  Qed.
End Sound.

Lemma is_lower_bound_sound {ring P} (M : Models ring P) claim short groups rows tree :
  is_lower_bound P claim short groups rows tree = true -> LowerBound ring claim.
Proof.
  unfold is_lower_bound. cbv zeta. intros H r A. conjuncts H as (Claim & Groups & Rows & Tree).
  destruct (exceeds_sound M _ _ _ _ Tree A) as (c & C & W).
  - rewrite mapped_eq. intros part (b & <- & Hb)%in_map_iff.
    apply (is_bound_row_sound M); [|apply (every_in _ _ _ Rows Hb)].
    intros index. destruct (entry_in groups no_group index) as [<-|G].
    + exists []. repeat split; try easy. constructor.
    + apply (is_group_sound M _ A), (every_in _ _ _ Groups G).
  - exists c. split; auto. rewrite (weight_of_eq M). apply Qle_bool_iff in Claim.
    apply (Qle_trans _ _ _ Claim), (to_weight_le M). lia.
Qed.
