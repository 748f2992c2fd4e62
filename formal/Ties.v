(** * Tilting an instance at random makes ties rare

    A nearly task-independent mechanism may look at other tasks where one is close to a tie. As an
    instance tilts towards machine 2, each task passes such a point at most once. *)

From Truthbound Require Export Leaning.
From Truthbound Require Import Threshold.

(** Machine 1's times are multiplied by c, and machine 2's divided by it. *)
Definition tilt c (T : times) : times := fun i j => sided Machine1 c (/ c) i * T i j.

Lemma tilt_positive n c T : 0 < c -> positive_times n T -> positive_times n (tilt c T).
Proof. intros Hc HT [] j Hj; apply Rmult_lt_0_compat; simpl; auto using Rinv_0_lt_compat. Qed.

Lemma tilted_class n c A : 0 < c -> in_class TaskIndependent n A -> in_class TaskIndependent n (fun T => A (tilt c T)).
Proof.
  intros Hc [Hmonotone Hindependent]. split.
  - intros i T T' HT HT' Hsame. apply Rmult_le_reg_l with (sided Machine1 c (/ c) i).
    { destruct i; simpl; auto using Rinv_0_lt_compat. }
    rewrite Rmult_0_r, <- sum_scale.
    eapply Rle_trans; [right | apply (Hmonotone i (tilt c T) (tilt c T')); auto using tilt_positive].
    + apply sum_ext. intros. unfold tilt. ring.
    + intros. unfold tilt. now rewrite Hsame.
  - intros j T T' Hj HT HT' Hsame. apply Hindependent; auto using tilt_positive.
    intros i. unfold tilt. now rewrite Hsame.
Qed.

Section OneInstance.
  Variables (n M : nat) (eta rho c B : R) (A : mechanism) (T : times) (Y : allocation).
  Hypotheses (Hn : (0 < n)%nat) (HM : (0 < M)%nat) (HB : 1 <= B) (HT : within n (/ B) B T).
  Hypotheses (Hrho : 1 < rho) (Hc : rho ^ S M <= c <= 2).
  Hypotheses (Heta : 0 < eta <= / B / 4) (Hmargin : margin n eta < (rho - 1) * (/ B / 2)).
  Hypotheses (HA : monotone n A) (Hfollows : follows_leaning n eta (2 * B + 1) A).

  Let tilted k := tilt (rho ^ k) T.
  Let by_rules k := separately eta A (tilted k).

  Lemma least_time : 0 < / B <= 1.
  Proof. split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1; apply Rinv_le_contravar]; lra. Qed.

  Lemma untilted_positive : positive_times n T.
  Proof. apply (within_positive n (/ B) B); [apply least_time | auto]. Qed.

  Lemma tilted_positive k : positive_times n (tilted k).
  Proof. apply tilt_positive; [apply pow_lt; lra | apply untilted_positive]. Qed.

  Lemma tilted_step k j : tilted (S k) Machine1 j = rho * tilted k Machine1 j /\
    tilted k Machine2 j = rho * tilted (S k) Machine2 j.
  Proof. pose proof (pow_lt rho k). unfold tilted, tilt. simpl. split; field; lra. Qed.

  (** No tilt changes a time by more than the factor c. *)
  Lemma tilted_close k i j : (k <= S M)%nat -> (j < n)%nat -> T i j <= c * tilted k i j /\ tilted k i j <= c * T i j.
  Proof.
    intros Hk Hj. generalize (pow_R1_Rle rho k ltac:(lra)) (Rle_pow rho k (S M) ltac:(lra) Hk).
    generalize (untilted_positive i j Hj) (tilted_positive k i j Hj). intros Htime Htilted Hlow Hhigh.
    assert (tilted k i j = rho ^ k * T i j \/ T i j = rho ^ k * tilted k i j) as [|]; [|nra..].
    unfold tilted, tilt. destruct i; [left | right]; simpl; field; lra.
  Qed.

  Lemma tilted_within k : (k <= S M)%nat -> within n (/ B / 2) (2 * B) (tilted k).
  Proof.
    intros Hk i j Hj. generalize (tilted_close k i j Hk Hj) (HT i j Hj) (tilted_positive k i j Hj) least_time. nra.
  Qed.

  (** One step moves every time by more than the margin. *)
  Lemma step_is_wide k i j : (k <= M)%nat -> (j < n)%nat ->
    moves_for Machine2 (margin n eta) (tilted k) (tilted (S k)) j i.
  Proof.
    intros Hk Hj. generalize (tilted_within k ltac:(lia) i j Hj) (tilted_within (S k) ltac:(lia) i j Hj).
    destruct (tilted_step k j). unfold moves_for. destruct i; cbn [sided]; nra.
  Qed.

  (** 1 if the rules give task j to machine 1 at tilt k. *)
  Let first j k := ind (is_first (by_rules k j)).

  Lemma first_falls j k : (j < n)%nat -> first j (S k) <= first j k.
  Proof.
    intros Hj. pose proof (separately_class n eta A ltac:(lra) HA) as Hclass.
    unfold first, by_rules. rewrite !(rule_decides n) by (auto using tilted_positive; apply Hclass).
    destruct (rule _ j (tilted (S k) _ _, _)) eqn:Hlater; [|apply ind_range].
    generalize (tilted_step k j) (tilted_positive k Machine1 j Hj) (tilted_positive (S k) Machine2 j Hj). intros.
    erewrite (rule_monotone n _ j _ _ Hclass Hj); [lra | .. | exact Hlater]; repeat split; cbn [fst snd]; nra.
  Qed.

  (** 1 if task j changes machine between the two neighbours of tilt k + 1. *)
  Let tie k j := first j k - first j (S (S k)).

  Lemma tie_nonneg k j : (j < n)%nat -> 0 <= tie k j.
  Proof. intros Hj. generalize (first_falls j k Hj) (first_falls j (S k) Hj). unfold tie. lra. Qed.

  (** Without a tie, the mechanism does what its rules do. *)
  Lemma no_tie k j : (k < M)%nat -> (j < n)%nat -> tie k j < 1 -> by_rules (S k) j = A (tilted (S k)) j.
  Proof.
    intros Hk Hj Htie. pose proof least_time.
    assert (Hnear : forall l, (forall i, moves_for (A (tilted (S k)) j) (margin n eta) (tilted (S k)) (tilted l) j i) ->
      by_rules l j = A (tilted (S k)) j).
    { intros l. apply (nearly_task_independent n eta (2 * B + 1)); auto using tilted_positive; try lra.
      intros i task Htask. generalize (tilted_within (S k) ltac:(lia) i task Htask). lra. }
    generalize (first_falls j k Hj) (first_falls j (S k) Hj) Htie. unfold tie, first.
    destruct (A (tilted (S k)) j).
    - rewrite (Hnear k) by (intros i; generalize (step_is_wide k i j ltac:(lia) Hj); now destruct i).
      destruct (by_rules (S k) j), (by_rules (S (S k)) j); simpl; auto; lra.
    - rewrite (Hnear (S (S k))) by (intros i; now apply step_is_wide).
      destruct (by_rules (S k) j), (by_rules k j); simpl; auto; lra.
  Qed.

  (** Each task has a tie at no more than two tilts. *)
  Lemma ties_are_rare : average M (fun k => sum n (tie k)) <= INR n * (2 / INR M).
  Proof.
    pose proof (random_average M HM) as HE.
    eapply Rle_trans; [right; apply (expect_sum HE n (fun j k => tie k j))|]. rewrite <- sum_const.
    apply sum_le. intros j _.
    unfold tie. rewrite (expect_minus HE).
    pose proof (average_step M (first j) HM (fun _ => ind_range _)).
    pose proof (average_step M (fun k => first j (S k)) HM (fun _ => ind_range _)). cbv beta in *. lra.
  Qed.

  (** No ratio on T exceeds this. *)
  Let worst := INR n * B * B.

  Lemma at_most_worst X : 0 < makespan n T X / makespan n T Y <= worst.
  Proof.
    pose proof least_time as [Hleast _].
    generalize (makespan_within n _ _ T X Hn Hleast HT) (makespan_within n _ _ T Y Hn Hleast HT). intros HX HY.
    split; [apply Rdiv_lt_0_compat; lra|]. replace worst with (INR n * B / / B) by (unfold worst; field; lra).
    apply div_le_div; nra.
  Qed.

  Lemma one_tilt k : (k < M)%nat ->
    makespan n T (by_rules (S k)) / makespan n T Y <= c * c * ratio n A (tilted (S k)) Y + worst * sum n (tie k).
  Proof.
    intros Hk. pose proof (at_most_worst (by_rules (S k))) as Hworst.
    pose proof (sum_nonneg n (tie k) (tie_nonneg k)) as Hties.
    pose proof (ratio_nonneg n A _ Y (tilted_positive (S k))) as Hratio.
    assert (Hc0 : 0 <= c) by (generalize (pow_lt rho (S M)); lra).
    destruct (Rle_dec 1 (sum n (tie k))) as [|Hnone]; [assert (0 <= c * c) by nra; nra|].
    enough (makespan n T (by_rules (S k)) / makespan n T Y <= c * c * ratio n A (tilted (S k)) Y) by nra.
    assert (Hown : makespan n T (by_rules (S k)) <= c * makespan n (tilted (S k)) (A (tilted (S k)))).
    { apply makespan_le; [auto | | intros; apply tilted_close; auto]. intros j Hj. apply no_tie; auto.
      generalize (term_le_sum n j (tie k) Hj (tie_nonneg k)). lra. }
    assert (Hrival : makespan n (tilted (S k)) Y <= c * makespan n T Y).
    { apply makespan_le; [auto | easy | intros; apply tilted_close; auto]. }
    unfold ratio, Rdiv. rewrite <- Rmult_assoc.
    apply div_le_div; auto using makespan_positive, untilted_positive, tilted_positive.
    eapply Rle_trans; [apply Rmult_le_compat; [..| exact Hown | exact Hrival] | lra];
      apply Rlt_le, makespan_positive; auto using untilted_positive, tilted_positive.
  Qed.

  (** Over the tilts, the rules on T do little worse than the mechanism on the tilted instances. *)
  Lemma all_tilts : average M (fun k => ratio n (fun T => separately eta A (tilt (rho ^ S k) T)) T Y) <=
    c * c * average M (fun k => ratio n A (tilt (rho ^ S k) T) Y) + INR n * B * B * (INR n * (2 / INR M)).
  Proof.
    pose proof (random_average M HM) as HE. eapply Rle_trans; [apply (expect_le HE), one_tilt|].
    rewrite (expect_plus HE), !(expect_scale HE). apply Rplus_le_compat_l, Rmult_le_compat_l, ties_are_rare.
    generalize (at_most_worst Y). unfold worst. lra.
  Qed.
End OneInstance.

(** What is forced on task-independent mechanisms is nearly forced, by tilted instances, on every monotone
    one that follows leaning. The instances and the range L are fixed before eta. *)
Theorem tilts_force n r e : 0 < e < r -> forced TaskIndependent n r -> exists Tilted L limit,
  random (positive_instance n) Tilted /\ 1 <= L /\ 0 < limit /\
  forall eta A, 0 < eta < limit -> monotone n A -> follows_leaning n eta L A -> r - e <= Tilted (ratio_on n A).
Proof.
  intros He Hforced. pose proof (forced_needs_a_task _ _ _ Hforced ltac:(lra)) as Hn.
  apply forced_iff in Hforced as (E & Hpositive & Hcost). destruct (times_bounded n E Hpositive) as (B & HB & HE).
  destruct (large_count (INR n * B * B * INR n * 2) (e / 2)) as (M & HM2 & Hmany); [lra|].
  assert (HM : (0 < M)%nat) by lia. pose proof (random_average M HM) as Htilts.
  assert (Hties : INR n * B * B * (INR n * (2 / INR M)) <= e / 2).
  { unfold Rdiv at 1. rewrite <- !Rmult_assoc. apply div_le; [now apply lt_0_INR | lra]. }
  assert (exists c, 1 < c <= 2 /\ c * c * (r - e) <= r - e / 2) as (c & Hc & Hfactor).
  { destruct (small_factor (3 * r) (e / 2)) as (d & Hd & Hsmall); [lra|]. exists (1 + d).
    assert (d <= 1) by nra. assert (d * d <= d) by nra. split; [lra | nra]. }
  destruct (small_root (S M) c) as (rho & Hrho & Hroot); [lra|].
  pose proof (fun k => pow_lt rho k ltac:(lra)) as Hpower. pose proof (least_time B HB). pose proof (pos_INR n).
  exists (fun f => E (fun I => average M (fun k => f (tilt (rho ^ S k) (fst I), snd I)))), (2 * B + 1).
  exists (Rmin (/ B / 4) ((rho - 1) * (/ B / 2) / (INR n + 1))). split; [|split; [lra | split]].
  - apply (random_then _ _ _ _ Hpositive). intros [T Y] HT.
    apply (random_map _ _ _ _ Htilts). intros k _. now apply tilt_positive.
  - apply Rmin_pos; [|apply Rdiv_lt_0_compat]; nra.
  - intros eta A [Heta [Hshort Hnarrow]%Rmin_Rgt] HA Hfollows. set (cost := E _).
    assert (Hmargin : margin n eta < (rho - 1) * (/ B / 2)).
    { replace (_ * (/ B / 2)) with ((INR n + 1) * ((rho - 1) * (/ B / 2) / (INR n + 1))) by (field; lra).
      apply Rmult_lt_compat_l; lra. }
    enough (r <= c * c * cost + INR n * B * B * (INR n * (2 / INR M))) by (apply Rmult_le_reg_l with (c * c); nra).
    apply Rle_trans with (average M (fun k => E (ratio_on n (fun T => separately eta A (tilt (rho ^ S k) T))))).
    + apply (expect_at_least Htilts). intros k _. apply Hcost, tilted_class, separately_class; auto.
    + rewrite (expect_swap Htilts _ HE). apply (expect_le_affine HE). intros [T Y] HT.
      apply (all_tilts n M eta rho c B A T Y); auto; lra.
Qed.
