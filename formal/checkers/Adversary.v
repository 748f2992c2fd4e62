(** * From instances of a few tasks to instances of n (SPEC.md, sections 5 and 12)

    The tasks go to distinct random places, and the others are negligibly short. *)

From Truthbound Require Import Forcing.
From Truthbound Require Export Sanity Places Threshold Integers.

(** A few tasks, each with whether machine 1 gets it. *)
Definition schedule := list (task * bool).

Fixpoint schedule_load i (l : schedule) :=
  match l with [] => 0 | (s, first) :: l => ind (Bool.eqb first (is_first i)) * time s i + schedule_load i l end.

Definition span l := Rmax (schedule_load Machine1 l) (schedule_load Machine2 l).

(** The same tasks, as the rules of the places ks allocate them. *)
Fixpoint decided {Task} (rules : nat -> Task -> bool) (ks : list nat) (l : list (Task * bool)) :=
  match l with [] => [] | (s, _) :: l => (s, rules (hd O ks) s) :: decided rules (tl ks) l end.

Definition fits n (l : schedule) := (0 < length l <= n)%nat /\ forall s first, In (s, first) l -> positive_task s.

Lemma span_positive n l : fits n l -> 0 < span l.
Proof.
  intros [[Hlength _] Hl].
  enough (0 < schedule_load Machine1 l + schedule_load Machine2 l) by (unfold span; split_max; lra).
  induction l as [|[s first] l IH]; [easy|]. destruct (Hl s first); [now left|].
  assert (0 <= schedule_load Machine1 l + schedule_load Machine2 l).
  { destruct l; [simpl; lra|]. apply Rlt_le, IH; [simpl; lia | intros; eapply Hl; right; eauto]. }
  destruct first; cbn [schedule_load time is_first Bool.eqb ind]; lra.
Qed.

Fixpoint seated {A} (ks : list nat) (values : list A) (other : A) j :=
  match ks, values with k :: ks, a :: values => if j =? k then a else seated ks values other j | _, _ => other end.

Lemma seated_all {A} (other : A) ks : NoDup ks -> forall values, length ks = length values ->
  map (seated ks values other) ks = values.
Proof.
  induction 1 as [|k ks Hnew _ IH]; intros [|a values] [=]; auto. simpl. rewrite Nat.eqb_refl. f_equal.
  etransitivity; [|now apply (IH values)]. apply map_ext_in. intros. compare_nats; now subst.
Qed.

Lemma seated_other {A} (other : A) j ks : forall values, ~ In j ks -> seated ks values other j = other.
Proof. induction ks; intros [|]; simpl; auto. compare_nats; auto. Qed.

(** A sum whose terms are small outside the places ks. *)
Lemma sum_seated n small ks : NoDup ks -> (forall k, In k ks -> k < n)%nat -> 0 <= small -> forall f,
  (forall j, ~ In j ks -> 0 <= f j <= small) ->
  let large := fold_right (fun k rest => f k + rest) 0 ks in large <= sum n f <= large + INR n * small.
Proof.
  induction 1 as [|k ks Hnew _ IH]; simpl; intros Hks Hsmall f Hf.
  - rewrite <- sum_const, Rplus_0_l. split; [apply sum_nonneg | apply sum_le]; intros; now apply Hf.
  - set (g := fun j => f j - ind (j =? k) * f j). specialize (IH ltac:(auto) Hsmall g).
    replace (fold_right (fun k rest => g k + rest) 0 ks) with (fold_right (fun k rest => f k + rest) 0 ks) in IH.
    + unfold g at 3 4 in IH. rewrite sum_minus, sum_at in IH by auto. destruct IH; [|lra].
      intros j Hj. unfold g. compare_nats; [lra|]. destruct (Hf j); [intuition | lra].
    + clear IH Hks Hf. induction ks; simpl in *; auto. rewrite IHks by auto. unfold g. compare_nats; lra.
Qed.

Section Placing.
  Variables (n : nat) (d : R) (rival : schedule) (ks : list nat).
  Let short := d * span rival / INR n.
  Let entry := seated ks rival ((short, short), true).

  Definition placed : times := fun i j => time (fst (entry j)) i.
  Definition placed_rival : allocation := fun j => if snd (entry j) then Machine1 else Machine2.

  Hypotheses (Hd : 0 < d) (Hfits : fits n rival) (Hks : seats n (length rival) all_free ks).

  Lemma short_enough : 0 < short /\ INR n * short = d * span rival.
  Proof.
    assert (0 < INR n) by (apply lt_0_INR; destruct Hfits; lia). pose proof (span_positive n rival Hfits).
    unfold short. split; [apply Rdiv_lt_0_compat; nra | field; lra].
  Qed.

  Lemma entries : map entry ks = rival.
  Proof. apply seated_all; apply Hks. Qed.

  Lemma placed_positive : positive_times n placed.
  Proof.
    intros i j _. apply time_positive. destruct (in_dec Nat.eq_dec j ks) as [H%(in_map entry)|].
    - rewrite entries in H. destruct (entry j). eapply Hfits, H.
    - unfold entry. rewrite seated_other by auto. split; apply short_enough.
  Qed.

  Lemma placed_makespan X : let long := span (map (fun k => (fst (entry k), is_first (X k))) ks) in
    long <= makespan n placed X <= long + d * span rival.
  Proof.
    destruct short_enough as [Hshort <-].
    assert (Hload : forall i, let long := schedule_load i (map (fun k => (fst (entry k), is_first (X k))) ks) in
      long <= load n placed X i <= long + INR n * short).
    { intros i. cbv zeta.
      replace (schedule_load _ _) with (fold_right (fun k rest => gets X i k * placed i k + rest) 0 ks).
      - apply sum_seated with (f := fun k => gets X i k * placed i k); try apply Hks; [lra|]. intros j Hj.
        unfold placed, entry. rewrite seated_other by auto. generalize (gets_range X i j). destruct i; cbn; nra.
      - unfold placed. generalize entry ks. intros e l. induction l as [|k l IH]; simpl; auto. rewrite IH.
        unfold gets. now destruct i, (X k). }
    generalize (Hload Machine1) (Hload Machine2). unfold makespan, span at 1 2. cbv zeta. split_max; lra.
  Qed.

  Lemma placed_ratio A : task_independent n A ->
    span (decided (rule A) ks rival) / span rival <= (1 + d) * ratio n A placed placed_rival.
  Proof.
    intros HA. assert (Hown : span (decided (rule A) ks rival) <= makespan n placed (A placed)).
    { eapply Rle_trans; [right; apply (f_equal span) | apply placed_makespan]. rewrite <- entries at 1.
      assert (Hbelow : forall k, In k ks -> (k < n)%nat) by apply Hks. revert Hbelow. generalize ks at 1 2 3 4.
      intros l Hbelow. induction l as [|k l IH]; simpl in *; auto.
      rewrite (rule_decides n), <- IH by auto using placed_positive. unfold placed. now destruct (entry k) as [[] ?]. }
    assert (Hrival : makespan n placed placed_rival <= span rival + d * span rival).
    { eapply Rle_trans; [apply placed_makespan | apply Rplus_le_compat_r; right; apply (f_equal span)].
      rewrite <- entries.
      apply map_ext. intros k. unfold placed_rival. now destruct (entry k) as [? []]. }
    assert (Hpositive : forall X, 0 < makespan n placed X).
    { intros. apply makespan_positive; [destruct Hfits; lia | apply placed_positive]. }
    pose proof (span_positive n rival Hfits). generalize (Hpositive placed_rival) (Hpositive (A placed)). intros.
    unfold ratio, Rdiv. rewrite <- Rmult_assoc. apply div_le_div; auto. nra.
  Qed.
End Placing.

(** The mean ratio of A to a rival's schedule, over the places that its tasks can take. *)
Definition mean_ratio n A (rival : schedule) :=
  places n (length rival) all_free (fun ks => span (decided (rule A) ks rival) / span rival).

Lemma random_seats n r : (r <= n)%nat -> random (seats n r all_free) (places n r all_free).
Proof. intros. apply random_places. rewrite room_all. now apply le_INR. Qed.

(** A random instance of a few tasks that costs every mechanism r gives a lower bound of r. *)
Theorem few_tasks_force C n E r e : C <> Truthful -> 0 < e -> random (fits n) E ->
  (forall A, in_class C n A -> r <= E (mean_ratio n A)) -> forced C n (r - e).
Proof.
  intros HC He HE Hcost. destruct (small_factor (r - e) e He) as (d & Hd & Hsmall).
  pose proof (fun rival (H : fits n rival) => random_seats n _ (proj2 (proj1 H))) as Hseats.
  apply (forced_by _ _ _ (fun f => E (fun rival =>
    places n (length rival) all_free (fun ks => f (placed n d rival ks, placed_rival n d rival ks))))).
  { apply (random_then _ _ _ _ HE). intros rival H. apply (random_map _ _ _ _ (Hseats _ H)).
    intros. now apply placed_positive. }
  intros A HA. apply Rmult_le_reg_l with (1 + d); [lra|]. apply Rle_trans with r; [lra|].
  eapply Rle_trans; [apply Hcost, HA|]. rewrite <- (expect_scale HE). apply (expect_le HE). intros rival H.
  rewrite <- (expect_scale (Hseats _ H)). apply (expect_le (Hseats _ H)). intros.
  apply placed_ratio; auto. apply (all_are_task_independent C n A HC HA).
Qed.

(** On the tasks (1, u) and (y, 1) the rival's makespan is 1. *)
Lemma mean_ratio_of_two n A u y : (2 <= n)%nat -> mean_ratio n A [((1, u), true); ((y, 1), false)] =
  pairs n (fun p => makespan2 (1, u) (y, 1) (rule A (fst p) (1, u)) (rule A (snd p) (y, 1))).
Proof.
  intros Hn. unfold mean_ratio. rewrite two_places by auto. apply (expect_ext (random_pairs n Hn)). intros p _.
  replace (span [_; _]) with 1 by (unfold span; cbn; split_max; lra).
  cbn [decided hd tl]. unfold span, makespan2. destruct rule, rule; cbn; split_max; lra.
Qed.

(** ** The term in 1 / (n - 1), which a proof for any number of tasks leaves out *)

Definition correction (t : tasks) := match t with Count n => Fraction 1 (of_nat n - 1) | Any => Fraction 0 1 end.

Lemma correction_den t : at_least 2 t = true -> 0 < val (den (correction t)).
Proof.
  destruct t; cbn [correction den]; autorewrite with val; [intros H%Nat.leb_le%two_le_INR|]; lra.
Qed.

(** The claim allows a number of tasks for which the part left out is negligible. *)
Lemma enough_tasks r t c e : at_least r t = true -> 0 < e -> exists n, among t n /\ (r <= n)%nat /\
  let left_out := / (INR n - 1) - frac (correction t) in 0 <= left_out /\ c * left_out <= e.
Proof.
  intros Ht He. unfold frac. destruct t as [n|]; cbn [correction num den]; autorewrite with val.
  - apply Nat.leb_le in Ht. exists n. repeat split; auto; lra.
  - destruct (large_count c e He) as (n & Hn & Hc). exists (n + r)%nat.
    generalize (two_le_INR n Hn) (pos_INR r) (div_nonneg 1 (INR (n + r) - 1)) (div_le c e (INR (n + r) - 1)).
    rewrite plus_INR. simpl among. repeat split; lia || nra.
Qed.
