(** * Tilting an instance at random makes ties rare

    A nearly task-independent mechanism may look at other tasks where one is close to a tie. As an
    instance tilts towards machine 2, each task passes such a point at most once. *)

From Truthbound Require Export Threshold.

(** Machine 1's times are multiplied by c, and machine 2's divided by it. *)
Definition tilt c (T : times) : times := fun i j => sided Machine1 c (/ c) i * T i j.

Lemma tilt_positive n c T : 0 < c -> positive_times n T -> positive_times n (tilt c T).
Proof. intros Hc HT [] j Hj; apply Rmult_lt_0_compat; simpl; auto using Rinv_0_lt_compat. Qed.

Lemma tilted_class n c A : 0 < c -> in_class TaskIndependent n A -> in_class TaskIndependent n (fun T => A (tilt c T)).
Proof.
  intros Hc [Hmonotone Hindependent]. split.
  - intros i T T' HT HT' Hsame. apply Rmult_le_reg_l with (sided Machine1 c (/ c) i).
    { destruct i; simpl; auto using Rinv_0_lt_compat. }
    rewrite Rmult_0_r, <- sum_scale.
    eapply Rle_trans; [right | apply (Hmonotone i (tilt c T) (tilt c T')); auto using tilt_positive].
    + apply sum_ext. intros. unfold tilt. ring.
    + intros. unfold tilt. now rewrite Hsame.
  - intros j T T' Hj HT HT' Hsame. apply Hindependent; auto using tilt_positive.
    intros i. unfold tilt. now rewrite Hsame.
Qed.

Lemma tilt_step rho k T j : 0 < rho ->
  tilt (rho ^ S k) T Machine1 j = rho * tilt (rho ^ k) T Machine1 j /\
  tilt (rho ^ k) T Machine2 j = rho * tilt (rho ^ S k) T Machine2 j.
Proof. intros Hrho. pose proof (pow_lt rho k Hrho). unfold tilt. simpl. split; field; lra. Qed.

(** None of the first tilts changes a time by more than the factor c. *)
Lemma tilt_close n M rho c k T : 1 < rho -> rho ^ M <= c -> (k <= M)%nat -> positive_times n T ->
  within_factor n c T (tilt (rho ^ k) T).
Proof.
  intros Hrho Hc Hk HT i j Hj. pose proof (pow_R1_Rle rho k ltac:(lra)). pose proof (Rle_pow rho k M ltac:(lra) Hk).
  generalize (HT i j Hj) (tilt_positive n (rho ^ k) T ltac:(lra) HT i j Hj). intros Htime Htilted.
  assert (tilt (rho ^ k) T i j = rho ^ k * T i j \/ T i j = rho ^ k * tilt (rho ^ k) T i j) as [|]; [|nra..].
  unfold tilt. destruct i; [left | right]; simpl; field; lra.
Qed.

(** At each of the tilts 1 to M of T, the machine to which A gives a task also gets it from [rules], one
    step further in that machine's favour. *)
Definition bracketed n M rho (A rules : mechanism) T := forall k j, (k < M)%nat -> (j < n)%nat ->
  let m := A (tilt (rho ^ S k) T) j in rules (tilt (rho ^ (if is_first m then k else S (S k))) T) j = m.

Section OneInstance.
  Variables (n M : nat) (rho c worst : R) (A rules : mechanism) (T : times) (Y : allocation).
  Hypotheses (Hn : (0 < n)%nat) (HM : (0 < M)%nat) (HT : positive_times n T) (Hrho : 1 < rho) (Hc : rho ^ S M <= c).
  Hypotheses (Hrules : in_class TaskIndependent n rules) (Hbracketed : bracketed n M rho A rules T).

  Let tilted k := tilt (rho ^ k) T.

  Lemma tilted_positive k : positive_times n (tilted k).
  Proof. apply tilt_positive; auto. apply pow_lt. lra. Qed.

  (** 1 if the rules give task j to machine 1 at tilt k. *)
  Let first j k := ind (is_first (rules (tilted k) j)).

  Lemma first_falls j k : (j < n)%nat -> first j (S k) <= first j k.
  Proof.
    intros Hj. unfold first. rewrite !(rule_decides n) by (auto using tilted_positive; apply Hrules).
    destruct (rule _ j (tilted (S k) _ _, _)) eqn:Hlater; [|apply ind_range].
    pose proof (tilt_step rho k T j ltac:(lra)) as Hstep. fold (tilted k) (tilted (S k)) in Hstep.
    pose proof (tilted_positive k Machine1 j Hj). pose proof (tilted_positive (S k) Machine2 j Hj).
    erewrite (rule_monotone n _ j _ _ Hrules Hj); [lra | .. | exact Hlater]; repeat split; cbn [fst snd]; nra.
  Qed.

  (** 1 if task j changes machine between the two neighbours of tilt k + 1. *)
  Let tie k j := first j k - first j (S (S k)).

  Lemma tie_nonneg k j : (j < n)%nat -> 0 <= tie k j.
  Proof. intros Hj. generalize (first_falls j k Hj) (first_falls j (S k) Hj). unfold tie. lra. Qed.

  (** Without a tie, the mechanism does what the rules do. *)
  Lemma no_tie k j : (k < M)%nat -> (j < n)%nat -> tie k j < 1 -> rules (tilted (S k)) j = A (tilted (S k)) j.
  Proof.
    intros Hk Hj. generalize (Hbracketed k j Hk Hj) (first_falls j k Hj) (first_falls j (S k) Hj).
    unfold tie, first, tilted. destruct (A _ j); cbn [is_first]; intros ->;
      repeat destruct (rules _ j); simpl; auto; lra.
  Qed.

  (** Each task has a tie at no more than two tilts. *)
  Lemma ties_are_rare : average M (fun k => sum n (tie k)) <= INR n * (2 / INR M).
  Proof.
    pose proof (random_average M HM) as HE.
    eapply Rle_trans; [right; apply (expect_sum HE n (fun j k => tie k j))|]. rewrite <- sum_const.
    apply sum_le. intros j _.
    unfold tie. rewrite (expect_minus HE).
    pose proof (average_step M (first j) HM (fun _ => ind_range _)).
    pose proof (average_step M (fun k => first j (S k)) HM (fun _ => ind_range _)). cbv beta in *. lra.
  Qed.

  Let by_rules k : mechanism := fun T => rules (tilt (rho ^ S k) T).
  Hypothesis Hworst : forall k, (k < M)%nat -> ratio n (by_rules k) T Y <= worst.

  Lemma worst_nonneg : 0 <= worst.
  Proof. generalize (Hworst O HM) (ratio_nonneg n (by_rules O) T Y HT). lra. Qed.

  Lemma one_tilt k : (k < M)%nat ->
    ratio n (by_rules k) T Y <= c * c * ratio n A (tilted (S k)) Y + worst * sum n (tie k).
  Proof.
    intros Hk. pose proof worst_nonneg. pose proof (sum_nonneg n (tie k) (tie_nonneg k)) as Hties.
    destruct (Rle_dec 1 (sum n (tie k))) as [Hsome|Hnone].
    - generalize (Hworst k Hk) (ratio_nonneg n A _ Y (tilted_positive (S k))). assert (0 <= c * c) by nra. nra.
    - enough (ratio n (by_rules k) T Y <= c * c * ratio n A (tilted (S k)) Y) by nra.
      apply ratio_close; auto using tilted_positive; [apply (tilt_close n (S M)); auto|].
      intros j Hj. apply no_tie; auto. generalize (term_le_sum n j (tie k) Hj (tie_nonneg k)). lra.
  Qed.

  (** Over the tilts, the rules on T do little worse than the mechanism on the tilted instances. *)
  Theorem all_tilts : average M (fun k => ratio n (by_rules k) T Y) <=
    c * c * average M (fun k => ratio n A (tilted (S k)) Y) + worst * (INR n * (2 / INR M)).
  Proof.
    pose proof (random_average M HM) as HE. eapply Rle_trans; [apply (expect_le HE), one_tilt|].
    rewrite (expect_plus HE), !(expect_scale HE).
    apply Rplus_le_compat_l, Rmult_le_compat_l; [apply worst_nonneg | apply ties_are_rare].
  Qed.
End OneInstance.

(** Many tilts make the ties cheap, and a small step keeps all of them close to the instance. *)
Lemma enough_tilts n worst r e : 0 < e -> exists M rho c,
  (0 < M)%nat /\ 1 < rho /\ rho ^ S M <= c /\ 1 < c <= 2 /\ c * c * r + worst * (INR n * (2 / INR M)) <= r + e.
Proof.
  intros He. destruct (large_count (worst * INR n * 2) (e / 2)) as (M & HM & Hmany); [lra|].
  destruct (small_square r (e / 2)) as (c & Hc & Hfactor); [lra|].
  destruct (small_root (S M) c) as (rho & Hrho & Hroot); [lra|].
  assert (worst * INR n * 2 / INR M <= e / 2) by (apply two_le_INR in HM; apply div_le; lra).
  exists M, rho, c. repeat split; lia || lra.
Qed.
