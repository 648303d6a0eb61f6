(* The 3/2-approximation: weak duality for the clique LP, and two inequalities. *)
From Coq Require Import Lqa.
Require Export Bound.

(* The dual gives a multiplier to each of some rows, which hold one route of a demand at most. *)
Definition is_dual_row (P : problem) (part : Z * row) : bool :=
  let (times, w) := part in
  (0 <=? times) && is_row P w
  && every (ids P) (fun i => let (plus, minus) := w i in negb (plus && minus)).

Definition dual_units (P : problem) (dual : list (Z * row)) : Z :=
  let table := item_at P in
  added (ids P) (fun i =>
    Z.min (added dual (fun part => fst part * fst (row_cost table (snd part) i)))
          (added dual (fun part => fst part * snd (row_cost table (snd part) i)))).

Definition lp_reaches (P : problem) (dual : list (Z * row)) (w : Q) : bool :=
  let scale := added dual (fun part => fst part) in
  every dual (fun part => is_dual_row P part) && (0 <? scale)
  && Qle_bool (inject_Z scale * w) (to_weight P (dual_units P dual)).

Definition is_rounded (P : problem) (dual : list (Z * row)) (w bound : Q) (claim : Q * list bool) :=
  let lp_value := fst claim in let crossing := entry (snd claim) false in
  lp_reaches P dual lp_value && is_row P (fun i => (crossing i, crossing i))
  && Qle_bool (2 * w) (2 * lp_value + to_weight P (units_of P (fun _ => true) crossing))
  && Qle_bool (2 * w) (3 * bound).

Section Sound.
  Context {ring P} (M : Models ring P).
  Open Scope Q_scope.

  Section Shares.
    Variable share : Z -> Q.
    Let carried (plus minus : Z -> Z) :=
      total (ids P) (fun i => share i * to_weight P (plus i) + (1 - share i) * to_weight P (minus i)).
    Let cost (w : row) := row_cost (item_at P) w.
    Let in_row (w : row) := carried (fun i => fst (cost w i)) (fun i => snd (cost w i)).

    (* Some row carries w, or the weighted sum of the rows is short of it too. *)
    Lemma averaging (w : Q) dual : (forall part, In part dual -> (0 <= fst part)%Z) ->
      (exists part, In part dual /\ w <= in_row (snd part)) \/
      let scale := sum dual (fun part => fst part) in
      let all := carried (fun i => sum dual (fun part => fst part * fst (cost (snd part) i))%Z)
                         (fun i => sum dual (fun part => fst part * snd (cost (snd part) i))%Z) in
      all <= inject_Z scale * w /\ ((0 < scale)%Z -> all < inject_Z scale * w).
    Proof.
      induction dual as [|[times first] rest IH]; intros N; cbv zeta.
      - right. split; [|easy]. unfold carried. rewrite (total_in_units _ _ (fun _ => 0%Z) 0).
        + simpl. unfold inject_Z at 2. lra.
        + intros i. unfold to_weight. simpl. ring.
      - destruct (Qlt_le_dec (in_row first) w) as [Short|];
          [|left; exists (times, first); simpl; auto].
        destruct IH as [(part & Hp & W)|[Le Lt]]; [simpl in N; auto|left; exists part; simpl; auto|].
        right. cbn [sum fst snd]. specialize (N _ (or_introl eq_refl)). cbn [fst] in N.
        match type of Le with ?others <= _ => match goal with |- ?all <= _ /\ _ =>
          assert (E : all <= inject_Z times * in_row first + others) end end.
        { unfold in_row, carried. rewrite <- total_linear. apply total_le. intros i _.
          unfold to_weight. rewrite !inject_Z_plus, !inject_Z_mult. lra. }
        rewrite inject_Z_plus. destruct (Z.eq_dec times 0) as [->|Some].
        + change (inject_Z 0) with 0 in *. split; [|intros S; apply Lt in S]; lra.
        + assert (T : 0 < inject_Z times) by (unfold Qlt; simpl; lia). split; intros; nra.
    Qed.

    Lemma lp_reaches_at dual w : lp_reaches P dual w = true -> (forall i, 0 <= share i <= 1) ->
      exists part, is_dual_row P part = true /\ w <= in_row (snd part).
    Proof.
      unfold lp_reaches. cbv zeta. to_stdlib. intros H S. conjuncts H as (Rows & Scale & Value).
      destruct (averaging w dual) as [(part & Hp & W)|[_ Lt]].
      - intros [times u] Hp. apply (every_in _ _ _ Rows) in Hp. simpl in *. lia.
      - exists part. split; auto. apply (every_in _ _ _ Rows Hp).
      - exfalso. apply Z.ltb_lt, Lt in Scale. apply Qle_bool_iff in Value.
        apply (Qlt_not_le _ _ Scale), (Qle_trans _ _ _ Value). unfold dual_units. rewrite added_eq.
        unfold to_weight at 1. rewrite <- total_in_units by (intros; reflexivity).
        apply total_le. intros i _. to_stdlib. specialize (S i). fold cost.
        match goal with |- context [Z.min ?a ?b] =>
          pose proof (to_weight_le M _ _ (Z.le_min_l a b));
          pose proof (to_weight_le M _ _ (Z.le_min_r a b))
        end. unfold to_weight, cost in *. nra.
    Qed.
  End Shares.

  Lemma lp_reaches_sound dual w : lp_reaches P dual w = true -> LpReaches ring w.
  Proof.
    intros H share S. destruct (lp_reaches_at _ _ _ H S) as ([times u] & D & W).
    unfold is_dual_row in D. conjuncts D as (Times & Row & Single).
    set (r := fun i => fst (u i)). exists r, (held u r).
    split; [now apply (is_row_sound M)|]. apply (Qle_trans _ _ _ W).
    rewrite <- (ids_eq _ _ M). apply total_le. intros i Hi. apply (every_in _ _ _ Single) in Hi.
    pose proof (weight_eq _ _ M r i) as E. unfold units, held, row_cost, to_weight, r in *. cbn [snd].
    destruct (u i) as [[|] [|]]; cbn [fst snd] in *; try discriminate; rewrite ?E;
      change (inject_Z 0) with 0; lra.
  Qed.

  Lemma is_rounded_sound dual w bound claim :
    is_rounded P dual w bound claim = true -> Rounded ring w bound claim.
  Proof.
    unfold is_rounded, Rounded. cbv zeta. intros H.
    conjuncts H as (Lp & Crossing & Half & Ratio). rewrite (weight_of_eq M).
    split; [eapply lp_reaches_sound; eauto|]. split; [|now rewrite <- !Qle_bool_iff].
    intros r i j Hi Hj N Ci Cj. apply (is_row_sound M _ r Crossing); auto; unfold held; now cases.
  Qed.
End Sound.
