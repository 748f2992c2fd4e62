(** * An upper bound for truthful mechanisms holds for task-independent ones

    A monotone mechanism with a finite ratio passes the tests for every small eta, and so is
    task-independent except at ties. A random tilt makes those rare. No certified bound uses this file. *)

From Truthbound Require Import Leaning Ties.

Section FiniteRatio.
  Variables (n : nat) (A : mechanism) (W : R).
  Hypotheses (Hn : (0 < n)%nat) (HA : monotone n A) (HW : forall T Y, positive_times n T -> ratio n A T Y <= W).

  Lemma follows_leaning_finally L limit : 1 <= L -> 0 < limit ->
    exists eta, 0 < eta < limit /\ eta < 1 /\ follows_leaning n eta L A.
  Proof.
    intros HL Hlimit. pose proof (lt_0_INR _ (test_count_positive n Hn)) as Hcount.
    destruct (small_number limit (INR n + 1) 1) as (cap & Hcap & Hsmall); [lra..|].
    destruct (small_number cap ((W + 1) * INR (test_count n) * 6) 1) as (eta & Heta & Hpassed); [lra..|].
    assert (0 < eta < 1 /\ INR n * eta <= 1) as [Hunit Hneta] by (generalize (lt_0_INR n Hn); nra).
    exists eta. split; [lra|]. split; [lra|]. apply tests_passed; auto.
    assert (W + 1 <= 1 / (6 * eta) / INR (test_count n)) by (apply le_div, le_div; lra).
    enough (tests n eta L (ratio_on n A) <= W) by lra.
    apply (expect_at_most (random_tests n eta L Hunit HL Hn)). intros [T Y]. apply HW.
  Qed.

  (** A task stays if both of its times move its way, whatever the other tasks do. If it did not, it would
      have both machines when it is alone with the times halfway between. *)
  Theorem independent_except_at_ties T T' j : positive_times n T -> positive_times n T' -> (j < n)%nat ->
    (forall i, moves_for (A T j) 0 T T' j i) -> A T' j = A T j.
  Proof.
    intros HT HT' Hj Hmoves. set (midway := fun i k => (T i k + T' i k) / 2).
    assert (Hmidway : positive_times n midway).
    { intros i k Hk. generalize (HT i k Hk) (HT' i k Hk). unfold midway. lra. }
    set (moved := fun i => sided (A T j) (T i j - T' i j) (T' i j - T i j) i).
    assert (exists d, 0 < d /\ forall i, 2 * d <= moved i) as (d & Hd & Hfar).
    { exists (Rmin (moved Machine1) (moved Machine2) / 2). assert (Hpositive : forall i, 0 < moved i) by apply Hmoves.
      generalize (Hpositive Machine1) (Hpositive Machine2). split; [|intros []]; split_max; lra. }
    assert (exists B, 1 <= B /\ within n (/ B) B T /\ within n (/ B) B T') as (B & HB & Hwithin & Hwithin').
    { exists (Rmax 1 (Rmax (extent n T) (extent n T'))).
      split; [|split; apply within_extent; auto]; split_max; lra. }
    pose proof (Rinv_0_lt_compat B ltac:(lra)) as Hleast.
    destruct (small_number (/ B / 2) (INR n + 1) d) as (limit & Hlimit & Hnarrow); [lra..|].
    destruct (follows_leaning_finally (B + 1) limit) as (eta & Heta & Hunit & Hfollows); [lra..|].
    assert (Hmargin : margin n eta < d) by (unfold margin; generalize (pos_INR n); nra).
    assert (Halone : forall U, within n (/ B) B U -> (forall i, moves_for (A U j) (margin n eta) U midway j i) ->
      separately eta A midway j = A U j).
    { intros U HU. apply (nearly_task_independent n eta (B + 1)); auto; try lra. intros i k Hk%(HU i). lra. }
    assert (A T' j = A T j \/ A T' j = opposite (A T j)) as [|Hflipped] by (destruct (A T' j), (A T j); auto); [easy|].
    rewrite <- (Halone T), <- (Halone T'); auto; intros i; rewrite ?Hflipped; generalize (Hfar i);
      unfold moves_for, moved, midway; destruct (A T j), i; cbn [sided opposite]; lra.
  Qed.

  Lemma finite_ratio_is_bracketed M rho T : 1 < rho -> positive_times n T -> bracketed n M rho A (separately 1 A) T.
  Proof.
    intros Hrho HT k j _ Hj. pose proof (fun l => tilt_positive n (rho ^ l) T (pow_lt rho l ltac:(lra)) HT) as Htilted.
    apply independent_except_at_ties; auto using alone_positive, Rlt_0_1. intros i.
    destruct (tilt_step rho k T j ltac:(lra)), (tilt_step rho (S k) T j ltac:(lra)).
    generalize (Htilted k i j Hj) (Htilted (S k) i j Hj) (Htilted (S (S k)) i j Hj).
    unfold moves_for, alone. compare_nats. destruct (A _ j), i; cbn [sided is_first]; nra.
  Qed.

  (** Whatever the rules do, the mechanism does on an instance that favours it by a factor of 2. *)
  Lemma rules_have_finite_ratio c T Y : positive_times n T -> 0 < c -> within_factor n 2 T (tilt c T) ->
    ratio n (fun T => separately 1 A (tilt c T)) T Y <= 16 * W.
  Proof.
    intros HT Hc Hclose. pose proof (tilt_positive n c T Hc HT) as Htilted. set (X := separately 1 A (tilt c T)).
    set (favouring := fun i j => sided (X j) (/ 2) 2 i * tilt c T i j).
    assert (Hfavouring : positive_times n favouring).
    { intros i j Hj%(Htilted i). unfold favouring. destruct (X j), i; cbn [sided]; lra. }
    apply Rle_trans with (4 * 4 * ratio n A favouring Y); [|generalize (HW favouring Y Hfavouring); lra].
    apply ratio_close; auto.
    - intros i j Hj. generalize (Hclose i j Hj) (Htilted i j Hj). unfold favouring. destruct (X j), i; cbn [sided]; lra.
    - intros j Hj. symmetry. apply independent_except_at_ties; auto using alone_positive, Rlt_0_1.
      intros i. change (A _ j) with (X j). generalize (Htilted i j Hj).
      unfold moves_for, alone, favouring. compare_nats. destruct (X j), i; cbn [sided]; lra.
  Qed.
End FiniteRatio.

(** Each mechanism of the lottery is replaced by its rules, at a random tilt. *)
Lemma achieved_independently n r e : 0 < e -> achieved Truthful n r -> achieved TaskIndependent n (r + e).
Proof.
  intros He (L & HL%lottery_random & Hachieved). destruct (random_support _ _ HL) as (q & Hq & HE).
  destruct (enough_tilts n (16 * (r / q)) r e He) as (M & rho & c & HM & Hrho & Hroot & Hc & Hloss).
  pose proof (random_average M HM) as Htilts. pose proof (fun k => pow_lt rho k ltac:(lra)) as Hpower.
  destruct (random_lottery (in_class TaskIndependent n)
    (fun f => mean L (fun A => average M (fun k => f (fun T => separately 1 A (tilt (rho ^ S k) T))))))
    as (L' & HL' & EL').
  { apply (random_then _ _ _ _ HL). intros A HA%truthful_is_monotone. apply (random_map _ _ _ _ Htilts).
    intros k _. apply tilted_class, separately_class; auto using Rlt_0_1. }
  exists L'. split; auto. intros T Y HT. destruct (Nat.eq_0_gt_0_cases n) as [->|Hn].
  { generalize (Hachieved T Y HT). apply lottery_random in HL'.
    rewrite (expect_ext HL _ (fun _ => 0)), (expect_ext HL' _ (fun _ => 0)), (expect_const HL), (expect_const HL');
      auto using ratio_of_no_tasks. lra. }
  rewrite <- EL'. set (tilted_cost := fun A => average M (fun k => ratio n A (tilt (rho ^ S k) T) Y)).
  assert (Htilted : mean L tilted_cost <= r).
  { unfold tilted_cost. rewrite (expect_swap HL _ Htilts). apply (expect_at_most Htilts). auto using tilt_positive. }
  apply Rle_trans with (c * c * mean L tilted_cost + 16 * (r / q) * (INR n * (2 / INR M)));
    [|assert (0 <= c * c) by nra; nra].
  apply (expect_le_affine HE). intros A [HA%truthful_is_monotone Hlikely].
  assert (Hfinite : forall T Y, positive_times n T -> ratio n A T Y <= r / q).
  { intros U Z HU. apply le_div; auto.
    generalize (Hlikely _ (fun A => ratio_nonneg n A U Z HU)) (Hachieved U Z HU). lra. }
  apply (all_tilts n M rho c _ A (separately 1 A) T Y); auto using separately_class, Rlt_0_1.
  - now apply (finite_ratio_is_bracketed n A (r / q)).
  - intros k Hk. apply rules_have_finite_ratio; auto. apply (tilt_close n (S M)); auto. lra.
Qed.

Theorem truthful_bounds_task_independent t r : upper_bound Truthful t r -> upper_bound TaskIndependent t r.
Proof.
  intros Hbound e He n Hn. replace (r + e) with (r + e / 2 + e / 2) by lra.
  apply achieved_independently, Hbound; auto; lra.
Qed.
