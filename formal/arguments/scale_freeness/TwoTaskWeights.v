(** * A bound for scale-free mechanisms, as weights on instances of two tasks *)

From Truthbound Require Export Forcing Threshold IndependentPhi.

(** The slope of [independent_phi] in either probability is at most 1 + 1/x + y. *)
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
  intros Rules HRules. assert (Heach : drawable falls (fun _ => Rules) (fun _ => true) n) by now split.
  pose proof (random_draws Heach) as Hdraws.
  apply Rle_trans with (draws (fun _ => Rules) (fun _ => true) n (fun rules => E (ratio_on n (by_ratio rules)))).
  { apply (expect_at_least Hdraws). intros rules Hrules. now apply Hcost, by_ratio_class. }
  rewrite (expect_swap Hdraws _ HE). apply (expect_le HE). intros [T Y] HT. cbn [fst snd].
  eapply Rle_trans; [apply (independent_reduction (fun j wins => machine_of (wins (ratio_of T j))) T Y Heach Hn HT)|].
  apply (expect_le (random_rival_pair n T Y Hn HT)). intros p _. right.
  apply f_equal2; apply (expect_ext HRules); intros wins _; now destruct wins.
Qed.
