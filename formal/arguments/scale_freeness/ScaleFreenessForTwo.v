(** * For two tasks, a lower bound for scale-free mechanisms holds for task-independent ones

    docs/main-theorem.md has the argument. The adversary stretches its instance by a random factor. A random
    scale-free mechanism then imitates the probabilities of any task-independent one, at no greater cost. *)

From Truthbound Require Import Forcing Threshold Stretching Meeting.

Section Imitation.
  Variables (N : nat) (numbers : list R) (A : mechanism).
  Hypotheses (HN : (0 < N)%nat) (Hnumbers : Forall (Rlt 0) numbers) (HA : in_class TaskIndependent 2 A).

  Let Factor := stretch N numbers.
  Let HFactor : random (Rlt 0) Factor := random_stretch N numbers HN Hnumbers.

  (** The probability, over the factor, that place k gives machine 1 a task with the ratio x. *)
  Let winning_chance k x := chance Factor (fun c => rule A k (c * x, c)).

  Let imitation v := by_ratio (fun k x => opposed N v k (winning_chance k x)).

  Lemma imitation_class v : in_class ScaleFree 2 (imitation v).
  Proof.
    apply by_ratio_class. intros k Hk x y Hxy. apply opposed_rises, (expect_le HFactor). intros c Hc.
    destruct (rule A k (c * y, c)) eqn:Hwins; [|apply ind_range].
    rewrite (rule_falls 2 A k c HA Hk Hc x y Hxy Hwins). apply Rle_refl.
  Qed.

  Lemma imitation_is_close k s t : 0 < t -> In t numbers ->
    - (2 / INR N) <= chance (average N) (fun v => opposed N v k (winning_chance k (s / t))) -
                     chance Factor (fun c => rule A k (c * s, c * t)) <= 2 / INR N.
  Proof.
    intros Ht Hin. pose proof (chance_of_opposed N k (winning_chance k (s / t)) HN (chance_range HFactor _)).
    pose proof (stretch_steady N numbers t HN Hnumbers Hin (fun c => rule A k (c * (s / t), c))) as Hsteady.
    replace (chance Factor _) with (chance Factor (fun c => rule A k (c * t * (s / t), c * t))).
    - unfold winning_chance, Factor in *. lra.
    - apply (expect_ext HFactor). intros c _. do 3 f_equal. field. lra.
  Qed.

  Lemma imitation_cost T Y : positive_times 2 T -> (forall k, (k < 2)%nat -> In (T Machine2 k) numbers) ->
    average N (fun v => ratio 2 (imitation v) T Y) <=
    Factor (fun c => ratio 2 A (fun i j => c * T i j) Y) +
    8 / INR N * (total_time (task_of T 0) (task_of T 1) / makespan 2 T Y).
  Proof.
    intros HT Hin. pose proof (random_average N HN) as Huniform.
    pose proof (makespan_positive 2 T Y ltac:(lia) HT) as Hrival.
    set (own := fun k c => rule A k (c * T Machine1 k, c * T Machine2 k)).
    set (imitated := fun k v => opposed N v k (winning_chance k (T Machine1 k / T Machine2 k))).
    set (cost := makespan2 (task_of T 0) (task_of T 1)).
    rewrite (expect_ext HFactor _ (fun c => cost (own 0%nat c) (own 1%nat c) * / makespan 2 T Y)).
    2: { intros c Hc. assert (positive_times 2 (fun i j => c * T i j)) by (intros ? ? ?; auto using Rmult_lt_0_compat).
         unfold ratio. rewrite !makespan_scale, (makespan_of_two T (A _)), !(rule_decides 2) by (auto; lra || apply HA).
         unfold cost, own. field. lra. }
    rewrite (expect_ext Huniform _ (fun v => cost (imitated 0%nat v) (imitated 1%nat v) * / makespan 2 T Y)).
    2: { intros v _. unfold ratio. rewrite (makespan_of_two T (imitation v T)).
         unfold imitation, by_ratio, imitated. now destruct (opposed N v 0 _), (opposed N v 1 _). }
    rewrite (expect_scale_r Huniform), (expect_scale_r HFactor).
    replace (8 / INR N) with (4 * (2 / INR N)) by lra. unfold Rdiv at 2. rewrite <- Rmult_assoc, <- Rmult_plus_distr_r.
    apply div_le_compat; auto. apply (meeting_rarely_is_best _ _ _ _ _ _ _ Huniform HFactor).
    1, 2: split; simpl; auto.
    - apply opposed_meet_rarely.
    - apply imitation_is_close; auto.
    - apply imitation_is_close; auto.
  Qed.
End Imitation.

Lemma forced_on_two_tasks r e : 0 < e -> forced ScaleFree 2 r -> forced TaskIndependent 2 (r - e).
Proof.
  intros He (E & (instances & Hpositive & HE)%random_listed & Hcost)%forced_iff.
  set (spread := fun '(T, Y) => total_time (task_of T 0) (task_of T 1) / makespan 2 T Y).
  destruct (large_count (8 * E spread) e He) as (N & HN2 & Hmany). assert (HN : (0 < N)%nat) by lia.
  assert (Hloss : 8 / INR N * E spread <= e).
  { replace (_ * _) with (8 * E spread / INR N) by lra. apply div_le; [now apply lt_0_INR | lra]. }
  set (numbers := flat_map (fun I : times * allocation => map (fst I Machine2) (seq 0 2)) instances).
  assert (Hnumbers : Forall (Rlt 0) numbers).
  { apply Forall_forall. intros g ([T Y] & HT%Hpositive & [<-|[<-|[]]])%in_flat_map; apply HT; lia. }
  apply (forced_by _ _ _ (fun f => E (fun I => stretch N numbers (fun c => f (fun i j => c * fst I i j, snd I))))).
  { apply (random_then _ _ _ _ HE). intros [T Y] HT%Hpositive.
    apply (random_map _ _ _ _ (random_stretch N numbers HN Hnumbers)). intros c Hc i j Hj.
    apply Rmult_lt_0_compat; auto. }
  intros A HA. set (cost := E _). enough (r <= cost + 8 / INR N * E spread) by lra.
  pose proof (random_average N HN) as Huniform.
  eapply Rle_trans.
  { apply (expect_at_least Huniform). intros v _. apply Hcost, (imitation_class N numbers A HN Hnumbers HA v). }
  unfold cost. rewrite (expect_swap Huniform _ HE), <- (expect_scale HE), <- (expect_plus HE).
  apply (expect_le HE). intros [T Y] Hin. apply imitation_cost; auto; [apply (Hpositive _ Hin)|].
  intros k Hk. apply in_flat_map. exists (T, Y). split; auto. apply in_map, in_seq. lia.
Qed.

Theorem scale_freeness_is_free_for_two r : lower_bound ScaleFree (Count 2) r -> lower_bound TaskIndependent (Count 2) r.
Proof.
  apply lower_bound_transfer. intros ? bound e -> He Hforced. exists 2%nat. split; [easy|].
  now apply forced_on_two_tasks.
Qed.
