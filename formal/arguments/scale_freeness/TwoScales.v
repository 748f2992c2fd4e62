(** * The instance (x, y), with one task large and the other cut up at a far lower scale *)

From Truthbound Require Export TwoTaskWeights Cutting Scales.
From Truthbound Require Import Reduction.

(** The task with the ratio x at scale a. *)
Definition at_scale K x (a : nat) : task := (K ^ a * x, K ^ a).

(** The share of the n places that give that task to machine 1. *)
Definition share n A K x a := chance (average n) (fun k => rule A k (at_scale K x a)).

(** On (1, 1/x) and (y, 1), the makespan is always the load of the machine that has the second task if
    1/x <= y, and otherwise always that of the machine with the first. That task is the large one. *)
Definition second_is_large x y := if Rle_dec (/ x) y then true else false.

(** The task with the ratio x is at scale a, and that with y at scale b. *)
Definition cut_at K x y a b :=
  if second_is_large x y then cut (at_scale K y b) (at_scale K x a) Machine2
  else cut (at_scale K x a) (at_scale K y b) Machine1.

Definition large_above_small x y '(a, b) := (if second_is_large x y then a < b else b < a)%nat.

(** Draws the large task's scale from the upper half of a block, and the small tasks' from the lower. *)
Definition two_scales x y block (f : nat * nat -> R) :=
  half (negb (second_is_large x y)) block (fun a => half (second_is_large x y) block (fun b => f (a, b))).

Lemma random_two_scales x y block : random (large_above_small x y) (two_scales x y block).
Proof.
  apply (random_then _ _ _ _ (random_half _ block)). intros a Ha.
  apply (random_map _ _ _ _ (random_half _ block)). intros b Hb.
  unfold large_above_small. destruct second_is_large; simpl in *; lia.
Qed.

(** A bound on the slopes of phi, and on the small task's times beside a large one of its own scale. *)
Definition size x y := (1 + / x) * (1 + x + y).

Section TwoScales.
  Variables (K x y : R).
  Hypotheses (HK : 1 <= K) (Hx : 0 < x) (Hy : 0 < y).

  Lemma scale_positive a : 0 < K ^ a.
  Proof. apply pow_lt. lra. Qed.

  Lemma at_scale_positive z a : 0 < z -> positive_task (at_scale K z a).
  Proof. pose proof (scale_positive a). split; simpl; nra. Qed.

  Lemma cut_at_fits a b n : (length (cut_at K x y a b) <= n)%nat -> fits n (cut_at K x y a b).
  Proof. unfold cut_at. destruct second_is_large; apply cut_fits; auto using at_scale_positive. Qed.

  Lemma size_bounds : 1 + / x + y <= size x y /\ x + 1 <= size x y /\ (y + 1) / x <= size x y.
  Proof. pose proof (Rinv_0_lt_compat x Hx). unfold size, Rdiv. repeat split; nra. Qed.

  Lemma far_below low high c : (low < high)%nat -> c <= size x y -> 2 * c * K ^ low / K ^ high <= 2 * size x y / K.
  Proof.
    intros Hlt%(Rle_pow K _ _ HK) Hc. simpl in Hlt. pose proof (scale_positive low). pose proof size_bounds.
    apply div_le_div; [apply scale_positive | lra |]. assert (0 < K * K ^ low) by nra. nra.
  Qed.

  Variables (n : nat) (A : mechanism).
  Hypothesis Hn : (2 <= n)%nat.

  Let cost a b := independent_phi x y (share n A K x a) (share n A K y b).

  (** Uncut, the load of the large task's machine has the mean phi. *)
  Lemma cost_if_second_is_large a b : / x <= y -> cost a b = average n (fun k => average n (fun l =>
    uncut_cost (at_scale K y b) (at_scale K x a) Machine2 (rule A k (at_scale K y b)) (rule A l (at_scale K x a)))).
  Proof.
    intros Hlarge. pose proof (random_place n Hn) as HE. pose proof (scale_positive a). pose proof (scale_positive b).
    unfold cost, share, chance. rewrite <- (independent_phi_mean _ _ _ _ HE HE), (expect_swap HE _ HE).
    apply (expect_ext HE). intros k _. apply (expect_ext HE). intros l _.
    unfold independent_phi, phi, uncut_cost, fit. rewrite Rmax_right by lra. destruct rule, rule; cbn; field; lra.
  Qed.

  Lemma cost_if_first_is_large a b : y <= / x -> cost a b = average n (fun k => average n (fun l =>
    uncut_cost (at_scale K x a) (at_scale K y b) Machine1 (rule A k (at_scale K x a)) (rule A l (at_scale K y b)))).
  Proof.
    intros Hlarge. pose proof (random_place n Hn) as HE. pose proof (scale_positive a). pose proof (scale_positive b).
    unfold cost, share, chance. rewrite <- (independent_phi_mean _ _ _ _ HE HE).
    apply (expect_ext HE). intros k _. apply (expect_ext HE). intros l _.
    unfold independent_phi, phi, uncut_cost, fit. rewrite Rmax_left by lra. destruct rule, rule; cbn; field; lra.
  Qed.

  (** Cutting keeps phi, up to a term in 1 / K. *)
  Theorem cut_at_cost a b : large_above_small x y (a, b) -> (length (cut_at K x y a b) <= n)%nat ->
    cost a b <= mean_ratio n A (cut_at K x y a b) + 2 * size x y / K.
  Proof.
    pose proof (scale_positive a). pose proof (scale_positive b).
    unfold large_above_small, cut_at, second_is_large. destruct Rle_dec; intros Hscales Hlength.
    - rewrite cost_if_second_is_large by lra.
      eapply Rle_trans; [apply cut_cost; auto using at_scale_positive | apply Rplus_le_compat_l].
      replace (cutting_loss _ _ _) with (2 * (x + 1) * K ^ a / K ^ b) by (unfold cutting_loss; cbn; field; lra).
      apply far_below, size_bounds. easy.
    - rewrite cost_if_first_is_large by lra.
      eapply Rle_trans; [apply cut_cost; auto using at_scale_positive | apply Rplus_le_compat_l].
      replace (cutting_loss _ _ _) with (2 * ((y + 1) / x) * K ^ b / K ^ a) by (unfold cutting_loss; cbn; field; lra).
      apply far_below, size_bounds. easy.
  Qed.

  Lemma share_range z a : 0 <= share n A K z a <= 1.
  Proof. apply (chance_range (random_place n Hn)). Qed.

  (** At the two scales of a block, phi is within the gaps of its value at the block's mean shares. *)
  Lemma block_cost block : let u := share n A K x in let v := share n A K y in
    independent_phi x y (whole block u) (whole block v) <=
    two_scales x y block (fun '(a, b) => independent_phi x y (u a) (v b)) + size x y * (gap u block + gap v block).
  Proof.
    intros u v. unfold two_scales. rewrite (independent_phi_mean x y u v (random_half _ block) (random_half _ block)).
    rewrite <- (gap_of_half u (negb (second_is_large x y))), <- (gap_of_half v (second_is_large x y)).
    eapply Rle_trans; [apply independent_phi_close; auto | apply Rplus_le_compat_l, Rmult_le_compat_r].
    - apply (expect_between (random_half (negb (second_is_large x y)) block) 0 1 u). intros. apply share_range.
    - apply (expect_between (random_whole block)). intros. apply share_range.
    - apply Rplus_le_le_0_compat; apply Rabs_pos.
    - apply size_bounds.
  Qed.
End TwoScales.

(** A uniform place at a uniform scale of a block has a falling rule, so the weights cost r at the mean shares. *)
Lemma mean_shares_cost Weights r n A K block : weights_cost Weights r -> (2 <= n)%nat -> 1 <= K ->
  in_class TaskIndependent n A ->
  r <= Weights (fun '(x, y) => independent_phi x y (whole block (share n A K x)) (whole block (share n A K y))).
Proof.
  intros Hcost Hn HK HA.
  apply (Hcost (fun f => whole block (fun a => average n (fun k => f (fun x => rule A k (at_scale K x a)))))).
  apply (random_then _ _ _ _ (random_whole block)). intros a _.
  apply (random_map _ _ _ _ (random_place n Hn)). intros k Hk. apply (rule_falls n); auto using scale_positive.
Qed.
