(** * An optimal allocation, as a function of the times *)

From Truthbound Require Export Schedules Draws.

(** Tries all the allocations of the first n tasks. *)
Fixpoint cheapest n (cost : allocation -> R) : allocation :=
  match n with
  | O => fun _ => Machine1
  | S n => let last_on i := update (cheapest n (fun X => cost (update X n i))) n i in
           if Rlt_dec (cost (last_on Machine1)) (cost (last_on Machine2)) then last_on Machine1 else last_on Machine2
  end.

Lemma cheapest_is_least n : forall cost, (forall X X', agree n X X' -> cost X = cost X') ->
  forall X, cost (cheapest n cost) <= cost X.
Proof.
  induction n as [|n IH]; intros cost Hcost X; [right; now apply Hcost|].
  replace (cost X) with (cost (update X n (X n)))
    by (apply Hcost; intros j _; unfold update; compare_nats; congruence).
  eapply Rle_trans; [|apply (IH (fun Z => cost (update Z n (X n))))].
  - cbn [cheapest]. destruct Rlt_dec, (X n); lra.
  - intros Z Z' Hagree. apply Hcost. intros j Hj. unfold update. compare_nats; auto. apply Hagree. lia.
Qed.

Definition optimal n T := cheapest n (makespan n T).

(** No allocation has a smaller makespan. *)
Theorem optimal_is_least n T Y : makespan n T (optimal n T) <= makespan n T Y.
Proof. apply cheapest_is_least, makespan_agree. Qed.
