(** * Checks that StatementIndependentThresholds.v says what it should, and how I_n stands to R_n *)

From Truthbound Require Export Coins.
From Truthbound Require Import Sanity Forcing Threshold.

(** A lower bound never exceeds an upper bound. *)
Theorem lower_le_upper_independent t lower upper :
  lower_bound_independent t lower -> upper_bound_independent t upper -> lower <= upper.
Proof.
  intros Hlower Hupper. apply Rnot_lt_le. intros Hgap. set (e := (lower - upper) / 3).
  assert (He : 0 < e) by (unfold e; lra).
  destruct (Hlower e He) as (n & Hn & Hforced). destruct (Hupper e He n Hn) as (c & Hc & Hratio).
  generalize (Hforced c _ Hc Hratio). unfold e. lra.
Qed.

(** ** More tasks never lower a bound *)

Lemma fewer_places m n c r : (2 <= m <= n)%nat -> falling n c -> has_ratio n (independently n c) r ->
  falling m c /\ has_ratio m (independently m c) r.
Proof.
  intros Hm Hc Hr. assert (Hfewer : falling m c) by (intros j x y Hj; apply Hc; lia).
  split; auto. apply pairs_give_ratio; [lia | easy|]. intros j k x y Hjk.
  apply (ratio_gives_pairs n c r Hc Hr). unfold distinct in *. lia.
Qed.

(** More tasks never lower the best ratio. *)
Theorem lower_bound_more_tasks_independent m t r : (2 <= m)%nat -> at_least m t = true ->
  lower_bound_independent (Count m) r -> lower_bound_independent t r.
Proof.
  intros Hm Ht H e (? & -> & Hforced)%H. destruct t as [n|]; [|now exists m]. apply Nat.leb_le in Ht.
  exists n. split; [easy|]. intros c s Hc Hs. now apply (Hforced c); apply (fewer_places m n c s).
Qed.

(** Fewer tasks never raise it. *)
Theorem upper_bound_fewer_tasks_independent m t r : (2 <= m)%nat -> at_least m t = true ->
  upper_bound_independent t r -> upper_bound_independent (Count m) r.
Proof.
  intros Hm Ht H e He ? ->. destruct t as [n|]; [|now apply H]. apply Nat.leb_le in Ht.
  destruct (H e He n eq_refl) as (c & Hc & Hratio). exists c. now apply (fewer_places m n).
Qed.

(** ** R_n is at most I_n

    A chance is rounded to a multiple of 1 / N, towards the task's faster machine. *)

Lemma count_below u N : 0 <= u -> Rmin u (INR N) <= sum N (fun v => ind (under (INR v) u)) <= Rmin (u + 1) (INR N).
Proof.
  intros Hu. induction N as [|N IH]; [cbn; split_max; lra|]. cbn [sum]. rewrite S_INR. unfold under at 2 4.
  destruct Rlt_dec; cbn [ind]; split_max; lra.
Qed.

(** Whether machine 1 wins a task with the quotient x and the chance p, when v is drawn below N. *)
Definition rounded N v x p := under (INR v) (if under x 1 then p * INR N else Rmax 0 (p * INR N - 1)).

Lemma chance_of_rounded N x p : (0 < N)%nat -> 0 <= p <= 1 -> let p' := chance (average N) (fun v => rounded N v x p) in
  0 <= p' <= 1 /\ if under x 1 then p <= p' <= p + / INR N else p - / INR N <= p' <= p.
Proof.
  intros HN Hp p'. split; [apply (chance_range (random_average N HN))|]. apply lt_0_INR in HN.
  assert (Hsum : sum N (fun v => ind (rounded N v x p)) = p' * INR N)
    by (unfold p', chance; rewrite average_sum; field; lra).
  assert (Hunit : / INR N * INR N = 1) by (field; lra). assert (0 <= p * INR N <= INR N) by nra.
  unfold rounded in Hsum. clearbody p'. destruct (under x 1).
  - generalize (count_below (p * INR N) N ltac:(lra)). rewrite Hsum. intros.
    split; apply Rmult_le_reg_r with (INR N); split_max; lra.
  - destruct (Rle_dec (p * INR N) 1).
    + rewrite Rmax_left, sum_zero in Hsum; [split; apply Rmult_le_reg_r with (INR N); lra | | lra].
      intros v _. generalize (pos_INR v). unfold under. destruct Rlt_dec; cbn; lra.
    + rewrite Rmax_right in Hsum by lra. generalize (count_below (p * INR N - 1) N ltac:(lra)). rewrite Hsum. intros.
      split; apply Rmult_le_reg_r with (INR N); split_max; lra.
Qed.

(** Moving a task to its faster machine adds at most its time there, which is at most 1. *)
Lemma rounding_costs_little x y p q p' q' d : 0 < x -> 0 < y -> 0 <= p' <= 1 -> 0 <= q <= 1 ->
  (if under x 1 then p <= p' <= p + d else p - d <= p' <= p) ->
  (if under y 1 then q <= q' <= q + d else q - d <= q' <= q) ->
  independent_phi x y p' q' <= independent_phi x y p q + 2 * d.
Proof.
  intros Hx Hy Hp' Hq Hfirst Hsecond. pose proof (Rinv_0_lt_compat x Hx) as Hu.
  assert (Hinverse : / x * x = 1) by (field; lra). unfold independent_phi, phi, under in *. set (u := / x) in *.
  set (m := Rmax u y). assert (Hm : u <= m /\ y <= m /\ (m = u \/ m = y)) by (unfold m; split_max; lra). clearbody m.
  set (by_p := q * (1 + y - m) - (1 - q) * u). set (by_q := p' * y + (1 - p') * (m - 1 - u)).
  enough ((p' - p) * by_p <= d /\ (q' - q) * by_q <= d) by (unfold by_p, by_q in *; lra). split.
  - clear Hsecond. destruct Rlt_dec.
    + assert (by_p <= 1) by (unfold by_p; nra). nra.
    + assert (u <= 1) by nra. assert (-1 <= by_p) by (unfold by_p; destruct Hm as (? & ? & [->| ->]); nra). nra.
  - clear Hfirst. destruct Rlt_dec.
    + assert (by_q <= 1) by (unfold by_q; destruct Hm as (? & ? & [->| ->]); nra). nra.
    + assert (-1 <= by_q) by (unfold by_q; nra). nra.
Qed.

(** So a finite lottery of scale-free mechanisms comes as close as we please. *)
Theorem independent_is_achieved n c r e : (2 <= n)%nat -> 0 < e -> falling n c -> has_ratio n (independently n c) r ->
  achieved ScaleFree n (r + e).
Proof.
  intros Hn He Hc Hpairs%ratio_gives_pairs; auto. destruct (large_count 2 e He) as (N & HN & Hfine).
  assert (Heach : drawable (fun _ => True) (fun _ => average N) O n).
  { split; auto. intros. apply (random_weaken _ _ _ (random_average N ltac:(lia))). auto. }
  set (goes := fun (T : times) j v => let x := T Machine1 j / T Machine2 j in machine_of (rounded N v x (c j x))).
  assert (Hclass : forall z, (forall _ : nat, True) -> in_class ScaleFree n (fun T j => goes T j (z j))).
  { intros z _. apply (falling_rules_class n _ (fun j x => rounded N (z j) x (c j x))); auto.
    intros j Hj x y Hxy. generalize (Hc j x y Hj Hxy) (pos_INR N). intros.
    assert (0 <= c j y * INR N <= c j x * INR N) by nra.
    unfold rounded, under in *. repeat destruct Rlt_dec; try easy; split_max; lra. }
  destruct (random_lottery _ _ (random_map (B := mechanism) _ _ _ _ (random_draws Heach) Hclass)) as (L & HL & Hmean).
  exists L. split; auto. intros T Y HT. rewrite <- Hmean.
  eapply Rle_trans; [apply (independent_reduction (goes T) T Y Heach Hn HT)|].
  apply (expect_at_most (random_rival_pair n T Y Hn HT)). intros [j k] Hjk. pose proof Hjk as (Hj & Hk & _).
  cbn [fst snd] in *. unfold goes. cbv zeta. set (x := T Machine1 j / _). set (y := T Machine1 k / _).
  assert (Hx : 0 < x) by (apply Rdiv_lt_0_compat; auto). assert (Hy : 0 < y) by (apply Rdiv_lt_0_compat; auto).
  assert (Hsame : forall wins : nat -> bool,
    chance (average N) (fun v => is_first (machine_of (wins v))) = chance (average N) wins).
  { intros. apply (expect_ext (random_average N ltac:(lia))). intros v _. now destruct (wins v). }
  rewrite !Hsame. pose proof (falling_range n c j x Hc Hj Hx) as Hp. pose proof (falling_range n c k y Hc Hk Hy) as Hq.
  destruct (chance_of_rounded N x _ ltac:(lia) Hp), (chance_of_rounded N y _ ltac:(lia) Hq).
  eapply Rle_trans; [apply (rounding_costs_little x y (c j x) (c k y) _ _ (/ INR N)); auto|].
  generalize (Hpairs j k x y Hjk Hx Hy) (div_le 2 e (INR N)) (two_le_INR N HN). lra.
Qed.

Lemma among_two t n : at_least 2 t = true -> among t n -> (2 <= n)%nat.
Proof. destruct t; [now intros ?%Nat.leb_le -> | easy]. Qed.

(** Independent thresholds are scale-free, so an upper bound on I is one on R. *)
Theorem independent_bounds_scale_free t r : at_least 2 t = true ->
  upper_bound_independent t r -> upper_bound ScaleFree t r.
Proof.
  intros Ht H e He n Hn. destruct (H (e / 2) ltac:(lra) n Hn) as (c & Hc & Hratio).
  replace (r + e) with (r + e / 2 + e / 2) by lra. apply (independent_is_achieved n c); eauto using among_two. lra.
Qed.

(** For the same reason, a lower bound on R is one on I. *)
Theorem scale_free_bounds_independent t r : at_least 2 t = true ->
  lower_bound ScaleFree t r -> lower_bound_independent t r.
Proof.
  intros Ht H e He. destruct (H (e / 2) ltac:(lra)) as (n & Hn & Hforced). exists n. split; auto. intros c s Hc Hs.
  enough (r - e / 2 <= s + e / 2) by lra. apply (forced_le_achieved ScaleFree n); auto.
  apply (independent_is_achieved n c); eauto using among_two. lra.
Qed.
