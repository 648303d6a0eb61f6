(* The standard list functions again, with tail calls only, since those are printed as loops. *)
Require Export Sums.

Fixpoint reverse_onto {A} (l done : list A) : list A :=
  match l with [] => done | x :: rest => reverse_onto rest (x :: done) end.

Fixpoint map_onto {A B} (f : A -> B) (l : list A) (done : list B) : list B :=
  match l with [] => reverse_onto done [] | x :: rest => map_onto f rest (f x :: done) end.
Definition mapped {A B} (f : A -> B) (l : list A) := map_onto f l [].

Fixpoint filter_onto {A} (p : A -> bool) (l done : list A) : list A :=
  match l with
  | [] => reverse_onto done []
  | x :: rest => filter_onto p rest (if p x then x :: done else done)
  end.
Definition filtered {A} (p : A -> bool) (l : list A) := filter_onto p l [].

Fixpoint add_onto {A} (l : list A) (f : A -> Z) (done : Z) : Z :=
  match l with [] => done | x :: rest => add_onto rest f (done + f x) end.
Definition added {A} (l : list A) (f : A -> Z) := add_onto l f 0.

Fixpoint count_onto {A} (l : list A) (done : Z) : Z :=
  match l with [] => done | _ :: rest => count_onto rest (done + 1) end.
Definition counted {A} (l : list A) := count_onto l 0.

Fixpoint every {A} (l : list A) (p : A -> bool) : bool :=
  match l with [] => true | x :: rest => if p x then every rest p else false end.

Fixpoint number_onto {A} (l : list A) (next : Z) (done : list Z) : list Z :=
  match l with
  | [] => reverse_onto done []
  | _ :: rest => number_onto rest (next + 1) (next :: done)
  end.
Definition numbered {A} (l : list A) := number_onto l 0 [].

Fixpoint join_onto {A B} (f : A -> list B) (l : list A) (done : list B) : list B :=
  match l with
  | [] => reverse_onto done []
  | x :: rest => join_onto f rest (reverse_onto (f x) done)
  end.
Definition joined {A B} (f : A -> list B) (l : list A) := join_onto f l [].

Lemma reverse_onto_eq {A} (l : list A) : forall done, reverse_onto l done = rev l ++ done.
Proof. induction l as [|a l IH]; simpl; intros; auto. now rewrite IH, <- app_assoc. Qed.

Lemma mapped_eq {A B} (f : A -> B) l : mapped f l = map f l.
Proof.
  enough (H : forall done, map_onto f l done = rev done ++ map f l) by apply H.
  induction l as [|a l IH]; simpl; intros; [apply reverse_onto_eq|].
  rewrite IH. simpl. now rewrite <- app_assoc.
Qed.

Lemma filtered_eq {A} (p : A -> bool) l : filtered p l = filter p l.
Proof.
  enough (H : forall done, filter_onto p l done = rev done ++ filter p l) by apply H.
  induction l as [|a l IH]; simpl; intros; [apply reverse_onto_eq|].
  rewrite IH. cases; auto. simpl. now rewrite <- app_assoc.
Qed.

Lemma added_eq {A} (l : list A) f : added l f = sum l f.
Proof.
  enough (H : forall done, add_onto l f done = done + sum l f) by apply H.
  induction l as [|a l IH]; simpl; intros; rewrite ?IH; lia.
Qed.

Lemma counted_eq {A} (l : list A) : counted l = Z.of_nat (length l).
Proof.
  enough (H : forall done, count_onto l done = done + Z.of_nat (length l)) by apply H.
  induction l as [|a l IH]; cbn [count_onto length]; intros; rewrite ?IH; lia.
Qed.

Lemma every_in {A} (l : list A) p x : every l p = true -> In x l -> p x = true.
Proof.
  induction l as [|a l IH]; simpl; [tauto|].
  destruct (p a) eqn:E; [|discriminate]. intros H [<-|]; auto.
Qed.

Lemma not_every {A} (l : list A) p : every l p = false -> exists x, In x l /\ p x = false.
Proof. induction l as [|a l IH]; simpl; [discriminate|]. destruct (p a) eqn:E; firstorder eauto. Qed.

Lemma numbered_eq {A} (l : list A) : numbered l = numbers 0 (length l).
Proof.
  enough (H : forall k done, number_onto l k done = rev done ++ numbers k (length l)) by apply H.
  induction l as [|a l IH]; cbn [number_onto length]; intros; [apply reverse_onto_eq|].
  rewrite IH, numbers_next. simpl. now rewrite <- app_assoc.
Qed.

Lemma joined_eq {A B} (f : A -> list B) l : joined f l = flat_map f l.
Proof.
  enough (H : forall done, join_onto f l done = rev done ++ flat_map f l) by apply H.
  induction l as [|a l IH]; simpl; intros; [apply reverse_onto_eq|].
  now rewrite IH, reverse_onto_eq, rev_app_distr, rev_involutive, app_assoc.
Qed.

(* Replace the functions above by those of the standard library. *)
Ltac to_stdlib :=
  repeat rewrite ?mapped_eq, ?filtered_eq, ?added_eq, ?counted_eq, ?numbered_eq, ?joined_eq in *.

Lemma entry_in {A} (l : list A) default i : In (entry l default i) (default :: l).
Proof.
  unfold entry. cases; simpl; auto. destruct (nth_in_or_default (Z.to_nat i) l default); auto.
Qed.

Lemma entry_map {A B} (f : A -> B) l default i :
  entry (map f l) (f default) i = f (entry l default i).
Proof. unfold entry. cases; auto. apply map_nth. Qed.

Lemma entry_numbers {A} (f : Z -> A) count default i :
  In i (numbers 0 count) -> entry (map f (numbers 0 count)) default i = f i.
Proof.
  rewrite in_numbers. intros H. unfold entry, numbers. cases; [|lia]. rewrite map_map.
  set (g := fun k => f _). rewrite (nth_indep _ _ (g O)) by (rewrite map_length, seq_length; lia).
  rewrite map_nth, seq_nth by lia. unfold g. f_equal. lia.
Qed.

Lemma all_entries {A} (l : list A) default : map (entry l default) (numbers 0 (length l)) = l.
Proof.
  unfold numbers. rewrite map_map. induction l as [|a l IH]; auto. cbn [length seq map]. f_equal.
  rewrite <- seq_shift, map_map. rewrite <- IH at 2. apply map_ext. intros k.
  unfold entry. cases; try lia. now rewrite !Z.add_0_l, !Nat2Z.id.
Qed.
