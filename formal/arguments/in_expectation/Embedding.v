(** * A mechanism for n tasks gives one for two

    Put the two tasks in two random places, and draw a resting task for every other place. The
    result is truthful in expectation, has nearly the same ratio, and spends little time on a resting task. *)

From Truthbound Require Export StatementInExpectation Planting.

Lemma optimum_with_one_task n eps k s z : (k < n)%nat -> positive_task s -> (forall j, rests eps (z j)) ->
  exists Y, makespan n (times_of (update z k s)) Y <= fst s + INR n * eps.
Proof.
  intros Hk [Hs _] Hz. pose proof (rests_positive _ _ (Hz O)) as Heps.
  exists (update (fun j => faster (z j)) k Machine1). apply makespan_at_most. intros i.
  rewrite <- sum_const, <- (sum_at n k (fun _ => fst s)), <- sum_plus by auto. apply sum_le. intros j _.
  unfold times_of. compare_nats.
  - subst j. unfold gets. rewrite !update_same. destruct i; cbn; lra.
  - rewrite (update_other z), Rmult_0_l, Rplus_0_l by auto. apply rests_briefly; auto. now rewrite update_other.
Qed.

Lemma random_allocation n M T : truthful_in_expectation n M -> positive_times n T ->
  random (fun _ => True) (mean (M T)).
Proof. intros [HM _] HT. now apply lottery_random, HM. Qed.

Lemma has_ratio_nonneg n M r : (0 < n)%nat -> truthful_in_expectation n M -> has_ratio n M r -> 0 <= r.
Proof.
  intros Hn HM Hr. set (T := fun (_ : machine) (_ : nat) => 1).
  assert (HT : positive_times n T) by (intros ? ? ?; apply Rlt_0_1).
  assert (0 <= mean (M T) (makespan n T)).
  { apply (expect_at_least (random_allocation n M T HM HT)). intros. now apply Rlt_le, makespan_positive. }
  generalize (Hr T (fun _ => Machine1) HT) (makespan_positive n T (fun _ => Machine1) Hn HT). nra.
Qed.

Section Embedding.
  Variables (n : nat) (M : random_mechanism) (Background : (task -> R) -> R) (eps r : R).
  Hypotheses (Hn : (2 <= n)%nat) (HM : truthful_in_expectation n M) (HB : random (rests eps) Background).

  Let Hplaces := random_pairs n Hn.
  (** The places from n on hold a task that nothing looks at. *)
  Let Hdrawable : drawable (rests eps) (fun _ => Background) (eps, eps) n.
  Proof.
    split; auto. assert (0 < eps); [|now apply short_task_rests].
    apply Rnot_le_lt. intros Heps. generalize (expect_at_most HB 0 (fun _ => 1)). rewrite (proj2 HB).
    intros H. enough (1 <= 0) by lra. apply H. intros s ?%rests_positive. lra.
  Qed.
  Let Hothers := random_draws Hdrawable.

  (** M's random outcome for the tasks s and t. *)
  Definition embedded s t (f : outcome -> R) :=
    pairs n (fun p => draws (fun _ => Background) (eps, eps) n (fun z => mean (M (planted p s t z)) (fun X => f (outcome_at p X)))).

  Lemma random_planted p s t z : positive_task s -> positive_task t -> (forall j, rests eps (z j)) ->
    random (fun _ => True) (mean (M (planted p s t z))).
  Proof. intros. apply (random_allocation n); eauto using planted_positive. Qed.

  Lemma random_embedded s t : positive_task s -> positive_task t -> random (fun _ => True) (embedded s t).
  Proof.
    intros Hs Ht. apply (random_then _ _ _ _ Hplaces). intros p _. apply (random_then _ _ _ _ Hothers). intros z Hz.
    now apply (random_map _ _ _ _ (random_planted p s t z Hs Ht Hz)).
  Qed.

  (** The order of the two tasks does not matter. *)
  Lemma embedded_swap s t f : embedded s t f = embedded t s (fun o => f (snd o, fst o)).
  Proof.
    unfold embedded. rewrite <- pairs_swap. apply (expect_ext Hplaces). intros p (_ & _ & Hapart).
    apply (expect_ext Hothers). intros z _. unfold planted. cbn [fst snd]. now rewrite update_commutes by auto.
  Qed.

  (** Machine i's mean time less its pay is concave in its own two times, and its shares are a supergradient. *)
  Theorem embedded_potential i : exists cost : task -> task -> R, forall s t s' t',
    positive_task s -> positive_task t -> positive_task s' -> positive_task t' ->
    time s' (opposite i) = time s (opposite i) -> time t' (opposite i) = time t (opposite i) ->
    cost s' t' <= cost s t + embedded s t (fun o => outcome_load s' t' i o - outcome_load s t i o).
  Proof.
    destruct (proj2 HM) as [pay Hpay]. set (net := fun T => mean (M T) (fun X => load n T X i) - pay i T).
    exists (fun s t => pairs n (fun p => draws (fun _ => Background) (eps, eps) n (fun z => net (planted p s t z)))).
    intros s t s' t' Hs Ht Hs' Ht' Hfirst Hsecond. unfold embedded.
    rewrite <- (expect_plus Hplaces). apply (expect_le Hplaces). intros p Hp.
    rewrite <- (expect_plus Hothers). apply (expect_le Hothers). intros z Hz.
    pose proof (random_planted p s t z Hs Ht Hz) as HX.
    rewrite (expect_ext HX _ (fun X => load n (planted p s' t' z) X i - load n (planted p s t z) X i))
      by (intros; rewrite (load_planted n p s), (load_planted n p s') by auto; lra).
    rewrite (expect_minus HX). unfold net.
    lapply (Hpay i (planted p s' t' z) (planted p s t z) ltac:(eauto using planted_positive)
      ltac:(eauto using planted_positive)); [lra|].
    intros other j Hother _. replace other with (opposite i) by now destruct i, other.
    unfold planted, times_of, update. now compare_nats.
  Qed.

  Hypothesis Hr : has_ratio n M r.

  Lemma mean_makespan_at_most T c : positive_times n T -> (exists Y, makespan n T Y <= c) ->
    mean (M T) (makespan n T) <= r * c.
  Proof. intros HT [Y HY]. generalize (Hr T Y HT) (has_ratio_nonneg n M r ltac:(lia) HM Hr). nra. Qed.

  (** The ratio on two tasks is nearly r. *)
  Theorem embedded_ratio s t rival : positive_task s -> positive_task t ->
    embedded s t (outcome_makespan s t) <= r * (outcome_makespan s t rival + INR n * eps).
  Proof.
    intros Hs Ht. apply (expect_at_most Hplaces). intros p Hp. apply (expect_at_most Hothers). intros z Hz.
    apply Rle_trans with (mean (M (planted p s t z)) (makespan n (planted p s t z))).
    - apply (expect_le (random_planted p s t z Hs Ht Hz)). intros X _. now apply (planted_makespan_at_least n eps).
    - apply mean_makespan_at_most; eauto using planted_positive, planted_optimum.
  Qed.

  (** The mean time that is spent on the second task. *)
  Definition second_work s t := embedded s t (fun o => time t (machine_of (snd o))).

  (** A second task that is drawn like the others is one of n - 1 alike, so it gets little of the work. *)
  Theorem resting_work s : positive_task s ->
    Background (second_work s) <= 2 * (r * (fst s + INR n * eps)) / (INR n - 1).
  Proof.
    intros Hs. set (T := fun k z => times_of (update z k s)). set (total := 2 * _).
    set (work := fun k l => draws (fun _ => Background) (eps, eps) n (fun z => mean (M (T k z)) (fun X => T k z (X l) l))).
    assert (HT : forall k z, (forall j, rests eps (z j)) -> positive_times n (T k z)).
    { intros k z Hz. apply times_of_positive, update_keeps; auto. apply Hz. }
    pose proof (fun k z Hz => random_allocation n M _ HM (HT k z Hz)) as HX.
    assert (Halike : Background (second_work s) = pairs n (fun p => work (fst p) (snd p))).
    { unfold second_work, embedded. rewrite (expect_swap HB _ Hplaces).
      apply (expect_ext Hplaces). intros [k l] (Hk & Hl & Hapart). unfold work. cbn [fst snd] in *.
      rewrite <- (redraw Hdrawable l) by auto. apply (expect_ext HB). intros t _. apply (expect_ext Hothers). intros z _.
      unfold T, planted. cbn [fst snd]. rewrite (update_commutes z l k) by auto. f_equal. extensionality X.
      unfold times_of, outcome_at. cbn [snd]. rewrite update_same. now destruct (X l). }
    assert (Hall : sum n (fun k => sum n (fun l => work k l)) <= INR n * total).
    { rewrite <- sum_const. apply sum_le. intros k Hk. unfold work. rewrite <- (expect_sum Hothers).
      apply (expect_at_most Hothers). intros z Hz. rewrite <- (expect_sum (HX k z Hz)).
      eapply Rle_trans; [apply (expect_le (HX k z Hz)); intros; apply total_work|].
      rewrite (expect_scale (HX k z Hz)). apply Rmult_le_compat_l; [lra|].
      apply mean_makespan_at_most; auto. now apply optimum_with_one_task. }
    assert (Hown : 0 <= sum n (fun k => work k k)).
    { apply sum_nonneg. intros k Hk. apply (expect_at_least Hothers). intros z Hz.
      apply (expect_at_least (HX k z Hz)). intros X _. now apply Rlt_le, HT. }
    rewrite Halike, pairs_sum. cbn [fst snd]. pose proof (two_le_INR n Hn). apply div_le_div; nra.
  Qed.
End Embedding.
