(** * Checks that Statement.v says what it should

    Nothing here mentions a certificate. Truthful.v has more such checks. *)

From Truthbound Require Import Forcing Threshold TaskIndependence FiniteRatio Prices.

(** ** The classes are nested *)

Lemma div_lt_iff a b z : 0 < b -> a / b < z <-> a < z * b.
Proof. intros H. replace a with (a / b * b) at 2 by (field; lra). split; nra. Qed.

Lemma threshold_decides n A z T j : has_thresholds n A z -> positive_times n T -> (j < n)%nat ->
  is_first (A T j) = under (T Machine1 j / T Machine2 j) (z j).
Proof.
  intros HA HT Hj. generalize (proj2 (HA j Hj) T HT). unfold under. destruct Rlt_dec, (A T j); simpl; intuition easy.
Qed.

(** A threshold mechanism is monotone, task-independent and scale-free. *)
Theorem threshold_is_scale_free n A : in_class Threshold n A -> in_class ScaleFree n A.
Proof.
  intros [z HA]. apply (falling_rules_class n A (fun j x => under x (z j))).
  - intros j _ x y Hxy. unfold under. repeat destruct Rlt_dec; auto. lra.
  - intros T j HT Hj. rewrite <- (threshold_decides n A) by auto. now destruct (A T j).
Qed.

Theorem all_are_task_independent C n A : C <> Truthful -> in_class C n A -> in_class TaskIndependent n A.
Proof. intros HC. destruct C; [easy | ..| intros H%threshold_is_scale_free; revert H]; simpl; tauto. Qed.

(** This uses the excluded middle, as do the theorems below that rest on it. No certified bound does. *)
Theorem all_are_truthful C n A : in_class C n A -> in_class Truthful n A.
Proof.
  destruct C; [easy | ..]; intros HA%all_are_task_independent; try easy; now apply task_independent_is_truthful.
Qed.

(** A lower bound passes to a smaller class, and an upper bound to a larger one. *)
Lemma lower_bound_subclass C C' t r : (forall n A, in_class C n A -> in_class C' n A) ->
  lower_bound C' t r -> lower_bound C t r.
Proof. intros Hsub H e (n & Hn & L & HL & Hr)%H. exists n. split; [|exists L]; auto. Qed.

Lemma upper_bound_superclass C C' t r : (forall n A, in_class C n A -> in_class C' n A) ->
  upper_bound C t r -> upper_bound C' t r.
Proof.
  intros Hsub H e He n Hn. destruct (H e He n Hn) as (L & [HL Hsum] & Hr).
  exists L. split; [split|]; auto. intros p A []%HL. auto.
Qed.

Theorem threshold_bounds_R t r : upper_bound Threshold t r -> upper_bound ScaleFree t r.
Proof. apply upper_bound_superclass, threshold_is_scale_free. Qed.

Theorem upper_bound_on_U C t r : upper_bound C t r -> upper_bound TaskIndependent t r.
Proof.
  destruct C; [apply truthful_bounds_task_independent | ..];
    apply upper_bound_superclass; intros n A; now apply all_are_task_independent.
Qed.

Theorem lower_bound_from_U C t r : lower_bound TaskIndependent t r -> lower_bound C t r.
Proof.
  destruct C; [apply task_independence_is_free | ..];
    apply lower_bound_subclass; intros n A; now apply all_are_task_independent.
Qed.

(** The case that a certificate needs, without the excluded middle. *)
Theorem task_independent_bounds_scale_free t r : lower_bound TaskIndependent t r -> lower_bound ScaleFree t r.
Proof. apply lower_bound_subclass. intros n A. now apply all_are_task_independent. Qed.

(** So U_n is the best ratio in each of the first two classes. *)
Theorem same_lower_bounds t r : lower_bound Truthful t r <-> lower_bound TaskIndependent t r.
Proof. split; [apply lower_bound_subclass, all_are_truthful | apply lower_bound_from_U]. Qed.

Theorem same_upper_bounds t r : upper_bound Truthful t r <-> upper_bound TaskIndependent t r.
Proof. split; [apply upper_bound_on_U | apply upper_bound_superclass, all_are_truthful]. Qed.

(** ** A lower bound never exceeds an upper bound *)

(** Play the random instance against the random mechanism. *)
Lemma forced_le_achieved C n lower upper : forced C n lower -> achieved C n upper -> lower <= upper.
Proof.
  intros (instances & HI%lottery_random & Hforced) (mechanisms & HM%lottery_random & Hachieved).
  apply (expect_at_least HM) in Hforced. rewrite (expect_swap HM _ HI) in Hforced.
  eapply Rle_trans; [exact Hforced|]. apply (expect_at_most HI). intros [T Y]. apply Hachieved.
Qed.

Theorem lower_le_upper C t lower upper : lower_bound C t lower -> upper_bound C t upper -> lower <= upper.
Proof.
  intros Hlower Hupper. apply Rnot_lt_le. intros Hgap. set (e := (lower - upper) / 3).
  assert (He : 0 < e) by (unfold e; lra). destruct (Hlower e He) as (n & Hn & Hforced).
  generalize (forced_le_achieved C n _ _ Hforced (Hupper e He n Hn)). unfold e. lra.
Qed.

(** ** More tasks never lower a bound *)

Definition with_task n (T : times) (length : R) : times := fun i j => if j <? n then T i j else length.

Lemma with_task_positive n T x : positive_times n T -> 0 < x -> positive_times (S n) (with_task n T x).
Proof. intros HT Hx i j _. unfold with_task. compare_nats; auto. Qed.

(** A's allocation of the first n tasks, when the last takes x on both machines. *)
Definition without_task n x (A : mechanism) : mechanism := fun T => A (with_task n T x).

Lemma load_with_task n T x X i : load (S n) (with_task n T x) X i = load n T X i + gets X i n * x.
Proof. unfold load, with_task. cbn [sum]. f_equal; [apply sum_ext; intros|]; now compare_nats. Qed.

Lemma without_task_class C n x A : 0 < x -> in_class C (S n) A -> in_class C n (without_task n x A).
Proof.
  intros Hx. pose proof (fun T HT => with_task_positive n T x HT Hx) as Hpos.
  assert (Hmono : monotone (S n) A -> monotone n (without_task n x A)).
  { intros H i T T' HT HT' Hsame. eapply Rle_trans; [right|apply (H i _ _ (Hpos T HT) (Hpos T' HT'))].
    - cbn [sum]. replace (with_task n T x i n - _) with 0 by (unfold with_task; compare_nats; lra).
      rewrite Rmult_0_r, Rplus_0_r. apply sum_ext; intros. f_equal. unfold with_task. now compare_nats.
    - intros. unfold with_task. compare_nats; auto. }
  assert (Hind : task_independent (S n) A -> task_independent n (without_task n x A)).
  { intros H j T T' Hj HT HT' Hsame. apply H; auto. intros. unfold with_task. now compare_nats. }
  destruct C; simpl; [|tauto| |].
  - intros [pay Hpay]. exists (fun i T => pay i (with_task n T x) - gets (without_task n x A T) i n * x).
    intros i truth lie Htruth Hlie Hsame.
    specialize (Hpay i _ _ (Hpos _ Htruth) (Hpos _ Hlie) ltac:(intros; unfold with_task; compare_nats; auto)).
    rewrite !load_with_task in Hpay. unfold without_task. lra.
  - intros (H1 & H2 & H3). repeat split; auto. intros j T c Hj HT Hc. unfold without_task.
    rewrite <- (H3 j (with_task n T x) c) by auto. apply H2; auto.
    + apply Hpos. intros ? ? ?. apply Rmult_lt_0_compat; auto.
    + intros ? ? ?. apply Rmult_lt_0_compat; auto. now apply Hpos.
    + intros. unfold with_task. now compare_nats.
  - intros [z H]. exists z. intros j Hj. destruct (H j) as [Hz Hrule]; auto. split; auto.
    intros T HT. unfold without_task. rewrite Hrule by auto. unfold with_task. now compare_nats.
Qed.

(** A short extra task lowers a ratio by a factor of at most 1 + d. *)
Lemma short_task_ratio n (fewer A : mechanism) d x T Y : (0 < n)%nat -> positive_times n T ->
  0 < x <= d * makespan n T Y -> agree n (fewer T) (A (with_task n T x)) ->
  ratio n fewer T Y <= (1 + d) * ratio (S n) A (with_task n T x) Y.
Proof.
  intros Hn HT Hx Hagree. set (T' := with_task n T x) in *.
  assert (Hrival : makespan (S n) T' Y <= (1 + d) * makespan n T Y).
  { apply makespan_at_most. intros i. unfold T'. rewrite load_with_task.
    generalize (load_le_makespan n T Y i) (gets_range Y i n). nra. }
  assert (Hown : makespan n T (fewer T) <= makespan (S n) T' (A T')).
  { apply Rle_trans with (1 * makespan n T (A T')); [apply makespan_le; auto; intros; lra|].
    rewrite Rmult_1_l. apply makespan_at_most. intros i. eapply Rle_trans; [|apply (load_le_makespan _ _ _ i)].
    unfold T' at 2. rewrite load_with_task. generalize (gets_range (A T') i n). nra. }
  pose proof (makespan_positive (S n) T' Y ltac:(lia) (with_task_positive n T x HT ltac:(lra))).
  pose proof (makespan_positive n T (fewer T) Hn HT).
  unfold ratio, Rdiv. rewrite <- Rmult_assoc. apply div_le_div; auto using makespan_positive. nra.
Qed.

(** The extra task has one length on all instances, so a truthful mechanism learns nothing from it. *)
Lemma forced_more_tasks C n r e : 0 < e -> forced C n r -> forced C (S n) (r - e).
Proof.
  intros He Hforced. destruct (Rle_dec r 0); [apply forced_trivially; lra|].
  pose proof (forced_needs_a_task _ _ _ Hforced ltac:(lra)) as Hn.
  apply forced_iff in Hforced as (E & (B & HB & HE)%times_bounded & Hcost).
  destruct (small_factor (r - e) e He) as (d & Hd & Hsmall).
  assert (Hleast : 0 < / B) by (apply Rinv_0_lt_compat; lra). assert (Hx : 0 < d * / B) by nra.
  apply (forced_by _ _ _ (fun f => E (fun I => f (with_task n (fst I) (d * / B), snd I)))).
  { apply (random_map _ _ _ _ HE). intros [T Y] HT. apply with_task_positive; eauto using within_positive. }
  intros A HA. apply Rmult_le_reg_l with (1 + d); [lra|]. apply Rle_trans with r; [lra|].
  eapply Rle_trans; [apply Hcost, (without_task_class C n _ A Hx HA)|].
  rewrite <- (expect_scale HE). apply (expect_le HE). intros [T Y] HT.
  apply short_task_ratio; eauto using within_positive; [|easy].
  generalize (makespan_within n _ _ T Y Hn Hleast HT). cbn [fst snd]. nra.
Qed.

(** A lower bound for n tasks holds for n + 1. *)
Theorem lower_bound_more_tasks C n r : (0 < n)%nat ->
  lower_bound C (Count n) r -> lower_bound C (Count (S n)) r.
Proof.
  intros _. apply lower_bound_transfer. intros ? bound e -> He Hforced.
  exists (S n). split; [easy | now apply forced_more_tasks].
Qed.

(** For an upper bound the extra task must be short on every instance, which takes task-independence. *)
Lemma fewer_independent_tasks C n r : C <> Truthful -> (0 < n)%nat ->
  upper_bound C (Count (S n)) r -> upper_bound C (Count n) r.
Proof.
  intros HC Hn H e He ? ->. destruct (H (e / 2) ltac:(lra) _ eq_refl) as (L & HL%lottery_random & Hachieved).
  destruct (small_factor (r + e / 2) (e / 2)) as (d & Hd & Hsmall); [lra|].
  destruct (random_lottery _ _ (random_map _ _ _ _ HL (fun A => without_task_class C n 1 A Rlt_0_1)))
    as (L' & HL' & EL').
  exists L'. split; auto. intros T Y HT. rewrite <- EL'. set (x := d * makespan n T Y).
  assert (Hx : 0 < x) by (apply Rmult_lt_0_compat; auto using makespan_positive).
  specialize (Hachieved _ Y (with_task_positive n T x HT Hx)).
  apply Rle_trans with ((1 + d) * mean L (fun A => ratio (S n) A (with_task n T x) Y)); [|nra].
  rewrite <- (expect_scale HL). apply (expect_le HL). intros A [_ Hind]%all_are_task_independent; auto.
  apply short_task_ratio; auto; [fold x; lra|]. intros j Hj.
  apply Hind; auto using with_task_positive, Rlt_0_1. intros. unfold with_task. now compare_nats.
Qed.

(** An upper bound for n + 1 tasks holds for n. *)
Theorem upper_bound_fewer_tasks C n r : (0 < n)%nat ->
  upper_bound C (Count (S n)) r -> upper_bound C (Count n) r.
Proof. destruct C; [rewrite !same_upper_bounds | ..]; now apply fewer_independent_tasks. Qed.

(** [Any] behaves as the supremum. *)
Theorem lower_bound_any C n r : (2 <= n)%nat -> lower_bound C (Count n) r -> lower_bound C Any r.
Proof. intros Hn H e (? & -> & Hforced)%H. now exists n. Qed.

Theorem upper_bound_any C n r : (2 <= n)%nat -> upper_bound C Any r -> upper_bound C (Count n) r.
Proof. intros Hn H e He ? ->. now apply H. Qed.

(** There are at least r tasks, or any number. *)
Definition at_least (r : nat) (t : tasks) := match t with Count n => (r <=? n)%nat | Any => true end.

(** So an upper bound for threshold mechanisms holds for two tasks. *)
Lemma upper_bound_two_tasks t r : at_least 2 t = true -> upper_bound Threshold t r -> upper_bound Threshold (Count 2) r.
Proof.
  destruct t as [n|]; [intros Hn%Nat.leb_le | intros _; now apply upper_bound_any].
  induction Hn as [|n Hn IH]; [easy|]. intros Hbound. apply IH, fewer_independent_tasks; [easy | lia | easy].
Qed.
