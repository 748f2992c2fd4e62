(** * Two distinct random places among n *)

From Truthbound Require Export Lotteries.

Definition pairs n := pick_pair n (fun k l => (1 - ind (l =? k)) / (INR n * (INR n - 1))).
Definition distinct n (p : nat * nat) := (fst p < n /\ snd p < n /\ fst p <> snd p)%nat.

Lemma pairs_sum n f : pairs n f =
  (sum n (fun k => sum n (fun l => f (k, l))) - sum n (fun k => f (k, k))) / (INR n * (INR n - 1)).
Proof.
  unfold pairs, pick_pair, Rdiv. rewrite <- sum_minus, <- sum_scale_r. apply sum_ext; intros k Hk.
  rewrite <- (sum_at n k (fun l => f (k, l))), <- sum_minus, <- sum_scale_r by auto.
  apply sum_ext; intros; ring.
Qed.

Lemma pairs_swap n f : pairs n (fun p => f (snd p, fst p)) = pairs n f.
Proof. rewrite !pairs_sum. simpl. now rewrite sum_swap. Qed.

Section Pairs.
  Variable n : nat.
  Hypothesis Hn : (2 <= n)%nat.

  Lemma pairs_first f : pairs n (fun p => f (fst p)) = average n f.
  Proof.
    pose proof (two_le_INR n Hn). rewrite pairs_sum, average_sum. simpl.
    rewrite sum_swap, sum_const. change (fun k => f k) with f. field. lra.
  Qed.

  Lemma pairs_second f : pairs n (fun p => f (snd p)) = average n f.
  Proof. now rewrite <- pairs_swap, <- pairs_first. Qed.

  Lemma random_place : random (fun k => (k < n)%nat) (average n).
  Proof. apply random_average. lia. Qed.

  Lemma random_pairs : random (distinct n) (pairs n).
  Proof.
    pose proof (two_le_INR n Hn).
    eapply random_weaken; [apply random_pick_pair|].
    - intros. apply div_nonneg; [compare_nats; lra | nra].
    - transitivity (pairs n (fun _ => 1)); [do 2 (apply sum_ext; intros); lra|].
      rewrite (pairs_first (fun _ => 1)). apply random_place.
    - intros [k l]. unfold distinct. simpl. compare_nats. lra.
  Qed.

  (** The square of a sum is not negative. This is all that sums of squares use. *)
  Lemma square_nonneg g :
    0 <= pairs n (fun p => g (fst p) * g (snd p)) + average n (fun k => g k * g k) * / (INR n - 1).
  Proof.
    pose proof (two_le_INR n Hn). rewrite pairs_sum, average_sum. simpl. rewrite sum_product.
    replace (_ + _) with (sum n g * sum n g / (INR n * (INR n - 1))) by (field; lra).
    apply div_nonneg; nra.
  Qed.
End Pairs.
