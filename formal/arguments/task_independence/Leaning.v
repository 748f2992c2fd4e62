(** * A monotone mechanism that follows leaning is nearly task-independent *)

From Truthbound Require Export Tests.

(** Task j keeps its times, and every other task takes eta on both machines. *)
Definition alone eta j (T : times) : times := fun i k => if k =? j then T i j else eta.

(** Gives each task to the machine that A gives it when it is alone. *)
Definition separately eta (A : mechanism) : mechanism := fun T j => A (alone eta j T) j.

Lemma alone_positive n eta j T : 0 < eta -> positive_times n T -> positive_times n (alone eta j T).
Proof. intros Heta HT i k Hk. unfold alone. compare_nats; subst; auto. Qed.

Lemma separately_class n eta A : 0 < eta -> monotone n A -> in_class TaskIndependent n (separately eta A).
Proof.
  intros Heta HA. split.
  - intros i T T' HT HT' Hsame. apply sum_nonpos. intros j Hj.
    eapply Rle_trans; [right | apply (HA i (alone eta j T) (alone eta j T')); auto using alone_positive].
    + rewrite (sum_single n j); auto; [unfold gets, separately | intros]; unfold alone; compare_nats; lra.
    + intros. unfold alone. compare_nats; auto.
  - intros j T T' _ _ _ Hsame. unfold separately, alone. f_equal. extensionality i. now rewrite Hsame.
Qed.

(** How far a task's times must move before the other tasks no longer matter. *)
Definition margin n eta := (INR n + 1) * eta.

Section Leaning.
  Variables (n : nat) (eta L : R) (A : mechanism) (T : times) (j : nat).
  Hypotheses (Heta : 0 < eta < 1) (HL : 1 <= L) (HA : monotone n A) (Hfollows : follows_leaning n eta L A).
  Hypotheses (HT : within n (2 * eta) (L - eta) T) (Hj : (j < n)%nat).

  (** Task j's times move by d for the machine that it has. Each other task has the times [others] for its own. *)
  Let nudged d (others : machine -> machine -> R) : times := fun i k =>
    if k =? j then T i j + sided (A T j) (- d) d i else others (A T k) i.
  Let leaning := nudged eta (fun m => sided m (eta ^ 2) eta).
  Let between := nudged (eta / 2) (extreme eta L).

  Lemma leaning_in_range : within n (eta ^ 2) L leaning.
  Proof.
    intros i k Hk. generalize (powers_fall eta Heta) (HT i j Hj). unfold leaning, nudged.
    destruct (k =? j), (A T j), (A T k), i; cbn [sided]; lra.
  Qed.

  Lemma leaning_positive : positive_times n leaning.
  Proof. apply (within_positive n (eta ^ 2) L); [nra | apply leaning_in_range]. Qed.

  Lemma between_positive : positive_times n between.
  Proof.
    intros i k Hk. generalize (powers_fall eta Heta) (HT i j Hj). unfold between, nudged, extreme.
    destruct (k =? j), (A T j), (A T k), i; cbn [sided]; lra.
  Qed.

  Lemma others_stay k : (k < n)%nat -> k <> j -> A leaning k = A T k.
  Proof.
    intros Hk Hother. apply Hfollows; auto using leaning_in_range. intros i. unfold leaning, nudged. now compare_nats.
  Qed.

  Lemma between_is_pinned : agree n (A between) (A T).
  Proof.
    assert (positive_times n T) by (apply (within_positive n (2 * eta) (L - eta)); auto; lra).
    apply (pinning n A HA T); auto using between_positive; [easy|].
    intros k i Hk. generalize (powers_fall eta Heta) (HT i k Hk). unfold moves_for, between, nudged, extreme.
    compare_nats; [subst k; destruct (A T j) | destruct (A T k)]; destruct i; cbn [sided]; lra.
  Qed.

  (** If task j moved when the others lean, then [between] would be pinned to two allocations. *)
  Lemma task_stays_among_leaning : A leaning j = A T j.
  Proof.
    assert (A leaning j = A T j \/ A leaning j = opposite (A T j)) as [|Hmoved]
      by (destruct (A leaning j), (A T j); auto); [easy|].
    rewrite <- (between_is_pinned j Hj). symmetry.
    apply (pinning n A HA leaning between (A leaning)); auto using leaning_positive, between_positive; [easy|].
    intros k i Hk. pose proof (powers_fall eta Heta). destruct (Nat.eq_dec k j) as [->|Hother].
    - rewrite Hmoved. unfold moves_for, between, leaning, nudged. compare_nats.
      destruct (A T j), i; cbn [sided opposite]; lra.
    - rewrite others_stay by auto. unfold moves_for, between, leaning, nudged, extreme. compare_nats.
      destruct (A T k), i; cbn [sided]; lra.
  Qed.

  (** Task j keeps its machine when it is alone, if both of its times move that way by more than the margin. *)
  Theorem nearly_task_independent T' : positive_times n T' ->
    (forall i, moves_for (A T j) (margin n eta) T T' j i) -> separately eta A T' j = A T j.
  Proof.
    intros HT' Hmoves. pose proof (powers_fall eta Heta). rewrite <- task_stays_among_leaning.
    apply (small_changes n A HA leaning _ j eta); auto using leaning_positive; [now apply alone_positive | lra | |].
    - intros i k Hk Hother. unfold leaning, nudged, alone. compare_nats. destruct (A T k), i; cbn [sided]; lra.
    - intros i. rewrite task_stays_among_leaning. generalize (Hmoves i).
      unfold moves_for, margin, leaning, nudged, alone. compare_nats. destruct (A T j), i; cbn [sided]; lra.
  Qed.
End Leaning.
