(** * Two tasks in two places, among tasks that are short on some machine *)

From Truthbound Require Export Schedules Pairs Draws.

(** The tasks z, with s and t in the places p. *)
Definition planted (p : nat * nat) (s t : task) z := times_of (update (update z (fst p) s) (snd p) t).

(** A task rests if it takes at most eps on its faster machine. *)
Definition faster (s : task) := machine_of (under (fst s) (snd s)).
Definition rests eps (s : task) := positive_task s /\ time s (faster s) <= eps.

(** An outcome says whether machine 1 gets the first of two tasks, and whether it gets the second. *)
Definition outcome : Set := bool * bool.
Definition outcome_at (p : nat * nat) (X : allocation) : outcome := (is_first (X (fst p)), is_first (X (snd p))).
Definition outcome_makespan s t (o : outcome) := makespan2 s t (fst o) (snd o).

(** 1 if machine i gets a task, where [first] says whether machine 1 does. *)
Definition share i (first : bool) := if is_first i then ind first else 1 - ind first.
Definition outcome_load s t i (o : outcome) := share i (fst o) * time s i + share i (snd o) * time t i.

Lemma planted_positive n eps p s t z : positive_task s -> positive_task t -> (forall j, rests eps (z j)) ->
  positive_times n (planted p s t z).
Proof. intros Hs Ht Hz. apply times_of_positive. repeat apply update_keeps; auto. apply Hz. Qed.

Lemma load_planted n p s t z X i : distinct n p ->
  load n (planted p s t z) X i = outcome_load s t i (outcome_at p X) + load n (planted p (0, 0) (0, 0) z) X i.
Proof.
  intros (Hk & Hl & Hapart).
  replace (outcome_load _ _ _ _) with (gets X i (fst p) * time s i + gets X i (snd p) * time t i)
    by (destruct i; now rewrite ?gets_first, ?gets_second).
  rewrite <- (sum_at n (fst p) (fun j => gets X i j * time s i)) by auto.
  rewrite <- (sum_at n (snd p) (fun j => gets X i j * time t i)) by auto.
  unfold load. rewrite <- !sum_plus. apply sum_ext. intros j _. unfold planted, times_of, update.
  compare_nats; destruct i; cbn [time is_first fst snd]; lra.
Qed.

Lemma outcome_load_le s t i o : outcome_load s t i o <= outcome_makespan s t o.
Proof. destruct i; [apply Rmax_l | apply Rmax_r]. Qed.

(** The other tasks never lower the makespan. *)
Lemma planted_makespan_at_least n eps p s t z X : distinct n p -> (forall j, rests eps (z j)) ->
  outcome_makespan s t (outcome_at p X) <= makespan n (planted p s t z) X.
Proof.
  intros Hp Hz. enough (H : forall i, outcome_load s t i (outcome_at p X) <= makespan n (planted p s t z) X)
    by exact (Rmax_lub _ _ _ (H Machine1) (H Machine2)).
  intros i. eapply Rle_trans; [|apply (load_le_makespan _ _ _ i)]. rewrite load_planted by auto.
  enough (0 <= load n (planted p (0, 0) (0, 0) z) X i) by lra.
  apply sum_nonneg. intros j _. apply Rmult_le_pos; [apply gets_range|]. unfold planted, times_of, update.
  pose proof (time_positive (z j) i (proj1 (Hz j))). compare_nats; destruct i; cbn in *; lra.
Qed.

Lemma rests_briefly eps s i X j : rests eps s -> X j = faster s -> gets X i j * time s i <= eps.
Proof.
  intros [Hs Hbrief] HX. pose proof (time_positive s (faster s) Hs). unfold gets. rewrite HX.
  destruct i, (faster s); lra.
Qed.

Lemma short_task_rests eps : 0 < eps -> rests eps (eps, eps).
Proof. repeat split; auto. destruct faster; apply Rle_refl. Qed.

Lemma rests_positive eps s : rests eps s -> 0 < eps.
Proof. intros [Hs Hbrief]. pose proof (time_positive s (faster s) Hs). lra. Qed.

(** On their faster machines, they raise it by at most n eps. *)
Lemma planted_optimum n eps p s t z o : distinct n p -> (forall j, rests eps (z j)) ->
  exists Y, makespan n (planted p s t z) Y <= outcome_makespan s t o + INR n * eps.
Proof.
  intros Hp Hz. pose proof (rests_positive _ _ (Hz O)) as Heps.
  set (Y := update (update (fun j => faster (z j)) (fst p) (machine_of (fst o))) (snd p) (machine_of (snd o))).
  exists Y. apply makespan_at_most. intros i. rewrite load_planted by auto. apply Rplus_le_compat.
  - replace (outcome_at p Y) with o; [apply outcome_load_le|]. unfold outcome_at, Y.
    rewrite update_same, update_other, update_same by apply Hp. now destruct o as [[] []].
  - rewrite <- sum_const. apply sum_le. intros j _. unfold planted, times_of, update.
    compare_nats; [destruct i; cbn [time is_first fst snd]; lra..|].
    apply rests_briefly; auto. unfold Y. now rewrite !update_other.
Qed.
