(** * With independent thresholds, the ratio is the supremum of phi over all pairs of places *)

From Truthbound Require Export StatementIndependentThresholds IndependentPhi.
From Truthbound Require Import Planting.

(** One task's machine. *)
Definition coin (p : R) : (machine -> R) -> R := mix p (fun f => f Machine1) (fun f => f Machine2).

Lemma random_coin p : 0 <= p <= 1 -> random (fun _ => True) (coin p).
Proof. intros. apply random_mix; auto using random_point. Qed.

Lemma chance_of_coin p : chance (coin p) is_first = p.
Proof. unfold chance, coin, mix. cbn. lra. Qed.

Lemma mean_of_coins p n : forall f, mean (coins n p) f = draws (fun j => coin (p j)) Machine1 n f.
Proof.
  induction n as [|n IH]; intros f; cbn [coins draws]; [cbn; lra|]. unfold coin at 1, mix. rewrite <- !IH.
  assert (Happ : forall L L' : list (R * allocation), mean (L ++ L') f = mean L f + mean L' f)
    by (induction L as [|[]]; intros; cbn; rewrite ?IHL; lra).
  rewrite Happ. unfold update. f_equal; clear; induction (coins n p) as [|[] L IH]; cbn [map mean]; rewrite ?IH; lra.
Qed.

Lemma falling_range n c j x : falling n c -> (j < n)%nat -> 0 < x -> 0 <= c j x <= 1.
Proof. intros Hc Hj Hx. generalize (Hc j x x Hj). lra. Qed.

Lemma coins_are_drawable n c T : falling n c -> positive_times n T ->
  drawable (fun _ => True) (fun j => coin (c j (T Machine1 j / T Machine2 j))) Machine1 n.
Proof. intros Hc HT. split; auto. intros j Hj. apply random_coin, (falling_range n); auto using Rdiv_lt_0_compat. Qed.

(** So the list [independently n c T] is a lottery. *)
Theorem independently_is_random n c T : falling n c -> positive_times n T ->
  random (fun _ => True) (mean (independently n c T)).
Proof.
  intros Hc HT. unfold independently. rewrite (functional_extensionality _ _ (mean_of_coins _ n)).
  now apply (random_weaken _ _ _ (random_draws (coins_are_drawable n c T Hc HT))).
Qed.

(** phi is at most r, whichever two places hold the tasks (1, 1/x) and (y, 1). *)
Definition pairs_within n (c : chance_rules) r :=
  forall j k x y, distinct n (j, k) -> 0 < x -> 0 < y -> independent_phi x y (c j x) (c k y) <= r.

(** The reduction to two tasks. *)
Theorem pairs_give_ratio n c r : (2 <= n)%nat -> falling n c -> pairs_within n c r -> has_ratio n (independently n c) r.
Proof.
  intros Hn Hc Hpairs T Y HT. pose proof (makespan_positive n T Y ltac:(lia) HT) as Hrival.
  pose proof (coins_are_drawable n c T Hc HT) as Hcoins. unfold independently. rewrite mean_of_coins.
  apply Rmult_le_reg_r with (/ makespan n T Y); [now apply Rinv_0_lt_compat|].
  rewrite Rmult_assoc, Rinv_r, Rmult_1_r, <- (expect_scale_r (random_draws Hcoins)) by lra.
  eapply Rle_trans; [apply (independent_reduction (fun _ i => i) T Y Hcoins Hn HT)|].
  apply (expect_at_most (random_rival_pair n T Y Hn HT)). intros [j k] Hjk. cbn [fst snd].
  rewrite !chance_of_coin. apply Hpairs; auto; apply Rdiv_lt_0_compat; apply HT, Hjk.
Qed.

(** The converse: all other tasks can be made negligibly short. *)
Theorem ratio_gives_pairs n c r : falling n c -> has_ratio n (independently n c) r -> pairs_within n c r.
Proof.
  intros Hc Hr j k x y Hjk Hx Hy. pose proof Hjk as (Hj & Hk & Hapart). cbn [fst snd] in *.
  apply Rnot_lt_le. intros Hgap. set (cost := independent_phi _ _ _ _) in Hgap.
  destruct (small_number 1 (r * INR n) (cost - r)) as (eps & [Heps _] & Hsmall); [lra..|].
  assert (Hz : forall _ : nat, rests eps (eps, eps)) by (intros; now apply short_task_rests).
  pose proof (Rinv_0_lt_compat x Hx) as Hu. set (T := planted (j, k) (1, / x) (y, 1) (fun _ => (eps, eps))).
  assert (HT : positive_times n T) by (apply (planted_positive n eps); auto; split; cbn; lra).
  destruct (planted_optimum n eps (j, k) (1, / x) (y, 1) _ (true, false) Hjk Hz) as [Y HY]. fold T in HY.
  unfold outcome_makespan in HY. rewrite makespan2_table in HY by lra. cbn [fst snd] in HY.
  pose proof (coins_are_drawable n c T Hc HT) as Hcoins.
  assert (Hcost : cost <= mean (independently n c T) (makespan n T)).
  { unfold independently. rewrite mean_of_coins. eapply Rle_trans;
      [|apply (expect_le (random_draws Hcoins)); intros X _; apply (planted_makespan_at_least n eps (j, k)); auto].
    unfold outcome_makespan, outcome_at. cbn [fst snd].
    rewrite (two_draws Hcoins j k (fun a b => makespan2 (1, / x) (y, 1) (is_first a) (is_first b))) by auto.
    unfold T, planted, times_of. cbn [fst snd]. rewrite update_same, update_other, update_same by auto.
    cbn [time is_first fst snd]. replace (1 / / x) with x by (field; lra). replace (y / 1) with y by lra.
    unfold cost, coin, mix, independent_phi, phi. rewrite !makespan2_table by lra. cbn [is_first]. lra. }
  assert (0 <= mean (independently n c T) (makespan n T)).
  { apply (expect_at_least (independently_is_random n c T Hc HT)). intros. now apply makespan_nonneg. }
  generalize (Hr T Y HT) (makespan_positive n T Y ltac:(lia) HT). intros. assert (0 <= r) by nra. nra.
Qed.
