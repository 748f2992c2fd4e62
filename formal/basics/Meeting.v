(** * Two tasks cost least when they meet as rarely as possible *)

From Truthbound Require Export Schedules.

(** Machine 1 never gets both tasks, or machine 2 never does. *)
Definition meet_rarely {A} (a b : A -> bool) := (forall v, a v && b v = false) \/ (forall v, a v || b v = true).

Definition total_time (s t : task) := fst s + snd s + fst t + snd t.

Section Mean.
  Context {A} {P : A -> Prop} {E} (HE : random P E) (a b : A -> bool).

  Lemma mean_of_two_choices (cost : bool -> bool -> R) : E (fun v => cost (a v) (b v)) =
    cost false false + (cost true false - cost false false) * chance E a +
    (cost false true - cost false false) * chance E b +
    (cost true true + cost false false - cost true false - cost false true) * chance E (fun v => a v && b v).
  Proof.
    unfold chance. rewrite <- !(expect_scale HE). rewrite <- (expect_const HE (cost false false)) at 1.
    rewrite <- !(expect_plus HE). apply (expect_ext HE). intros v _. destruct (a v), (b v); simpl; ring.
  Qed.

  Lemma chance_of_both :
    chance E (fun v => a v && b v) = chance E a + chance E b - chance E (fun v => a v || b v).
  Proof.
    unfold chance. rewrite <- (expect_plus HE), <- (expect_minus HE).
    apply (expect_ext HE). intros v _. destruct (a v), (b v); simpl; lra.
  Qed.

  Lemma both_at_least : Rmax 0 (chance E a + chance E b - 1) <= chance E (fun v => a v && b v).
  Proof.
    generalize chance_of_both (chance_range HE (fun v => a v && b v)) (chance_range HE (fun v => a v || b v)).
    split_max; lra.
  Qed.

  Lemma both_at_most : meet_rarely a b -> chance E (fun v => a v && b v) <= Rmax 0 (chance E a + chance E b - 1).
  Proof.
    intros [Hnever|Halways].
    - apply (expect_at_most HE). intros v _. rewrite Hnever. apply Rmax_l.
    - enough (1 <= chance E (fun v => a v || b v)) by (rewrite chance_of_both; split_max; lra).
      apply (expect_at_least HE). intros v _. rewrite Halways. apply Rle_refl.
  Qed.
End Mean.

(** Choices that meet rarely cost little more than any others with nearly the same probabilities. *)
Theorem meeting_rarely_is_best {A B} {P : A -> Prop} {Q : B -> Prop} {E E'} s t a b a' b' d :
  random P E -> random Q E' -> positive_task s -> positive_task t -> meet_rarely a b ->
  - d <= chance E a - chance E' a' <= d -> - d <= chance E b - chance E' b' <= d ->
  E (fun v => makespan2 s t (a v) (b v)) <= E' (fun v => makespan2 s t (a' v) (b' v)) + 4 * d * total_time s t.
Proof.
  intros HE HE' [] [] Hrare Ha Hb. rewrite (mean_of_two_choices HE), (mean_of_two_choices HE').
  assert (Hboth : chance E (fun v => a v && b v) - chance E' (fun v => a' v && b' v) <= 2 * d).
  { generalize (both_at_most HE a b Hrare) (both_at_least HE' a' b'). split_max; lra. }
  set (total := total_time s t). set (cost := makespan2 s t).
  assert (- total <= cost true false - cost false false <= total /\
          - total <= cost false true - cost false false <= total /\
          0 <= cost true true + cost false false - cost true false - cost false true <= total)
    as (Hfirst & Hsecond & Hmeeting) by (unfold cost, total, total_time, makespan2; cbn [ind]; split_max; lra).
  assert (Hproduct : forall u v, - total <= u <= total -> - d <= v <= d -> u * v <= total * d) by (intros; nra).
  generalize (Hproduct _ _ Hfirst Ha) (Hproduct _ _ Hsecond Hb). assert (0 <= d) by lra.
  clear Hproduct Hfirst Hsecond Ha Hb. clearbody total cost. nra.
Qed.

(** ** Such choices, with any probabilities, from one uniform v < N *)

(** The first task counts v from below, and the second from above. *)
Definition opposed N v (k : nat) p := under (if k =? 0 then INR v else INR N - 1 - INR v) (INR N * p).

Lemma opposed_meet_rarely N p q : meet_rarely (fun v => opposed N v 0 p) (fun v => opposed N v 1 q).
Proof.
  destruct (Rle_dec (INR N * p + INR N * q) (INR N - 1)); [left | right]; intros v;
    unfold opposed, under; cbn [Nat.eqb]; repeat destruct Rlt_dec; auto; lra.
Qed.

Lemma opposed_rises N v k p q : p <= q -> opposed N v k p = true -> opposed N v k q = true.
Proof. intros Hle. pose proof (pos_INR N). unfold opposed, under. repeat destruct Rlt_dec; auto. nra. Qed.

Lemma count_under N z : 0 <= z -> let count := sum N (fun v => ind (under (INR v) z)) in
  count <= INR N /\ count <= z + 1 /\ (count = INR N \/ z <= count).
Proof.
  intros Hz. induction N as [|N IH]; [simpl; lra|]. cbv zeta in *. rewrite S_INR. cbn [sum].
  set (count := sum N _) in *. unfold under. destruct Rlt_dec; simpl; lra.
Qed.

Lemma chance_of_opposed N k p : (0 < N)%nat -> 0 <= p <= 1 ->
  p <= chance (average N) (fun v => opposed N v k p) <= p + / INR N.
Proof.
  intros HN%lt_0_INR Hp. unfold chance. rewrite average_sum.
  replace (sum N _) with (sum N (fun v => ind (under (INR v) (INR N * p)))).
  - pose proof (count_under N (INR N * p) ltac:(nra)) as Hcount. cbv zeta in Hcount.
    split; [apply le_div; nra | apply div_le; auto].
    replace ((p + / INR N) * INR N) with (INR N * p + 1) by (field; lra). lra.
  - unfold opposed. destruct (k =? 0); [easy|]. rewrite <- sum_reverse. apply sum_ext. intros v Hv.
    rewrite minus_INR, S_INR by lia. do 2 f_equal. lra.
Qed.
