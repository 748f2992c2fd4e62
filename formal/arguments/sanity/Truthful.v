(** * Threshold mechanisms are truthful (SPEC.md, section 1) *)

From Truthbound Require Import Schedules Sanity.

(** What machine i is paid if it wins task j. *)
Definition price (z : nat -> R) (bids : times) i j :=
  match i with Machine1 => z j * bids Machine2 j | Machine2 => bids Machine1 j / z j end.

(** What machine i is paid, less the time that it truly spends. *)
Definition profit n (A : mechanism) z (truth bids : times) i :=
  sum n (fun j => gets (A bids) i j * (price z bids i j - truth i j)).

(** Whatever the other machine bids, no lie earns more than the truth. *)
Theorem threshold_truthful n A z i truth lie : has_thresholds n A z ->
  positive_times n truth -> positive_times n lie ->
  (forall other j, other <> i -> (j < n)%nat -> lie other j = truth other j) ->
  profit n A z truth lie i <= profit n A z truth truth i.
Proof.
  intros HA Htruth Hlie Hsame. apply sum_le. intros j Hj. destruct (HA j Hj) as [Hz _].
  generalize (threshold_decides n A z truth j HA Htruth Hj). unfold gets, price.
  destruct i; rewrite Hsame by easy.
  - destruct (A truth j), (A lie j); simpl; lra.
  - assert (truth Machine1 j = z j * (truth Machine1 j / z j)) by (field; lra).
    set (paid := _ / _) in *. destruct (A truth j), (A lie j); simpl; nra.
Qed.

(** So the class [Truthful] is not empty. *)
Theorem threshold_is_truthful n A : in_class Threshold n A -> in_class Truthful n A.
Proof.
  intros [z HA]. exists (fun i bids => sum n (fun j => gets (A bids) i j * price z bids i j)).
  intros i truth lie Htruth Hlie Hsame.
  assert (Hprofit : forall bids,
    sum n (fun j => gets (A bids) i j * price z bids i j) - load n truth (A bids) i = profit n A z truth bids i).
  { intros. unfold load. rewrite <- sum_minus. apply sum_ext. intros. ring. }
  rewrite !Hprofit. apply threshold_truthful; auto. intros. symmetry. auto.
Qed.

Theorem threshold_bounds_truthful t r : upper_bound Threshold t r -> upper_bound Truthful t r.
Proof. apply upper_bound_superclass, threshold_is_truthful. Qed.

Theorem truthful_lower_le_threshold_upper t lower upper :
  lower_bound Truthful t lower -> upper_bound Threshold t upper -> lower <= upper.
Proof. intros Hlower Hupper%threshold_bounds_truthful. now apply (lower_le_upper Truthful t). Qed.
