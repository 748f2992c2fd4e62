(** * Checks that StatementInExpectation.v says what it should *)

From Truthbound Require Import Playing.

(** A lottery of truthful mechanisms is truthful in expectation, with the mean of their payments. *)
Lemma lottery_is_truthful_in_expectation n r : achieved Truthful n r ->
  exists M, truthful_in_expectation n M /\ has_ratio n M r.
Proof.
  intros (L & HL%lottery_random & Hratio). unfold in_class, truthful in HL.
  apply with_witnesses in HL as (Both & (seeds & Hseeds & ->)%random_lottery & Hsame).
  pose proof (lottery_random _ _ Hseeds) as HE. exists (play seeds fst). split.
  - apply (play_is_truthful _ _ _ _ snd Hseeds). intros. apply (expect_le HE). auto.
  - intros T Y HT. rewrite mean_of_play.
    rewrite (expect_ext HE _ (fun c => ratio n (fst c) T Y * makespan n T Y)) by (intros; now apply makespan_by_ratio).
    rewrite (expect_scale_r HE), (Hsame (fun A => ratio n A T Y)).
    apply Rmult_le_compat_r; auto using makespan_nonneg.
Qed.

(** So the class is at least as wide as that of the universally truthful mechanisms. *)
Theorem truthful_bounds_expectation t r : upper_bound Truthful t r -> upper_bound_in_expectation t r.
Proof. intros Hbound e He n Hn. now apply lottery_is_truthful_in_expectation, Hbound. Qed.

(** A lower bound never exceeds an upper bound. *)
Theorem lower_le_upper_in_expectation t lower upper :
  lower_bound_in_expectation t lower -> upper_bound_in_expectation t upper -> lower <= upper.
Proof.
  intros Hlower Hupper. apply Rnot_lt_le. intros Hgap. set (e := (lower - upper) / 3).
  assert (He : 0 < e) by (unfold e; lra).
  destruct (Hlower e He) as (n & Hn & Hforced). destruct (Hupper e He n Hn) as (M & HM & Hratio).
  generalize (Hforced M _ HM Hratio). unfold e. lra.
Qed.

(** [Any] behaves as the supremum. *)
Theorem lower_bound_any_in_expectation n r : (2 <= n)%nat ->
  lower_bound_in_expectation (Count n) r -> lower_bound_in_expectation Any r.
Proof. intros Hn H e (? & -> & Hforced)%H. now exists n. Qed.

(** A mechanism for every number of tasks is one for each. *)
Theorem upper_bound_any_in_expectation n r : (2 <= n)%nat ->
  upper_bound_in_expectation Any r -> upper_bound_in_expectation (Count n) r.
Proof. intros Hn H e He ? ->. now apply H. Qed.
