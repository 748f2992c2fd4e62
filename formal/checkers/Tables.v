(** * Vectors and tables of integers. An entry past the end is 0. *)

From Truthbound Require Export Integers.

Definition vector := list bigZ.
Definition table := list vector.
Definition get (v : vector) i := nth i v 0%bigZ.
Definition row (t : table) i : vector := nth i t [].
Definition get2 (t : table) i j := get (row t i) j.

Lemma get_nil i : get [] i = 0%bigZ.
Proof. now destruct i. Qed.

Definition tabulate {A} n (f : nat -> A) := map f (seq 0 n).

Lemma nth_tabulate {A} n (f : nat -> A) i d : (i < n)%nat -> nth i (tabulate n f) d = f i.
Proof.
  intros. unfold tabulate. rewrite (nth_indep _ d (f O)), map_nth, seq_nth; auto.
  now rewrite map_length, seq_length.
Qed.

Definition tabulate2 n (f : nat -> nat -> bigZ) : table := tabulate n (fun i => tabulate n (f i)).

Lemma get2_tabulate2 n f i j : (i < n)%nat -> (j < n)%nat -> get2 (tabulate2 n f) i j = f i j.
Proof. intros. unfold get2, get, row, tabulate2. now rewrite !nth_tabulate. Qed.

Fixpoint all n (test : nat -> bool) := match n with O => true | S k => test k &&& all k test end.

Lemma all_true {n test} : all n test = true -> forall i, (i < n)%nat -> test i = true.
Proof.
  induction n; simpl; [lia|]. intros []%both i Hi. destruct (Nat.eq_dec i n) as [->|]; auto with zarith.
Qed.

Fixpoint total n (f : nat -> bigZ) := match n with O => 0 | S k => total k f + f k end%bigZ.

Lemma val_total n f : val (total n f) = sum n (fun i => val (f i)).
Proof. induction n; cbn [total sum]; [apply val_0 | now rewrite val_add, IHn]. Qed.

(** The inner product of the first d entries. *)
Fixpoint dot d (u v : vector) :=
  match d, u, v with S d, x :: u, y :: v => x * y + dot d u v | _, _, _ => 0 end%bigZ.

Lemma val_dot d u v : val (dot d u v) = sum d (fun i => val (get u i) * val (get v i)).
Proof.
  revert u v. induction d; [reflexivity|]. intros [|x u] [|y v]; cbn [dot];
    try (rewrite sum_zero; [apply val_0 | intros; rewrite !get_nil, val_0; lra]).
  now rewrite sum_first, val_add, val_mul, IHd.
Qed.

(** The states before and after each of [count] steps. *)
Fixpoint scan {A} (step : nat -> A -> A) count from (state : A) :=
  state :: match count with O => [] | S count => scan step count (S from) (step from state) end.

Lemma scan_invariant {A} (P : nat -> A -> Prop) step d : (forall i a, P i a -> P (S i) (step i a)) ->
  forall count i from a, (i <= count)%nat -> P from a -> P (from + i)%nat (nth i (scan step count from a) d).
Proof.
  intros H. induction count; intros [|i] from a Hi Ha; try lia; rewrite ?Nat.add_0_r; auto.
  rewrite <- Nat.add_succ_comm. apply IHcount; auto with arith.
Qed.

Definition running n (f : nat -> bigZ) : vector := scan (fun i so_far => so_far + f i)%bigZ n 0 0%bigZ.

Lemma val_running n f i : (i <= n)%nat -> val (get (running n f) i) = sum i (fun k => val (f k)).
Proof.
  intros. apply (scan_invariant (fun i x => val x = sum i (fun k => val (f k)))) with (from := O); auto.
  intros k x Hx. now rewrite val_add, Hx.
Qed.

(** The sums of f over all rectangles with a corner at (0, 0). *)
Definition cumulative n (f : nat -> nat -> bigZ) : table :=
  scan (fun i above => let added := running n (f i) in tabulate (S n) (fun j => get above j + get added j)%bigZ)
    n 0 [].

Lemma val_cumulative n f i j : (i <= n)%nat -> (j <= n)%nat ->
  val (get2 (cumulative n f) i j) = sum i (fun a => sum j (fun b => val (f a b))).
Proof.
  intros. apply (scan_invariant (fun i v => val (get v j) = sum i (fun a => sum j (fun b => val (f a b)))))
    with (from := O); auto; [|now rewrite get_nil].
  intros k v Hv. unfold get at 1. now rewrite nth_tabulate, val_add, Hv, val_running by lia.
Qed.

(** Fractions that are positive and in order: a grid, or knots. *)
Definition knot_at (knots : list fraction) i := nth i knots (Fraction 1 1).

Definition knots_in_order (knots : list fraction) :=
  all (length knots) (fun i => is_positive (knot_at knots i)) &&&
  all (length knots - 1) (fun i => at_most (knot_at knots i) (knot_at knots (S i))).

Lemma knots_positive knots i : knots_in_order knots = true ->
  0 < val (num (knot_at knots i)) /\ 0 < val (den (knot_at knots i)) /\ 0 < frac (knot_at knots i).
Proof.
  intros [H _]%both. apply is_positive_true. destruct (le_lt_dec (length knots) i).
  - unfold knot_at. now rewrite nth_overflow.
  - now apply (all_true H).
Qed.

Lemma knots_increase knots i j : knots_in_order knots = true -> (i <= j < length knots)%nat ->
  frac (knot_at knots i) <= frac (knot_at knots j).
Proof.
  intros H Hij. apply (steps_up (length knots - 1) (fun i => frac (knot_at knots i))); try lia.
  intros k Hk. generalize (all_true (proj2 (both _ _ H)) k Hk).
  apply reflect_iff, at_most_spec; now apply knots_positive.
Qed.
