(* Every plan needs at least the claimed number of wavelengths, as each collects at most a cap. *)
From Coq Require Import Lqa.
Require Export Bound Prices.

(* A pinned demand keeps the wavelengths [kept_from] to [kept_to]. *)
Record kept_range := { keeper : Z; keeper_way : bool; kept_from : Z; kept_to : Z }.

Definition kept_by (i : Z) (d : item) : list kept_range :=
  match pinned d with
  | Some way => mapped (fun range => Build_kept_range i way (fst range) (snd range)) (kept d)
  | None => []
  end.
Definition kept_ranges (P : problem) := joined (fun i => kept_by i (item_at P i)) (ids P).

(* The cap of some kept wavelengths. Each of [keepers] is an index into [kept_ranges], and the
   index of the gap after that route. *)
Record own_cap := { cap_from : Z; cap_to : Z; own_limit : Z; keepers : list (Z * Z) }.

Record priced_row := {
  on_routes : prices; cap : Z; own_caps : list own_cap;
  all_gaps : list gaps; potentials : Z -> Z -> Z; after_minus : Z -> Z }.
Inductive plan_row := CliqueRow (routes : row) | PricedRow (priced : priced_row).

Definition as_known (kept_at : Z -> kept_range) (pair : Z * Z) : known :=
  let range := kept_at (fst pair) in Build_known (keeper range) (keeper_way range) (snd pair).

Definition is_own_cap (P : problem) (kept_at : Z -> kept_range) (p : prices) (gap_at : Z -> bar)
    (o : own_cap) : bool :=
  every (keepers o) (fun pair =>
    let range := kept_at (fst pair) in (kept_from range <=? cap_from o) && (cap_to o <=? kept_to range))
  && is_capped_with P p gap_at (mapped (fun pair => as_known kept_at pair) (keepers o)) (own_limit o).

(* An empty range does no harm here, though the format has none. *)
Fixpoint ascend (caps : list own_cap) (previous : Z) : bool :=
  match caps with
  | [] => true
  | o :: rest =>
      if (previous <? cap_from o) && (cap_from o <=? cap_to o + 1)
      then ascend rest (cap_to o) else false
  end.

Definition is_plan_row (P : problem) (kept_at : Z -> kept_range) (w : plan_row) : bool :=
  match w with
  | CliqueRow routes => is_row P routes
  | PricedRow q =>
      let p := on_routes q in let gap_at := gap_totals P p (all_gaps q) (potentials q) in
      is_capped P p gap_at (after_minus q) (cap q) && ascend (own_caps q) 0
      && every (own_caps q) (fun o => is_own_cap P kept_at p gap_at o)
  end.

(* How much less the kept wavelengths collect than if they had the row's cap. *)
Definition saving (q : priced_row) : Z :=
  added (own_caps q) (fun o => (cap q - own_limit o) * (cap_to o - cap_from o + 1)).

Definition plan_constraint (P : problem) (short : Z) (w : plan_row) : constraint :=
  match w with
  | CliqueRow routes => row_constraint P routes short
  | PricedRow q =>
      let p := on_routes q in
      cost_constraint P (fun i => let d := item_at P i in let (plus, minus) := p i in
                                  (on_plus d * plus, on_minus d * minus)) (short * cap q - saving q)
  end.

(* A bound up to the highest kept wavelength needs no rows and no tree. *)
Definition is_wavelength_bound (P : problem) (bound : Z) (rows : list plan_row) (tree : list step) :=
  let ranges := kept_ranges P in let kept_at := entry ranges (Build_kept_range 0 true 1 0) in
  negb (every ranges (fun range =>
    negb ((kept_from range <=? kept_to range) && (bound <=? kept_to range))))
  || every rows (fun w => is_plan_row P kept_at w)
     && refutes P (mapped (fun w => plan_constraint P (bound - 1) w) rows) tree.

Section Sound.
  Context {ring P} (M : Models ring P) (U : one_unit P = 1%Q).
  Context r lit count (Valid : Plan ring r lit count).
  Let used := numbers 1 (Z.to_nat count).

  Lemma one_wavelength k : Independent ring r (fun i => lit i k).
  Proof. intros i j Hi. now apply Valid. Qed.

  (* A route pays its price once for each of its wavelengths. *)
  Lemma plan_pays price : sum (ids P) (fun i => units P r i * price i)
    = sum used (fun k => sum (ids P) (fun i => if lit i k then price i else 0)).
  Proof.
    destruct Valid as [_ V]. rewrite sum_exchange. apply sum_eq. rewrite (ids_eq _ _ M).
    intros i Hi. destruct (V i Hi) as [E _]. rewrite (weight_eq _ _ M) in E. unfold to_weight in E.
    rewrite U, Qmult_1_r, inject_Z_injective, length_filter in E.
    rewrite <- E, Z.mul_comm, <- sum_scale. apply sum_eq. intros. cases; lia.
  Qed.

  Lemma sum_used limit : sum used (fun _ => limit) = count * limit.
  Proof. unfold used. rewrite sum_const, numbers_length, Z2Nat.id; auto. apply Valid. Qed.

  Lemma clique_needs c : Clique ring r c -> units_of P r c <= count.
  Proof.
    intros C. unfold units_of. to_stdlib.
    rewrite (sum_eq _ _ (fun i => units P r i * if c i then 1 else 0)) by (intros; cases; lia).
    rewrite plan_pays, <- (Z.mul_1_r count), <- sum_used, (ids_eq _ _ M). apply sum_le. intros k _.
    destruct (every (indices ring) (fun i => negb (lit i k && c i))) eqn:E.
    - rewrite sum_zero; [lia|]. intros i Hi. apply (every_in _ _ _ E) in Hi. cases; lia.
    - apply not_every in E as (q & Hq & E%negb_false_iff). all_conjuncts.
      etransitivity; [|apply Z.eq_le_incl, (sum_one _ q (fun _ => 1) (numbers_distinct _ _) Hq)].
      apply sum_le. intros i Hi. cases; try lia.
      destruct (one_wavelength k i q); auto; [|apply C; auto]; lia.
  Qed.

  Lemma lower_bound_needs w bound :
    LowerBound ring w -> Allowed ring r -> (inject_Z bound <= w)%Q -> bound <= count.
  Proof.
    intros L A B. destruct (L r A) as (c & C & W). apply clique_needs in C.
    rewrite (weight_of_eq M) in W. unfold to_weight in W. rewrite U in W. rewrite Zle_Qle in *. lra.
  Qed.

  Context (A : Allowed ring r) (K : Keeps ring lit count).

  Definition IsKept (range : kept_range) := forall k, kept_from range <= k <= kept_to range ->
    let i := keeper range in
    (In i (ids P) /\ lit i k = true /\ r i = keeper_way range) /\ 1 <= k <= count.

  Lemma kept_ranges_sound range : In range (kept_ranges P) -> IsKept range.
  Proof.
    unfold kept_ranges, kept_by. rewrite joined_eq. intros (i & Hi & H)%in_flat_map.
    rewrite (pinned_eq _ _ M), (kept_eq _ _ M) in H. destruct (pin _) as [way|] eqn:Pin; [|easy].
    rewrite mapped_eq in H. apply in_map_iff in H as (pair & <- & Pair). intros k R. simpl in *.
    destruct (K i k); auto; [now rewrite <- (ids_eq _ _ M)|].
    apply existsb_exists. exists pair. split; auto. lia.
  Qed.

  Section Row.
    Context (kept_at : Z -> kept_range) (Kept : forall index, IsKept (kept_at index)) (q : priced_row).
    Let gap_at := gap_totals P (on_routes q) (all_gaps q) (potentials q).
    Let on_wavelength k := collected (P := P) (on_routes q) r (fun i => lit i k) (fun _ => true).

    Lemma is_own_cap_sound o k : is_own_cap P kept_at (on_routes q) gap_at o = true ->
      cap_from o <= k <= cap_to o -> on_wavelength k <= own_limit o /\ 1 <= k <= count.
    Proof.
      unfold is_own_cap. rewrite mapped_eq. intros [Within Capped]%andb_prop R.
      assert (Each : forall pair, In pair (keepers o) ->
        kept_from (kept_at (fst pair)) <= k <= kept_to (kept_at (fst pair))).
      { intros pair H%(every_in _ _ _ Within). cbv zeta in H. lia. }
      split.
      - apply (is_capped_with_sound M _ _ _ (one_wavelength k) _
          (gap_totals_sound M _ _ _ (one_wavelength k) _ _) _ _ Capped).
        apply Forall_map, Forall_forall. intros pair H%Each. apply (Kept _ _ H).
      - destruct (keepers o) as [|pair ?]; [discriminate|].
        apply (Kept (fst pair)), Each. now left.
    Qed.

    (* How far the cap of wavelength k is below the row's cap. *)
    Let saved caps k := sum caps (fun o =>
      (cap q - own_limit o) * if (cap_from o <=? k) && (k <=? cap_to o) then 1 else 0).

    Lemma own_caps_sound caps : (forall k, on_wavelength k <= cap q) -> forall previous,
      ascend caps previous = true ->
      every caps (fun o => is_own_cap P kept_at (on_routes q) gap_at o) = true ->
      (forall k, on_wavelength k <= cap q - saved caps k /\ (k <= previous -> saved caps k = 0)) /\
      sum used (saved caps) = sum caps (fun o => (cap q - own_limit o) * (cap_to o - cap_from o + 1)).
    Proof.
      intros Cap. unfold saved. induction caps as [|o rest IH]; cbn [ascend every sum]; intros previous.
      - intros _ _. split; [intros k; specialize (Cap k); lia|now apply sum_zero].
      - destruct (_ && _) eqn:T; [|discriminate].
        destruct (is_own_cap _ _ _ _ o) eqn:O; [|discriminate].
        intros Ascend Each. destruct (IH _ Ascend Each) as [Later Sum]. split.
        + intros k. specialize (Later k). pose proof (is_own_cap_sound o k O).
          destruct ((cap_from o <=? k) && _) eqn:R; lia.
        + rewrite sum_add, sum_scale, Sum. unfold used. rewrite count_between. do 2 f_equal.
          pose proof (is_own_cap_sound o (cap_from o) O). pose proof (is_own_cap_sound o (cap_to o) O).
          clear Later Sum IH. lia.
    Qed.

    Lemma priced_row_sound short : count <= short -> is_plan_row P kept_at (PricedRow q) = true ->
      Holds r (ids P) [] (plan_constraint P short (PricedRow q)).
    Proof.
      cbn [is_plan_row]. fold gap_at. intros Short H. conjuncts H as (Capped & Ascend & Each).
      assert (Cap : forall k, on_wavelength k <= cap q).
      { intros k. apply (is_capped_sound M _ _ _ (one_wavelength k) _
          (gap_totals_sound M _ _ _ (one_wavelength k) _ _) _ _ Capped). }
      assert (N : 0 <= cap q).
      { eapply Z.le_trans; [|apply (Cap 0)]. apply sum_nonneg. intros. unfold price. cases; lia. }
      destruct (own_caps_sound _ Cap _ Ascend Each) as [Saved Sum].
      apply (cost_constraint_holds M). unfold saving. rewrite added_eq, <- Sum.
      transitivity (sum (ids P) (fun i => units P r i * price (on_routes q) (r i) i)).
      { apply sum_le. intros i _. pose proof (units_nonneg _ _ M r i) as W. unfold units, price in *.
        clear - W. destruct (on_routes q i), (r i); simpl; nia. }
      transitivity (sum used (fun k => cap q - saved (own_caps q) k)).
      - rewrite plan_pays. apply sum_le. intros k _. eapply Z.le_trans; [|apply Saved].
        apply sum_le. intros i _. now rewrite andb_true_r.
      - rewrite sum_sub, sum_used. apply Z.sub_le_mono_r, Z.mul_le_mono_nonneg_r; auto.
    Qed.
  End Row.

  Lemma is_wavelength_bound_sound bound rows tree :
    is_wavelength_bound P bound rows tree = true -> bound <= count.
  Proof.
    unfold is_wavelength_bound. cbv zeta. intros [Highest|[Rows Tree]%andb_prop]%orb_prop.
    - apply negb_true_iff, not_every in Highest as (range & R%kept_ranges_sound & H).
      destruct (R (kept_to range)); lia.
    - rewrite mapped_eq in Tree. apply Z.nlt_ge. intros Fewer.
      apply (refutes_sound r M _ _ Tree A), Forall_map, Forall_forall.
      intros [routes|q] W%(every_in _ _ _ Rows).
      + apply (row_constraint_holds M). apply (is_row_sound M _ r), clique_needs in W. lia.
      + revert W. apply priced_row_sound; [|lia]. intros index.
        destruct (entry_in (kept_ranges P) (Build_kept_range 0 true 1 0) index) as [<-|R].
        * intros k. simpl. lia.
        * now apply kept_ranges_sound.
  Qed.
End Sound.
