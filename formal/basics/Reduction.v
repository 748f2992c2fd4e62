(** * The reduction to two tasks (SPEC.md, section 1) *)

From Truthbound Require Export Pairs Schedules.

Definition by_thresholds (z : nat -> R) : mechanism :=
  fun T j => if under (T Machine1 j / T Machine2 j) (z j) then Machine1 else Machine2.

Lemma by_thresholds_has n z : (forall j, (j < n)%nat -> 0 < z j) -> has_thresholds n (by_thresholds z) z.
Proof. intros H. split; auto. intros. unfold by_thresholds, under. now destruct Rlt_dec. Qed.

Lemma by_thresholds_class n z : (forall j, (j < n)%nat -> 0 < z j) -> in_class Threshold n (by_thresholds z).
Proof. intros H. exists z. now apply by_thresholds_has. Qed.

(** The makespan of the tasks (1, 1/x) and (y, 1), in the places p. Its mean is phi(x, y). *)
Definition two_task_makespan x y (p : nat * nat) (z : nat -> R) :=
  makespan2 (1, / x) (y, 1) (under x (z (fst p))) (under y (z (snd p))).

(** phi from F(x), F(y), H(x, y), u = 1/x and y. *)
Definition phi (Fx Fy H u y : R) :=
  (1 - Fx - Fy + H) * (1 + y) + (Fx - H) * Rmax u y + (Fy - H) + H * (1 + u).

Section Instance.
  Variables (n : nat) (T : times) (Y : allocation).
  Hypotheses (Hn : (2 <= n)%nat) (HT : positive_times n T).

  Let optimum := makespan n T Y.
  Let x j := T Machine1 j / T Machine2 j.

  Lemma optimum_positive : 0 < optimum.
  Proof. apply makespan_positive; auto. lia. Qed.

  (** SPEC.md's p_j for machine 1, and q_k for machine 2. Number n is the dummy. *)
  Definition portion i j := (if j <? n then gets Y i j * T i j else optimum - load n T Y i) / optimum.

  Lemma pick_portion i f : pick (S n) (portion i) f =
    (sum n (fun j => gets Y i j * T i j * f j) + (optimum - load n T Y i) * f n) / optimum.
  Proof.
    unfold pick, portion, Rdiv. cbn [sum]. compare_nats. rewrite Rmult_plus_distr_r, <- sum_scale_r.
    apply f_equal2; [apply sum_ext; intros; compare_nats|]; lra.
  Qed.

  Lemma random_portion i : random (fun j => (j < S n)%nat /\ 0 < portion i j) (pick (S n) (portion i)).
  Proof.
    pose proof optimum_positive. apply random_pick.
    - intros j _. apply div_nonneg; auto. compare_nats.
      + apply Rmult_le_pos; [apply gets_range | now apply Rlt_le, HT].
      + generalize (load_le_makespan n T Y i). unfold optimum. lra.
    - transitivity (pick (S n) (portion i) (fun _ => 1)); [apply sum_ext; intros; lra|].
      rewrite pick_portion, sum_scale_r. unfold load. field. lra.
  Qed.

  (** The load on machine i from the task (1, 1/x_j), and from the task (x_k, 1). *)
  Let first_load X i j := if j <? n then gets X i j * time (1, / x j) i else 0.
  Let second_load X i k := if k <? n then gets X i k * time (x k, 1) i else 0.
  Let pair_makespan X j k :=
    Rmax (first_load X Machine1 j + second_load X Machine1 k) (first_load X Machine2 j + second_load X Machine2 k).

  Lemma load_is_average X i : load n T X i / optimum =
    pick (S n) (portion Machine1) (first_load X i) + pick (S n) (portion Machine2) (second_load X i).
  Proof.
    rewrite !pick_portion, <- Rdiv_plus_distr. apply f_equal2; auto. unfold first_load, second_load. compare_nats.
    rewrite !Rmult_0_r, !Rplus_0_r, <- sum_plus. apply sum_ext. intros j Hj. compare_nats.
    generalize (HT Machine1 j Hj) (HT Machine2 j Hj). unfold gets at 2 4, x. intros.
    destruct i, (Y j); cbn [time is_first fst snd]; field; lra.
  Qed.

  (** A maximum of averages is at most the average of the maxima. *)
  Lemma ratio_le_average X : makespan n T X / optimum <=
    pick (S n) (portion Machine1) (fun j => pick (S n) (portion Machine2) (fun k => pair_makespan X j k)).
  Proof.
    pose proof (random_portion Machine1) as HP. pose proof (random_portion Machine2) as HQ.
    unfold makespan. apply Rmax_case; rewrite load_is_average;
      match goal with |- _ + ?second <= _ => rewrite <- (expect_const HP second), <- (expect_plus HP) end;
      apply (expect_le HP); intros j _; rewrite <- (expect_const HQ (first_load _ _ j)), <- (expect_plus HQ);
      apply (expect_le HQ); intros k _; [apply Rmax_l | apply Rmax_r].
  Qed.

  (** The places j and k, with some other task standing in for a dummy. *)
  Definition stand_ins j k : nat * nat :=
    (if j <? n then j else if k =? 0 then 1 else 0,
     if k <? n then k else if (if j <? n then j else 0) =? 0 then 1 else 0)%nat.

  Lemma stand_ins_distinct j k : 0 < portion Machine1 j -> 0 < portion Machine2 k -> distinct n (stand_ins j k).
  Proof.
    intros Hj Hk. assert (Hapart : (j < n -> j <> k)%nat).
    { intros ? <-. revert Hj Hk. unfold portion, gets. compare_nats. destruct (Y j); lra. }
    unfold distinct, stand_ins. cbn [fst snd]. destruct (Nat.ltb_spec j n); compare_nats.
  Qed.

  (** The makespan of the tasks (1, 1/x_j) and (x_k, 1), if they are allocated as X allocates p = (j, k). *)
  Definition makespan_of_pair (X : allocation) (p : nat * nat) :=
    makespan2 (1, / x (fst p)) (x (snd p), 1) (is_first (X (fst p))) (is_first (X (snd p))).

  (** Putting a task in a dummy's place never lowers a makespan. *)
  Lemma pair_is_two_tasks X j k : distinct n (stand_ins j k) ->
    pair_makespan X j k <= makespan_of_pair X (stand_ins j k).
  Proof.
    assert ((j < n -> fst (stand_ins j k) = j) /\ (k < n -> snd (stand_ins j k) = k))%nat as [Hj Hk]
      by (unfold stand_ins; cbn [fst snd]; compare_nats).
    destruct (stand_ins j k) as [j' k']. intros (? & ? & _). cbn [fst snd] in *.
    assert (0 < / x j') by (apply Rinv_0_lt_compat, Rdiv_lt_0_compat; auto).
    assert (0 < x k') by (apply Rdiv_lt_0_compat; auto).
    unfold pair_makespan, first_load, second_load, makespan_of_pair, makespan2, gets. cbn [fst snd time is_first].
    compare_nats; rewrite <- ?Hj, <- ?Hk by auto; destruct (X j'), (X k'); cbn [ind is_first]; split_max; lra.
  Qed.

  (** Draws a task from each of the rival's machines, in proportion to its time. *)
  Definition rival_pair (f : nat * nat -> R) :=
    pick (S n) (portion Machine1) (fun j => pick (S n) (portion Machine2) (fun k => f (stand_ins j k))).

  Lemma random_rival_pair : random (distinct n) rival_pair.
  Proof.
    apply (random_then _ _ _ _ (random_portion Machine1)). intros j [_ Hj].
    apply (random_map _ _ _ _ (random_portion Machine2)). intros k [_ Hk]. now apply stand_ins_distinct.
  Qed.

  (** The ratio of any allocation is at most its mean makespan on that pair. *)
  Lemma ratio_le_pairs X : makespan n T X / optimum <= rival_pair (makespan_of_pair X).
  Proof.
    eapply Rle_trans; [apply ratio_le_average|].
    apply (expect_le (random_portion Machine1)). intros j [_ Hj].
    apply (expect_le (random_portion Machine2)). intros k [_ Hk]. now apply pair_is_two_tasks, stand_ins_distinct.
  Qed.
End Instance.

(** If phi is at most a bound for every two places, then so is the ratio on every instance. *)
Theorem reduction_to_two_tasks n E bound : (2 <= n)%nat ->
  random (fun z => forall j, (j < n)%nat -> 0 < z j) E ->
  (forall x y p, 0 < x -> 0 < y -> distinct n p -> E (two_task_makespan x y p) <= bound) ->
  achieved Threshold n bound.
Proof.
  intros Hn HE Hphi.
  destruct (random_lottery _ _ (random_map _ _ _ _ HE (by_thresholds_class n))) as (L & HL & EL).
  exists L. split; auto. intros T Y HT. rewrite <- EL.
  pose proof (random_rival_pair n T Y Hn HT) as Hpair.
  eapply Rle_trans; [apply (expect_le HE); intros; now apply ratio_le_pairs|].
  rewrite (expect_swap HE _ Hpair). apply (expect_at_most Hpair). intros p Hp.
  set (x := fun j => T Machine1 j / T Machine2 j).
  rewrite (expect_ext HE _ (two_task_makespan (x (fst p)) (x (snd p)) p)).
  - apply Hphi; auto; apply Rdiv_lt_0_compat; apply HT, Hp.
  - intros z _. unfold makespan_of_pair, two_task_makespan, by_thresholds, x. now destruct under, under.
Qed.
