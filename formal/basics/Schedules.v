(** * Loads and makespans, of n tasks and of two *)

From Truthbound Require Export Lotteries.

Definition is_first (i : machine) := match i with Machine1 => true | Machine2 => false end.
Definition machine_of (first : bool) := if first then Machine1 else Machine2.
Definition opposite (i : machine) := match i with Machine1 => Machine2 | Machine2 => Machine1 end.

(** The times of a task that takes [here] on machine m and [there] on the other. *)
Definition sided (m : machine) (here there : R) (i : machine) :=
  match m, i with Machine1, Machine1 | Machine2, Machine2 => here | _, _ => there end.

Definition agree n (X X' : allocation) := forall j, (j < n)%nat -> X j = X' j.
Definition within n low high (T : times) := forall i j, (j < n)%nat -> low <= T i j <= high.

Lemma within_positive n low high T : 0 < low -> within n low high T -> positive_times n T.
Proof. intros Hlow HT i j Hj%(HT i). lra. Qed.

Lemma gets_first X j : gets X Machine1 j = ind (is_first (X j)).
Proof. unfold gets. now destruct (X j). Qed.

Lemma gets_second X j : gets X Machine2 j = 1 - ind (is_first (X j)).
Proof. unfold gets. destruct (X j); simpl; lra. Qed.

Lemma gets_range X i j : 0 <= gets X i j <= 1.
Proof. unfold gets. destruct i, (X j); lra. Qed.

Lemma load_le_makespan n T X i : load n T X i <= makespan n T X.
Proof. destruct i; [apply Rmax_l | apply Rmax_r]. Qed.

Lemma makespan_at_most n T X c : (forall i, load n T X i <= c) -> makespan n T X <= c.
Proof. intros H. now apply Rmax_lub. Qed.

Lemma time_le_makespan n T X k : positive_times n T -> (k < n)%nat -> T (X k) k <= makespan n T X.
Proof.
  intros HT Hk. eapply Rle_trans; [|apply (load_le_makespan n T X (X k))].
  eapply Rle_trans; [|apply (term_le_sum n k); auto]; cbv beta.
  - unfold gets. destruct (X k); lra.
  - intros j Hj. apply Rmult_le_pos; [apply gets_range | now apply Rlt_le, HT].
Qed.

Lemma makespan_positive n T X : (0 < n)%nat -> positive_times n T -> 0 < makespan n T X.
Proof. intros Hn HT. eapply Rlt_le_trans; [|now apply (time_le_makespan n T X O)]. now apply HT. Qed.

Lemma makespan_nonneg n T X : positive_times n T -> 0 <= makespan n T X.
Proof.
  intros HT. destruct n; [unfold makespan, load; simpl; split_max; lra|]. apply Rlt_le, makespan_positive; auto. lia.
Qed.

Lemma makespan_agree n T X X' : agree n X X' -> makespan n T X = makespan n T X'.
Proof. intros Hagree. unfold makespan, load, gets. f_equal; apply sum_ext; intros j Hj; now rewrite Hagree. Qed.

(** Together the machines work for at most twice the makespan. *)
Lemma total_work n T X : sum n (fun j => T (X j) j) <= 2 * makespan n T X.
Proof.
  replace (sum n _) with (load n T X Machine1 + load n T X Machine2).
  - generalize (load_le_makespan n T X Machine1) (load_le_makespan n T X Machine2). lra.
  - unfold load. rewrite <- sum_plus. apply sum_ext. intros j _. unfold gets. destruct (X j); lra.
Qed.

Lemma makespan_within n low high T X : (0 < n)%nat -> 0 < low -> within n low high T ->
  low <= makespan n T X <= INR n * high.
Proof.
  intros Hn Hlow HT. split.
  - eapply Rle_trans; [|apply (time_le_makespan n T X O); eauto using within_positive]. now apply HT.
  - apply makespan_at_most. intros i. rewrite <- sum_const. apply sum_le. intros j Hj%(HT i).
    generalize (gets_range X i j). nra.
Qed.

Lemma makespan_scale n T X c : 0 <= c -> makespan n (fun i j => c * T i j) X = c * makespan n T X.
Proof.
  intros Hc. unfold makespan, load. rewrite <- RmaxRmult, <- !sum_scale by auto.
  f_equal; apply sum_ext; intros; ring.
Qed.

(** Times that are at most c times as long give a makespan that is at most c times as long. *)
Lemma makespan_le n T T' X X' c : 0 <= c -> agree n X X' -> (forall i j, (j < n)%nat -> T i j <= c * T' i j) ->
  makespan n T X <= c * makespan n T' X'.
Proof.
  intros Hc HX Htimes. rewrite <- makespan_scale by auto. apply makespan_at_most. intros i.
  eapply Rle_trans; [|apply (load_le_makespan _ _ _ i)]. apply sum_le. intros j Hj.
  specialize (Htimes i j Hj). unfold gets. rewrite HX by auto. destruct i, (X' j); lra.
Qed.

(** No time of either instance is more than c times that of the other. *)
Definition within_factor n c (T T' : times) := forall i j, (j < n)%nat -> T i j <= c * T' i j /\ T' i j <= c * T i j.

(** The same allocation has nearly the same ratio on two such instances. *)
Lemma ratio_close n c (A A' : mechanism) T T' Y : (0 < n)%nat -> positive_times n T -> positive_times n T' ->
  within_factor n c T T' -> agree n (A T) (A' T') -> ratio n A T Y <= c * c * ratio n A' T' Y.
Proof.
  intros Hn HT HT' Hclose Hagree.
  assert (Hc : 0 <= c) by (generalize (Hclose Machine1 O Hn) (HT Machine1 O Hn) (HT' Machine1 O Hn); nra).
  assert (Hown : makespan n T (A T) <= c * makespan n T' (A' T')) by (apply makespan_le; auto; apply Hclose).
  assert (Hrival : makespan n T' Y <= c * makespan n T Y) by (apply makespan_le; [auto | easy | apply Hclose]).
  unfold ratio, Rdiv. rewrite <- Rmult_assoc. apply div_le_div; auto using makespan_positive.
  eapply Rle_trans; [apply Rmult_le_compat; [..| exact Hown | exact Hrival] | lra]; now apply Rlt_le, makespan_positive.
Qed.

(** With no task every ratio is 0 / 0, which Coq takes to be 0. *)
Lemma ratio_of_no_tasks A T Y : ratio 0 A T Y = 0.
Proof. unfold ratio, makespan, load. simpl. split_max; lra. Qed.

Lemma ratio_nonneg n A T Y : positive_times n T -> 0 <= ratio n A T Y.
Proof.
  intros HT. destruct n; [rewrite ratio_of_no_tasks; lra|].
  apply Rlt_le, Rdiv_lt_0_compat; auto using makespan_positive with arith.
Qed.

(** This holds with no task too, when both sides are 0. *)
Lemma makespan_by_ratio n A T Y : positive_times n T -> makespan n T (A T) = ratio n A T Y * makespan n T Y.
Proof.
  intros HT. destruct n as [|n]; [rewrite ratio_of_no_tasks; unfold makespan, load; simpl; split_max; lra|].
  pose proof (makespan_positive (S n) T Y ltac:(lia) HT). unfold ratio. field. lra.
Qed.

(** A task's times on machine 1 and on machine 2. *)
Definition task : Set := R * R.
Definition time (s : task) (i : machine) := if is_first i then fst s else snd s.
Definition positive_task (s : task) := 0 < fst s /\ 0 < snd s.

Lemma time_positive s i : positive_task s -> 0 < time s i.
Proof. intros []. now destruct i. Qed.

(** The makespan of the tasks s and t. Machine 1 gets s if a is true, and t if b is. *)
Definition makespan2 (s t : task) (a b : bool) :=
  Rmax (ind a * fst s + ind b * fst t) ((1 - ind a) * snd s + (1 - ind b) * snd t).

Definition task_of (T : times) j : task := (T Machine1 j, T Machine2 j).
Definition times_of (z : nat -> task) : times := fun i j => time (z j) i.

Lemma times_of_positive n z : (forall j, positive_task (z j)) -> positive_times n (times_of z).
Proof. intros Hz i j _. now apply time_positive. Qed.

Lemma makespan_of_two T X :
  makespan 2 T X = makespan2 (task_of T 0) (task_of T 1) (is_first (X O)) (is_first (X 1%nat)).
Proof.
  unfold makespan, makespan2, load. cbn [sum task_of fst snd]. rewrite !gets_first, !gets_second. f_equal; ring.
Qed.

(** The makespans of the tasks (1, u) and (y, 1), as in the table of SPEC.md, section 1. *)
Lemma makespan2_table u y a b : 0 <= u -> 0 <= y -> makespan2 (1, u) (y, 1) a b =
  if a then if b then 1 + y else 1 else if b then Rmax u y else 1 + u.
Proof. intros. unfold makespan2. destruct a, b; simpl; split_max; lra. Qed.
