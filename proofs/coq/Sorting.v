(* Sorting with a hint, and the maximum of a step function. *)
Require Export Lists.

(* Any function at all. It should give the positions of the pairs, by ascending first item. *)
Definition sorter := list (Z * Z) -> list Z.

(* (key, position) must rise strictly, so that no position comes twice. *)
Fixpoint gather (pair_at : Z -> Z * Z) (count : Z) (order : list Z) (last_key last remaining : Z)
    (done : list (Z * Z)) : option (list (Z * Z)) :=
  match order with
  | [] => if remaining <=? 0 then Some (reverse_onto done []) else None
  | i :: rest =>
      let pair := pair_at i in let key := fst pair in
      if (0 <=? i) && (i <? count) && ((last_key <? key) || (last_key =? key) && (last <? i))
      then gather pair_at count rest key i (remaining - 1) (pair :: done) else None
  end.

(* Callers test the order themselves, so a bad hint may leave the list as it is. *)
Definition sorted_with (hint : sorter) (pairs : list (Z * Z)) : list (Z * Z) :=
  let count := counted pairs in
  match gather (entry pairs (0, 0)) count (hint pairs) (-1) 0 count [] with
  | Some result => result
  | None => pairs
  end.

Lemma gather_sound pair_at count order : forall last_key last remaining done result,
  gather pair_at count order last_key last remaining done = Some result ->
  result = rev done ++ map pair_at order /\ remaining <= Z.of_nat (length order) /\ NoDup order /\
  forall i, In i order -> 0 <= i < count /\
    (last_key < fst (pair_at i) \/ last_key = fst (pair_at i) /\ last < i).
Proof.
  induction order as [|i rest IH]; intros ? ? ? ? ?; cbn [gather]; cases; try discriminate.
  - intros [= <-]. rewrite reverse_onto_eq. simpl. intuition (constructor || lia).
  - intros H. apply IH in H as (-> & L & N & R). split; [|split; [|split]].
    + simpl. now rewrite <- app_assoc.
    + cbn [length]. lia.
    + constructor; auto. intros H. apply R in H. lia.
    + intros j [<-|H]; [|apply R in H]; lia.
Qed.

Lemma sorted_with_permutes hint pairs : Permutation (sorted_with hint pairs) pairs.
Proof.
  unfold sorted_with. destruct (gather _ _ _ _ _ _ _) eqn:G; auto.
  apply gather_sound in G as (-> & L & N & R). to_stdlib. simpl.
  rewrite <- (all_entries pairs (0, 0)) at 3. apply Permutation_map, NoDup_Permutation_bis; auto.
  - rewrite numbers_length. lia.
  - intros i H. apply R in H. apply in_numbers. lia.
Qed.

(* A step (place, change) alters the level from that place onwards. A bar is two steps. *)
Definition level (steps : list (Z * Z)) (x : Z) :=
  sum steps (fun step => if fst step <=? x then snd step else 0).

Record bar := Bar { start : Z; stop : Z; height : Z }.
Definition height_at (b : bar) (x : Z) :=
  (if start b <=? x then height b else 0) - (if stop b <=? x then height b else 0).

Fixpoint with_bars {A} (l : list A) (bar_of : A -> bar) (steps : list (Z * Z)) :=
  match l with
  | [] => steps
  | x :: rest =>
      let (first, last, rise) := bar_of x in
      with_bars rest bar_of ((first, rise) :: (last, - rise) :: steps)
  end.

Lemma level_with_bars {A} (l : list A) bar_of x : forall steps,
  level (with_bars l bar_of steps) x = sum l (fun a => height_at (bar_of a) x) + level steps x.
Proof.
  induction l as [|a l IH]; simpl; intros; auto. destruct (bar_of a). rewrite IH.
  unfold level, height_at. simpl. cases; lia.
Qed.

Fixpoint stays_within (limit : Z) (steps : list (Z * Z)) (here now : Z) : bool :=
  match steps with
  | [] => now <=? limit
  | (place, change) :: rest =>
      if (here <=? place) && ((here =? place) || (now <=? limit))
      then stays_within limit rest place (now + change) else false
  end.

Definition never_above (hint : sorter) (limit : Z) (steps : list (Z * Z)) : bool :=
  (0 <=? limit) && stays_within limit (sorted_with hint steps) 0 0.

Lemma stays_within_sound limit x steps : forall here now,
  stays_within limit steps here now = true ->
  if x <? here then level steps x = 0 else now + level steps x <= limit.
Proof.
  unfold level. induction steps as [|[place change] rest IH]; simpl; intros here now H.
  - cases; lia.
  - destruct (_ && _) eqn:T in H; [|discriminate]. apply IH in H. revert H. cases; lia.
Qed.

Lemma never_above_sound hint limit steps x :
  never_above hint limit steps = true -> level steps x <= limit.
Proof.
  unfold never_above. intros H. conjuncts H as [N H].
  apply (stays_within_sound _ x) in H. unfold level in *.
  rewrite (sum_permuted _ _ _ (sorted_with_permutes _ _)) in H. revert H. cases; lia.
Qed.
