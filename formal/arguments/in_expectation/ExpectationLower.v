(** * With many tasks, truthfulness in expectation does no better than task-independence does with two

    Resting.v turns a mechanism for many tasks into one for two tasks on a grid. By Decoupling.v, with
    the times blurred, each task's chance there depends on that task alone. A lottery of monotone
    task-independent mechanisms then imitates those chances, at no greater cost. *)

From Truthbound Require Import Forcing Meeting Resting Blurring Decoupling.

Section Imitation.
  Variables (numbers : list R) (h e slack r : R) (L N : nat) (K1 K2 K3 K4 : R -> blur) (G : grid_mechanism).

  Let p := first_chances G.
  Let q := second_chances G.
  Let targets : list task := list_prod numbers numbers.

  Hypotheses (Hh : 0 < h) (HN : (0 < N)%nat) (Hfine : / INR N <= e) (Hr : 0 <= r).
  Hypotheses (Hpositive : forall x, In x numbers -> 0 < x) (Hgap : separated numbers (2 * e)).
  Hypotheses (HK1 : blurs numbers h e L K1) (HK2 : blurs numbers h e L K2).
  Hypotheses (HK3 : blurs numbers h e L K3) (HK4 : blurs numbers h e L K4).
  Hypotheses (HG : forall i j k l, random (fun _ => True) (G i j k l)).
  Hypotheses (Hgrid : on_grid L slack p q) (Hratio : grid_ratio h G r e).
  Hypothesis Hindependent : forall t s t' s', In t numbers -> In s numbers -> In t' numbers -> In s' numbers ->
    let blur_of := blurred (K1 t) (K2 s) (K3 t') (K4 s') in
    - e <= blur_of p - blur_of (fun i j _ _ => p i j O O) <= e /\
    - e <= blur_of q - blur_of (fun _ _ k l => q O O k l) <= e.

  (** The blurred chance that machine 1 gets the task s in place k, when the other task is zero. *)
  Definition chance_alone k : task -> R :=
    if k =? 0 then blurred_task K1 K2 (fun i j => p i j O O) else blurred_task K3 K4 (q O O).

  Definition imitating v k s := opposed N v k (chance_alone k s).

  Lemma imitating_is_monotone v k : monotone_on (fun s => In s targets) (imitating v k).
  Proof.
    intros s t Hs Ht Hbetter. apply opposed_rises. destruct (potentials_are_monotone _ _ _ _ Hgrid).
    unfold chance_alone. compare_nats; now apply (blurred_task_monotone numbers h e L).
  Qed.

  Lemma chance_of_imitating k s : In s targets ->
    chance_alone k s <= chance (average N) (fun v => imitating v k s) <= chance_alone k s + / INR N.
  Proof.
    intros Hs. apply chance_of_opposed; auto. unfold chance_alone.
    destruct (k =? 0); apply (blurred_task_range numbers h e L); auto; intros; apply (chance_range (HG _ _ _ _)).
  Qed.

  Section Instance.
    Variables s t : task.
    Hypotheses (Hs : In s targets) (Ht : In t targets).

    Lemma target_times u : In u targets -> In (fst u) numbers /\ In (snd u) numbers.
    Proof. destruct u. apply in_prod_iff. Qed.

    Let H1 := random_blur _ _ _ _ _ _ HK1 (proj1 (target_times s Hs)).
    Let H2 := random_blur _ _ _ _ _ _ HK2 (proj2 (target_times s Hs)).
    Let H3 := random_blur _ _ _ _ _ _ HK3 (proj1 (target_times t Ht)).
    Let H4 := random_blur _ _ _ _ _ _ HK4 (proj2 (target_times t Ht)).

    (** G's outcome, with the times of s and t blurred. *)
    Definition blurred_outcome (f : outcome -> R) :=
      blurred (K1 (fst s)) (K2 (snd s)) (K3 (fst t)) (K4 (snd t)) (fun i j k l => G i j k l f).

    Lemma random_blurred_outcome : random (fun _ => True) blurred_outcome.
    Proof.
      apply (random_then _ _ _ _ H1). intros i _. apply (random_then _ _ _ _ H2). intros j _.
      apply (random_then _ _ _ _ H3). intros k _. apply (random_then _ _ _ _ H4). intros l _. apply HG.
    Qed.

    Lemma blurred_outcome_cost rival :
      blurred_outcome (outcome_makespan s t) <= r * (outcome_makespan s t rival + 3 * e) + 2 * e.
    Proof.
      apply (expect_at_most H1). intros i [_ Hi]. apply (expect_at_most H2). intros j [_ Hj].
      apply (expect_at_most H3). intros k [_ Hk]. apply (expect_at_most H4). intros l [_ Hl].
      generalize (Hratio i j k l rival). cbv zeta. set (cost := outcome_makespan (grid_task h i j) _).
      assert (G i j k l (outcome_makespan s t) <= G i j k l cost + 2 * e).
      { apply (expect_le_plus (HG i j k l)). intros o _. apply outcome_makespan_close; cbn; lra. }
      assert (cost rival <= outcome_makespan s t rival + 2 * e) by (apply outcome_makespan_close; cbn; lra). nra.
    Qed.

    Lemma blurred_outcome_chances : - e <= chance blurred_outcome fst - chance_alone 0 s <= e /\
                                    - e <= chance blurred_outcome snd - chance_alone 1 t <= e.
    Proof.
      set (blur_of := blurred (K1 (fst s)) (K2 (snd s)) (K3 (fst t)) (K4 (snd t))).
      replace (chance_alone 0 s) with (blur_of (fun i j _ _ => p i j O O)).
      replace (chance_alone 1 t) with (blur_of (fun _ _ k l => q O O k l)).
      - apply Hindependent; now apply target_times.
      - unfold blur_of, blurred. now rewrite (expect_const H1), (expect_const H2).
      - apply (expect_ext H1). intros i _. apply (expect_ext H2). intros j _.
        now rewrite (expect_const H3), (expect_const H4).
    Qed.

    (** The imitation has nearly G's chances, and its tasks meet as rarely as those allow. *)
    Lemma imitating_cost rival : average N (fun v => makespan2 s t (imitating v 0 s) (imitating v 1 t)) <=
      r * outcome_makespan s t rival + e * (3 * r + 2 + 8 * total_time s t).
    Proof.
      pose proof (blurred_outcome_cost rival) as Hcost. destruct blurred_outcome_chances.
      pose proof (chance_of_imitating 0 s Hs). pose proof (chance_of_imitating 1 t Ht).
      eapply Rle_trans.
      - apply (meeting_rarely_is_best s t _ _ fst snd (2 * e) (random_average N HN) random_blurred_outcome);
          try (split; now apply Hpositive, target_times); [apply opposed_meet_rarely|..]; unfold outcome in *; lra.
      - change (blurred_outcome _) with (blurred_outcome (outcome_makespan s t)). lra.
    Qed.
  End Instance.

  (** So whatever a random instance forces on task-independent mechanisms, it nearly forces on G. *)
  Theorem forced_on_the_grid E bound limit : r <= limit ->
    random (fun '(T, Y) => positive_times 2 T /\ In (task_of T 0) targets /\ In (task_of T 1) targets) E ->
    (forall A, in_class TaskIndependent 2 A -> bound <= E (ratio_on 2 A)) ->
    bound <= r + e * E (fun '(T, Y) => (3 * limit + 2 + 8 * total_time (task_of T 0) (task_of T 1)) / makespan 2 T Y).
  Proof.
    intros Hlimit HE Hforced. pose proof (random_average N HN) as Huniform.
    assert (He : 0 < e) by (generalize (Rinv_0_lt_compat _ (lt_0_INR N HN)); lra).
    set (cost := fun v T =>
      makespan2 (task_of T 0) (task_of T 1) (imitating v 0 (task_of T 0)) (imitating v 1 (task_of T 1))).
    apply Rle_trans with (average N (fun v => E (fun I => cost v (fst I) * / makespan 2 (fst I) (snd I)))).
    { apply (expect_at_least Huniform). intros v _.
      destruct (rules_extend 2 targets (imitating v) (imitating_is_monotone v)) as (A & HA%Hforced & Hfollows).
      apply (Rle_trans _ _ _ HA), (expect_le HE). intros [T Y] (_ & Hs & Ht). unfold ratio_on, ratio.
      rewrite (makespan_of_two T (A T)), !Hfollows by auto. apply Rle_refl. }
    rewrite (expect_swap Huniform _ HE), (Rplus_comm r). apply (expect_le_affine HE).
    intros [T Y] (HT & Hs & Ht). cbn [fst snd]. pose proof (makespan_positive 2 T Y ltac:(lia) HT).
    rewrite (expect_scale_r Huniform). apply div_le; auto.
    eapply Rle_trans; [apply (imitating_cost _ _ Hs Ht (outcome_at (0, 1)%nat Y))|].
    replace (outcome_makespan _ _ _) with (makespan 2 T Y) by apply makespan_of_two.
    unfold Rdiv. rewrite Rmult_plus_distr_r, !Rmult_assoc, Rinv_l by lra. nra.
  Qed.
End Imitation.

(** A random instance of two tasks has finitely many times. *)
Lemma times_listed E : random (positive_instance 2) E -> exists numbers, (forall x, In x numbers -> 0 < x) /\
  let targets := list_prod numbers numbers in
  random (fun '(T, Y) => positive_times 2 T /\ In (task_of T 0) targets /\ In (task_of T 1) targets) E.
Proof.
  intros (instances & Hpositive & HE)%random_listed.
  exists (flat_map (fun '(T, _) => [T Machine1 O; T Machine2 O; T Machine1 1%nat; T Machine2 1%nat]) instances). split.
  - intros x ([T Y] & HT%Hpositive & [<-|[<-|[<-|[<-|[]]]]])%in_flat_map; apply HT; lia.
  - apply (random_weaken _ _ _ HE). intros [T Y] Hin. split; [apply (Hpositive _ Hin)|].
    split; apply in_prod; apply in_flat_map; exists (T, Y); cbn; auto 6.
Qed.

(** The instance comes first, then the width d of the blurs, then the grid, and then the number of tasks. *)
Lemma forced_in_expectation bound e : 0 < e -> forced TaskIndependent 2 bound -> exists n, (2 <= n)%nat /\
  forall M r, truthful_in_expectation n M -> has_ratio n M r -> bound - e <= r.
Proof.
  intros He (E & (numbers & Hpositive & HE)%times_listed & Hforced)%forced_iff.
  set (loss := E (fun '(T, Y) => (3 * bound + 2 + 8 * total_time (task_of T 0) (task_of T 1)) / makespan 2 T Y)).
  destruct (numbers_are_separated numbers) as (gap & Hgap & Hapart).
  destruct (small_number (gap / 2) loss e) as (d & [Hd Hnarrow] & Hsmall); [lra..|].
  destruct (large_count 1 d Hd) as (N & HN & Hfine).
  destruct (tasks_are_nearly_independent numbers d Hd Hpositive)
    as (h & L & slack & K1 & K2 & K3 & K4 & Hh & Hslack & Hnear & Hindependent).
  destruct (many_tasks_give_a_grid h L slack d bound Hh Hslack Hd) as (n & Hn & Hmany).
  exists n. split; auto. intros M r HM Hr. destruct (Rle_dec r bound) as [Hlimit|]; [|lra].
  destruct (Hmany M r HM Hr Hlimit) as (G & HG & Hgrid & Hratio). enough (bound <= r + d * loss) by lra.
  apply (forced_on_the_grid numbers h d slack r L N K1 K2 K3 K4 G); auto; try (intros x Hx; now apply Hnear).
  - lia.
  - rewrite <- (Rmult_1_l (/ _)). apply div_le; [apply lt_0_INR; lia | lra].
  - apply (has_ratio_nonneg n M); auto. lia.
  - intros x y Hx Hy Hlt. generalize (Hapart x y Hx Hy Hlt). lra.
  - exact (Hindependent _ _ Hgrid).
Qed.

(** A lower bound on U_2 is one on E_any. *)
Theorem expectation_cannot_beat_two_tasks r :
  lower_bound TaskIndependent (Count 2) r -> lower_bound_in_expectation Any r.
Proof.
  intros Hbound e He. destruct (Hbound (e / 2)) as (? & -> & Hforced); [lra|].
  replace (r - e) with (r - e / 2 - e / 2) by lra. apply forced_in_expectation; auto. lra.
Qed.
