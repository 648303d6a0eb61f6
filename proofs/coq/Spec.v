(* What a certificate claims, from the definitions. No evidence and no algorithm is in this file. *)
From Coq Require Export ZArith QArith List.
Open Scope Z_scope.

(* A way round is a boolean: true is `+`, and false is `-`. *)
Record demand := {
  source : Z; target : Z; plus_weight : Q; minus_weight : Q; pin : option bool;
  keep : list (Z * Z) (* ranges of wavelengths that every plan must give it *) }.
Record instance := { size : Z; demands : list demand }.
Record weighed := { signs : list bool; heaviest : Q }.
Record planned := { assignment : list (list (Z * Z)); wavelengths : Z; wavelength_bound : Z }.
Record claims := {
  main : weighed; lower_bound : Q; ratio : option Q; rounding : option (Q * list bool);
  uncrossing : option (list bool * list (Z * Z)); better : option weighed; plan : option planned }.

(* [numbers 1 3] is 1, 2, 3. [entry l default i] is item i of l, counted from 0. *)
Definition numbers (first : Z) (count : nat) := map (fun k => first + Z.of_nat k) (seq 0 count).
Definition entry {A} (l : list A) (default : A) (i : Z) :=
  if 0 <=? i then nth (Z.to_nat i) l default else default.
Definition total (l : list Z) (f : Z -> Q) : Q := fold_right (fun i rest => f i + rest)%Q 0%Q l.
Definition if_claimed {A} (claim : option A) (holds : A -> Prop) :=
  match claim with Some c => holds c | None => True end.

Section Ring.
  Variable ring : instance.
  (* A demand is known by its index. A routing r gives each a way round; c picks a set of them. *)
  Implicit Types (i j link : Z) (r c : Z -> bool).
  Definition indices := numbers 0 (length (demands ring)).
  Definition OneEach {A} (l : list A) := length l = length (demands ring).
  Definition demand_at i := entry (demands ring) (Build_demand 1 2 0 0 None nil) i.
  Definition Allowed r := forall i way, pin (demand_at i) = Some way -> r i = way.
  Definition weight r i := if r i then plus_weight (demand_at i) else minus_weight (demand_at i).

  (* Link k joins node k to the next. `+` has the links between the two ends, and `-` the rest. *)
  Definition Uses r i link := let d := demand_at i in
    1 <= link <= size ring /\
    (r i = true <-> Z.min (source d) (target d) <= link < Z.max (source d) (target d)).
  Definition Meet r i j := exists link, Uses r i link /\ Uses r j link.
  Definition Collide r i j :=
    Meet r i j /\ forall link, 1 <= link <= size ring -> Uses r i link \/ Uses r j link.

  Definition Clique r c := forall i j, In i indices -> In j indices -> i <> j ->
    c i = true -> c j = true -> Meet r i j.
  Definition weight_of r c := total indices (fun i => if c i then weight r i else 0%Q).
  Definition Reaches r (w : Q) := exists c, Clique r c /\ (w <= weight_of r c)%Q.
  Definition StaysWithin r (w : Q) := forall c, Clique r c -> (weight_of r c <= w)%Q.

  (* The signs are an allowed routing, and its heaviest clique has exactly that weight. *)
  Definition Weighs (w : weighed) := let r := entry (signs w) true in
    OneEach (signs w) /\ Allowed r /\ Reaches r (heaviest w) /\ StaysWithin r (heaviest w).
  Definition LowerBound (w : Q) := forall r, Allowed r -> Reaches r w.
  Definition WithinRatio (w factor : Q) :=
    forall r, Allowed r -> exists c, Clique r c /\ (w <= factor * weight_of r c)%Q.

  (* The clique LP: whatever share of each demand goes `+`, some clique of routes carries w. *)
  Definition LpReaches (w : Q) := forall share : Z -> Q, (forall i, 0 <= share i <= 1)%Q ->
    exists r c, Clique r c /\ (w <= total indices (fun i =>
      if c i then (if r i then share i else 1 - share i) * weight r i else 0))%Q.
  Definition Rounded (w bound : Q) (claim : Q * list bool) :=
    let lp_value := fst claim in let crossing := entry (snd claim) false in
    LpReaches lp_value /\ (forall r, Clique r crossing) /\
    (2 * w <= 2 * lp_value + weight_of (fun _ => true) crossing)%Q /\ (2 * w <= 3 * bound)%Q.

  (* Each flip reverses two routes that collide, and the last one leaves the routing [final]. *)
  Fixpoint Flips r (flips : list (Z * Z)) (final : Z -> bool) : Prop :=
    match flips with
    | nil => forall i, In i indices -> r i = final i
    | (i, j) :: later => In i indices /\ In j indices /\ Collide r i j /\
        Flips (fun k => if ((k =? i) || (k =? j))%bool then negb (r k) else r k) later final
    end.
  Definition Uncrossed r (w : Q) (claim : list bool * list (Z * Z)) :=
    let original := entry (fst claim) true in
    OneEach (fst claim) /\ Reaches original w /\ Flips original (snd claim) r /\
    forall i j, In i indices -> In j indices -> ~ Collide r i j.

  (* [lit i k] says that demand i has wavelength k. Of the wavelengths 1 to [count], each route has
     as many as it weighs, and routes that meet share none. *)
  Definition Plan r (lit : Z -> Z -> bool) (count : Z) :=
    0 <= count /\ forall i, In i indices ->
      inject_Z (Z.of_nat (length (filter (lit i) (numbers 1 (Z.to_nat count))))) == weight r i /\
      forall j k, In j indices -> i <> j -> lit i k = true -> lit j k = true -> ~ Meet r i j.
  Definition in_ranges (ranges : list (Z * Z)) (k : Z) :=
    existsb (fun range => (fst range <=? k) && (k <=? snd range))%bool ranges.
  Definition Keeps (lit : Z -> Z -> bool) (count : Z) := forall i k, In i indices ->
    in_ranges (keep (demand_at i)) k = true -> lit i k = true /\ 1 <= k <= count.
  Definition Planned r (p : planned) := let own i := in_ranges (entry (assignment p) nil i) in
    OneEach (assignment p) /\ Plan r own (wavelengths p) /\ Keeps own (wavelengths p) /\
    forall other lit count,
      Allowed other -> Plan other lit count -> Keeps lit count -> wavelength_bound p <= count.

  Definition Established (claim : claims) :=
    let r := entry (signs (main claim)) true in let w := heaviest (main claim) in
    Weighs (main claim) /\ LowerBound (lower_bound claim) /\
    (w == lower_bound claim -> LowerBound w) (* the routing is optimal *) /\
    if_claimed (ratio claim) (WithinRatio w) /\
    if_claimed (rounding claim) (Rounded w (lower_bound claim)) /\
    if_claimed (uncrossing claim) (Uncrossed r w) /\
    if_claimed (better claim) (fun other => Weighs other /\ (heaviest other < w)%Q) /\
    if_claimed (plan claim) (Planned r).
End Ring.
