(** * phi, when the tasks are allocated independently *)

From Truthbound Require Export Reduction Draws.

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

(** The reduction to two tasks, when each task j draws its own a from E j and goes to the machine [goes j a]. *)
Theorem independent_reduction {A} {P : A -> Prop} {E unused n} (goes : nat -> A -> machine) T Y :
  drawable P E unused n -> (2 <= n)%nat -> positive_times n T ->
  let x j := T Machine1 j / T Machine2 j in let p j := chance (E j) (fun a => is_first (goes j a)) in
  draws E unused n (fun z => makespan n T (fun j => goes j (z j)) / makespan n T Y) <=
  rival_pair n T Y (fun jk => independent_phi (x (fst jk)) (x (snd jk)) (p (fst jk)) (p (snd jk))).
Proof.
  intros HE Hn HT x p. pose proof (random_draws HE) as Hdraws. pose proof (random_rival_pair n T Y Hn HT) as Hpair.
  eapply Rle_trans; [apply (expect_le Hdraws); intros z _; now apply (ratio_le_pairs n T Y)|].
  rewrite (expect_swap Hdraws _ Hpair). apply (expect_le Hpair). intros [j k] (Hj & Hk & Hapart). cbn [fst snd] in *.
  unfold p, chance. rewrite <- (independent_phi_mean _ _ _ _ (proj2 HE j Hj) (proj2 HE k Hk)).
  rewrite <- (two_draws HE j k) by auto. right. apply (expect_ext Hdraws). intros z _.
  now rewrite independent_phi_table by (apply Rdiv_lt_0_compat; auto).
Qed.
