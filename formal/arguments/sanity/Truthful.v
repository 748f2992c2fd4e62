(** * Threshold mechanisms are truthful (SPEC.md, section 1) *)

From Truthbound Require Import Schedules Sanity.

(** What machine i is paid if it wins task j. *)
Definition price (z : nat -> R) (bids : times) i j :=
  match i with Machine1 => z j * bids Machine2 j | Machine2 => bids Machine1 j / z j end.

Definition payment n (A : mechanism) z i (bids : times) := sum n (fun j => gets (A bids) i j * price z bids i j).

(** What machine i is paid, less the time that it truly spends. *)
Definition profit n (A : mechanism) z (truth bids : times) i :=
  sum n (fun j => gets (A bids) i j * (price z bids i j - truth i j)).

Lemma payment_less_load n A z truth bids i : payment n A z i bids - load n truth (A bids) i = profit n A z truth bids i.
Proof. unfold payment, load. rewrite <- sum_minus. apply sum_ext. intros. ring. Qed.

(** Whatever the other machine bids, no lie earns more than the truth. *)
Theorem threshold_truthful n A z i truth lie : has_thresholds n A z ->
  positive_times n truth -> positive_times n lie ->
  (forall other j, other <> i -> (j < n)%nat -> lie other j = truth other j) ->
  profit n A z truth lie i <= profit n A z truth truth i.
Proof.
  intros HA Htruth Hlie Hsame. apply sum_le. intros j Hj. destruct (HA j Hj) as [Hz _].
  assert (Hdecides : if is_first (A truth j) then truth Machine1 j < z j * truth Machine2 j
                     else ~ truth Machine1 j < z j * truth Machine2 j).
  { rewrite (threshold_decides n A z) by auto. unfold under. destruct Rlt_dec; rewrite <- div_lt_iff; auto. }
  revert Hdecides. unfold gets, price.
  destruct i; rewrite Hsame by easy.
  - destruct (A truth j), (A lie j); simpl; lra.
  - assert (truth Machine1 j = z j * (truth Machine1 j / z j)) by (field; lra).
    set (paid := _ / _) in *. destruct (A truth j), (A lie j); simpl; nra.
Qed.

(** So the class [Truthful] is not empty. *)
Theorem threshold_is_truthful n A : in_class Threshold n A -> in_class Truthful n A.
Proof.
  intros [z HA]. exists (payment n A z). intros i truth lie Htruth Hlie Hsame.
  rewrite !payment_less_load. apply threshold_truthful; auto. intros. symmetry. auto.
Qed.

Theorem threshold_bounds_truthful t r : upper_bound Threshold t r -> upper_bound Truthful t r.
Proof. apply upper_bound_superclass, threshold_is_truthful. Qed.

Theorem truthful_lower_le_threshold_upper t lower upper :
  lower_bound Truthful t lower -> upper_bound Threshold t upper -> lower <= upper.
Proof. intros Hlower Hupper%threshold_bounds_truthful. now apply (lower_le_upper Truthful t). Qed.
