(* The instance in whole units, and when two routes meet. *)
From Coq Require Import Lqa.
Require Export Sorting.

Record item := {
  low : Z; high : Z; on_plus : Z; on_minus : Z; pinned : option bool; kept : list (Z * Z) }.
Record problem := {
  nodes : Z; one_unit : Q; ids : list Z; item_at : Z -> item;
  by_span : list Z; (* the ids by rising low end, and then by falling high end *)
  sort_hint : sorter }.

Definition in_units (unit w : Q) : Z := (Qnum w * Zpos (Qden unit)) / (Zpos (Qden w) * Qnum unit).
Definition is_units (unit w : Q) (count : Z) : bool :=
  Qnum w * Zpos (Qden unit) =? count * Qnum unit * Zpos (Qden w).

Definition item_of (unit : Q) (d : demand) : item := {|
  low := Z.min (source d) (target d); high := Z.max (source d) (target d);
  on_plus := in_units unit (plus_weight d); on_minus := in_units unit (minus_weight d);
  pinned := pin d; kept := keep d |}.

Definition is_valid (n : Z) (unit : Q) (d : demand) : bool :=
  let (left_end, right_end, plus, minus, _, _) := item_of unit d in
  (1 <=? left_end) && (left_end <? right_end) && (right_end <=? n) && (0 <=? plus) && (0 <=? minus)
  && is_units unit (plus_weight d) plus && is_units unit (minus_weight d) minus.

Definition prepare (ring : instance) (unit : Q) (hint : sorter) : option problem :=
  let (n, listed) := ring in let spare := Build_demand 1 2 0 0 None [] in
  if (0 <? Qnum unit) && every (spare :: listed) (fun d => is_valid n unit d) then
    let table := entry (mapped (fun d => item_of unit d) listed) (item_of unit spare) in
    let all := numbered listed in
    let keys := mapped (fun i => let d := table i in (low d * n - high d, i)) all in
    let order := mapped (fun pair => snd pair) (sorted_with hint keys) in
    Some (Build_problem n unit all table order hint)
  else None.

Definition units (P : problem) (r : Z -> bool) (i : Z) : Z :=
  if r i then on_plus (item_at P i) else on_minus (item_at P i).
Definition units_of (P : problem) (r c : Z -> bool) : Z :=
  added (ids P) (fun i => if c i then units P r i else 0).
Definition to_weight (P : problem) (count : Z) : Q := inject_Z count * one_unit P.

Definition one_each {A} (P : problem) (l : list A) : bool := counted l =? counted (ids P).

Record Models (ring : instance) (P : problem) : Prop := {
  nodes_eq : nodes P = size ring;
  ids_eq : ids P = indices ring;
  unit_positive : (0 < one_unit P)%Q;
  by_span_all : forall i, In i (ids P) -> In i (by_span P);
  ends_eq : forall i, let d := demand_at ring i in
    Z.min (source d) (target d) = low (item_at P i) /\
    Z.max (source d) (target d) = high (item_at P i);
  ends_valid : forall i, 1 <= low (item_at P i) < high (item_at P i) /\ high (item_at P i) <= nodes P;
  pinned_eq : forall i, pinned (item_at P i) = pin (demand_at ring i);
  kept_eq : forall i, kept (item_at P i) = keep (demand_at ring i);
  units_nonneg : forall r i, 0 <= units P r i;
  weight_eq : forall r i, weight ring r i == to_weight P (units P r i) }.

Lemma prepare_sound ring unit hint P :
  prepare ring unit hint = Some P -> Models ring P /\ one_unit P = unit.
Proof.
  destruct ring as [n listed]. unfold prepare. cbv zeta.
  destruct (_ && _) eqn:T; [|discriminate]. intros [= <-]. conjuncts T as [Positive Valid]. split; auto.
  assert (V : forall i, is_valid n unit (demand_at (Build_instance n listed) i) = true).
  { intros i. apply (every_in _ _ _ Valid), entry_in. }
  unfold is_valid, is_units, demand_at in V. cbn [item_of demands] in V.
  split; unfold units, to_weight, weight, demand_at;
    cbn [nodes one_unit ids item_at by_span size demands]; to_stdlib; auto.
  - unfold Qlt. simpl. lia.
  - intros i H.
    eapply Permutation_in; [apply Permutation_map, Permutation_sym, sorted_with_permutes|].
    now rewrite map_map, map_id.
  - intros i. now rewrite entry_map.
  - intros i. rewrite entry_map. specialize (V i). cbn [item_of low high]. lia.
  - intros i. now rewrite entry_map.
  - intros i. now rewrite entry_map.
  - intros r i. rewrite entry_map. specialize (V i). cbn [item_of on_plus on_minus]. cases; lia.
  - intros r i. rewrite entry_map. specialize (V i). cbn [item_of on_plus on_minus].
    unfold Qeq. all_conjuncts. cases; simpl; lia.
Qed.

(* Two `-` routes always share link n. A `+` route misses a `-` route by lying within its ends. *)
Definition Overlap (a : item) (a_plus : bool) (b : item) (b_plus : bool) : Prop :=
  if a_plus then if b_plus then low a < high b /\ low b < high a
                 else low a < low b \/ high b < high a
  else if b_plus then low b < low a \/ high a < high b else True.

Lemma pinned_in_range ring i way : pin (demand_at ring i) = Some way -> In i (indices ring).
Proof.
  unfold demand_at, entry. intros Pin. apply in_numbers. destruct (0 <=? i) eqn:N; [|discriminate].
  destruct (le_lt_dec (length (demands ring)) (Z.to_nat i)); [|lia]. now rewrite nth_overflow in Pin.
Qed.

Section Facts.
  Context {ring P} (M : Models ring P).

  Lemma uses_iff r i link : Uses ring r i link <->
    1 <= link <= nodes P /\ (r i = true <-> low (item_at P i) <= link < high (item_at P i)).
  Proof. unfold Uses. destruct (ends_eq _ _ M i) as [-> ->]. now rewrite (nodes_eq _ _ M). Qed.

  Lemma meet_iff r i j : Meet ring r i j <-> Overlap (item_at P i) (r i) (item_at P j) (r j).
  Proof.
    unfold Meet, Overlap. setoid_rewrite uses_iff.
    pose proof (ends_valid _ _ M i). pose proof (ends_valid _ _ M j).
    set (a := item_at P i) in *. set (b := item_at P j) in *.
    split; [intros (link & U); cases; lia|]. cases.
    - exists (Z.max (low a) (low b)). lia.
    - intros [|]; [exists (low a)|exists (high a - 1)]; lia.
    - intros [|]; [exists (low b)|exists (high b - 1)]; lia.
    - exists (nodes P). lia.
  Qed.

  Lemma ids_distinct : NoDup (ids P).
  Proof. rewrite (ids_eq _ _ M). apply numbers_distinct. Qed.

  Lemma in_ids i : In i (ids P) <-> 0 <= i < counted (ids P).
  Proof.
    rewrite counted_eq, (ids_eq _ _ M). unfold indices. now rewrite in_numbers, numbers_length.
  Qed.

  Lemma one_each_sound {A} (l : list A) : one_each P l = true -> OneEach ring l.
  Proof.
    unfold one_each, OneEach. to_stdlib. rewrite (ids_eq _ _ M). unfold indices.
    rewrite numbers_length. lia.
  Qed.

  Lemma weight_of_eq r c : weight_of ring r c == to_weight P (units_of P r c).
  Proof.
    unfold units_of. rewrite added_eq, (ids_eq _ _ M). apply total_in_units. intros i.
    cases; [apply (weight_eq _ _ M)|ring].
  Qed.

  Lemma to_weight_le a b : a <= b -> (to_weight P a <= to_weight P b)%Q.
  Proof. rewrite Zle_Qle. unfold to_weight. pose proof (unit_positive _ _ M). nra. Qed.
End Facts.
