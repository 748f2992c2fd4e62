(** * One large task and many small ones

    The rival gives the large task to one machine, and fills the other with small ones. A mechanism's
    makespan is at least the load of the machine to which it gives the large task. That load is linear in
    the allocation of the small tasks, so its mean depends only on pairs of a large and a small task. *)

From Truthbound Require Export Adversary.

Section Cutting.
  (** The rival gives the large task to the machine [home]. *)
  Variables (large small : task) (home : machine).

  (** How many small tasks fit beside the large one. *)
  Definition fit := time large home / time small (opposite home).

  Let smalls m : schedule := repeat (small, is_first (opposite home)) m.
  Definition cut : schedule := (large, is_first home) :: smalls (whole_part fit).

  (** The load of the large task's machine over the rival's makespan, if machine 1 gets the large task
      when a is true, and all the small ones when b is. *)
  Definition uncut_cost a b :=
    (time large (machine_of a) + ind (Bool.eqb b a) * fit * time small (machine_of a)) / time large home.

  (** Two small tasks are lost: one to rounding, and one because the large task takes a place. *)
  Definition cutting_loss := 2 * (fst small + snd small) / time large home.

  Hypotheses (Hlarge : positive_task large) (Hsmall : positive_task small).

  Lemma small_count : 0 <= INR (whole_part fit) <= fit /\ fit - 1 < INR (whole_part fit).
  Proof.
    assert (0 < fit) by (apply Rdiv_lt_0_compat; now apply time_positive).
    generalize (whole_part_spec fit) (pos_INR (whole_part fit)). lra.
  Qed.

  Lemma cut_length : length cut = S (whole_part fit).
  Proof. unfold cut, smalls. induction (whole_part fit); simpl in *; auto. Qed.

  Lemma cut_fits n : (length cut <= n)%nat -> fits n cut.
  Proof. split; [rewrite cut_length in *; lia|]. intros s first [[= <- _]|[= -> _]%repeat_spec]; auto. Qed.

  Lemma span_cut : span cut = time large home.
  Proof.
    assert (Hload : forall i m,
      schedule_load i (smalls m) = INR m * ind (Bool.eqb (is_first (opposite home)) (is_first i)) * time small i).
    { unfold smalls. induction m as [|m IH]; [simpl; lra|]. rewrite S_INR. cbn [repeat schedule_load]. lra. }
    pose proof (time_positive small (opposite home) Hsmall). pose proof small_count.
    assert (fit * time small (opposite home) = time large home) by (unfold fit; field; lra).
    unfold span, cut. cbn [schedule_load]. rewrite !Hload. set (m := INR _) in *. clearbody m.
    destruct home; cbn [opposite is_first Bool.eqb ind] in *; split_max; nra.
  Qed.

  Variables (n : nat) (A : mechanism).

  (** 1 if place l gives a small task to machine i. *)
  Let joins i l := ind (Bool.eqb (rule A l small) (is_first i)).

  (** Each small task is at a uniform free place. *)
  Lemma mean_small_load i m : forall free, INR m <= room n free ->
    places n m free (fun ks => schedule_load i (decided (rule A) ks (smalls m))) =
    INR m * time small i * free_place n free (joins i).
  Proof.
    induction m as [|m IH]; intros free Hroom; [simpl; lra|].
    pose proof (random_first_place n m free Hroom) as Hfirst. cbn [places smalls repeat decided hd tl schedule_load].
    rewrite (expect_ext Hfirst _
      (fun k => time small i * joins i k + INR m * time small i * free_place n (without k free) (joins i))).
    - rewrite (expect_plus Hfirst), !(expect_scale Hfirst), S_INR. destruct m; [simpl; lra|].
      rewrite second_place; [lra|]. rewrite !S_INR in Hroom. generalize (pos_INR m). lra.
    - intros k (_ & _ & Hrest). pose proof (random_places n m _ Hrest) as Hlater.
      rewrite (expect_plus Hlater), (expect_const Hlater). fold (smalls m). rewrite IH by auto. unfold joins. lra.
  Qed.

  Hypotheses (Hn : (2 <= n)%nat) (Hroom : (length cut <= n)%nat).

  (** With the large task at place k. *)
  Lemma cut_cost_at k : (k < n)%nat ->
    average n (fun l => uncut_cost (rule A k large) (rule A l small)) <=
    places n (whole_part fit) (without k all_free) (fun ks => span (decided (rule A) (k :: ks) cut) / span cut) +
    cutting_loss.
  Proof.
    intros Hk. pose proof small_count as Hcount. pose proof (random_place n Hn) as Hplace.
    pose proof (le_INR _ _ Hroom) as Hlength. rewrite cut_length, S_INR in Hlength.
    set (m := whole_part fit) in *. set (a := rule A k large). set (i := machine_of a).
    assert (Hi : is_first i = a) by (unfold i; now destruct a).
    pose proof (time_positive large home Hlarge) as Hunit.
    assert (Htime : 0 < time small i <= fst small + snd small) by (destruct Hsmall, i; cbn; lra).
    assert (Hrest : INR m <= room n (without k all_free)) by (rewrite room_without, room_all; auto; lra).
    pose proof (random_places n m _ Hrest) as Hlater.
    assert (Hload : time large i + INR m * time small i * free_place n (without k all_free) (joins i) <=
      places n m (without k all_free) (fun ks => span (decided (rule A) (k :: ks) cut))).
    { rewrite <- mean_small_load, <- (expect_const Hlater (time large i)), <- (expect_plus Hlater) by auto.
      apply (expect_le Hlater). intros ks _.
      apply Rle_trans with (schedule_load i (decided (rule A) (k :: ks) cut)).
      - cbn [cut decided hd tl schedule_load]. fold a m. rewrite Hi, eqb_reflx. simpl. lra.
      - generalize (decided (rule A) (k :: ks) cut). destruct i; intros; [apply Rmax_l | apply Rmax_r]. }
    assert (Hjoining : fit * average n (joins i) - 2 <= INR m * free_place n (without k all_free) (joins i)).
    { pose proof (one_place_taken n k (joins i) Hn Hk (fun _ => ind_range _)).
      pose proof (expect_between Hplace 0 1 (joins i) (fun _ _ => ind_range _)).
      assert (INR m / INR n <= 1) by (apply div_le; lra). unfold Rdiv in *. nra. }
    rewrite (expect_affine Hplace (time large i / time large home) (fit * time small i / time large home) (joins i))
      by (intros; unfold uncut_cost, joins; rewrite Hi; fold i; field; lra).
    rewrite span_cut. unfold cutting_loss, Rdiv. rewrite (expect_scale_r Hlater).
    set (spans := places _ _ _ _) in *.
    enough (time large i + fit * time small i * average n (joins i) <= spans + 2 * (fst small + snd small));
      [apply Rinv_0_lt_compat in Hunit|]; nra.
  Qed.

  (** The mean ratio is nearly what two independent places would give if the small task were not cut. *)
  Theorem cut_cost :
    average n (fun k => average n (fun l => uncut_cost (rule A k large) (rule A l small))) <=
    mean_ratio n A cut + cutting_loss.
  Proof.
    unfold mean_ratio. rewrite cut_length. cbn [places]. rewrite first_place.
    apply (expect_le_plus (random_place n Hn)), cut_cost_at.
  Qed.
End Cutting.
