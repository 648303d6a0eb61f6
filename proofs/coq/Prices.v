(* The prices of routes that share no link sum to at most a cap.

   The ring is unrolled: node x is also at x + n, so that every route is an interval. Some of the
   routes are known, and each of the others lies in a gap between those. A potential that rises by at
   least each route's price along that route bounds the total in a gap. *)
Require Export Intervals.

Definition prices := Z -> Z * Z.
Definition price (p : prices) (way : bool) (i : Z) := Z.max 0 (if way then fst (p i) else snd (p i)).

(* A route goes from [leaves] to [arrives], in the direction `+`. *)
Definition leaves (d : item) (way : bool) := if way then low d else high d.
Definition arrives (d : item) (way : bool) := if way then high d else low d.
(* Where node x first comes on the unrolled ring, at or after [origin]. *)
Definition after (n origin x : Z) := if x <? origin then x + n else x.

(* A route with a price is a bar over its interval, as high as the price. *)
Definition route_bar (P : problem) (p : prices) (way : bool) (i : Z) : bar :=
  let d := item_at P i in
  Bar (leaves d way) (if way then high d else low d + nodes P) (price p way i).
Definition priced (P : problem) (p : prices) (way : bool) : list bar :=
  mapped (fun i => route_bar P p way i) (filtered (fun i => 0 <? price p way i) (ids P)).

(* The gaps that start at one node: that node, and where they stop. *)
Definition gaps := (Z * list Z)%type.

(* The ends of all routes and gaps on the unrolled ring. *)
Definition points_of (P : problem) (routes : list bar) (all : list gaps) : list Z :=
  let n := nodes P in
  sorted_set (sort_hint P) (reverse_onto
    (joined (fun b => [start b; stop b; start b + n; stop b + n]) routes)
    (joined (fun g => fst g :: snd g) all)).

(* Along each route from [first] to [last], the potential rises by at least the route's price. *)
Fixpoint pays_all (potential : Z -> Z) (n first last : Z) (routes : list bar) : bool :=
  match routes with
  | [] => true
  | Bar a b rise :: rest =>
      let shift := if a <? first then n else 0 in
      if (last <? b + shift) || (rise <=? potential (b + shift) - potential (a + shift))
      then pays_all potential n first last rest else false
  end.

(* Each gap as a bar, as high as the most that routes in it collect. No bars if the test fails. *)
Definition totals_from (n : Z) (routes : list bar) (points : list Z) (potentials : Z -> Z -> Z)
    (g : gaps) : list bar :=
  let (first, stops) := g in let potential := potentials first in let last := highest stops first in
  if rises potential first last points first (potential first) && pays_all potential n first last routes
  then mapped (fun b => Bar first b (potential b - potential first)) stops else [].

(* Bar k is the gap with index k. The default is a gap that no route has. *)
Definition gap_totals (P : problem) (p : prices) (all : list gaps) (potentials : Z -> Z -> Z) :=
  let routes := reverse_onto (priced P p true) (priced P p false) in
  let points := points_of P routes all in
  entry (joined (fun g => totals_from (nodes P) routes points potentials g) all) (Bar 0 0 0).

(* A route that is known to be among the routes, and the index of the gap after it. *)
Record known := { known_demand : Z; known_way : bool; gap_after : Z }.

Definition leaves_of (P : problem) (k : known) := leaves (item_at P (known_demand k)) (known_way k).

(* Go round from [k] through [later] to the node [home], and take the prices from [room]. *)
Fixpoint fits (P : problem) (p : prices) (gap_at : Z -> bar) (home : Z) (k : known)
    (later : list known) (room : Z) {struct later} : bool :=
  let (i, way, index) := k in let (first, last, most) := gap_at index in
  let left_over := room - price p way i - most in
  if first =? arrives (item_at P i) way then
    match later with
    | [] => (last =? after (nodes P) first home) && (0 <=? left_over)
    | next :: rest =>
        if last =? after (nodes P) first (leaves_of P next)
        then fits P p gap_at home next rest left_over else false
    end
  else false.

Definition is_capped_with (P : problem) (p : prices) (gap_at : Z -> bar) (l : list known) (cap : Z) :=
  match l with [] => false | k :: later => fits P p gap_at (leaves_of P k) k later cap end.

(* At most one route goes `-`. Gap 0 holds all `+` routes, and [after_minus] gives the others. *)
Definition is_capped (P : problem) (p : prices) (gap_at : Z -> bar) (after_minus : Z -> Z) (cap : Z) :=
  let (first, last, most) := gap_at 0 in
  (first =? 1) && (last =? nodes P) && (most <=? cap)
  && every (filtered (fun i => 0 <? price p false i) (ids P))
       (fun i => is_capped_with P p gap_at [Build_known i false (after_minus i)] cap).

Definition Independent ring r (c : Z -> bool) := forall i j,
  In i (indices ring) -> In j (indices ring) -> i <> j -> c i = true -> c j = true -> ~ Meet ring r i j.

Lemma pays_all_sound potential n first last routes b :
  pays_all potential n first last routes = true -> In b routes ->
  let shift := if start b <? first then n else 0 in stop b + shift <= last ->
  height b <= potential (stop b + shift) - potential (start b + shift).
Proof.
  induction routes as [|[a z rise] rest IH]; [easy|]. cbn [pays_all]. cbv zeta in *.
  destruct (_ || _) eqn:T; [|discriminate]. intros H [<-|B]; auto. cbn [start stop height]. lia.
Qed.

Section Sound.
  Context {ring P} (M : Models ring P) (p : prices) (r c : Z -> bool) (C : Independent ring r c).
  Let n := nodes P.

  (* What the routes that satisfy [inside] collect. *)
  Definition collected (inside : Z -> bool) :=
    sum (ids P) (fun i => if c i && inside i then price p (r i) i else 0).

  (* A route's interval, on the ring unrolled from [first]. *)
  Let shift first i := if start (route_bar P p (r i) i) <? first then n else 0.
  Let from first i := start (route_bar P p (r i) i) + shift first i.
  Let to first i := stop (route_bar P p (r i) i) + shift first i.

  (* The routes inside the gap collect at most its height. *)
  Definition Total (gap : bar) := 1 <= start gap <= n -> start gap <= stop gap <= start gap + n ->
    collected (fun i => to (start gap) i <=? stop gap) <= height gap.

  Lemma apart i j : In i (ids P) -> In j (ids P) -> i <> j -> c i = true -> c j = true ->
    ~ Overlap (item_at P i) (r i) (item_at P j) (r j).
  Proof. rewrite (ids_eq _ _ M), <- (meet_iff M). auto. Qed.

  Lemma gap_totals_sound all potentials index : Total (gap_totals P p all potentials index).
  Proof.
    unfold gap_totals. cbv zeta. set (routes := reverse_onto _ _). set (points := points_of _ _ _).
    set (bars := joined _ all). destruct (entry_in bars (Bar 0 0 0) index) as [<-|H].
    { unfold Total. simpl. lia. }
    revert H. generalize (entry bars (Bar 0 0 0) index). unfold bars. rewrite joined_eq.
    intros gap ([first stops] & G & H)%in_flat_map. unfold totals_from in H.
    destruct (_ && _) eqn:T in H; [|easy]. conjuncts T as [Rises Pays].
    rewrite mapped_eq in H. apply in_map_iff in H as (last & <- & Last).
    unfold Total, collected. cbn [start stop height]. intros F L.
    pose proof (highest_sound _ first _ Last) as Highest.
    assert (Gaps : forall x, In x (first :: stops) -> In x points).
    { intros x X. apply sorted_set_in. rewrite reverse_onto_eq, in_app_iff, !joined_eq.
      right. apply in_flat_map. eauto. }
    rewrite (sum_eq _ _ (fun i =>
      if c i && (to first i <=? last) && (0 <? price p (r i) i) then price p (r i) i else 0))
      by (intros; unfold price; cases; lia).
    apply (disjoint_intervals (fun x => In x points /\ first <= x <= highest stops first) _
      (from first) (to first)); try (split; [apply Gaps; simpl; auto|]); try lia.
    - intros x y X Y. now apply (rises_sound _ _ _ _ _ _ Rises).
    - apply (ids_distinct M).
    - intros i Hi H. conjuncts H as (_ & Inside & Positive).
      assert (Route : In (route_bar P p (r i) i) routes).
      { unfold routes, priced. rewrite reverse_onto_eq, in_app_iff, <- in_rev. to_stdlib.
        destruct (r i); [left|right]; now apply in_map, filter_In. }
      assert (Ends : In (from first i) points /\ In (to first i) points).
      { split; apply sorted_set_in; rewrite reverse_onto_eq, in_app_iff, <- in_rev, joined_eq; left;
          apply in_flat_map; exists (route_bar P p (r i) i); (split; [exact Route|]);
          unfold from, to, shift, n; cbn [In]; destruct (_ <? first); lia. }
      assert (first <= from first i < to first i).
      { pose proof (ends_valid _ _ M i) as V. unfold from, to, shift, n in *. clear - V F.
        cbn [route_bar start stop]. unfold leaves. cases; lia. }
      repeat split; try apply Ends; try lia. apply (pays_all_sound _ _ _ _ _ _ Pays Route).
      fold n (shift first i) (to first i). lia.
    - intros i j Hi Hj N Ci Cj. conjuncts Ci as (Ci & Ti & _). conjuncts Cj as (Cj & Tj & _).
      pose proof (apart i j Hi Hj N Ci Cj) as O.
      pose proof (ends_valid _ _ M i) as Vi. pose proof (ends_valid _ _ M j) as Vj.
      revert O Ti Tj. unfold from, to, shift, n, Overlap in *. clear - Vi Vj F L.
      cbn [route_bar start stop]. unfold leaves. cases; lia.
  Qed.

  Context (gap_at : Z -> bar) (Totals : forall index, Total (gap_at index)).
  Definition Among (k : known) :=
    In (known_demand k) (ids P) /\ c (known_demand k) = true /\ r (known_demand k) = known_way k.

  (* The route leaves at [a] or later, and before [b]. If the two are equal, that is everywhere. *)
  Let between a b i := let x := leaves (item_at P i) (r i) in
    if a <? b then (a <=? x) && (x <? b) else (a <=? x) || (x <? b).

  Lemma collected_le inside f g :
    (forall i, In i (ids P) -> c i = true -> inside i = true -> f i = true \/ g i = true) ->
    collected inside <= collected f + collected g.
  Proof.
    intros H. unfold collected. rewrite <- sum_add. apply sum_le. intros i Hi. specialize (H i Hi).
    assert (0 <= price p (r i) i) by (unfold price; lia). cases; lia.
  Qed.

  (* From one known route to the next, there is that route and the gap after it. *)
  Lemma one_gap k next gap : Among k -> Among next -> Total gap ->
    start gap = arrives (item_at P (known_demand k)) (known_way k) ->
    stop gap = after n (start gap) (leaves_of P next) ->
    collected (between (leaves_of P k) (leaves_of P next))
      <= price p (known_way k) (known_demand k) + height gap.
  Proof.
    destruct k as [q way ?], next as [j next_way ?]. unfold Among, leaves_of.
    cbn [known_demand known_way]. intros (Hq & Cq & <-) (Hj & Cj & <-) T Start Stop.
    pose proof (ends_valid _ _ M q) as Vq. pose proof (ends_valid _ _ M j) as Vj.
    eapply Z.le_trans;
      [apply (collected_le _ (fun i => i =? q) (fun i => to (start gap) i <=? stop gap))|].
    - intros i Hi Ci. destruct (Z.eq_dec i q) as [->|N]; [lia|]. intros B. right. revert B.
      pose proof (apart i q Hi Hq N Ci Cq) as Oq. pose proof (ends_valid _ _ M i) as Vi.
      rewrite Stop, Start. unfold between, to, shift, after, n. cbn [route_bar start stop]. cbv zeta.
      destruct (Z.eq_dec i j) as [->|Nj]; [|pose proof (apart i j Hi Hj Nj Ci Cj) as Oj; revert Oj];
        revert Oq; unfold Overlap, leaves, arrives; clear - Vi Vq Vj; cases; lia.
    - apply Z.add_le_mono.
      + rewrite <- (sum_one _ q (fun i => price p (r i) i) (ids_distinct M) Hq). apply sum_le.
        intros i _. unfold price. cases; lia.
      + apply T; rewrite ?Stop, Start; unfold after, leaves, arrives, n; cases; lia.
  Qed.

  Lemma fits_sound home later : Among home -> forall k room, Forall Among (k :: later) ->
    fits P p gap_at (leaves_of P home) k later room = true ->
    collected (between (leaves_of P k) (leaves_of P home)) <= room.
  Proof.
    intros Home. induction later as [|next rest IH];
      intros [i way index] room [K Later]%Forall_cons_iff; cbn [fits];
      pose proof (fun next N => one_gap _ next _ K N (Totals index)) as Gap;
      destruct (gap_at index) as [first last most];
      cbn [start stop height known_demand known_way] in Gap; cbv zeta; fold n; (destruct (first =? _) eqn:Start; [|discriminate]).
    - specialize (Gap _ Home). lia.
    - destruct (last =? _) eqn:Stop; [|discriminate]. intros H. apply (IH _ _ Later) in H.
      specialize (Gap _ (Forall_inv Later)). eapply Z.le_trans; [apply (collected_le _
        (between (leaves_of P (Build_known i way index)) (leaves_of P next))
        (between (leaves_of P next) (leaves_of P home)))|lia].
      intros j _ _. unfold between. cbv zeta. clear. cases; lia.
  Qed.

  Lemma is_capped_with_sound l cap :
    is_capped_with P p gap_at l cap = true -> Forall Among l -> collected (fun _ => true) <= cap.
  Proof.
    destruct l as [|k later]; [discriminate|]. intros H All.
    eapply Z.le_trans; [|apply (fits_sound _ _ (Forall_inv All) _ _ All H)].
    apply sum_le. intros i _. unfold between. cbv zeta. cases; lia.
  Qed.

  Lemma is_capped_sound after_minus cap :
    is_capped P p gap_at after_minus cap = true -> collected (fun _ => true) <= cap.
  Proof.
    unfold is_capped. pose proof (Totals 0) as T. destruct (gap_at 0) as [first last most].
    intros H. conjuncts H as (First & Last & Most & Each). rewrite filtered_eq in Each.
    apply Z.eqb_eq in First as ->, Last as ->. unfold Total, n in T. cbn [start stop height] in T.
    destruct (every (ids P) (fun i => negb (c i && negb (r i) && (0 <? price p false i)))) eqn:Minus.
    - pose proof (ends_valid _ _ M 0). eapply Z.le_trans; [|eapply Z.le_trans; [apply T|]; lia].
      apply sum_le. intros i Hi. apply (every_in _ _ _ Minus) in Hi. pose proof (ends_valid _ _ M i).
      unfold to, shift. cbn [route_bar start stop]. unfold leaves, price in *.
      destruct (r i); cases; lia.
    - apply not_every in Minus as (q & Hq & Q%negb_false_iff). conjuncts Q as (Cq & Rq & Priced).
      eapply is_capped_with_sound; [apply (every_in _ _ q Each); now apply filter_In|].
      repeat constructor; auto. now apply negb_true_iff.
  Qed.
End Sound.
