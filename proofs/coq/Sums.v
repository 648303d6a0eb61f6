(* Facts about finite sums. Nothing here is run. *)
From Coq Require Export Lia Bool ZifyBool Permutation.
From Coq Require Import Lqa FinFun.
Require Export Spec.
Export ListNotations.

(* In this file and all that import it, a proof cannot refer to a name that Coq generated. *)
Export Set Mangle Names.
(* In Coq 8.16, [lra] and [nra] themselves refer to such names. This is their step without that. *)
Ltac Lqa.rchange ::=
  let proof := fresh in let values := fresh in let formula := fresh in intros proof values formula;
  change (Tauto.eval_bf (QMicromega.Qeval_formula (VarMap.find 0%Q values)) formula);
  apply (QMicromega.QTautoChecker_sound formula proof).

(* Split [H : a && b && c = true] into named hypotheses, or split every such hypothesis. *)
Tactic Notation "conjuncts" hyp(H) "as" simple_intropattern(names) :=
  rewrite !andb_true_iff, ?and_assoc in H; destruct H as names.
Ltac all_conjuncts :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H as [? ?] end.
(* Consider both ways of every [if] in the goal, innermost first. *)
Ltac cases := repeat match goal with |- context [if ?b then _ else _] =>
  lazymatch b with context [if _ then _ else _] => fail | _ => destruct b eqn:? end end.

Fixpoint sum {A} (l : list A) (f : A -> Z) : Z :=
  match l with [] => 0 | x :: rest => f x + sum rest f end.

Section Sums.
  Context {A : Type}.
  Implicit Types (l : list A) (f g : A -> Z).

  Lemma sum_le l f g : (forall x, In x l -> f x <= g x) -> sum l f <= sum l g.
  Proof. induction l; simpl; intros H; [lia|]. apply Z.add_le_mono; auto. Qed.

  Lemma sum_eq l f g : (forall x, In x l -> f x = g x) -> sum l f = sum l g.
  Proof. induction l; simpl; intros H; [lia|]. f_equal; auto. Qed.

  Lemma sum_add l f g : sum l (fun x => f x + g x) = sum l f + sum l g.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_sub l f g : sum l (fun x => f x - g x) = sum l f - sum l g.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_scale l k f : sum l (fun x => k * f x) = k * sum l f.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_const l k : sum l (fun _ => k) = Z.of_nat (length l) * k.
  Proof. induction l; cbn [sum length]; lia. Qed.

  Lemma sum_zero l f : (forall x, In x l -> f x = 0) -> sum l f = 0.
  Proof. intros H. rewrite (sum_eq _ _ _ H), sum_const. lia. Qed.

  Lemma sum_nonneg l f : (forall x, In x l -> 0 <= f x) -> 0 <= sum l f.
  Proof. intros H. apply sum_le in H. rewrite sum_const in H. lia. Qed.

  Lemma sum_app l l' f : sum (l ++ l') f = sum l f + sum l' f.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_permuted l l' f : Permutation l l' -> sum l f = sum l' f.
  Proof. induction 1; simpl; lia. Qed.

  Lemma sum_filter p l f : sum (filter p l) f = sum l (fun x => if p x then f x else 0).
  Proof. induction l; simpl; cases; simpl; lia. Qed.

  Lemma length_filter p l :
    Z.of_nat (length (filter p l)) = sum l (fun x => if p x then 1 else 0).
  Proof. rewrite <- sum_filter, sum_const. lia. Qed.

  Lemma term_le_sum l f x : (forall y, 0 <= f y) -> In x l -> f x <= sum l f.
  Proof.
    intros N H. apply in_split in H as (a & b & ->). rewrite sum_app. simpl.
    pose proof (sum_nonneg a f (fun y _ => N y)). pose proof (sum_nonneg b f (fun y _ => N y)). lia.
  Qed.
End Sums.

Lemma sum_map {A B} (h : A -> B) l f : sum (map h l) f = sum l (fun x => f (h x)).
Proof. induction l; simpl; lia. Qed.

Lemma sum_exchange {A B} (a : list A) (b : list B) f :
  sum a (fun x => sum b (f x)) = sum b (fun y => sum a (fun x => f x y)).
Proof. induction a; simpl; [now rewrite sum_zero|]. rewrite sum_add. lia. Qed.

Lemma sum_one l k f : NoDup l -> In k l -> sum l (fun x => if x =? k then f x else 0) = f k.
Proof.
  intros N H. apply in_split in H as (a & b & ->). apply NoDup_remove_2 in N.
  rewrite in_app_iff in N. rewrite sum_app. simpl. rewrite Z.eqb_refl, !sum_zero; [lia|..];
    intros x H; destruct (Z.eqb_spec x k); subst; tauto.
Qed.

(* If each key's share of one sum is at most its share of another, so is that of any set of keys. *)
Lemma sum_by_key {A B} (a : list A) (b : list B) (p : A -> Z) (q : B -> Z) f g :
  (forall k, sum a (fun x => if k =? p x then f x else 0)
          <= sum b (fun y => if k =? q y then g y else 0)) ->
  forall chosen : Z -> bool,
  sum a (fun x => if chosen (p x) then f x else 0)
    <= sum b (fun y => if chosen (q y) then g y else 0).
Proof.
  intros H chosen. set (keys := nodup Z.eq_dec (map p a ++ map q b)).
  assert (R : forall C (l : list C) key h, incl (map key l) keys ->
    sum l (fun x => if chosen (key x) then h x else 0) =
    sum keys (fun k => if chosen k then sum l (fun x => if k =? key x then h x else 0) else 0)).
  { intros C l key h S.
    transitivity (sum l (fun x =>
      sum keys (fun k => if k =? key x then if chosen k then h x else 0 else 0))).
    - apply sum_eq. intros x X. rewrite sum_one; auto using in_map. apply NoDup_nodup.
    - rewrite sum_exchange. apply sum_eq. intros k _. destruct (chosen k); auto.
      apply sum_zero. intros. now cases. }
  rewrite (R _ a p f), (R _ b q g) by (intros k K; apply nodup_In, in_app_iff; auto).
  apply sum_le. intros k _. cases; auto. lia.
Qed.

Lemma total_in_units l f g (unit : Q) :
  (forall i, f i == inject_Z (g i) * unit) -> total l f == inject_Z (sum l g) * unit.
Proof.
  intros H. induction l as [|a l IH]; simpl; [ring|]. rewrite IH, H, inject_Z_plus. ring.
Qed.

Lemma total_le l f g : (forall i, In i l -> f i <= g i)%Q -> (total l f <= total l g)%Q.
Proof. induction l; simpl; intros H; [lra|]. apply Qplus_le_compat; auto. Qed.

Lemma total_linear l k f g : total l (fun i => k * f i + g i)%Q == k * total l f + total l g.
Proof. induction l as [|a l IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma in_numbers i first count : In i (numbers first count) <-> first <= i < first + Z.of_nat count.
Proof.
  unfold numbers. rewrite in_map_iff. setoid_rewrite in_seq.
  split; [intros (k & H); lia|]. exists (Z.to_nat (i - first)). lia.
Qed.

Lemma numbers_distinct first count : NoDup (numbers first count).
Proof. apply Injective_map_NoDup, seq_NoDup. intros a b. lia. Qed.

Lemma numbers_length first count : length (numbers first count) = count.
Proof. unfold numbers. now rewrite map_length, seq_length. Qed.

Lemma numbers_next first count : numbers first (S count) = first :: numbers (first + 1) count.
Proof.
  unfold numbers. cbn [seq map]. rewrite <- seq_shift, map_map. f_equal; [lia|].
  apply map_ext. lia.
Qed.

Lemma count_between first last count : forall start,
  sum (numbers start count) (fun k => if (first <=? k) && (k <=? last) then 1 else 0) =
  Z.max 0 (Z.min (last + 1) (start + Z.of_nat count) - Z.max first start).
Proof.
  induction count as [|count IH]; intros; [simpl; lia|].
  rewrite numbers_next. cbn [sum]. rewrite IH. cases; lia.
Qed.

(* A sum over a list without repeats is a sum over any longer such list, with the rest left out. *)
Lemma sum_sublist all l f : NoDup all -> NoDup l -> incl l all ->
  sum all (fun i => if in_dec Z.eq_dec i l then f i else 0) = sum l f.
Proof.
  intros All Distinct Within.
  rewrite (sum_permuted l (filter (fun i => if in_dec Z.eq_dec i l then true else false) all)).
  - rewrite sum_filter. apply sum_eq. intros i _. now destruct (in_dec _ i l).
  - apply NoDup_Permutation; auto using NoDup_filter. intros i. rewrite filter_In.
    specialize (Within i). destruct (in_dec _ i l); intuition congruence.
Qed.

Lemma distinct_append {A} (a b : list A) :
  NoDup a -> NoDup b -> (forall x, In x a -> In x b -> False) -> NoDup (a ++ b).
Proof.
  induction 1 as [|x a New _ IH]; simpl; intros B Apart; auto.
  constructor; [rewrite in_app_iff; intros [|]|apply IH]; eauto.
Qed.
