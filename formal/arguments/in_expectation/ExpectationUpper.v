(** * In expectation, a threshold mechanism for two tasks serves any number

    Draw its two thresholds once, in a random order. Each task uses the one that belongs to its machine
    in an optimal allocation of the bids. *)

From Truthbound Require Import Reduction Sanity Truthful Playing Optimum.

(** A threshold for each machine of the reference. *)
Definition sides := machine -> R.
Definition positive_sides (z : sides) := forall i, 0 < z i.

(** The makespan when the task s uses the threshold a, and t uses b. *)
Definition threshold_makespan (s t : task) a b := makespan2 s t (under (fst s / snd s) a) (under (fst t / snd t) b).

(** The two thresholds have one distribution, and the ratio r against a rival who puts s on machine 1 and t on 2. *)
Record balanced (Z : (sides -> R) -> R) r : Prop := {
  sides_alike : forall f, Z (fun z => f (z Machine2)) = Z (fun z => f (z Machine1));
  sides_ratio : forall s t, positive_task s -> positive_task t ->
    Z (fun z => threshold_makespan s t (z Machine1) (z Machine2)) <= r * Rmax (fst s) (snd t) }.

(** The thresholds of a lottery of mechanisms for two tasks. *)
Lemma thresholds_of_two r : achieved Threshold 2 r -> exists E, random (fun z => 0 < z O /\ 0 < z 1%nat) E /\
  forall s t a b, positive_task s -> positive_task t ->
  E (fun z => threshold_makespan s t (z O) (z 1%nat)) <= r * makespan2 s t a b.
Proof.
  intros (L & (Both & HBoth & Hsame)%lottery_random%(with_witnesses (has_thresholds 2)) & Hratio).
  exists (fun f => Both (fun c => f (snd c))). split.
  { apply (random_map _ _ _ _ HBoth). intros c Hc. split; apply Hc; lia. }
  intros [s1 s2] [t1 t2] a b Hs Ht. set (T := fun i j => time (if j =? 0 then (s1, s2) else (t1, t2)) i).
  set (Y := fun j => machine_of (if j =? 0 then a else b)).
  assert (HT : positive_times 2 T) by (intros i j _; apply time_positive; now destruct (j =? 0)).
  replace (makespan2 _ _ a b) with (makespan 2 T Y) by (rewrite makespan_of_two; now destruct a, b).
  pose proof (makespan_positive 2 T Y ltac:(lia) HT) as Hrival.
  eapply Rle_trans; [|apply Rmult_le_compat_r, (Hratio T Y HT); lra].
  rewrite <- Hsame, <- (expect_scale_r HBoth). apply (expect_le HBoth). intros [A z] HA. cbn [fst snd] in *.
  unfold ratio, Rdiv. rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
  rewrite makespan_of_two, !(threshold_decides 2 A z) by auto. apply Rle_refl.
Qed.

(** Exchange them with the probability 1/2. *)
Lemma balanced_thresholds r : achieved Threshold 2 r -> exists Z, random positive_sides Z /\ balanced Z r.
Proof.
  intros (E & HE & Hratio)%thresholds_of_two.
  set (first_for := fun i (f : sides -> R) => E (fun z => f (sided i (z O) (z 1%nat)))).
  exists (mix (/ 2) (first_for Machine1) (first_for Machine2)). split; [|split; unfold mix, first_for; cbn [sided]].
  - apply random_mix; [lra|..]; apply (random_map _ _ _ _ HE); now intros z [] [].
  - intros f. lra.
  - intros s t Hs Ht. generalize (Hratio s t true false Hs Ht) (Hratio t s false true Ht Hs).
    rewrite (expect_ext HE (fun z => threshold_makespan t s _ _) (fun z => threshold_makespan s t (z 1%nat) (z O)))
      by (intros; unfold threshold_makespan, makespan2; f_equal; lra).
    replace (makespan2 s t true false) with (Rmax (fst s) (snd t)) by (unfold makespan2; cbn; f_equal; lra).
    replace (makespan2 t s false true) with (Rmax (fst s) (snd t)) by (unfold makespan2; cbn; f_equal; lra). lra.
Qed.

Section Reference.
  Variables (n : nat) (r : R) (seeds : list (R * sides)).
  Hypotheses (Hseeds : lottery positive_sides seeds) (Hbalanced : balanced (mean seeds) r).

  Let HZ := lottery_random _ _ Hseeds.

  (** Each task uses the threshold of the machine that the reference Y gives it. *)
  Definition by_reference (z : sides) (Y : allocation) := by_thresholds (fun j => z (Y j)).

  Definition reference_profit z Y := profit n (by_reference z Y) (fun j => z (Y j)).

  (** A task's threshold has the same distribution on either side, so the reference changes no mean profit. *)
  Lemma reference_is_irrelevant Y truth bids i : mean seeds (fun z => reference_profit z Y truth bids i) =
    mean seeds (fun z => reference_profit z (fun _ => Machine1) truth bids i).
  Proof.
    unfold reference_profit, profit. rewrite !(expect_sum HZ). apply sum_ext. intros j _.
    set (gain := fun c => gets (by_thresholds (fun _ => c) bids) i j * (price (fun _ => c) bids i j - truth i j)).
    change (mean seeds (fun z => gain (z (Y j))) = mean seeds (fun z => gain (z Machine1))).
    destruct (Y j); [easy | apply (sides_alike _ _ Hbalanced)].
  Qed.

  (** So the truth is best in expectation, however the reference is chosen from the bids. *)
  Theorem any_reference_is_truthful (reference : mechanism) :
    truthful_in_expectation n (play seeds (fun z T => by_reference z (reference T) T)).
  Proof.
    set (pay := fun z i T => payment n (by_reference z (reference T)) (fun j => z (reference T j)) i T).
    apply (play_is_truthful _ _ _ _ pay Hseeds). intros i truth lie Htruth Hlie Hsame.
    assert (Hprofit : forall bids,
      mean seeds (fun z => pay z i bids - load n truth (by_reference z (reference bids) bids) i) =
      mean seeds (fun z => reference_profit z (fun _ => Machine1) truth bids i)).
    { intros bids. rewrite <- (reference_is_irrelevant (reference bids)). apply (expect_ext HZ). intros z _.
      apply payment_less_load. }
    rewrite !Hprofit. apply (expect_le HZ). intros z Hz. apply threshold_truthful; auto; [|intros; symmetry; auto].
    apply by_thresholds_has. intros. apply Hz.
  Qed.

  (** The reduction to two tasks pairs a task from each side of Y. A task (1, 1) stands in for a dummy. *)
  Theorem reference_ratio T Y : (2 <= n)%nat -> positive_times n T ->
    mean seeds (fun z => makespan n T (by_reference z Y T)) <= r * makespan n T Y.
  Proof.
    intros Hn HT. pose proof (random_portion n T Y Hn HT) as Hportion.
    set (x := fun j => if j <? n then T Machine1 j / T Machine2 j else 1).
    assert (Hx : forall j, 0 < x j) by (intros; unfold x; compare_nats; auto using Rdiv_lt_0_compat, Rlt_0_1).
    assert (Hside : forall i j, (j < n)%nat -> 0 < portion n T Y i j -> Y j = i).
    { intros i j Hj. unfold portion, gets. compare_nats. destruct i, (Y j); auto; lra. }
    set (paired := fun z => pick (S n) (portion n T Y Machine1) (fun j => pick (S n) (portion n T Y Machine2) (fun k =>
      threshold_makespan (1, / x j) (x k, 1) (z Machine1) (z Machine2)))).
    pose proof (makespan_positive n T Y ltac:(lia) HT) as Hrival.
    apply Rle_trans with (mean seeds (fun z => paired z * makespan n T Y)).
    - apply (expect_le HZ). intros z _. apply Rmult_le_reg_r with (/ makespan n T Y); [now apply Rinv_0_lt_compat|].
      rewrite Rmult_assoc, Rinv_r, Rmult_1_r by lra. eapply Rle_trans; [now apply ratio_le_average|].
      apply (expect_le (Hportion Machine1)). intros j [_ Hj]. apply (expect_le (Hportion Machine2)). intros k [_ Hk].
      unfold threshold_makespan, makespan2. cbn [fst snd].
      replace (1 / / x j) with (x j) by (specialize (Hx j); field; lra). replace (x k / 1) with (x k) by lra.
      unfold x, gets, by_reference, by_thresholds. cbn [time is_first fst snd].
      compare_nats; rewrite ?(Hside Machine1 j), ?(Hside Machine2 k), ?Rinv_1 by auto;
        destruct (under _ (z Machine1)), (under _ (z Machine2)); cbn [ind]; split_max; lra.
    - rewrite (expect_scale_r HZ). apply Rmult_le_compat_r; [lra|]. unfold paired.
      rewrite (expect_swap HZ _ (Hportion Machine1)). apply (expect_at_most (Hportion Machine1)). intros j _.
      rewrite (expect_swap HZ _ (Hportion Machine2)). apply (expect_at_most (Hportion Machine2)). intros k _.
      eapply Rle_trans; [apply (sides_ratio _ _ Hbalanced); split; cbn; auto using Rinv_0_lt_compat, Rlt_0_1|].
      cbn [fst snd]. split_max; lra.
  Qed.

  Lemma balanced_ratio_nonneg : 0 <= r.
  Proof.
    assert (Hunit : positive_task (1, 1)) by (split; apply Rlt_0_1).
    generalize (sides_ratio _ _ Hbalanced _ _ Hunit Hunit). set (cost := mean seeds _).
    enough (0 <= cost) by (cbn [fst snd]; split_max; lra). apply (expect_at_least HZ). intros z _.
    unfold threshold_makespan, makespan2. destruct (under _ (z Machine1)), (under _ (z Machine2)); cbn; split_max; lra.
  Qed.
End Reference.

(** With an optimal reference, the ratio for two tasks holds for n. *)
Lemma achieved_in_expectation n r : (2 <= n)%nat -> achieved Threshold 2 r ->
  exists M, truthful_in_expectation n M /\ has_ratio n M r.
Proof.
  intros Hn (Z & (seeds & Hseeds & ->)%random_lottery & Hbalanced)%balanced_thresholds.
  exists (play seeds (fun z T => by_reference z (optimal n T) T)). split; [now apply (any_reference_is_truthful n r)|].
  intros T Y HT. rewrite mean_of_play. eapply Rle_trans; [now apply (reference_ratio n r)|].
  apply Rmult_le_compat_l; [now apply (balanced_ratio_nonneg r seeds) | apply optimal_is_least].
Qed.

(** An upper bound on any R_n is one on E_any. *)
Theorem two_tasks_serve_any_number t r : at_least 2 t = true ->
  upper_bound Threshold t r -> upper_bound_in_expectation Any r.
Proof.
  intros Htasks Hbound e He n Hn. apply achieved_in_expectation; auto.
  now apply (upper_bound_two_tasks t r Htasks Hbound).
Qed.
