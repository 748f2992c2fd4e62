(** * Independence, rung by rung

    The two machines' equations tie what one task does to the other at a point to the same at the points below it.
    Their determinant is not zero, so independence spreads up from the resting tasks. Each step loses a factor 10. *)

From Truthbound Require Export MixedDifference.

Section Climb.
  Context (N : nat) (error : R) (P Q : on_indices) (Herror : 0 <= error).
  Hypothesis first_equation : forall a b c d, (a < N)%nat -> (c < N)%nat ->
    close error (P (S a) b (S c) d - P (S a) b c d) (Q (S a) b (S c) d - Q a b (S c) d).
  Hypothesis second_equation : forall a b c d, (b < N)%nat -> (d < N)%nat ->
    close error (2 * (P a (S b) c (S d) - P a (S b) c d)) (Q a (S b) c (S d) - Q a b c (S d)).
  Hypothesis rests : forall m a b,
    1 - error <= P O (S m) a b <= 1 /\ 0 <= P (S m) O a b <= error /\
    1 - error <= Q a b O (S m) <= 1 /\ 0 <= Q a b (S m) O <= error.

  (** Nothing is claimed of a task whose times are both zero. *)
  Let independent bound a b c d :=
    ((0 < a + b)%nat -> close bound (P a b c d) (P a b O O)) /\
    ((0 < c + d)%nat -> close bound (Q a b c d) (Q O O c d)).

  (** If the tasks are nearly independent at all lower points, they are here too, with ten times the error. *)
  Lemma climb_one bound a b c d : error <= bound -> (a + b + c + d <= N)%nat ->
    (forall a' b' c' d', (a' + b' + c' + d' < a + b + c + d)%nat -> independent bound a' b' c' d') ->
    independent (10 * bound) a b c d.
  Proof.
    intros Hbound Hsize Hbelow.
    set (moveP := P a b c d - P a b O O). set (moveQ := Q a b c d - Q O O c d).
    assert (Hfirst : (a = 0 \/ c = 0)%nat \/ close (3 * bound) moveP moveQ).
    { destruct a as [|a], c as [|c]; auto. right.
      generalize (first_equation a b c d ltac:(lia) ltac:(lia)).
      generalize (proj1 (Hbelow (S a) b c d ltac:(lia)) ltac:(lia)) (proj2 (Hbelow a b (S c) d ltac:(lia)) ltac:(lia)).
      unfold close, moveP, moveQ. lra. }
    assert (Hsecond : (b = 0 \/ d = 0)%nat \/ close (4 * bound) (2 * moveP) moveQ).
    { destruct b as [|b], d as [|d]; auto. right.
      generalize (second_equation a b c d ltac:(lia) ltac:(lia)).
      generalize (proj1 (Hbelow a (S b) c d ltac:(lia)) ltac:(lia)) (proj2 (Hbelow a b c (S d) ltac:(lia)) ltac:(lia)).
      unfold close, moveP, moveQ. lra. }
    assert (HrestP : (a = 0 <-> b = 0)%nat \/ close bound moveP 0).
    { unfold close, moveP. destruct a as [|m], b as [|m']; try (left; lia); right;
        [generalize (rests m' c d) (rests m' O O) | generalize (rests m c d) (rests m O O)]; lra. }
    assert (HrestQ : (c = 0 <-> d = 0)%nat \/ close bound moveQ 0).
    { unfold close, moveQ. destruct c as [|m], d as [|m']; try (left; lia); right;
        [generalize (rests m' a b) (rests m' O O) | generalize (rests m a b) (rests m O O)]; lra. }
    assert (HstillP : (0 < c + d)%nat \/ moveP = 0) by (unfold moveP; destruct c, d; try (left; lia); right; lra).
    assert (HstillQ : (0 < a + b)%nat \/ moveQ = 0) by (unfold moveQ; destruct a, b; try (left; lia); right; lra).
    unfold independent, close in *. fold moveP moveQ. clearbody moveP moveQ.
    clear first_equation second_equation rests Hbelow Hsize.
    split; intros Hawake; [destruct HstillP | destruct HstillQ]; try lra;
      destruct Hfirst, Hsecond, HrestP, HrestQ; (lra || lia).
  Qed.

  (** So they are nearly independent on the first N rungs. *)
  Lemma climb n : forall a b c d, (a + b + c + d < n)%nat -> (n <= S N)%nat -> independent (10 ^ n * error) a b c d.
  Proof.
    induction n as [|n IH]; intros a b c d Hsize Hn; [lia|]. cbn [pow]. rewrite Rmult_assoc.
    apply climb_one; [generalize (pow_R1_Rle 10 n ltac:(lra)); nra | lia | intros; apply IH; lia].
  Qed.
End Climb.

(** Drawn from rungs above 0, neither task's mean chance depends much on the other task. *)
Theorem independent_on_rungs {L N error r E F p q} a b c d :
  ladder L N error r E -> ladder L N error (2 * r) F -> 0 < r -> 0 <= error -> on_grid L (6 * error) p q ->
  (0 < a + b)%nat -> (0 < c + d)%nat -> (a + b + c + d <= N)%nat ->
  close (10 ^ S N * (6 * error)) (on_rungs E F p a b c d) (on_rungs E F (fun i j _ _ => p i j O O) a b c d) /\
  close (10 ^ S N * (6 * error)) (on_rungs E F q a b c d) (on_rungs E F (fun _ _ k l => q O O k l) a b c d).
Proof.
  intros HE HF Hr Herror Hgrid Hab Hcd Hsize. rewrite (first_task_alone HE HF), (second_task_alone HE).
  destruct (climb N (6 * error) (on_rungs E F p) (on_rungs E F q)) with (n := S N) (a := a) (b := b) (c := c) (d := d);
    auto; try lia; try lra.
  - intros a' b' c' d' Ha Hc. generalize (first_machine_equation HE HF Hr Hgrid a' b' c' d' Ha Hc). unfold close. lra.
  - exact (second_machine_equation HE HF Hr Hgrid).
  - exact (resting_on_rungs HE HF Hgrid).
Qed.
