(* A row holds routes that meet pairwise, so those that any routing takes form a clique. *)
Require Export Problem.

(* For each demand: whether the row holds its `+` route, and whether its `-` route. *)
Definition row := Z -> bool * bool.
Definition held (w : row) (r : Z -> bool) (i : Z) : bool := if r i then fst (w i) else snd (w i).

(* One pass over the demands. Of the `+` routes so far, the last has the ends [last_low] and
   [last_high], and the first to end does so at [earliest]. The `-` routes' ends go up to [reach]. *)
Fixpoint scan (table : Z -> item) (w : row) (l : list Z)
    (last_low last_high earliest reach : Z) : bool :=
  match l with
  | [] => true
  | i :: rest =>
      let (plus, minus) := w i in
      if plus || minus then
        let d := table i in let a := low d in let b := high d in
        if minus && negb ((last_low <? a) || (last_low =? a) && (b <? last_high)) then false else
        let further := if minus && (reach <? b) then b else reach in
        if negb plus then scan table w rest last_low last_high earliest further else
        if ((last_low <? a) || (last_low =? a) && (b <=? last_high)) && (a <? earliest) && (reach <? b)
        then scan table w rest a b (if b <? earliest then b else earliest) further else false
      else scan table w rest last_low last_high earliest reach
  end.

Definition is_row (P : problem) (w : row) : bool := scan (item_at P) w (by_span P) 0 0 (nodes P) 0.

Definition Compatible (table : Z -> item) (w : row) (i j : Z) := forall r,
  held w r i = true -> held w r j = true -> Overlap (table i) (r i) (table j) (r j).

Lemma scan_sound table w l : (forall i, low (table i) < high (table i)) ->
  forall last_low last_high earliest reach, scan table w l last_low last_high earliest reach = true ->
  (forall j, In j l -> let d := table j in
    (fst (w j) = true -> last_low <= low d < earliest /\ reach < high d) /\
    (snd (w j) = true -> last_low < low d \/ last_low = low d /\ high d < last_high)) /\
  forall i j, In i l -> In j l -> i <> j -> Compatible table w i j.
Proof.
  intros V. induction l as [|k rest IH]; intros ? ? ? ?; [simpl; tauto|].
  cbn [scan]. cbv zeta in *. pose proof (V k) as K.
  destruct (w k) as [[|] [|]] eqn:W; cbn [orb andb negb]; cases; try discriminate;
    intros H; apply IH in H as [Later Pairs]; clear IH.
  all: split; [intros j [<-|J]; [rewrite W; cbn [fst snd]|apply Later in J]; lia|].
  all: intros i j [<-|J] [<-|J'] N; [tauto|rename J' into J| |now auto].
  all: intros r; unfold held, Overlap; rewrite W; cbn [fst snd].
  all: match type of J with In ?other _ => pose proof (V other) end; apply Later in J; cases; lia.
Qed.

Lemma is_row_sound {ring P} (M : Models ring P) w r :
  is_row P w = true -> Clique ring r (held w r).
Proof.
  intros H i j. rewrite <- (ids_eq _ _ M), (meet_iff M). intros Hi Hj N.
  apply scan_sound in H as [_ H]; [|intros k; apply (ends_valid _ _ M)].
  apply H; auto; now apply (by_span_all _ _ M).
Qed.

(* The demands [c] are a clique of the routing [r], which weighs at least [w]. *)
Definition reaches (P : problem) (r c : Z -> bool) (w : Q) : bool :=
  is_row P (fun i => if c i then (r i, negb (r i)) else (false, false))
  && Qle_bool w (to_weight P (units_of P r c)).

Lemma reaches_sound {ring P} (M : Models ring P) r c w : reaches P r c w = true -> Reaches ring r w.
Proof.
  unfold reaches. intros H. conjuncts H as [Row Heavy]. exists c. split.
  - intros i j Hi Hj N Ci Cj. apply (is_row_sound M _ r Row); auto;
      unfold held; rewrite ?Ci, ?Cj; now cases.
  - rewrite (weight_of_eq M). now apply Qle_bool_iff.
Qed.
