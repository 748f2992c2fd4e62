(** * A mixture for any number of tasks with one component has independent thresholds (SPEC.md, section 13) *)

From Truthbound Require Export Mixture Coins.
From Truthbound Require Import SparseSums Urn.

Definition check_one_component (proof : mixture) (bound : fraction) :=
  (length (components proof) =? 1)%nat &&& check_mixture Any proof bound.

(** Two independent atoms with the CDF F. *)
Lemma independent_atoms N F : is_cdf N F ->
  joint_cdf 2 N (fun l l' => F l * F l') (fun f => draw N F (fun a => draw N F (fun b => f (update (fun _ => b) O a)))).
Proof.
  intros HF. pose proof (random_draw N F HF) as HD. split.
  - apply (random_then _ _ _ _ HD). intros a Ha. apply (random_map _ _ _ _ HD). intros b Hb j _.
    now apply (update_keeps (fun a => (a < N)%nat)).
  - assert (Hboth : forall l l', (l <= N)%nat -> (l' <= N)%nat ->
      draw N F (fun a => draw N F (fun b => ind (a <? l) * ind (b <? l'))) = F l * F l').
    { intros l l' Hl Hl'. rewrite (expect_ext HD _ (fun a => ind (a <? l) * F l')).
      - rewrite (expect_scale_r HD), draw_below, (proj1 HF) by auto. lra.
      - intros a _. rewrite (expect_scale HD), draw_below, (proj1 HF) by auto. lra. }
    intros [[|[|]] [|[|]]] l l' (Hj & Hk & Hjk) Hl Hl'; cbn [fst snd] in *; try lia; [now apply Hboth|].
    rewrite (expect_swap HD _ HD). now apply Hboth.
Qed.

Section OneComponent.
  Variables (knots : list fraction) (total : bigZ) (only : component).
  Let proof := Mixture knots total [only].
  Let m := cell_count knots.
  Hypotheses (Hsize : size_fits Any proof = true) (Hweight : 0 < val (total_weight proof)).
  Hypothesis Hvalid : valid_component proof only = true.

  (** The probability that a threshold is below the mark r. *)
  Definition below r := sum m (fun c => val (get (shares only) c) * ramp r c) / val total.

  Let Htotal : 0 < val total.
  Proof. now apply ltb_true in Hsize. Qed.

  Lemma joint_is_product r r' : joint knots (pair_masses Any proof) (pair_unit Any proof) r r' = below r * below r'.
  Proof.
    unfold joint, below, pair_unit. fold m. autorewrite with val. set (w := val (total_weight proof)) in *.
    assert (Hw : val (weight only) = w) by (unfold w, total_weight; cbn [components proof fold_right]; autorewrite with val; lra).
    rewrite (sum_ext m _ (fun c => val (get (shares only) c) * ramp r c *
      (w * sum m (fun d => val (get (shares only) d) * ramp r' d)))).
    - rewrite sum_scale_r. cbn [size proof taken]. rewrite val_0. field. lra.
    - intros c _. rewrite <- !sum_scale, <- sum_scale_r. apply sum_ext. intros d _.
      rewrite val_pair_masses; auto; [|now intros k [<-|[]]].
      cbn [components proof map mean taken]. unfold take. fold w. rewrite Hw, val_0. field. lra.
  Qed.

  Lemma below_is_cdf K : (0 < K)%nat -> is_cdf (m * K) (fun l => below (mark K l)).
  Proof.
    intros HK. destruct (both _ _ Hvalid) as [_ Hk]. destruct share_sum eqn:Hsum in Hk; [|easy].
    apply share_sum_spec in Hsum as [Hsum Hnonneg]. apply eqb_true in Hk. rewrite Hk in Hsum.
    change (cell_count _) with m in Hsum, Hnonneg. cbn [size proof] in Hsum.
    pose proof (fun c => ramp_is_cdf K m c HK) as Hramp. unfold below. repeat split.
    - rewrite sum_zero; [lra|]. intros c Hc. rewrite (proj1 (Hramp c Hc)). lra.
    - rewrite (sum_ext m _ (fun c => val (get (shares only) c))), Hsum; [field; lra|].
      intros c Hc. rewrite (proj1 (proj2 (Hramp c Hc))). lra.
    - intros l Hl. apply div_le_compat, sum_le; auto. intros c Hc. apply Rmult_le_compat_l; auto. now apply Hramp.
  Qed.
End OneComponent.

(** Such a mixture that passes bounds every I_n. Each task draws an atom, by the same CDF. *)
Theorem one_component_sound proof p q : check_one_component proof (bound_of p q) = true ->
  upper_bound_independent Any (IZR p / IZR q).
Proof.
  rewrite <- frac_bound_of. destruct proof as [knots total [|only [|]]]; try easy.
  intros [_ [[[Hsize Hweight%ltb_true]%both Hall]%both Hcells]%both]%both e He n Hn.
  apply andb_true_iff in Hall as [Hvalid _]. cbn [mixture_knots] in Hcells.
  destruct (both _ _ Hcells) as [[[Hknots _]%both _]%both _].
  destruct (atoms_keep_phi _ _ (some_cell _ Hknots) (knot_positive _ Hknots) (knot_le _ Hknots) _ _ e
    (fun i s j t => check_cells_phi _ _ _ _ i s j t Hcells) He) as (K & HK & Hatoms).
  pose proof (below_is_cdf knots total only Hsize Hvalid K HK) as HF. pose proof (random_draw _ _ HF) as HD.
  set (D := draw _ _) in HD. set (z := fun a => rung (knot knots) K (S a)).
  assert (Hfalling : falling n (fun _ x => chance D (fun a => under x (z a)))).
  { intros j x y _ Hxy. repeat split; try apply (chance_range HD). apply (expect_le HD). intros a _.
    unfold under. repeat destruct Rlt_dec; cbn; lra. }
  eexists. split; [exact Hfalling|]. apply pairs_give_ratio; auto. intros j k x y _ Hx Hy.
  eapply Rle_trans; [right|apply (Hatoms 2%nat (fun f => D (fun a => D (fun b => f (update (fun _ => b) O a)))) x y (0, 1)%nat)];
    auto; [| |repeat split; cbn; lia].
  - unfold chance. rewrite <- (independent_phi_mean _ _ _ _ HD HD).
    do 2 (apply (expect_ext HD); intros ? _). now apply independent_phi_table.
  - destruct (independent_atoms _ _ HF) as [Hrandom Hjoint]. split; auto. intros. rewrite joint_is_product; auto.
Qed.
