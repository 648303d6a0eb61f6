(* A tree of cases shows that no allowed routing satisfies a list of linear constraints. *)
Require Export Problem Ways.

(* The coefficients of the demands that go `+` sum to at most [most]. *)
Record constraint := { coefficient : Z -> Z; most : Z }.
Definition constant_at (k : Z) := Build_constraint (fun i => 0) k.
Notation trivial := (constant_at 0).

Inductive step :=
| Branch (i : Z)
| Split (terms : Z -> Z) (at_most : Z)
| Force (on_rows on_splits : list (Z * Z)) (listed : Z -> bool)
| Leaf (on_rows on_splits : list (Z * Z))
| Fold. (* Only saves work: it moves the settled demands into the constraints' constants. *)

(* The demands that are [taken] or [folded] go `+`; the others that are not [free] go `-`. *)
Record case := {
  refuted : bool; branched : ways; free : list Z; taken : list Z; folded : list Z;
  row_at : Z -> constraint; splits : list constraint (* the latest first *) }.

Fixpoint settle (way_of : Z -> option bool) (l open plus : list Z) : list Z * list Z :=
  match l with
  | [] => (open, plus)
  | i :: rest =>
      match way_of i with
      | None => settle way_of rest (i :: open) plus
      | Some way => settle way_of rest open (if way then i :: plus else plus)
      end
  end.

(* A weighted sum of constraints: their coefficients with a multiplier each, and its constant. *)
Definition combination := (list (Z * (Z -> Z)) * Z)%type.

Fixpoint include (table : Z -> constraint) (multipliers : list (Z * Z)) (so_far : combination) :=
  match multipliers with
  | [] => so_far
  | (index, times) :: rest =>
      let (parts, constant) := so_far in let (terms, bound) := table index in
      include table rest
        (if 0 <=? times then ((times, terms) :: parts, constant + times * bound) else so_far)
  end.

Fixpoint combined (parts : list (Z * (Z -> Z))) (i done : Z) : Z :=
  match parts with [] => done | (times, terms) :: rest => combined rest i (done + times * terms i) end.

Definition combine_in (here : case) (on_rows on_splits : list (Z * Z)) : combination :=
  let split_at := entry (reverse_onto (splits here) []) trivial in
  include split_at on_splits (include (row_at here) on_rows ([], 0)).

(* How far the sum stays below its constant when each open demand goes its cheaper way. *)
Definition room_in (total : combination) (open plus : list Z) : Z :=
  let (parts, constant) := total in
  constant - added plus (fun i => combined parts i 0)
           - added open (fun i => let cost := combined parts i 0 in if cost <? 0 then cost else 0).

Definition forced_way (parts : list (Z * (Z -> Z))) (room i : Z) : option bool :=
  let cost := combined parts i 0 in
  if room <? cost then Some false else if room <? - cost then Some true else None.

Definition branch (here : case) (i : Z) (way : bool) : case :=
  let (over, decided, open, plus, removed, table, above) := here in
  match find_way decided i i with
  | Some _ => here
  | None => Build_case over (put_way decided i i way) open plus removed table above
  end.

Definition assume (here : case) (c : constraint) : case :=
  let (over, decided, open, plus, removed, table, above) := here in
  Build_case over decided open plus removed table (c :: above).

Definition without (plus : list Z) (c : constraint) : constraint :=
  Build_constraint (coefficient c) (most c - added plus (coefficient c)).

Definition fold (row_numbers : list Z) (here : case) : case :=
  let (over, decided, open, plus, removed, table, above) := here in
  let shifted := entry (mapped (fun k => without plus (table k)) row_numbers) trivial in
  Build_case over decided open [] (reverse_onto plus removed) shifted
    (mapped (fun c => without plus c) above).

Definition unbranched (here : case) : list Z * list Z :=
  settle (fun i => find_way (branched here) i i) (free here) [] (taken here).

Definition force (here : case) (on_rows on_splits : list (Z * Z)) (listed : Z -> bool) : case :=
  let (open, plus) := unbranched here in
  let total := combine_in here on_rows on_splits in
  let room := room_in total open plus in
  let (still_open, all_plus) :=
    settle (fun i => if listed i then forced_way (fst total) room i else None) open [] plus in
  Build_case (refuted here || (room <=? -1)) NoWays still_open all_plus
    (folded here) (row_at here) (splits here).

Definition closes (here : case) (on_rows on_splits : list (Z * Z)) : bool :=
  let (open, plus) := unbranched here in
  refuted here || (room_in (combine_in here on_rows on_splits) open plus <? 0).

(* The pending cases after a step on the case [here]. *)
Definition take_step (row_numbers : list Z) (s : step) (here : case) (pending : list case) :=
  match s with
  | Branch i => Some (branch here i true :: branch here i false :: pending)
  | Split terms at_most =>
      let k := at_most - added (folded here) terms in
      Some (assume here (Build_constraint terms k)
            :: assume here (Build_constraint (fun i => - terms i) (- k - 1)) :: pending)
  | Force on_rows on_splits listed => Some (force here on_rows on_splits listed :: pending)
  | Leaf on_rows on_splits => if closes here on_rows on_splits then Some pending else None
  | Fold => Some (fold row_numbers here :: pending)
  end.

Fixpoint walk (row_numbers : list Z) (tree : list step) (pending : list case) : bool :=
  match pending with
  | [] => true
  | here :: others =>
      match tree with
      | [] => false
      | s :: rest =>
          match take_step row_numbers s here others with
          | Some now_owed => walk row_numbers rest now_owed
          | None => false
          end
      end
  end.

Definition refutes (P : problem) (rows : list constraint) (tree : list step) : bool :=
  let (open, plus) := settle (fun i => pinned (item_at P i)) (ids P) [] [] in
  let table := entry rows trivial in
  walk (numbered rows) tree [Build_case false NoWays open plus [] table []].

Section Sound.
  (* A routing that satisfies the constraints. It lies in one of the pending cases. *)
  Variable r : Z -> bool.
  Definition value (open plus : list Z) (f : Z -> Z) :=
    sum open (fun i => if r i then f i else 0) + sum plus f.
  Definition Holds open plus (c : constraint) := value open plus (coefficient c) <= most c.
  Definition Inside (here : case) :=
    refuted here = false /\ (forall i way, find_way (branched here) i i = Some way -> r i = way) /\
    (forall k, Holds (free here) (taken here) (row_at here k)) /\
    Forall (Holds (free here) (taken here)) (splits here).

  Lemma entry_holds open plus l k :
    Forall (Holds open plus) l -> Holds open plus (entry l trivial k).
  Proof.
    rewrite Forall_forall. intros H. destruct (entry_in l trivial k) as [<-|]; auto.
    unfold Holds, value. simpl. rewrite !sum_zero; intros; now cases.
  Qed.

  Lemma settle_sound way_of f l : (forall i way, In i l -> way_of i = Some way -> r i = way) ->
    forall open plus open' plus', settle way_of l open plus = (open', plus') ->
    value open' plus' f = value l [] f + value open plus f.
  Proof.
    induction l as [|i l IH]; simpl; intros A ? ? ? ?; [now intros [= <- <-]|].
    destruct (way_of i) eqn:W; [apply A in W; auto; subst|]; intros H; apply IH in H; auto;
      rewrite H; unfold value; simpl; cases; simpl; lia.
  Qed.

  Lemma settle_keeps way_of l plus open' plus' f :
    settle way_of l [] plus = (open', plus') ->
    (forall i way, In i l -> way_of i = Some way -> r i = way) ->
    value open' plus' f = value l plus f.
  Proof. intros H A. rewrite (settle_sound _ f _ A _ _ _ _ H). unfold value. simpl. lia. Qed.

  Definition Valid open plus (total : combination) :=
    value open plus (fun i => combined (fst total) i 0) <= snd total.

  Lemma combined_from parts i : forall done, combined parts i done = done + combined parts i 0.
  Proof.
    induction parts as [|[k f] rest IH]; intros; cbn [combined]; [lia|].
    rewrite IH, (IH (0 + _)). lia.
  Qed.

  Lemma value_linear open plus k f g h : (forall i, h i = k * f i + g i) ->
    value open plus h = k * value open plus f + value open plus g.
  Proof.
    intros H. unfold value. rewrite (sum_eq plus h _ (fun i _ => H i)).
    rewrite (sum_eq open _ (fun i => k * (if r i then f i else 0) + (if r i then g i else 0))).
    - rewrite !sum_add, !sum_scale. lia.
    - intros i _. rewrite H. cases; lia.
  Qed.

  Lemma value_zero open plus : value open plus (fun _ => 0) = 0.
  Proof. unfold value. rewrite !sum_zero; intros; now cases. Qed.

  Lemma include_sound open plus table multipliers : (forall k, Holds open plus (table k)) ->
    forall total, Valid open plus total -> Valid open plus (include table multipliers total).
  Proof.
    intros H. induction multipliers as [|[k times] rest IH]; auto. intros [parts constant] V.
    cbn [include]. specialize (H k). destruct (table k) as [terms bound]. apply IH. cases; auto.
    unfold Valid, Holds in *. cbn [fst snd coefficient most] in *.
    rewrite (value_linear _ _ times terms (fun i => combined parts i 0)); [nia|].
    intros i. cbn [combined]. rewrite combined_from. lia.
  Qed.

  (* What a demand pays above its cheaper way. Together these fit in the room. *)
  Let extra parts i := let cost := combined parts i 0 in
    (if r i then cost else 0) - (if cost <? 0 then cost else 0).

  Lemma extra_nonneg parts i : 0 <= extra parts i.
  Proof. unfold extra. cbv zeta. cases; lia. Qed.

  Lemma room_sound here on_rows on_splits open plus : Inside here -> unbranched here = (open, plus) ->
    let total := combine_in here on_rows on_splits in
    0 <= sum open (extra (fst total)) <= room_in total open plus.
  Proof.
    intros (_ & B & R & S) U total. split; [apply sum_nonneg; intros; apply extra_nonneg|].
    assert (V : Valid (free here) (taken here) total).
    { apply include_sound; [|apply include_sound; auto; unfold Valid; simpl; now rewrite value_zero].
      intros k. apply entry_holds. rewrite reverse_onto_eq, app_nil_r. now apply Forall_rev. }
    unfold Valid in V. rewrite <- (settle_keeps _ _ _ _ _ _ U) in V by auto.
    destruct total as [parts constant]. unfold room_in, extra, value in *. to_stdlib.
    cbv zeta. rewrite sum_sub. cbn [fst snd] in *. lia.
  Qed.

  Lemma force_sound here on_rows on_splits listed :
    Inside here -> Inside (force here on_rows on_splits listed).
  Proof.
    intros H. unfold force. destruct (unbranched here) as [open plus] eqn:U.
    pose proof (room_sound _ on_rows on_splits _ _ H U) as Room. cbv zeta in *.
    destruct (settle _ open [] plus) as [open' plus'] eqn:F. destruct H as (Live & B & R & S).
    assert (E : forall f, value open' plus' f = value (free here) (taken here) f).
    { intros f. rewrite (settle_keeps _ _ _ _ _ _ F); [apply (settle_keeps _ _ _ _ _ _ U); auto|].
      intros i way Hi.
      apply (term_le_sum _ _ _ (extra_nonneg (fst (combine_in here on_rows on_splits)))) in Hi.
      unfold extra at 1 in Hi. unfold forced_way. revert Hi. cbv zeta.
      cases; intros Hi [= <-]; lia. }
    repeat split; cbn [refuted branched free taken row_at splits]; [lia|discriminate|..].
    - intros k. unfold Holds. rewrite E. apply R.
    - revert S. apply Forall_impl. intros c. unfold Holds. now rewrite E.
  Qed.

  Lemma branch_sound here i : Inside here -> Inside (branch here i (r i)).
  Proof.
    destruct here. unfold branch. destruct (find_way _ i i); auto. intros (Live & B & R & S).
    repeat split; auto. cbn [branched] in *. intros j way. rewrite find_put.
    destruct (Z.eqb_spec j i); auto. congruence.
  Qed.

  Lemma assume_sound here c : Inside here -> Holds (free here) (taken here) c -> Inside (assume here c).
  Proof. destruct here. intros (Live & B & R & S) H. repeat split; simpl; auto. Qed.

  Lemma fold_sound row_numbers here : Inside here -> Inside (fold row_numbers here).
  Proof.
    destruct here as [over decided open plus removed table above]. intros (Live & B & R & S).
    assert (W : forall c, Holds open plus c -> Holds open [] (without plus c)).
    { intros c. unfold Holds, value, without. simpl. to_stdlib. lia. }
    repeat split; auto; cbn [fold free taken row_at splits] in *; to_stdlib.
    - intros k. apply entry_holds, Forall_map, Forall_forall. auto.
    - apply Forall_map. revert S. now apply Forall_impl.
  Qed.

  Lemma take_step_sound row_numbers s here pending pending' :
    take_step row_numbers s here pending = Some pending' ->
    Exists Inside (here :: pending) -> Exists Inside pending'.
  Proof.
    rewrite Exists_cons. destruct s as [i|terms at_most|? ? ?|on_rows on_splits|];
      cbn [take_step]; cbv zeta; cases;
      intros [= <-] [H|H]; auto using force_sound, fold_sound.
    - apply (branch_sound _ i) in H. destruct (r i); auto.
    - set (k := at_most - _). destruct (Z_le_dec (value (free here) (taken here) terms) k);
        [left|right; left]; apply assume_sound; auto. unfold Holds. cbn [coefficient most].
      rewrite (value_linear _ _ (-1) terms (fun _ => 0)), value_zero; lia.
    - exfalso. unfold closes in *. destruct (unbranched here) as [open plus] eqn:U.
      pose proof (room_sound _ on_rows on_splits _ _ H U) as Room. cbv zeta in Room. destruct H. lia.
  Qed.

  Lemma walk_sound row_numbers tree : forall pending,
    walk row_numbers tree pending = true -> ~ Exists Inside pending.
  Proof.
    induction tree as [|s rest IH]; intros [|here pending]; simpl; try easy.
    destruct (take_step _ _ _ _) eqn:T; [|discriminate]. intros W H.
    apply (IH _ W), (take_step_sound _ _ _ _ _ T H).
  Qed.

  Lemma refutes_sound {ring P} (M : Models ring P) rows tree :
    refutes P rows tree = true -> Allowed ring r -> ~ Forall (Holds (ids P) []) rows.
  Proof.
    unfold refutes. destruct (settle _ _ _ _) as [open plus] eqn:S. intros W A H.
    apply (walk_sound _ _ _ W). left. repeat split; simpl; auto; [discriminate|].
    intros k. unfold Holds. rewrite (settle_keeps _ _ _ _ _ _ S); [now apply entry_holds|].
    intros i way _. rewrite (pinned_eq _ _ M). apply A.
  Qed.
End Sound.
