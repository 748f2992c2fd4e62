(** * Random instances, and ways to prove a lower bound *)

From Truthbound Require Export Schedules.

(** An instance is a pair of times and a rival allocation. *)
Definition positive_instance n : times * allocation -> Prop := fun '(T, Y) => positive_times n T.
Definition ratio_on n A : times * allocation -> R := fun '(T, Y) => ratio n A T Y.

(** [forced], with the random instance given by its expectation. *)
Lemma forced_iff C n r : forced C n r <->
  exists E, random (positive_instance n) E /\ forall A, in_class C n A -> r <= E (ratio_on n A).
Proof.
  split.
  - intros (L & HL%lottery_random & Hcost). now exists (mean L).
  - intros (E & (L & HL & ->)%random_lottery & Hcost). now exists L.
Qed.

Lemma forced_by C n r E : random (positive_instance n) E ->
  (forall A, in_class C n A -> r <= E (ratio_on n A)) -> forced C n r.
Proof. intros. apply forced_iff. now exists E. Qed.

Lemma mean_ratio_nonneg n A E : random (positive_instance n) E -> 0 <= E (ratio_on n A).
Proof. intros HE. apply (expect_at_least HE). intros [T Y]. apply ratio_nonneg. Qed.

Lemma forced_trivially C n r : r <= 0 -> forced C n r.
Proof.
  intros Hr. assert (HE : random (positive_instance n) (fun f => f (fun _ _ => 1, fun _ => Machine1))).
  { apply random_point. intros i j _. lra. }
  apply (forced_by _ _ _ _ HE). intros A _. generalize (mean_ratio_nonneg n A _ HE). lra.
Qed.

(** Without a task, nothing but a trivial bound is forced. *)
Lemma forced_needs_a_task C n r : forced C n r -> 0 < r -> (0 < n)%nat.
Proof.
  intros (E & HE & Hcost)%forced_iff Hr. destruct n; [exfalso | lia].
  assert (Hclass : in_class C 0 (fun _ _ => Machine1)).
  { destruct C; [exists (fun _ _ => 0) | split | repeat split | exists (fun _ => 1)];
      repeat intro; cbn; lra || lia. }
  apply Hcost in Hclass. rewrite (expect_ext HE _ (fun _ => 0)), (expect_const HE) in Hclass; [lra|].
  intros [T Y] _. apply ratio_of_no_tasks.
Qed.

(** A number that no time exceeds, nor the inverse of any. *)
Definition extent n (T : times) :=
  sum n (fun j => Rmax (Rmax (T Machine1 j) (/ T Machine1 j)) (Rmax (T Machine2 j) (/ T Machine2 j))).

Lemma within_extent n T B : positive_times n T -> extent n T <= B -> within n (/ B) B T.
Proof.
  intros HT Hsum i j Hj. eapply Rle_trans in Hsum; [|apply (term_le_sum n j); auto]; cbv beta in *.
  - assert (T i j <= B /\ / T i j <= B) as [Hhigh Hlow] by (destruct i; split_max; lra).
    split; auto. rewrite <- (Rinv_inv (T i j)). apply Rinv_le_contravar; auto using Rinv_0_lt_compat.
  - intros k Hk%(HT Machine1). split_max; lra.
Qed.

(** The times of a random instance stay away from 0 and from infinity. *)
Lemma times_bounded n E : random (positive_instance n) E ->
  exists B, 1 <= B /\ random (fun '(T, Y) => within n (/ B) B T) E.
Proof.
  intros HE. destruct (random_bounded _ _ (fun '(T, Y) => extent n T) HE) as (B & HB & Hbounded).
  exists B. split; auto. apply (random_weaken _ _ _ Hbounded). intros [T Y] []. now apply within_extent.
Qed.

(** A lower bound passes on if what is forced does, up to any e. *)
Lemma lower_bound_transfer C t C' t' :
  (forall n r e, among t n -> 0 < e -> forced C n r -> exists n', among t' n' /\ forced C' n' (r - e)) ->
  forall r, lower_bound C t r -> lower_bound C' t' r.
Proof.
  intros Htransfer r Hbound e He. destruct (Hbound (e / 2)) as (n & Hn & Hforced); [lra|].
  replace (r - e) with (r - e / 2 - e / 2) by lra. apply (Htransfer n); auto. lra.
Qed.
