(* An assignment of wavelengths is valid. The problem's unit is one channel here. *)
Require Export Problem.

(* The ranges ascend without overlap, end by [highest], and hold [count] wavelengths.
   An empty one does no harm here, though the format has none. *)
Fixpoint holds_exactly (ranges : list (Z * Z)) (previous highest count : Z) : bool :=
  match ranges with
  | [] => (previous <=? highest) && (count =? 0)
  | (first, last) :: rest =>
      if (previous <? first) && (first <=? last + 1)
      then holds_exactly rest last highest (count - (last - first + 1)) else false
  end.

(* If the ranges hold all of [first] to [last]: the range that holds [last], and the later ones. *)
Fixpoint find_range (ranges : list (Z * Z)) (first last : Z) : option (list (Z * Z)) :=
  match ranges with
  | [] => None
  | (a, b) :: rest =>
      if a <=? first
      then if last <=? b then Some ranges else find_range rest (Z.max first (b + 1)) last
      else None
  end.

Fixpoint holds_all (ranges wanted : list (Z * Z)) : bool :=
  match wanted with
  | [] => true
  | (first, last) :: rest =>
      match find_range ranges first last with Some later => holds_all later rest | None => false end
  end.

(* A demand's wavelengths on a run of its links. The lower limits belong to it, the upper do not. *)
Record block := { owner : Z; from_link : Z; to_link : Z; from_wave : Z; to_wave : Z }.

Fixpoint with_run (i first last : Z) (ranges : list (Z * Z)) (done : list block) :=
  match ranges with
  | [] => done
  | (a, b) :: rest => with_run i first last rest (Build_block i first last a (b + 1) :: done)
  end.

Fixpoint blocks_of (P : problem) (r : Z -> bool) (ranges : Z -> list (Z * Z)) (l : list Z)
    (done : list block) :=
  match l with
  | [] => done
  | i :: rest =>
      let d := item_at P i in let own := ranges i in
      blocks_of P r ranges rest
        (if r i then with_run i (low d) (high d) own done
         else with_run i 1 (low d) own (with_run i (high d) (nodes P + 1) own done))
  end.

Definition no_clash (a b : block) : bool :=
  (owner a =? owner b) || (to_link a <=? from_link b) || (to_link b <=? from_link a)
  || (to_wave a <=? from_wave b) || (to_wave b <=? from_wave a).

Definition all_apart (blocks : list block) :=
  every blocks (fun a => every blocks (fun b => no_clash a b)).

(* Two blocks that overlap are both on one side of any cut, so each side can be tested alone. *)
Inductive cut := AtLink (link : Z) | AtWave (wave : Z) | Compare.

Definition divide (c : cut) (blocks : list block) (others : list (list block)) :=
  match c with
  | AtLink k => Some (filtered (fun b => from_link b <? k) blocks
                      :: filtered (fun b => k <? to_link b) blocks :: others)
  | AtWave k => Some (filtered (fun b => from_wave b <? k) blocks
                      :: filtered (fun b => k <? to_wave b) blocks :: others)
  | Compare => if all_apart blocks then Some others else None
  end.

Fixpoint separates (cuts : list cut) (pending : list (list block)) : bool :=
  match pending with
  | [] => true
  | blocks :: others =>
      match cuts with
      | [] => false
      | c :: rest =>
          match divide c blocks others with Some now_owed => separates rest now_owed | None => false end
      end
  end.

Definition is_assignment (P : problem) (r : Z -> bool) (cuts : list cut) (p : planned) : bool :=
  let ranges := entry (assignment p) [] in
  (0 <=? wavelengths p)
  && every (ids P) (fun i => holds_exactly (ranges i) 0 (wavelengths p) (units P r i))
  && every (ids P) (fun i => holds_all (ranges i) (kept (item_at P i)))
  && separates cuts [blocks_of P r ranges (ids P) []].

Definition Covers (b : block) link wave :=
  from_link b <= link < to_link b /\ from_wave b <= wave < to_wave b.
Definition Apart (blocks : list block) := forall a b link wave,
  In a blocks -> In b blocks -> Covers a link wave -> Covers b link wave -> owner a = owner b.

Lemma divide_sound c blocks others pending :
  divide c blocks others = Some pending -> Forall Apart pending -> Forall Apart (blocks :: others).
Proof.
  destruct c as [k|k|]; simpl; [| |destruct (all_apart blocks) eqn:Pairs];
    intros [= <-]; to_stdlib; rewrite !Forall_cons_iff.
  1, 2: intros (Before & After & O); split; auto; intros a b link wave Ha Hb Ca Cb.
  1: destruct (Z_lt_dec link k). 3: destruct (Z_lt_dec wave k).
  1, 3: apply (Before a b link wave); auto; apply filter_In; unfold Covers in *; split; auto; lia.
  1, 2: apply (After a b link wave); auto; apply filter_In; unfold Covers in *; split; auto; lia.
  split; auto. intros a b link wave Ha Hb. apply (every_in _ _ _ Pairs) in Ha.
  apply (every_in _ _ _ Ha) in Hb. unfold no_clash, Covers in *. lia.
Qed.

Lemma separates_sound cuts : forall pending, separates cuts pending = true -> Forall Apart pending.
Proof.
  induction cuts as [|c rest IH]; intros [|blocks others]; simpl; try easy.
  destruct (divide _ _ _) eqn:D; [|discriminate]. eauto using divide_sound.
Qed.

Definition Occupies (blocks : list block) i link wave :=
  exists b, In b blocks /\ owner b = i /\ Covers b link wave.

Lemma with_run_occupies i first last ranges j link wave : forall done,
  Occupies done j link wave \/ j = i /\ first <= link < last /\ in_ranges ranges wave = true ->
  Occupies (with_run i first last ranges done) j link wave.
Proof.
  induction ranges as [|[a b] rest IH]; simpl; intros done H; [intuition discriminate|].
  apply IH. rewrite orb_true_iff in H. destruct H as [(x & X & L)|(-> & L & [W|W])]; auto; left.
  - exists x. simpl. auto.
  - eexists. split; [now left|]. unfold Covers. simpl. lia.
Qed.

Lemma blocks_of_occupies {ring P} (M : Models ring P) r ranges j link wave l : forall done,
  Occupies done j link wave \/ In j l /\ Uses ring r j link /\ in_ranges (ranges j) wave = true ->
  Occupies (blocks_of P r ranges l done) j link wave.
Proof.
  induction l as [|i l IH]; cbn [blocks_of In]; intros done H; [tauto|]. cbv zeta.
  apply IH. destruct H as [H|([->|] & U & W)]; auto; left.
  - cases; auto using with_run_occupies.
  - apply (uses_iff M) in U. destruct (r j); [|destruct (Z_lt_dec link (low (item_at P j)))].
    3: apply with_run_occupies; left.
    all: apply with_run_occupies; right; repeat split; auto; lia.
Qed.

Lemma holds_exactly_sound highest ranges : forall previous count,
  holds_exactly ranges previous highest count = true -> 0 <= previous ->
  previous <= highest /\ (forall k, in_ranges ranges k = true -> previous < k <= highest) /\
  sum (numbers 1 (Z.to_nat highest)) (fun k => if in_ranges ranges k then 1 else 0) = count.
Proof.
  induction ranges as [|[first last] rest IH]; cbn [holds_exactly]; intros previous count H N.
  - simpl. rewrite sum_const. repeat split; try easy; lia.
  - destruct (_ && _) eqn:T; [|discriminate]. apply IH in H as (L & Above & S); [|lia].
    split; [lia|]. split; [intros k; specialize (Above k); simpl; lia|].
    rewrite (sum_eq _ _ (fun k => (if (first <=? k) && (k <=? last) then 1 else 0)
                                  + (if in_ranges rest k then 1 else 0))).
    + rewrite sum_add, count_between, S. lia.
    + intros k _. specialize (Above k). simpl. cases; lia.
Qed.

Lemma find_range_sound k last ranges : forall first later, find_range ranges first last = Some later ->
  in_ranges later k = true \/ first <= k <= last -> in_ranges ranges k = true.
Proof.
  induction ranges as [|[a b] rest IH]; cbn [find_range]; intros first later; [discriminate|].
  cases; [intros [= <-]|intros H; specialize (IH _ _ H)|discriminate]; simpl; lia.
Qed.

Lemma holds_all_sound k wanted : forall ranges,
  holds_all ranges wanted = true -> in_ranges wanted k = true -> in_ranges ranges k = true.
Proof.
  induction wanted as [|[first last] rest IH]; simpl; intros ranges; [discriminate|].
  destruct (find_range _ _ _) as [later|] eqn:F; [|discriminate]. intros H K.
  apply (find_range_sound _ _ _ _ _ F). specialize (IH _ H). lia.
Qed.

Lemma is_assignment_keeps {ring P} (M : Models ring P) r cuts p : is_assignment P r cuts p = true ->
  Keeps ring (fun i => in_ranges (entry (assignment p) [] i)) (wavelengths p).
Proof.
  unfold is_assignment. cbv zeta. intros H i k. conjuncts H as (_ & Counts & Kept & _).
  rewrite <- (ids_eq _ _ M), <- (kept_eq _ _ M). intros Hi K.
  apply (holds_all_sound _ _ _ (every_in _ _ _ Kept Hi)) in K. split; auto.
  apply (every_in _ _ _ Counts), holds_exactly_sound in Hi as (_ & Within & _); [|lia].
  apply Within in K. lia.
Qed.

Lemma is_assignment_sound {ring P} (M : Models ring P) r cuts p :
  one_unit P = 1%Q -> is_assignment P r cuts p = true ->
  Plan ring r (fun i => in_ranges (entry (assignment p) [] i)) (wavelengths p).
Proof.
  unfold is_assignment. cbv zeta. intros U H. conjuncts H as (Nonneg & Counts & _ & Cuts).
  split; [lia|].
  rewrite <- (ids_eq _ _ M). intros i Hi. split.
  - apply (every_in _ _ _ Counts), holds_exactly_sound in Hi as (_ & _ & S); [|lia].
    rewrite length_filter, S, (weight_eq _ _ M). unfold to_weight. rewrite U. ring.
  - intros j wave Hj N Li Lj (link & Ui & Uj). apply separates_sound, Forall_inv in Cuts.
    set (ranges := entry _ _) in *.
    destruct (blocks_of_occupies M r ranges i link wave (ids P) []) as (a & Ha & <- & Ca); auto.
    destruct (blocks_of_occupies M r ranges j link wave (ids P) []) as (b & Hb & <- & Cb); eauto.
Qed.
