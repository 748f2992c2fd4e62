(** * Lu's threshold lemma and its converse (SPEC.md, section 1) *)

From Coq Require Import Classical_Prop.
From Truthbound Require Export Schedules.

(** Whether machine 1 gets the task in place k, when all tasks have the times s. *)
Definition rule (A : mechanism) (k : nat) (s : task) := is_first (A (fun i _ => time s i) k).

Lemma rule_decides n A T k : task_independent n A -> positive_times n T -> (k < n)%nat ->
  is_first (A T k) = rule A k (T Machine1 k, T Machine2 k).
Proof.
  intros HA HT Hk. unfold rule. f_equal. apply HA; auto.
  - intros [] ? _; now apply HT.
  - now intros [].
Qed.

(** Monotonicity, for a change of one time of one task. *)
Lemma rule_one_change n A k i s s' : in_class TaskIndependent n A -> (k < n)%nat ->
  positive_task s -> positive_task s' -> (forall other, other <> i -> time s other = time s' other) ->
  (if is_first i then 1 else -1) * (ind (rule A k s) - ind (rule A k s')) * (time s i - time s' i) <= 0.
Proof.
  intros [Hmono Hind] Hk Hs Hs' Hsame.
  set (T := fun s i j => if j =? k then time s i else 1).
  assert (HT : forall s, positive_task s -> positive_times n (T s)).
  { intros ? ? ? j _. unfold T. compare_nats; auto using time_positive, Rlt_0_1. }
  eapply Rle_trans; [right|apply (Hmono i (T s) (T s')); auto; intros; unfold T; compare_nats; auto].
  rewrite (sum_single n k); auto; [|intros; unfold T; compare_nats; lra].
  destruct i; rewrite ?gets_first, ?gets_second, !(rule_decides n) by auto;
    unfold T; rewrite Nat.eqb_refl; destruct s, s'; cbn; lra.
Qed.

(** Machine 1 keeps a task when its own time falls and the other machine's time rises. *)
Lemma rule_monotone n A k s s' : in_class TaskIndependent n A -> (k < n)%nat ->
  positive_task s -> positive_task s' -> fst s' <= fst s -> snd s <= snd s' ->
  rule A k s = true -> rule A k s' = true.
Proof.
  destruct s as [a b], s' as [a' b']. intros HA Hk [Ha Hb] [Ha' Hb'] H1 H2 Hrule. simpl in *.
  assert (Hmiddle : rule A k (a', b) = true).
  { destruct H1 as [H1| ->]; auto. apply not_false_is_true. intros Hlost.
    refine (Rlt_not_le _ _ _ (rule_one_change n A k Machine1 (a, b) (a', b) HA Hk _ _ _));
      [rewrite Hrule, Hlost; cbn; lra | now split.. | now intros []]. }
  destruct H2 as [H2| <-]; auto. apply not_false_is_true. intros Hlost.
  refine (Rlt_not_le _ _ _ (rule_one_change n A k Machine2 (a', b) (a', b') HA Hk _ _ _));
    [rewrite Hmiddle, Hlost; cbn; lra | now split.. | now intros []].
Qed.

Lemma rule_of_ratio n A k s : scale_free n A -> (k < n)%nat -> positive_task s ->
  rule A k s = rule A k (fst s / snd s, 1).
Proof.
  intros HA Hk Hs. unfold rule. f_equal. destruct (Hs).
  rewrite <- (HA k (fun i _ => time s i) (/ snd s)); auto using Rinv_0_lt_compat.
  - f_equal. extensionality i. extensionality j. destruct i; cbn; field; lra.
  - intros ? ? _. now apply time_positive.
Qed.

(** Only the ratio of a task's times matters, and machine 1 keeps the task when the ratio falls. *)
Lemma rule_by_ratio n A k s s' : in_class ScaleFree n A -> (k < n)%nat ->
  positive_task s -> positive_task s' -> fst s' / snd s' <= fst s / snd s ->
  rule A k s = true -> rule A k s' = true.
Proof.
  intros (Hmono & Hind & Hfree) Hk Hs Hs' Hle.
  rewrite (rule_of_ratio n A k s), (rule_of_ratio n A k s') by auto. destruct Hs, Hs'.
  apply (rule_monotone n); try split; simpl; auto using Rdiv_lt_0_compat; lra.
Qed.

(** A rule on positive numbers that keeps saying yes as the number falls. *)
Definition falls (wins : R -> bool) := forall x y, 0 < x <= y -> wins y = true -> wins x = true.

(** The supremum of this set is the rule's threshold. *)
Definition winning (wins : R -> bool) x := x <= 0 \/ wins x = true.

Lemma loser_bounds_winners wins x : falls wins -> 0 < x -> wins x <> true -> is_upper_bound (winning wins) x.
Proof.
  intros Hfalls Hx Hloses y [|Hy]; [lra|]. apply Rnot_lt_le. intros Hlt. apply Hloses, (Hfalls x y); auto. lra.
Qed.

(** Each task has a threshold and a fixed way to break ties. The threshold may be 0, or
    infinite, which is the first case. *)
Theorem threshold_lemma n A k : in_class ScaleFree n A -> (k < n)%nat ->
  (forall T, positive_times n T -> A T k = Machine1) \/
  exists z (tie : bool), 0 <= z /\ forall T, positive_times n T ->
    let x := T Machine1 k / T Machine2 k in A T k = Machine1 <-> x < z \/ x = z /\ tie = true.
Proof.
  intros HA Hk. set (wins := fun x => rule A k (x, 1) = true).
  assert (Hwins : forall T, positive_times n T ->
    let x := T Machine1 k / T Machine2 k in 0 < x /\ (A T k = Machine1 <-> wins x)).
  { intros T HT. destruct HA as (_ & Hind & Hfree). split; [apply Rdiv_lt_0_compat; auto|].
    generalize (rule_decides n A T k Hind HT Hk). rewrite (rule_of_ratio n) by (try split; simpl; auto).
    unfold wins. simpl. intros <-. now destruct (A T k). }
  set (won := winning (fun x => rule A k (x, 1))).
  assert (Hlost : forall x, 0 < x -> ~ wins x -> is_upper_bound won x).
  { intros x. apply (loser_bounds_winners (fun x => rule A k (x, 1))). intros a b Hab.
    apply (rule_by_ratio n); auto; try split; simpl; lra. }
  destruct (classic (bound won)) as [Hb|Hunbounded].
  - right. destruct (completeness won Hb) as [z [Hupper Hleast]]; [exists 0; left; lra|].
    exists z, (rule A k (z, 1)). split; [apply Hupper; left; lra|].
    intros T [Hx Hiff]%Hwins x. rewrite Hiff. fold x in Hx |- *. split.
    + intros H. destruct (Hupper x (or_intror H)) as [| <-]; auto.
    + intros [Hlt|[-> H]]; auto. destruct (classic (wins x)) as [|H%Hlost%Hleast]; auto. lra.
  - left. intros T [Hx Hiff]%Hwins. apply Hiff, NNPP. intros H.
    destruct Hunbounded. eexists. apply Hlost; eauto.
Qed.

(** ** The converse *)

(** The task s is at least as good for machine 1 as t is. *)
Definition dominates (s t : task) := fst s <= fst t /\ snd t <= snd s.

(** Among the allowed tasks, machine 1 keeps one that gets better for it. *)
Definition monotone_on (allowed : task -> Prop) (wins : task -> bool) :=
  forall s t, allowed s -> allowed t -> dominates s t -> wins t = true -> wins s = true.

(** A mechanism that decides each task by such a rule is monotone and task-independent. *)
Lemma monotone_rules_class n A (wins : nat -> task -> bool) :
  (forall j, (j < n)%nat -> monotone_on positive_task (wins j)) ->
  (forall T j, positive_times n T -> (j < n)%nat -> A T j = machine_of (wins j (task_of T j))) ->
  in_class TaskIndependent n A.
Proof.
  intros Hwins HA. split; [|intros j T T' Hj HT HT' Hsame; rewrite !HA by auto; unfold task_of; now rewrite !Hsame].
  intros i T T' HT HT' Hsame. apply sum_nonpos. intros j Hj.
  assert (Hfixed : T (opposite i) j = T' (opposite i) j) by (apply Hsame; auto; now destruct i).
  assert (positive_task (task_of T j) /\ positive_task (task_of T' j)) as [Hs Hs'] by (repeat split; cbn; auto).
  generalize (Hwins j Hj _ _ Hs Hs') (Hwins j Hj _ _ Hs' Hs). unfold gets, dominates. rewrite !HA by auto.
  intros Hforth Hback. apply Rnot_lt_le. intros Hgain.
  destruct (wins j (task_of T j)), (wins j (task_of T' j)), i; cbn in *; try lra;
    apply diff_false_true; (apply Hforth + apply Hback); auto; lra.
Qed.

(** A mechanism that decides each task by a falling rule on its ratio is scale-free. *)
Lemma falling_rules_class n A (rules : nat -> R -> bool) : (forall j, (j < n)%nat -> falls (rules j)) ->
  (forall T j, positive_times n T -> (j < n)%nat -> A T j = machine_of (rules j (T Machine1 j / T Machine2 j))) ->
  in_class ScaleFree n A.
Proof.
  intros Hfalls HA. apply and_assoc. split.
  - apply (monotone_rules_class n A (fun j s => rules j (fst s / snd s))); auto.
    intros j Hj s t [] [] []. apply Hfalls; auto. split; [now apply Rdiv_lt_0_compat | apply div_le_div; nra].
  - intros j T c Hj HT Hc. rewrite !HA; auto.
    + specialize (HT Machine2 j Hj). do 2 f_equal. field. lra.
    + intros ? ? ?. apply Rmult_lt_0_compat; auto.
Qed.

Definition by_ratio (rules : nat -> R -> bool) : mechanism :=
  fun T j => machine_of (rules j (T Machine1 j / T Machine2 j)).

Lemma by_ratio_class n rules : (forall j, (j < n)%nat -> falls (rules j)) -> in_class ScaleFree n (by_ratio rules).
Proof. intros Hfalls. now apply (falling_rules_class n _ rules). Qed.

(** At any one scale c, the rule of a task-independent mechanism falls with the ratio. *)
Lemma rule_falls n A k c : in_class TaskIndependent n A -> (k < n)%nat -> 0 < c -> falls (fun x => rule A k (c * x, c)).
Proof. intros HA Hk Hc x y Hxy. apply (rule_monotone n); auto; try split; simpl; nra. Qed.
