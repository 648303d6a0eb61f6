(* The routes of a row are divided into parts, and any two in different parts meet. *)
Require Export Rows.

(* A demand that has a route in the row. *)
Record listed := { part_number : Z; has_plus : bool; has_minus : bool; ends : item }.

(* If a comes before b and is in another part, [earlier a] and [later b] imply [f a < g b].
   The highest [f] so far is [top], in the part [top_part]. That in any other part is [second]. *)
Fixpoint ordered (earlier later : listed -> bool) (f g : item -> Z) (l : list listed)
    (top top_part second : Z) : bool :=
  match l with
  | [] => true
  | x :: rest =>
      let part := part_number x in let others := if part =? top_part then second else top in
      if later x && negb (others <? g (ends x)) then false else
      if negb (earlier x) then ordered earlier later f g rest top top_part second else
      let value := f (ends x) in
      if part =? top_part then ordered earlier later f g rest (Z.max top value) top_part second else
      if top <? value then ordered earlier later f g rest value part (Z.max top second)
      else ordered earlier later f g rest top top_part (Z.max second value)
  end.

(* The demands come by rising low end, and then by falling high end. The first two tests say that
   two `+` routes overlap, and the others that a `+` route is not within the ends of a `-` route. *)
Definition parts_meet (P : problem) (w : row) (part : Z -> Z) : bool :=
  let table := item_at P in let n := nodes P in
  let l := mapped (fun i => let (plus, minus) := w i in Build_listed (part i) plus minus (table i))
             (filtered (fun i => let (plus, minus) := w i in plus || minus) (by_span P)) in
  let plus := fun x => has_plus x in let minus := fun x => has_minus x in
  let position := fun d => low d * n - high d in
  ordered plus plus (fun d => low d) (fun d => high d) l (- n) 0 (- n)
  && ordered plus plus (fun d => - high d) (fun d => - low d) l (- n) 0 (- n)
  && ordered minus plus (fun d => high d) (fun d => high d) l (- n) 0 (- n)
  && ordered plus minus position position l (- n) 0 (- n).

Definition Ordered (earlier later : listed -> bool) (f g : item -> Z) (a b : listed) :=
  part_number a <> part_number b -> earlier a = true -> later b = true -> f (ends a) < g (ends b).

Lemma ordered_sound earlier later f g l : forall top top_part second,
  ordered earlier later f g l top top_part second = true -> second <= top ->
  (forall b, In b l -> later b = true ->
    second < g (ends b) /\ (part_number b <> top_part -> top < g (ends b))) /\
  ForallOrdPairs (Ordered earlier later f g) l.
Proof.
  induction l as [|x rest IH]; intros top top_part second; [split; [easy|constructor]|].
  cbn [ordered]. cbv zeta. cases; try discriminate; intros H L.
  all: apply IH in H as [Later Pairs]; [clear IH|lia].
  all: split; [intros b [<-|B] Lb; [|specialize (Later b B Lb)]; lia|constructor; auto].
  all: apply Forall_forall; intros b B N E Lb; specialize (Later b B Lb); lia.
Qed.

Lemma pairs_both {A} (R S : A -> A -> Prop) l :
  ForallOrdPairs R l -> ForallOrdPairs S l -> ForallOrdPairs (fun a b => R a b /\ S a b) l.
Proof. induction 1; inversion 1; constructor; auto using Forall_and. Qed.

Lemma parts_meet_sound {ring P} (M : Models ring P) w part r i j : parts_meet P w part = true ->
  In i (ids P) -> In j (ids P) -> part i <> part j -> held w r i = true -> held w r j = true ->
  Meet ring r i j.
Proof.
  unfold parts_meet. cbv zeta. set (l := mapped _ _). intros H Hi Hj N Wi Wj.
  conjuncts H as (A & B & C & D). apply ordered_sound in A as [_ A], B as [_ B], C as [_ C], D as [_ D];
    try apply Z.le_refl.
  set (at_ k := Build_listed (part k) (fst (w k)) (snd (w k)) (item_at P k)).
  assert (Listed : forall k, In k (ids P) -> held w r k = true -> In (at_ k) l).
  { intros k K W. unfold l, at_, held in *. to_stdlib. apply in_map_iff. exists k.
    rewrite filter_In. apply (by_span_all _ _ M) in K. now destruct (w k) as [[|] [|]], (r k). }
  pose proof (pairs_both _ _ _ (pairs_both _ _ _ A B) (pairs_both _ _ _ C D)) as All.
  pose proof (ends_valid _ _ M i) as Vi. pose proof (ends_valid _ _ M j) as Vj.
  assert (Position : forall a b, low a * nodes P - high a < low b * nodes P - high b -> 0 <= nodes P ->
    low a < low b \/ high b < high a) by (clear; nia).
  pose proof (Position (item_at P i) (item_at P j)). pose proof (Position (item_at P j) (item_at P i)).
  apply (meet_iff M). unfold Overlap.
  destruct (ForallOrdPairs_In All _ _ (Listed i Hi Wi) (Listed j Hj Wj)) as [[= E]|O]; [easy|].
  clear A B C D All Listed Position. unfold held, Ordered, at_ in *.
  cbn [part_number has_plus has_minus ends] in O. destruct (r i), (r j); auto; lia.
Qed.
