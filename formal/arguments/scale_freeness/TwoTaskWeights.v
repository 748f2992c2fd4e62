(** * A bound for scale-free mechanisms, as weights on instances of two tasks *)

From Truthbound Require Export Forcing Threshold.
From Truthbound Require Import Reduction.

(** phi(x, y), when machine 1 gets the two tasks independently with the probabilities p and q. *)
Definition independent_phi x y p q := phi (1 - p) (1 - q) ((1 - p) * (1 - q)) (/ x) y.

Lemma independent_phi_table x y a b : 0 < x -> 0 < y ->
  independent_phi x y (ind a) (ind b) = makespan2 (1, / x) (y, 1) a b.
Proof.
  intros Hx%Rinv_0_lt_compat Hy. rewrite makespan2_table by lra.
  unfold independent_phi, phi. destruct a, b; simpl; ring.
Qed.

(** It is affine in each probability, so independent draws of them may be averaged first. *)
Lemma independent_phi_mean {A B} {P : A -> Prop} {Q : B -> Prop} {E E'} x y p q : random P E -> random Q E' ->
  E (fun a => E' (fun b => independent_phi x y (p a) (q b))) = independent_phi x y (E p) (E' q).
Proof.
  intros HE HE'. set (cost := independent_phi x y).
  rewrite (expect_affine HE (cost 0 (E' q)) (cost 1 (E' q) - cost 0 (E' q)) p).
  - unfold cost, independent_phi, phi. ring.
  - intros a _. rewrite (expect_affine HE' (cost (p a) 0) (cost (p a) 1 - cost (p a) 0) q);
      intros; unfold cost, independent_phi, phi; ring.
Qed.

(** Its slope in either probability is at most 1 + 1/x + y. *)
Lemma independent_phi_close x y p q p' q' : 0 < x -> 0 < y -> 0 <= p <= 1 -> 0 <= q' <= 1 ->
  independent_phi x y p' q' <= independent_phi x y p q + (1 + / x + y) * (Rabs (p - p') + Rabs (q - q')).
Proof.
  intros Hx%Rinv_0_lt_compat Hy Hp Hq'. set (steepest := 1 + / x + y). set (cost := independent_phi x y).
  assert (Hchange : forall slope d, - steepest <= slope <= steepest -> - (steepest * Rabs d) <= slope * d).
  { intros. unfold Rabs. destruct Rcase_abs; nra. }
  assert (Hfirst : - steepest <= cost 1 q' - cost 0 q' <= steepest).
  { unfold cost, independent_phi, phi, steepest. split_max; nra. }
  assert (Hsecond : - steepest <= cost p 1 - cost p 0 <= steepest).
  { unfold cost, independent_phi, phi, steepest. split_max; nra. }
  replace (cost p q) with (cost p' q' + (cost 1 q' - cost 0 q') * (p - p') + (cost p 1 - cost p 0) * (q - q'))
    by (unfold cost, independent_phi, phi; ring).
  generalize (Hchange _ (p - p') Hfirst) (Hchange _ (q - q') Hsecond). lra.
Qed.

(** The weights cost r against every distribution of falling rules, if each task draws its own. *)
Definition weights_cost (Weights : (R * R -> R) -> R) r := forall Rules, random falls Rules ->
  r <= Weights (fun '(x, y) =>
    independent_phi x y (chance Rules (fun wins => wins x)) (chance Rules (fun wins => wins y))).

(** Rules drawn independently make a scale-free mechanism. The reduction to two tasks bounds its ratio. *)
Theorem two_task_weights n r : (2 <= n)%nat -> forced ScaleFree n r ->
  exists Weights, random (fun '(x, y) => 0 < x /\ 0 < y) Weights /\ weights_cost Weights r.
Proof.
  intros Hn (E & HE & Hcost)%forced_iff. set (ratio_of := fun (T : times) j => T Machine1 j / T Machine2 j).
  assert (Hpositive : forall T p, positive_times n T -> distinct n p ->
    0 < ratio_of T (fst p) /\ 0 < ratio_of T (snd p)).
  { intros T p HT (Hj & Hk & _). split; apply Rdiv_lt_0_compat; auto. }
  exists (fun f => E (fun I =>
    rival_pair n (fst I) (snd I) (fun p => f (ratio_of (fst I) (fst p), ratio_of (fst I) (snd p))))). split.
  { apply (random_then _ _ _ _ HE). intros [T Y] HT.
    apply (random_map _ _ _ _ (random_rival_pair n T Y Hn HT)). intros p. now apply Hpositive. }
  intros Rules HRules. destruct (independent_draws _ Rules n HRules) as (Draws & HDraws & Hindependent).
  apply Rle_trans with (Draws (fun rules => E (ratio_on n (by_ratio rules)))).
  { apply (expect_at_least HDraws). intros rules Hrules. now apply Hcost, by_ratio_class. }
  rewrite (expect_swap HDraws _ HE). apply (expect_le HE). intros [T Y] HT. cbn [fst snd].
  pose proof (random_rival_pair n T Y Hn HT) as Hpair.
  eapply Rle_trans; [apply (expect_le HDraws); intros rules _; now apply (ratio_le_pairs n T Y)|].
  rewrite (expect_swap HDraws _ Hpair). apply (expect_le Hpair). intros p Hp.
  destruct (Hpositive T p HT Hp). unfold chance. rewrite <- (independent_phi_mean _ _ _ _ HRules HRules).
  rewrite <- (Hindependent (fst p) (snd p)) by apply Hp. right. apply (expect_ext HDraws). intros rules _.
  rewrite independent_phi_table by auto. unfold makespan_of_pair, by_ratio, ratio_of.
  now destruct (rules (fst p) _), (rules (snd p) _).
Qed.
