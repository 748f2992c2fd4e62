(** * Finite sums, and a few facts about real numbers *)

From Coq Require Export Arith ZArith Reals List Bool Lia Lra Psatz FunctionalExtensionality.
From Truthbound Require Export Statement.
Export ListNotations.

(** 1 if the test holds, and 0 if not. *)
Definition ind (test : bool) : R := if test then 1 else 0.

Lemma ind_range test : 0 <= ind test <= 1.
Proof. destruct test; simpl; lra. Qed.

(** Whether x is below z. *)
Definition under (x z : R) := if Rlt_dec x z then true else false.

(** x and y differ by at most d. *)
Definition close (d x y : R) := - d <= x - y <= d.

(** Splits the goal on each comparison of natural numbers, and drops the impossible cases. *)
Ltac compare_nats :=
  repeat match goal with
  | |- context [Nat.ltb ?a ?b] => destruct (Nat.ltb_spec a b); try lia
  | |- context [Nat.leb ?a ?b] => destruct (Nat.leb_spec a b); try lia
  | |- context [Nat.eqb ?a ?b] => destruct (Nat.eqb_spec a b); try lia
  end; cbn [ind negb].

Ltac split_max := unfold Rmax, Rmin in *; repeat destruct Rle_dec.

Lemma le_div a b c : 0 < c -> a * c <= b -> a <= b / c.
Proof. intros. apply Rmult_le_reg_r with c; [lra|]. replace (b / c * c) with b by (field; lra). lra. Qed.

Lemma div_le a b c : 0 < c -> a <= b * c -> a / c <= b.
Proof. intros. apply Rmult_le_reg_r with c; [lra|]. replace (a / c * c) with a by (field; lra). lra. Qed.

Lemma div_le_div a b c d : 0 < b -> 0 < d -> a * d <= c * b -> a / b <= c / d.
Proof. intros. apply le_div; [lra|]. replace (a / b * d) with (a * d / b) by (field; lra). now apply div_le. Qed.

Lemma div_nonneg a b : 0 <= a -> 0 < b -> 0 <= a / b.
Proof. intros. apply le_div; lra. Qed.

Lemma div_le_compat a b c : 0 < c -> a <= b -> a / c <= b / c.
Proof. intros. apply div_le_div; nra. Qed.

Lemma two_le_INR n : (2 <= n)%nat -> 2 <= INR n.
Proof. intros H%le_INR. simpl in H. lra. Qed.

(** The whole part of a number that is not negative. *)
Definition whole_part x := Z.to_nat (up x - 1).

Lemma whole_part_spec x : 0 <= x -> x - 1 < INR (whole_part x) <= x.
Proof.
  intros Hx. destruct (archimed x). assert (0 < up x)%Z by (apply lt_IZR; lra).
  unfold whole_part. rewrite INR_IZR_INZ, Z2Nat.id, minus_IZR by lia. lra.
Qed.

(** The last multiple of a step that does not pass x. *)
Lemma whole_steps step x : 0 < step -> 0 <= x -> x - step <= INR (whole_part (x / step)) * step <= x.
Proof.
  intros Hstep Hx. generalize (whole_part_spec _ (div_nonneg x step Hx Hstep)).
  assert (x / step * step = x) by (field; lra). nra.
Qed.

(** Any constant over a large enough count is below e. *)
Lemma large_count c e : 0 < e -> exists n, (2 <= n)%nat /\ c <= e * (INR n - 1).
Proof.
  intros He. exists (S (S (whole_part (Rmax 0 (c / e))))). split; [lia|]. rewrite !S_INR.
  generalize (whole_part_spec _ (Rmax_l 0 (c / e))) (Rmax_r 0 (c / e)).
  assert (c = e * (c / e)) by (field; lra). nra.
Qed.

(** Some factor above 1 changes a number by less than e. *)
Lemma small_factor c e : 0 < e -> exists d, 0 < d /\ d * c <= e.
Proof.
  intros He. destruct (Rle_dec c 0); [exists 1; lra|].
  exists (e / c). split; [apply Rdiv_lt_0_compat; lra | right; field; lra].
Qed.

Lemma small_square c e : 0 < e -> exists factor, 1 < factor <= 2 /\ factor * factor * c <= c + e.
Proof.
  intros He. destruct (Rle_dec (3 * c) e); [exists 2; lra|].
  destruct (small_factor (3 * c) e He) as (d & Hd & Hsmall). exists (1 + d).
  assert (d <= 1) by nra. assert (d * d <= d) by nra. split; [lra | nra].
Qed.

(** Some positive number is below a limit, and small enough for one more purpose. *)
Lemma small_number limit c e : 0 < limit -> 0 < e -> exists x, 0 < x < limit /\ c * x < e.
Proof.
  intros Hlimit He. destruct (small_factor c (e / 2)) as (d & Hd & Hsmall); [lra|].
  exists (Rmin d (limit / 2)). destruct (Rle_dec c 0); split_max; nra.
Qed.

(** Some number above 1 has its power M at most c. *)
Lemma small_root M : forall c, 1 < c -> exists rho, 1 < rho /\ rho ^ M <= c.
Proof.
  induction M as [|M IH]; intros c Hc; [exists 2; simpl; lra|].
  destruct (IH ((1 + c) / 2)) as (root & Hroot & Hpower); [lra|].
  set (rest := 2 * c / (1 + c)). assert (Hrest : rest * (1 + c) = 2 * c) by (unfold rest; field; lra).
  set (rho := Rmin root rest). assert (1 < rho <= root /\ rho <= rest) by (unfold rho; split_max; nra).
  exists rho. split; [lra|]. generalize (pow_incr rho root M ltac:(lra)) (pow_lt rho M ltac:(lra)). simpl. nra.
Qed.

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof. induction n; simpl; intros H; [lra|]. apply Rplus_le_compat; auto. Qed.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. induction n; simpl; intros H; f_equal; auto. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl; lra|]. rewrite S_INR. simpl. lra. Qed.

Lemma sum_plus n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_minus n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale_r n c f : sum n (fun i => f i * c) = sum n f * c.
Proof. induction n; simpl; lra. Qed.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. lra. Qed.

Lemma sum_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof. intros H%sum_le. rewrite sum_const in H. lra. Qed.

Lemma sum_nonpos n f : (forall i, (i < n)%nat -> f i <= 0) -> sum n f <= 0.
Proof. intros H%sum_le. rewrite sum_const in H. lra. Qed.

Lemma sum_swap n m f : sum n (fun i => sum m (f i)) = sum m (fun j => sum n (fun i => f i j)).
Proof. induction n; simpl; [now rewrite sum_zero | now rewrite sum_plus, IHn]. Qed.

Lemma sum_product n m f g : sum n (fun i => sum m (fun j => f i * g j)) = sum n f * sum m g.
Proof. rewrite <- sum_scale_r. apply sum_ext; intros. apply sum_scale. Qed.

Lemma sum_first n f : sum (S n) f = f O + sum n (fun i => f (S i)).
Proof. induction n; simpl in *; lra. Qed.

Lemma sum_reverse n f : sum n (fun i => f (n - S i)%nat) = sum n f.
Proof. induction n; [easy|]. rewrite sum_first. cbn [sum Nat.sub]. rewrite IHn, Nat.sub_0_r. lra. Qed.

Lemma sum_single n k f : (k < n)%nat -> (forall i, (i < n)%nat -> i <> k -> f i = 0) -> sum n f = f k.
Proof.
  induction n; intros Hk H; [lia|]. simpl. destruct (Nat.eq_dec k n) as [->|].
  - rewrite sum_zero; [lra|]. intros; apply H; lia.
  - rewrite IHn, (H n); auto; try lia; lra.
Qed.

Lemma sum_at n k f : (k < n)%nat -> sum n (fun i => ind (i =? k) * f i) = f k.
Proof. intros. rewrite (sum_single n k); auto; intros; compare_nats; lra. Qed.

Lemma sum_below n k f : (k <= n)%nat -> sum n (fun i => ind (i <? k) * f i) = sum k f.
Proof.
  induction 1; [apply sum_ext; intros | cbn [sum]; rewrite IHle]; compare_nats; lra.
Qed.

Lemma sum_telescope n f : sum n (fun i => f (S i) - f i) = f n - f O.
Proof. induction n; simpl; lra. Qed.

(** Moving a window by one step changes the sum of a sequence in [0, 1] by at most 1. *)
Lemma sum_step n f : (forall i, 0 <= f i <= 1) -> -1 <= sum n (fun i => f (S i)) - sum n f <= 1.
Proof. intros H. rewrite <- sum_minus, sum_telescope. generalize (H n) (H O). lra. Qed.

Lemma term_le_sum n k f : (k < n)%nat -> (forall i, (i < n)%nat -> 0 <= f i) -> f k <= sum n f.
Proof.
  intros Hk H. rewrite <- (sum_at n k) by auto. apply sum_le; intros i Hi%H. compare_nats; lra.
Qed.

(** A sequence that never falls in one step never falls. *)
Lemma steps_up n (f : nat -> R) : (forall i, (i < n)%nat -> f i <= f (S i)) ->
  forall i j, (i <= j)%nat -> (j <= n)%nat -> f i <= f j.
Proof.
  intros H i j. induction 1; intros; [lra|]. apply Rle_trans with (f m); [apply IHle|apply H]; lia.
Qed.
