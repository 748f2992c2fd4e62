(** * With enough tasks, a lower bound for scale-free mechanisms holds for task-independent ones

    docs/main-theorem.md has the argument. Its steps are in TwoTaskWeights.v, Cutting.v, Scales.v and
    TwoScales.v. The adversary picks the depth D, then the factor K between scales, and then n. *)

From Truthbound Require Import TwoScales Sanity.

Section Adversary.
  Variables (Weights : (R * R -> R) -> R) (B K : R) (D : nat).
  Hypotheses (HWeights : random (fun '(x, y) => 0 < x /\ 0 < y /\ size x y <= B) Weights) (HK : 1 <= K).

  (** Draws the ratios (x, y), then a block, and then the scales (a, b). *)
  Definition ratios_and_scales (f : R * R * (nat * nat) -> R) :=
    Weights (fun w => blocks D O (fun block => two_scales (fst w) (snd w) block (fun ab => f (w, ab)))).

  Lemma random_ratios_and_scales :
    random (fun '(x, y, ab) => 0 < x /\ 0 < y /\ size x y <= B /\ large_above_small x y ab) ratios_and_scales.
  Proof.
    apply (random_then _ _ _ _ HWeights). intros [x y] Hxy.
    apply (random_then _ _ _ _ (random_blocks D O)). intros block _.
    apply (random_map _ _ _ _ (random_two_scales x y block)). tauto.
  Qed.

  (** If the gaps are small, a mechanism gains little from seeing the two tasks at different scales. *)
  Lemma scales_cost r g n A : weights_cost Weights r -> (2 <= n)%nat -> in_class TaskIndependent n A ->
    (forall u, (forall a, 0 <= u a <= 1) -> blocks D O (gap u) <= g) -> 0 <= g ->
    r <= ratios_and_scales (fun '(x, y, (a, b)) => independent_phi x y (share n A K x a) (share n A K y b)) +
         B * (2 * g).
  Proof.
    intros Hcost Hn HA Hgaps Hg. pose proof (random_blocks D O) as Hblocks.
    eapply Rle_trans.
    { apply (expect_at_least Hblocks r _ (fun block _ => mean_shares_cost Weights r n A K block Hcost Hn HK HA)). }
    rewrite (expect_swap Hblocks _ HWeights). apply (expect_le_plus HWeights). intros [x y] (Hx & Hy & Hsize).
    eapply Rle_trans; [apply (expect_le Hblocks); intros block _; now apply block_cost|].
    rewrite (expect_plus Hblocks), (expect_scale Hblocks), (expect_plus Hblocks). apply Rplus_le_compat_l.
    assert (Hsmall : forall z, blocks D O (gap (share n A K z)) <= g).
    { intros z. apply Hgaps. now apply share_range. }
    generalize (Hsmall x) (Hsmall y) (size_bounds x y Hx Hy). nra.
  Qed.
End Adversary.

Lemma weights_force Weights r e : 0 < e -> random (fun '(x, y) => 0 < x /\ 0 < y) Weights -> weights_cost Weights r ->
  exists n, (2 <= n)%nat /\ forced TaskIndependent n (r - e).
Proof.
  intros He Hpositive Hcost. destruct (random_bounded _ _ (fun '(x, y) => size x y) Hpositive) as (B & HB & Hbounded).
  assert (HWeights : random (fun '(x, y) => 0 < x /\ 0 < y /\ size x y <= B) Weights).
  { apply (random_weaken _ _ _ Hbounded). intros [x y]. tauto. }
  destruct (small_factor (2 * B) (e / 3)) as (g & Hg & Hgap_loss); [lra|].
  destruct (gaps_are_small g Hg) as (D & Hgaps).
  assert (exists K, 1 <= K /\ 2 * B / K <= e / 3) as (K & HK & Hcutting_loss).
  { destruct (large_count (2 * B) (e / 3)) as (k & Hk%two_le_INR & ?); [lra|].
    exists (INR k - 1). split; [|apply div_le]; lra. }
  set (cut_of := fun '(x, y, (a, b)) => cut_at K x y a b).
  destruct (random_bounded _ _ (fun q => INR (length (cut_of q))) (random_ratios_and_scales Weights B D HWeights))
    as (longest & _ & HE).
  destruct (large_count longest 1 Rlt_0_1) as (n & Hn & Hroom). exists n. split; auto.
  assert (Hlength : forall m, INR m <= longest -> (m <= n)%nat) by (intros; apply INR_le; lra).
  replace (r - e) with (r - 2 * e / 3 - e / 3) by lra.
  apply (few_tasks_force _ n (fun f => ratios_and_scales Weights D (fun q => f (cut_of q)))); [easy | lra | |].
  { apply (random_map _ _ _ _ HE). intros [[x y] [a b]] [(Hx & Hy & _) Hfits%Hlength]. now apply cut_at_fits. }
  intros A HA. set (cost := ratios_and_scales _ _ _). enough (r <= cost + e / 3 + B * (2 * g)) by lra.
  eapply Rle_trans; [apply (scales_cost Weights B K D HWeights HK r g n A); auto; lra | apply Rplus_le_compat_r].
  apply (expect_le_plus HE). intros [[x y] [a b]] [(Hx & Hy & Hsize & Horder) Hfits%Hlength].
  eapply Rle_trans; [now apply cut_at_cost | apply Rplus_le_compat_l].
  eapply Rle_trans; [apply div_le_compat | exact Hcutting_loss]; lra.
Qed.

(** The reduction needs two tasks, so two short ones are added first. *)
Theorem scale_freeness_is_free t r : lower_bound ScaleFree t r -> lower_bound TaskIndependent Any r.
Proof.
  apply lower_bound_transfer. intros n bound e _ He Hforced.
  do 2 (apply (forced_more_tasks _ _ _ (e / 3)) in Hforced; [|lra]).
  apply two_task_weights in Hforced as (Weights & HWeights & Hcost); [|lia].
  replace (bound - e) with (bound - e / 3 - e / 3 - e / 3) by lra. apply (weights_force Weights); auto. lra.
Qed.
