(** * The wait for n successes

    Each trial succeeds with the probability r. The number of trials up to the n-th success, cut off at L, is
    concentrated near n / r. One more success acts on a concave sequence like a derivative. *)

From Truthbound Require Export Lotteries.

(** The mean of f at the number of trials. *)
Fixpoint wait (r : R) (L n : nat) (f : nat -> R) : R :=
  match L, n with
  | S L', S n' => r * wait r L' n' (fun i => f (S i)) + (1 - r) * wait r L' n (fun i => f (S i))
  | _, _ => f O
  end.

(** U is concave up to L, with a supergradient p that lies in [0, 1]. *)
Definition has_slopes L (U p : nat -> R) :=
  (forall i, (i <= L)%nat -> 0 <= p i <= 1) /\ forall i, (i < L)%nat -> p (S i) <= U (S i) - U i <= p i.

Lemma wait_none r L f : wait r L 0 f = f O.
Proof. now destruct L. Qed.

Section Trials.
  Context {r : R} (Hr : 0 <= r <= 1).

  Lemma random_wait L : forall n, random (fun i => (i <= L)%nat) (wait r L n).
  Proof.
    induction L as [|L IH]; intros [|n]; try (apply (random_point _ O); lia).
    apply (random_map (fun i => (i <= L)%nat) _ (mix r (wait r L n) (wait r L (S n))) S); [|lia].
    now apply random_mix.
  Qed.

  (** A success takes at least one trial. *)
  Lemma random_wait_positive L n : (1 <= L)%nat -> random (fun i => (1 <= i <= L)%nat) (wait r L (S n)).
  Proof.
    destruct L as [|L]; [lia|]. intros _.
    apply (random_map (fun i => (i <= L)%nat) _ (mix r (wait r L n) (wait r L (S n))) S); [|lia].
    apply random_mix; auto using random_wait.
  Qed.

  (** The mean wait is at most n / r. *)
  Lemma wait_mean L : forall n, r * wait r L n INR <= INR n.
  Proof.
    induction L as [|L IH]; intros [|n]; cbn [wait]; try (change (INR 0) with 0; generalize (pos_INR (S n)); lra);
      try (simpl; lra).
    rewrite !(expect_affine (random_wait L _) 1 1 INR (fun i => INR (S i))) by (intros; rewrite S_INR; lra).
    generalize (IH n) (IH (S n)). rewrite S_INR. nra.
  Qed.

  (** So the wait is seldom cut off. *)
  Lemma seldom_cut_off L n d : 0 < r * INR L -> INR n <= d * (r * INR L) ->
    chance (wait r L n) (fun i => i =? L) <= d.
  Proof.
    intros Hlong Hn. assert (chance (wait r L n) (fun i => i =? L) * INR L <= wait r L n INR).
    { unfold chance. rewrite <- (expect_scale_r (random_wait L n)). apply (expect_le (random_wait L n)).
      intros i _. generalize (pos_INR i). compare_nats; subst; lra. }
    generalize (wait_mean L n). intros. apply Rmult_le_reg_r with (r * INR L); nra.
  Qed.

  (** Short of the cut, r times the wait has a variance of at most n. *)
  Lemma wait_variance L : forall n c,
    wait r L n (fun i => ind (i <? L) * (r * INR i + c - INR n) ^ 2) <= c ^ 2 + INR n.
  Proof.
    induction L as [|L IH]; intros n c; [generalize (pos_INR n); simpl; nra|].
    destruct n as [|n]; [simpl; nra|]. cbn [wait].
    eapply Rle_trans; [apply Rplus_le_compat; (apply Rmult_le_compat_l; [lra|])|].
    - eapply Rle_trans; [|apply (IH n (c + r - 1))].
      apply (expect_le (random_wait L _)). intros. rewrite !S_INR. compare_nats; lra.
    - eapply Rle_trans; [|apply (IH (S n) (c + r))].
      apply (expect_le (random_wait L _)). intros. rewrite !S_INR. compare_nats; lra.
    - rewrite S_INR. nra.
  Qed.

  (** Summation by parts: r times what one more success adds to the mean of U is about the mean of p. *)
  Lemma wait_by_parts L : forall n U p, has_slopes L U p ->
    - chance (wait r L (S n)) (fun i => i =? L)
    <= r * (wait r L (S n) U - wait r L n U) - wait r L (S n) p <= r * p O.
  Proof.
    unfold chance. induction L as [|L IH]; intros n U p [Hrange Hslope].
    - specialize (Hrange O (le_n _)). simpl. nra.
    - assert (Hlater : has_slopes L (fun i => U (S i)) (fun i => p (S i))).
      { split; intros; [apply Hrange | apply Hslope]; lia. }
      specialize (Hrange 1%nat ltac:(lia)). specialize (Hslope O ltac:(lia)).
      destruct n as [|n]; cbn [wait Nat.eqb].
      + generalize (IH O _ _ Hlater) (ind_range (0 =? L)). rewrite !wait_none.
        assert (0 <= r * p 1%nat) by nra. nra.
      + generalize (IH n _ _ Hlater) (IH (S n) _ _ Hlater). nra.
  Qed.
End Trials.

(** All that MixedDifference.v needs of the waits: lotteries E 0, ..., E N of indices, that start at index 0, and
    along which the mean of a concave sequence grows by its mean slope over the rate. *)
Record ladder (L N : nat) (error rate : R) (E : nat -> (nat -> R) -> R) : Prop := {
  rung_random : forall n, random (fun i => (i <= L)%nat) (E n);
  rung_zero : forall f, E O f = f O;
  rung_positive : forall n, random (fun i => (1 <= i <= L)%nat) (E (S n));
  rung_step : forall n U p, (n < N)%nat -> has_slopes L U p -> close error (rate * (E (S n) U - E n U)) (E (S n) p) }.
Arguments rung_random {L N error rate E}.
Arguments rung_zero {L N error rate E}.
Arguments rung_positive {L N error rate E}.
Arguments rung_step {L N error rate E}.

(** The waits are a ladder, if success is rare and the cut is late. *)
Lemma waits_are_a_ladder L N error r : (1 <= L)%nat -> 0 < r <= 1 -> r <= error -> INR N <= error * (r * INR L) ->
  ladder L N error r (wait r L).
Proof.
  intros HL Hpositive Hrare Hlate. assert (Hr : 0 <= r <= 1) by lra.
  split; auto using random_wait, wait_none, random_wait_positive.
  intros n U p Hn%le_INR Hslopes. apply lt_0_INR in HL.
  generalize (wait_by_parts Hr L n U p Hslopes) (seldom_cut_off Hr L (S n) error ltac:(nra) ltac:(lra)).
  generalize (proj1 Hslopes O ltac:(lia)). unfold close. nra.
Qed.
