(** * Draw a seed, and allocate by the deterministic mechanism that it names *)

From Truthbound Require Export StatementInExpectation Schedules.

Definition play {Seed} (seeds : list (R * Seed)) (A : Seed -> mechanism) : random_mechanism :=
  fun T => map (fun '(p, seed) => (p, A seed T)) seeds.

Lemma mean_of_play {Seed} seeds (A : Seed -> mechanism) T f :
  mean (play seeds A T) f = mean seeds (fun seed => f (A seed T)).
Proof. unfold play. induction seeds as [|[p seed] rest IH]; simpl; congruence. Qed.

(** It is truthful in expectation if no lie pays in the mean over the seed. *)
Theorem play_is_truthful {Seed} (P : Seed -> Prop) n seeds A (pay : Seed -> machine -> times -> R) :
  lottery P seeds ->
  (forall i truth lie, positive_times n truth -> positive_times n lie ->
    (forall other j, other <> i -> (j < n)%nat -> truth other j = lie other j) ->
    mean seeds (fun seed => pay seed i lie - load n truth (A seed lie) i) <=
    mean seeds (fun seed => pay seed i truth - load n truth (A seed truth) i)) ->
  truthful_in_expectation n (play seeds A).
Proof.
  intros Hseeds Hbest. split.
  - intros T _. split; [|rewrite mean_of_play; apply Hseeds].
    intros p X ([q seed] & [= <- _] & []%Hseeds)%in_map_iff. auto.
  - exists (fun i T => mean seeds (fun seed => pay seed i T)). intros i truth lie Htruth Hlie Hsame.
    rewrite !mean_of_play, <- !(expect_minus (lottery_random _ _ Hseeds)). now apply Hbest.
Qed.
