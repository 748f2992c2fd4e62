(** * What monotonicity says when the times of both machines change

    Change machine 1's times, and then machine 2's. This needs two machines: the tasks of one fix
    those of the other. *)

From Truthbound Require Export Schedules.

(** Add the two inequalities for a pair of bids. Nothing else about payments is used in a lower bound. *)
Theorem truthful_is_monotone n A : truthful n A -> monotone n A.
Proof.
  intros [pay Hpay] i T T' HT HT' Hsame.
  pose proof (Hpay i T T' HT HT' Hsame) as Hforth.
  pose proof (Hpay i T' T HT' HT ltac:(intros; symmetry; auto)) as Hback.
  replace (sum _ _) with (load n T (A T) i - load n T (A T') i - (load n T' (A T) i - load n T' (A T') i)); [lra|].
  unfold load. rewrite <- !sum_minus. apply sum_ext. intros. ring.
Qed.

(** From T to T', machine i's time for task j moves by more than d: down if i is m, and up if not. *)
Definition moves_for (m : machine) d (T T' : times) j i := d < sided m (T i j - T' i j) (T' i j - T i j) i.

(** T' favours the allocation X over T: each task is shorter where X puts it, and longer on the other machine. *)
Definition favours n (X : allocation) (T T' : times) := forall j i, (j < n)%nat -> moves_for (X j) 0 T T' j i.

Definition halfway (T T' : times) : times := fun i => match i with Machine1 => T' i | Machine2 => T i end.

Lemma halfway_positive n T T' : positive_times n T -> positive_times n T' -> positive_times n (halfway T T').
Proof. intros HT HT' [] j; simpl; auto. Qed.

Section Monotone.
  Variables (n : nat) (A : mechanism).
  Hypothesis HA : monotone n A.

  (** Only machine i changes its times. *)
  Definition one_bid i T T' := positive_times n T /\ positive_times n T' /\
    forall other j, other <> i -> (j < n)%nat -> T other j = T' other j.

  Lemma two_bids T T' : positive_times n T -> positive_times n T' ->
    one_bid Machine1 T (halfway T T') /\ one_bid Machine2 (halfway T T') T'.
  Proof. intros HT HT'. repeat split; auto using halfway_positive; now intros []. Qed.

  (** The terms of the sum in [monotone]. *)
  Let term i T T' j := (gets (A T) i j - gets (A T') i j) * (T i j - T' i j).

  (** Task j stays where it is if its term would outweigh what the others can take off the sum. *)
  Lemma task_stays i T T' j slack : one_bid i T T' -> (j < n)%nat -> 0 <= slack ->
    (forall k, (k < n)%nat -> k <> j -> - slack <= term i T T' k) ->
    moves_for (A T j) (INR n * slack) T T' j i -> A T' j = A T j.
  Proof.
    intros (HT & HT' & Hsame) Hj Hslack Hothers Hmoves.
    assert (Hterm : term i T T' j <= sum n (term i T T') + INR n * slack).
    { rewrite <- sum_const, <- sum_plus, <- (sum_at n j (term i T T')) by auto. apply sum_le. intros k Hk.
      specialize (Hothers k Hk). compare_nats; [|specialize (Hothers ltac:(auto))]; lra. }
    assert (Hsum : sum n (term i T T') <= 0) by now apply HA.
    unfold term at 1, gets in Hterm. unfold moves_for in Hmoves.
    destruct i, (A T j), (A T' j); auto; simpl in Hmoves; lra.
  Qed.

  Lemma pinning_by_one i T T' X : one_bid i T T' -> agree n (A T) X ->
    (forall j, (j < n)%nat -> moves_for (X j) 0 T T' j i) -> agree n (A T') X.
  Proof.
    intros Hbid HX Hmoves j Hj. rewrite <- HX by auto. apply (task_stays i T T' j 0); auto using Rle_refl.
    - intros k Hk _. generalize (Hmoves k Hk). unfold term, gets, moves_for. rewrite HX by auto.
      destruct i, (X k), (A T' k); simpl; lra.
    - rewrite Rmult_0_r, HX; auto.
  Qed.

  (** Pinning: a change that favours the mechanism's allocation leaves it as it is. *)
  Theorem pinning T T' X : positive_times n T -> positive_times n T' ->
    agree n (A T) X -> favours n X T T' -> agree n (A T') X.
  Proof.
    intros HT HT' HX Hfavours. destruct (two_bids T T' HT HT') as [Hfirst Hsecond].
    apply (pinning_by_one _ _ _ _ Hsecond); [apply (pinning_by_one _ _ _ _ Hfirst HX)|]; intros j.
    - apply (Hfavours j Machine1).
    - apply (Hfavours j Machine2).
  Qed.

  Lemma small_changes_by_one i T T' j d : one_bid i T T' -> (j < n)%nat -> 0 <= d ->
    (forall k, (k < n)%nat -> k <> j -> - d <= T i k - T' i k <= d) ->
    moves_for (A T j) (INR n * d) T T' j i -> A T' j = A T j.
  Proof.
    intros Hbid Hj Hd Hsmall. apply task_stays; auto. intros k Hk Hother.
    generalize (Hsmall k Hk Hother). unfold term, gets. destruct i, (A T k), (A T' k); lra.
  Qed.

  (** Small changes: a task stays if both of its times move its way by more than n d, while no other time
      moves by more than d. *)
  Theorem small_changes T T' j d : positive_times n T -> positive_times n T' -> (j < n)%nat -> 0 <= d ->
    (forall i k, (k < n)%nat -> k <> j -> - d <= T i k - T' i k <= d) ->
    (forall i, moves_for (A T j) (INR n * d) T T' j i) -> A T' j = A T j.
  Proof.
    intros HT HT' Hj Hd Hsmall Hmoves. destruct (two_bids T T' HT HT') as [Hfirst Hsecond].
    pose proof (small_changes_by_one _ _ _ j d Hfirst Hj Hd (Hsmall Machine1) (Hmoves Machine1)) as Hhalfway.
    rewrite <- Hhalfway in *. exact (small_changes_by_one _ _ _ j d Hsecond Hj Hd (Hsmall Machine2) (Hmoves Machine2)).
  Qed.
End Monotone.
