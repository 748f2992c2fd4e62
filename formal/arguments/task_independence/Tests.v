(** * Tests that make a monotone mechanism put a leaning task where it leans

    A mechanism that does otherwise has a ratio of at least 1 / (6 eta) on one of the tests, and
    their number does not depend on eta. *)

From Truthbound Require Export Forcing Pinning.

(** Every allocation of n tasks. *)
Fixpoint allocations n : list allocation :=
  match n with
  | O => [fun _ => Machine1]
  | S k => flat_map (fun X => map (fun m j => if j =? k then m else X j) [Machine1; Machine2]) (allocations k)
  end.

Lemma allocations_complete n X : exists X', In X' (allocations n) /\ agree n X X'.
Proof.
  induction n as [|n (X' & Hin & HX')]; [eexists; split; [now left | easy]|].
  exists (fun j => if j =? n then X n else X' j). split.
  - apply in_flat_map. exists X'. split; auto. destruct (X n); simpl; auto.
  - intros j Hj. compare_nats; [now subst | apply HX'; lia].
Qed.

(** There is a test for each allocation and each task. *)
Definition test_cases n := list_prod (allocations n) (seq 0 n).
Definition test_count n := length (test_cases n).

Lemma test_exists n X k : (k < n)%nat -> exists X', In (X', k) (test_cases n) /\ agree n X X'.
Proof.
  intros Hk. destruct (allocations_complete n X) as (X' & Hin & HX'). exists X'. split; auto.
  apply in_prod; auto. apply in_seq. lia.
Qed.

Lemma test_count_positive n : (0 < n)%nat -> (0 < test_count n)%nat.
Proof.
  intros Hn. destruct (test_exists n (fun _ => Machine1) O Hn) as (X & Hin & _).
  unfold test_count. destruct (test_cases n); [easy | simpl; lia].
Qed.

Section Tests.
  Variables (n : nat) (eta L : R).

  (** Task k leans to machine m. *)
  Definition leans (T : times) k m := forall i, T i k = sided m (eta ^ 2) eta i.

  (** On every instance in range, a leaning task goes where it leans. *)
  Definition follows_leaning (A : mechanism) := forall T k m,
    within n (eta ^ 2) L T -> (k < n)%nat -> leans T k m -> A T k = m.

  (** Times for a task that favour machine m over any times in range. *)
  Definition extreme m := sided m (eta ^ 3) (2 * L).

  Definition test_times (X : allocation) k : times := fun i j =>
    if j =? k then sided (X j) (eta / 2) (2 * eta ^ 2) i else extreme (X j) i.
  Definition test_rival (X : allocation) k : allocation := fun j => if j =? k then opposite (X j) else X j.
  Definition test '(X, k) := (test_times X k, test_rival X k).

  (** Draws a test uniformly. *)
  Definition tests (f : times * allocation -> R) :=
    average (test_count n) (fun i => f (test (nth i (test_cases n) (fun _ => Machine1, O)))).

  Hypotheses (Heta : 0 < eta < 1) (Hsmall : INR n * eta <= 1) (HL : 1 <= L).

  Lemma powers_fall : 0 < eta ^ 3 < eta ^ 2 /\ eta ^ 2 < eta.
  Proof. assert (0 < eta ^ 2 < eta) by nra. repeat split; nra. Qed.

  Lemma test_positive case : positive_instance n (test case).
  Proof.
    pose proof powers_fall. destruct case as [X k]. intros i j _. unfold test_times, extreme.
    destruct (j =? k), (X j), i; cbn [sided]; lra.
  Qed.

  Lemma random_tests : (0 < n)%nat -> random (positive_instance n) tests.
  Proof. intros Hn%test_count_positive. apply (random_map _ _ _ _ (random_average _ Hn)). auto using test_positive. Qed.

  Lemma test_favours T X k : within n (eta ^ 2) L T -> leans T k (opposite (X k)) -> favours n X T (test_times X k).
  Proof.
    intros HT Hleans j i Hj. pose proof powers_fall. unfold moves_for, test_times, extreme. compare_nats.
    - subst j. rewrite Hleans. destruct (X k), i; cbn [sided opposite]; lra.
    - specialize (HT i j Hj). destruct (X j), i; cbn [sided]; lra.
  Qed.

  Lemma test_rival_is_short X k : (k < n)%nat -> makespan n (test_times X k) (test_rival X k) <= 3 * eta ^ 2.
  Proof.
    intros Hk. pose proof powers_fall. apply makespan_at_most. intros i.
    apply Rle_trans with (sum n (fun j => ind (j =? k) * (2 * eta ^ 2) + eta ^ 3)).
    - apply sum_le. intros j Hj. unfold gets, test_rival, test_times, extreme.
      destruct (j =? k), i, (X j); cbn [ind opposite sided]; lra.
    - rewrite sum_plus, (sum_at n k (fun _ => 2 * eta ^ 2)), sum_const by auto. nra.
  Qed.

  (** A mechanism that puts a leaning task on its slow machine is pinned to that allocation in the test. *)
  Lemma failed_test A T X k : monotone n A -> within n (eta ^ 2) L T -> (k < n)%nat ->
    agree n (A T) X -> leans T k (opposite (X k)) -> 1 / (6 * eta) <= ratio_on n A (test (X, k)).
  Proof.
    intros HA HT Hk HX Hleans. pose proof powers_fall. pose proof (test_positive (X, k)) as Htest.
    assert (Hpinned : agree n (A (test_times X k)) X).
    { apply (pinning n A HA T); auto using test_favours. apply (within_positive n (eta ^ 2) L); [lra | auto]. }
    assert (Hlong : eta / 2 <= makespan n (test_times X k) (A (test_times X k))).
    { eapply Rle_trans; [|now apply (time_le_makespan n _ _ k)]. rewrite Hpinned by auto.
      unfold test_times. compare_nats. destruct (X k); cbn [sided]; lra. }
    pose proof (test_rival_is_short X k Hk).
    apply div_le_div; [lra | apply makespan_positive; [lia | auto] | nra].
  Qed.

  (** A mechanism whose mean ratio on the tests is less than one failure would give follows leaning. *)
  Theorem tests_passed A : monotone n A ->
    tests (ratio_on n A) < 1 / (6 * eta) / INR (test_count n) -> follows_leaning A.
  Proof.
    intros HA Hpassed T k m HT Hk Hleans.
    assert (A T k = m \/ opposite (A T k) = m) as [| <-] by (destruct (A T k), m; auto); [easy | exfalso].
    destruct (test_exists n (A T) k Hk) as (X & Hin & HX). rewrite HX in Hleans by auto.
    destruct (In_nth _ _ (fun _ => Machine1, O) Hin) as (i & Hi & Hcase).
    apply (Rlt_not_le _ _ Hpassed). unfold tests. rewrite average_sum.
    apply div_le_compat; [apply lt_0_INR, test_count_positive; lia|].
    eapply Rle_trans; [|apply (term_le_sum _ i _ Hi)]; cbv beta.
    - unfold allocation in Hcase |- *. rewrite Hcase. now apply (failed_test A T).
    - intros j _. set (case := nth _ _ _). generalize (test_positive case). destruct (test case). apply ratio_nonneg.
  Qed.
End Tests.
