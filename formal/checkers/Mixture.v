(** * Upper bounds from a mixture (SPEC.md, section 10) *)

From Truthbound Require Export CellCheck.
From Truthbound Require Import SparseSums Urn.

(** Weights count as parts of their total. A component has a share for each cell, and its shares
    sum to [size]: the number of tasks, or for any number the shares' denominator. *)
Record component := Component { weight : bigZ; shares : vector }.
Record mixture := Mixture { mixture_knots : list fraction; size : bigZ; components : list component }.

Section Mixture.
  Variables (t : tasks) (proof : mixture).
  Let m := cell_count (mixture_knots proof).

  (** Of n thresholds, the first one drawn cannot be drawn again. *)
  Definition taken : bigZ := match t with Count _ => 1 | Any => 0 end.

  Definition size_fits :=
    match t with Count n => (2 <=? n)%nat &&& (size proof =? of_nat n)%bigZ | Any => (0 <? size proof)%bigZ end.

  Definition valid_component (k : component) := (0 <=? weight k)%bigZ &&&
    match share_sum m (shares k) with Some s => (s =? size proof)%bigZ | None => false end.

  Definition total_weight := fold_right (fun k so_far => weight k + so_far)%bigZ 0%bigZ (components proof).

  Definition pair_masses :=
    let products := fold_right (fun k => add_outer (weight k) (shares k) (shares k)) [] (components proof) in
    let singles := fold_right (fun k => add_scaled (weight k) (shares k)) [] (components proof) in
    fun c d => (if (d =? c)%nat then get2 products c d - taken * get singles c else get2 products c d)%bigZ.

  Definition pair_unit := (total_weight * (size proof * (size proof - taken)))%bigZ.

  Definition check_mixture (bound : fraction) :=
    size_fits &&& (0 <? total_weight)%bigZ &&& forallb valid_component (components proof) &&&
    check_cells (mixture_knots proof) pair_masses pair_unit bound.

  Hypotheses (Hsize : size_fits = true) (Hweight : 0 < val total_weight).
  Hypothesis Hcomponents : forall k, In k (components proof) -> valid_component k = true.

  Let by_weight := mean (map (fun k => (val (weight k) / val total_weight, k)) (components proof)).
  Let count k c := val (get (shares k) c).

  Lemma by_weight_fold {A} (step : component -> A -> A) start (read : A -> R) f : read start = 0 ->
    (forall k a, read (step k a) = read a + val (weight k) * f k) ->
    read (fold_right step start (components proof)) = val total_weight * by_weight f.
  Proof.
    intros Hstart Hstep. unfold by_weight. generalize (components proof).
    induction l; cbn [fold_right map mean]; [lra|]. rewrite Hstep, IHl. field. lra.
  Qed.

  Lemma random_by_weight : random (fun k => In k (components proof)) by_weight.
  Proof.
    apply lottery_random. split.
    - intros p k (? & [= <- ->] & Hk)%in_map_iff. split; auto. apply Hcomponents, both in Hk as [? _].
      read_tests. now apply div_nonneg.
    - apply Rmult_eq_reg_l with (val total_weight); [|lra]. fold by_weight.
      rewrite <- (by_weight_fold (fun k so_far => weight k + so_far)%bigZ 0%bigZ val); auto.
      + fold total_weight. lra.
      + intros. rewrite val_add. lra.
  Qed.

  Lemma val_pair_masses c d : val (pair_masses c d) =
    val total_weight * by_weight (fun k => count k c * take (val taken) (count k) c d).
  Proof.
    pose proof random_by_weight as HE.
    rewrite (expect_ext HE _ (fun k => count k c * count k d - val taken * ind (d =? c) * count k c))
      by (intros; unfold take; ring).
    rewrite (expect_minus HE), (expect_scale HE). unfold pair_masses.
    compare_nats; autorewrite with val;
      rewrite (by_weight_fold _ _ (fun products => val (get2 products c d)) (fun k => count k c * count k d)),
        ?(by_weight_fold _ _ (fun singles => val (get singles c)) (fun k => count k c));
      intros; try apply val_add_outer; try apply val_add_scaled; try ring; now destruct c, d.
  Qed.

  Lemma tasks_fit n : among t n -> (2 <= n)%nat /\
    (val taken = 0 /\ 0 < val (size proof) \/ val taken = 1 /\ INR n <= val (size proof)).
  Proof.
    unfold size_fits, taken in *.
    destruct t; simpl among; intros; subst; read_tests; autorewrite with val; split; auto; lra.
  Qed.

  Lemma component_lasts n k : among t n -> In k (components proof) ->
    lasts m (val taken) n (count k) (val (size proof)).
  Proof.
    intros [_ Hmode]%tasks_fit [_ Hk]%Hcomponents%both. destruct share_sum eqn:Hsum in Hk; [|easy].
    apply share_sum_spec in Hsum as [Hsum Hnonneg]. apply eqb_true in Hk. rewrite Hk in Hsum.
    repeat split; auto. intros c Hc. eexists. split; [reflexivity | now apply Hnonneg].
  Qed.

  (** Drawing a component, and then from its urn, gives the masses that the cell check is told. *)
  Lemma mixture_joint_cdf n K : among t n -> (0 < K)%nat ->
    has_joint_cdf n (m * K) (fun l l' => joint (mixture_knots proof) pair_masses pair_unit (mark K l) (mark K l')).
  Proof.
    intros Hn HK. pose proof random_by_weight as HE.
    set (in_cell := fun c => draw (m * K) (fun l => ramp (mark K l) c)).
    assert (Hcell : forall c, (c < m)%nat -> random (fun a => a < m * K)%nat (in_cell c))
      by (intros; now apply random_draw, ramp_is_cdf).
    assert (Hramp : forall c l, (c < m)%nat -> (l <= m * K)%nat ->
      in_cell c (fun a => ind (a <? l)) = ramp (mark K l) c).
    { intros c l Hc Hl. unfold in_cell. rewrite draw_below, (proj1 (ramp_is_cdf K m c HK Hc)) by auto. lra. }
    exists (fun f => by_weight (fun k => urn m in_cell (val taken) n (count k) (val (size proof)) f)). split.
    { apply (random_then _ _ _ _ HE). intros. now apply (random_urn m _ _ _ Hcell), component_lasts. }
    intros p l l' Hp Hl Hl'. set (r := mark K l). set (r' := mark K l').
    set (pairs := val (size proof) * (val (size proof) - val taken)).
    rewrite (expect_ext HE _ (fun k => sum m (fun c => sum m (fun d =>
      count k c * take (val taken) (count k) c d * ramp r' d) * ramp r c) * / pairs)).
    - unfold joint, pair_unit. autorewrite with val. fold m pairs.
      destruct (tasks_fit n Hn) as [?%two_le_INR Hmode]. assert (0 < pairs) by (unfold pairs; nra).
      rewrite (expect_scale_r HE), (expect_sum HE). unfold Rdiv. rewrite <- !sum_scale_r. apply sum_ext; intros c _.
      rewrite (expect_scale_r HE), (expect_sum HE), <- !sum_scale_r. apply sum_ext; intros d _.
      rewrite (expect_scale_r HE), val_pair_masses. field. lra.
    - intros k Hk. rewrite (urn_two m _ _ _ Hcell n _ _ (fun a => ind (a <? l)) (fun a => ind (a <? l')))
        by auto using component_lasts.
      apply f_equal2 with (f := Rmult); auto. unfold pick at 1 3. rewrite <- sum_scale_r, <- sum_scale, <- sum_minus.
      apply sum_ext; intros c Hc.
      rewrite (sum_ext m _ (fun d => count k c * (take (val taken) (count k) c d * in_cell d (fun a => ind (a <? l')))))
        by (intros; rewrite Hramp by auto; unfold r'; ring).
      rewrite sum_scale. change (sum m _) with
        (pick m (take (val taken) (count k) c) (fun d => in_cell d (fun a => ind (a <? l')))).
      rewrite pick_take, (Hramp c l) by auto. unfold r. ring.
  Qed.
End Mixture.

(** A mixture that passes proves the claim. A step CDF is exported as a mixture of its boxes. *)
Theorem mixture_sound proof t p q : check_mixture t proof (bound_of p q) = true ->
  upper_bound Threshold t (IZR p / IZR q).
Proof.
  rewrite <- frac_bound_of. intros [[[Hsize Hweight%ltb_true]%both Hall]%both Hcells]%both e He n Hn.
  rewrite forallb_forall in Hall. apply (check_cells_sound _ _ _ _ n e Hcells); auto.
  - now apply (tasks_fit t proof).
  - intros. now apply mixture_joint_cdf.
Qed.
