(** * A lower bound for task-independent mechanisms holds for all truthful ones

    docs/main-theorem.md has the argument. Its steps are in Pinning.v, Tests.v, Leaning.v, Ties.v
    and Tilting.v. *)

From Truthbound Require Import Tilting.

(** The adversary plays a test with a small probability w, and otherwise a tilted instance. It picks eta
    last, so that one failed test alone brings the mean ratio to r. *)
Lemma forced_on_truthful n r e : 0 < e -> forced TaskIndependent n r -> forced Truthful n (r - e).
Proof.
  intros He Hforced. destruct (Rle_dec r e) as [|Hr%Rnot_le_lt]; [apply forced_trivially; lra|].
  pose proof (forced_needs_a_task _ _ _ Hforced ltac:(lra)) as Hn.
  destruct (tilts_force n r (e / 2)) as (Tilted & L & limit & HTilted & HL & Hlimit & Hcost); auto; [lra|].
  destruct (small_factor r (e / 2)) as (w & Hw & Hrare); [lra|]. assert (Hw1 : w <= 1) by nra.
  pose proof (lt_0_INR _ (test_count_positive n Hn)) as Hcount. set (count := INR (test_count n)) in *.
  destruct (small_number limit (INR n + 1) 1) as (cap & Hcap & Hsmall); [lra..|].
  destruct (small_number cap (r * count * 6) w) as (eta & Heta & Hcaught); [lra..|].
  assert (0 < eta < 1 /\ INR n * eta <= 1) as [Hunit Hneta] by (generalize (lt_0_INR n Hn); nra).
  pose proof (random_tests n eta L Hunit HL Hn) as Htests.
  apply (forced_by _ _ _ (mix w (tests n eta L) Tilted)); [apply random_mix; auto; lra|].
  intros A HA%truthful_is_monotone. unfold mix.
  destruct (Rlt_le_dec (tests n eta L (ratio_on n A)) (1 / (6 * eta) / count)) as [Hpassed|Hfailed].
  - apply tests_passed, Hcost in Hpassed; auto; [|lra]. generalize (mean_ratio_nonneg n A _ Htests). nra.
  - assert (r <= w * (1 / (6 * eta) / count)).
    { replace (w * _) with (w / (6 * eta) / count) by lra. apply le_div, le_div; lra. }
    generalize (mean_ratio_nonneg n A _ HTilted). nra.
Qed.

Theorem task_independence_is_free t r : lower_bound TaskIndependent t r -> lower_bound Truthful t r.
Proof. apply lower_bound_transfer. intros n bound e Hn He Hforced. exists n. auto using forced_on_truthful. Qed.
