(** * The adversary's tilted instances, against a mechanism that follows leaning *)

From Truthbound Require Export Leaning Ties.

(** The rules for a task alone bracket the mechanism, if each step of the tilt exceeds the margin. *)
Lemma leaning_is_bracketed n M rho eta B A T : 1 <= B -> within n (/ B) B T -> 1 < rho -> rho ^ S M <= 2 ->
  0 < eta <= / B / 4 -> margin n eta < (rho - 1) * (/ B / 2) ->
  monotone n A -> follows_leaning n eta (2 * B + 1) A -> bracketed n M rho A (separately eta A) T.
Proof.
  intros HB HT Hrho Hroot Heta Hmargin HA Hfollows k j Hk Hj.
  assert (Hleast : 0 < / B <= 1) by (split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1; apply Rinv_le_contravar]; lra).
  assert (Hwithin : forall l, (l <= S M)%nat -> within n (/ B / 2) (2 * B) (tilt (rho ^ l) T)).
  { intros l Hl i task Htask. generalize (HT i task Htask).
    generalize (tilt_close n (S M) rho 2 l T Hrho Hroot Hl (within_positive n _ _ T (proj1 Hleast) HT) i task Htask).
    lra. }
  assert (Hwide : forall l i, (l <= M)%nat ->
    moves_for Machine2 (margin n eta) (tilt (rho ^ l) T) (tilt (rho ^ S l) T) j i).
  { intros l i Hl. generalize (Hwithin l ltac:(lia) i j Hj) (Hwithin (S l) ltac:(lia) i j Hj).
    destruct (tilt_step rho l T j ltac:(lra)). unfold moves_for. destruct i; cbn [sided]; nra. }
  apply (nearly_task_independent n eta (2 * B + 1)); auto; try lra.
  - intros i task Htask. generalize (Hwithin (S k) ltac:(lia) i task Htask). lra.
  - apply tilt_positive; [apply pow_lt; lra | now apply (within_positive n (/ B) B)].
  - intros i. destruct (A _ j); cbn [is_first]; [|now apply Hwide]. generalize (Hwide k i ltac:(lia)). now destruct i.
Qed.

Lemma ratio_within n B A T Y : (0 < n)%nat -> 0 < B -> within n (/ B) B T -> ratio n A T Y <= INR n * B * B.
Proof.
  intros Hn HB HT. pose proof (Rinv_0_lt_compat B HB) as Hleast.
  generalize (makespan_within n _ _ T (A T) Hn Hleast HT) (makespan_within n _ _ T Y Hn Hleast HT). intros Hown Hrival.
  replace (INR n * B * B) with (INR n * B / / B) by (field; lra). apply div_le_div; nra.
Qed.

(** What is forced on task-independent mechanisms is nearly forced, by tilted instances, on every monotone
    one that follows leaning. The instances and the range L are fixed before eta. *)
Theorem tilts_force n r e : (0 < n)%nat -> 0 < e -> forced TaskIndependent n r -> exists Tilted L limit,
  random (positive_instance n) Tilted /\ 1 <= L /\ 0 < limit /\
  forall eta A, 0 < eta < limit -> monotone n A -> follows_leaning n eta L A -> r - e <= Tilted (ratio_on n A).
Proof.
  intros Hn He (E & Hpositive & Hcost)%forced_iff. destruct (times_bounded n E Hpositive) as (B & HB & HE).
  destruct (enough_tilts n (INR n * B * B) (r - e) e He) as (M & rho & c & HM & Hrho & Hroot & Hc & Hloss).
  pose proof (random_average M HM) as Htilts. pose proof (fun k => pow_lt rho k ltac:(lra)) as Hpower.
  pose proof (Rinv_0_lt_compat B ltac:(lra)) as Hleast.
  destruct (small_number (/ B / 4) (INR n + 1) ((rho - 1) * (/ B / 2))) as (limit & Hlimit & Hnarrow); [nra..|].
  exists (fun f => E (fun I => average M (fun k => f (tilt (rho ^ S k) (fst I), snd I)))), (2 * B + 1), limit.
  split; [|repeat split; try lra].
  { apply (random_then _ _ _ _ Hpositive). intros [T Y] HT.
    apply (random_map _ _ _ _ Htilts). intros k _. now apply tilt_positive. }
  intros eta A Heta HA Hfollows. set (cost := E _).
  assert (Hmargin : margin n eta < (rho - 1) * (/ B / 2)) by (unfold margin; generalize (pos_INR n); nra).
  pose proof (separately_class n eta A (proj1 Heta) HA) as Hrules.
  enough (r <= c * c * cost + INR n * B * B * (INR n * (2 / INR M))) by (apply Rmult_le_reg_l with (c * c); nra).
  apply Rle_trans with (average M (fun k => E (ratio_on n (fun T => separately eta A (tilt (rho ^ S k) T))))).
  - apply (expect_at_least Htilts). intros k _. now apply Hcost, tilted_class.
  - rewrite (expect_swap Htilts _ HE). apply (expect_le_affine HE). intros [T Y] HT.
    apply (all_tilts n M rho c _ A (separately eta A) T Y); eauto using within_positive.
    + apply (leaning_is_bracketed n M rho eta B); auto; lra.
    + intros k _. apply ratio_within; auto. lra.
Qed.
