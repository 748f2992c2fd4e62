(** * Rules that are monotone on finitely many tasks extend to a monotone task-independent mechanism *)

From Truthbound Require Export Threshold.

(** Machine 1 wins a task that dominates a target which it wins. *)
Definition extended (targets : list task) (wins : task -> bool) (s : task) :=
  existsb (fun t => negb (under (fst t) (fst s)) && negb (under (snd s) (snd t)) && wins t) targets.

Lemma extended_spec targets wins s :
  extended targets wins s = true <-> exists t, In t targets /\ dominates s t /\ wins t = true.
Proof.
  unfold extended, dominates, under. rewrite existsb_exists.
  split; intros (t & Hin & H); exists t; repeat destruct Rlt_dec; cbn in *; intuition (easy || lra).
Qed.

(** So some mechanism of the class follows the rules on all the targets. *)
Theorem rules_extend n targets (wins : nat -> task -> bool) :
  (forall k, monotone_on (fun s => In s targets) (wins k)) -> exists A, in_class TaskIndependent n A /\
  forall T k, In (task_of T k) targets -> is_first (A T k) = wins k (task_of T k).
Proof.
  intros Hwins. exists (fun T k => machine_of (extended targets (wins k) (task_of T k))). split.
  - apply (monotone_rules_class n _ (fun k => extended targets (wins k))); [|easy].
    intros k _ s s' _ _ [] (t & Hin & [] & Hwon)%extended_spec. apply extended_spec. exists t. repeat split; auto; lra.
  - intros T k Hin. transitivity (extended targets (wins k) (task_of T k)); [now destruct extended|].
    apply eq_true_iff_eq. rewrite extended_spec. split.
    + intros (t & Ht & Hbetter & Hwon). now apply (Hwins k _ t).
    + exists (task_of T k). repeat split; auto; lra.
Qed.
