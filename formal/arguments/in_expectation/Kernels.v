(** * From waits to blurs

    If a success takes a short time on average, then the wait for the right number of them ends near any given time,
    by Chebyshev's inequality. Moving the few other outcomes there too makes it a blur of that time. *)

From Truthbound Require Export MixedDifference.

(** Two probabilities that differ by at most d. *)
Definition alike (d x y : R) := 0 <= x <= 1 /\ 0 <= y <= 1 /\ close d x y.

(** The total variation between two lotteries of indices is at most d, in a form that can be nested. *)
Definition imitates L d (E E' : (nat -> R) -> R) := forall d' f f',
  (forall i, (i <= L)%nat -> alike d' (f i) (f' i)) -> alike (d + d') (E f) (E' f').

(** Four independent draws are imitated with four times the error. *)
Lemma imitates_four {L d E1 E2 E3 E4 F1 F2 F3 F4} (f : on_indices) :
  imitates L d E1 F1 -> imitates L d E2 F2 -> imitates L d E3 F3 -> imitates L d E4 F4 ->
  (forall i j k l, (i <= L)%nat -> (j <= L)%nat -> (k <= L)%nat -> (l <= L)%nat -> 0 <= f i j k l <= 1) ->
  close (4 * d) (mean_of_four E1 E2 E3 E4 f) (mean_of_four F1 F2 F3 F4 f).
Proof.
  intros H1 H2 H3 H4 Hf. replace (4 * d) with (d + (d + (d + (d + 0)))) by lra.
  apply H1; intros i Hi. apply H2; intros j Hj. apply H3; intros k Hk. apply H4; intros l Hl.
  specialize (Hf i j k l Hi Hj Hk Hl). unfold alike, close. lra.
Qed.

(** Sending the stray outcomes home changes a lottery by at most their probability. *)
Lemma send_strays_home L d E (good : nat -> Prop) (stray : nat -> bool) home : random (fun i => (i <= L)%nat) E ->
  chance E stray <= d -> (home <= L)%nat -> good home -> (forall i, stray i = false -> good i) ->
  exists K, lottery (fun i => (i <= L)%nat /\ good i) K /\ imitates L d (mean K) E.
Proof.
  intros HE Hfew Hhome Hgood Hothers. set (send := fun i => if stray i then home else i).
  assert (Hsend : forall i, (i <= L)%nat -> (send i <= L)%nat /\ good (send i)).
  { intros i Hi. unfold send. destruct (stray i) eqn:?; auto. }
  destruct (random_lottery _ _ (random_map _ (fun i => (i <= L)%nat /\ good i) _ send HE Hsend)) as (K & HK & Hmean).
  exists K. split; auto. rewrite <- Hmean. intros d' f f' Hf.
  split; [|split]; try (apply (expect_between HE); intros i Hi; apply Hf; auto; now apply Hsend).
  assert (E (fun i => f (send i) - f' i) <= 1 * chance E stray + d' /\
          E (fun i => f' i - f (send i)) <= 1 * chance E stray + d') as [Hup Hdown].
  { split; apply (expect_le_affine HE); intros i Hi; generalize (Hf i Hi) (Hf home Hhome);
      unfold alike, close, send; destruct (stray i); simpl; lra. }
  rewrite (expect_minus HE) in Hup, Hdown. unfold close. lra.
Qed.

(** The number of successes that take the time x, if each takes the time [pace]. *)
Definition successes (pace x : R) := S (whole_part (x / pace)).

Lemma successes_spec pace x : 0 < pace -> 0 <= x -> x <= INR (successes pace x) * pace <= x + pace.
Proof. intros Hpace Hx. unfold successes. rewrite S_INR. generalize (whole_steps pace x Hpace Hx). lra. Qed.

(** Chebyshev's inequality for the wait. *)
Lemma seldom_far r L n radius : 0 <= r <= 1 -> 0 < radius -> forall stray : nat -> bool,
  (forall i, stray i = true -> radius ^ 2 <= (r * INR i - INR n) ^ 2) ->
  chance (wait r L n) stray <= INR n / radius ^ 2 + chance (wait r L n) (fun i => i =? L).
Proof.
  intros Hr Hradius stray Hfar. pose proof (random_wait Hr L n) as HE.
  enough (chance (wait r L n) stray - chance (wait r L n) (fun i => i =? L) <= INR n / radius ^ 2) by lra.
  apply le_div; [nra|]. apply Rle_trans with (0 ^ 2 + INR n); [|lra].
  eapply Rle_trans; [|apply (wait_variance Hr L)].
  unfold chance. rewrite <- (expect_minus HE), <- (expect_scale_r HE). apply (expect_le HE). intros i Hi.
  generalize (Hfar i) (pow2_ge_0 radius) (pow2_ge_0 (r * INR i - INR n)).
  destruct (stray i); [intros ?%(fun H => H eq_refl) | intros _]; compare_nats; lra.
Qed.

(** With a short pace and a late cut, the wait for the time x is imitated by a blur near x. *)
Lemma wait_is_nearly_a_blur r L pace e d x : 0 < r <= 1 -> 0 < pace -> 0 < x -> 0 < d <= 1 ->
  2 * pace <= e -> 8 * (x + pace) * pace <= d * e ^ 2 -> INR (successes pace x) <= d / 2 * (r * INR L) ->
  exists K, near (pace * r) L e x K /\ imitates L d (mean K) (wait r L (successes pace x)).
Proof.
  intros Hpositive Hpace Hx Hd Hshort Hspread Hlate. assert (Hr : 0 <= r <= 1) by lra.
  pose proof (successes_spec pace x Hpace ltac:(lra)) as Hn. set (n := successes pace x) in *.
  assert (Hsome : 0 < INR n) by nra. assert (Hlong : 0 < r * INR L) by nra.
  assert (Hh : 0 < pace * r <= pace) by nra. pose proof (whole_steps (pace * r) x ltac:(lra) ltac:(lra)) as Hhome.
  set (stray := fun i => under (INR i * (pace * r) - x) (- e) || under e (INR i * (pace * r) - x)).
  apply (send_strays_home L d _ _ stray (whole_part (x / (pace * r))) (random_wait Hr L n)).
  - set (radius := e / (2 * pace)). assert (He : e = 2 * radius * pace) by (unfold radius; field; lra).
    assert (Hradius : 0 < radius) by nra. eapply Rle_trans; [apply (seldom_far r L n radius Hr Hradius)|].
    + intros i. unfold stray, under. intros Hstray.
      enough (r * INR i - INR n <= - radius \/ radius <= r * INR i - INR n) as [|] by nra.
      repeat destruct Rlt_dec; try easy; [left | left | right]; apply Rmult_le_reg_r with pace; lra.
    + enough (INR n / radius ^ 2 <= d / 2) by (generalize (seldom_cut_off Hr L n (d / 2) Hlong Hlate); lra).
      apply div_le; [nra|]. rewrite He in Hspread. do 2 (apply Rmult_le_reg_r with pace; [lra|]).
      clear -Hspread Hn Hpace. nra.
  - apply INR_le, Rmult_le_reg_r with (pace * r); [lra|]. assert (INR n <= r * INR L) by nra. nra.
  - lra.
  - intros i. unfold stray, under. repeat destruct Rlt_dec; try easy. lra.
Qed.

(** Finitely many choices make a function. *)
Lemma choose_blurs (times : list R) (fits : R -> blur -> Prop) : (forall x, In x times -> exists K, fits x K) ->
  exists K : R -> blur, forall x, In x times -> fits x (K x).
Proof.
  induction times as [|y rest IH]; intros H; [now exists (fun _ => [])|].
  destruct IH as [K HK]; [intros; apply H; now right|]. destruct (H y) as [Ky HKy]; [now left|].
  exists (fun x => if Req_EM_T y x then Ky else K x). intros x Hx.
  destruct Req_EM_T as [<-|]; auto. destruct Hx; [easy | auto].
Qed.

(** The same, for finitely many times at once. The pace is chosen first, and bounds the numbers of successes. *)
Theorem blurs_for_times (times : list R) e d : 0 < e -> 0 < d <= 1 -> (forall x, In x times -> 0 < x) ->
  exists longest, 0 < longest /\ forall pace, 0 < pace <= longest ->
  exists N, (forall x, In x times -> (successes pace x <= N)%nat) /\
  forall r L, 0 < r <= 1 -> INR N <= d / 2 * (r * INR L) -> exists K : R -> blur, forall x, In x times ->
    near (pace * r) L e x (K x) /\ imitates L d (mean (K x)) (wait r L (successes pace x)).
Proof.
  intros He Hd Htimes. assert (exists top, forall x, In x times -> x <= top) as [top Htop].
  { clear. induction times as [|y rest [top Htop]]; [now exists 0|].
    exists (Rmax y top). intros x [<-|?%Htop]; split_max; lra. }
  destruct (small_number (e / 2) (8 * (top + e)) (d * e ^ 2)) as (longest & Hlongest & Hsmall);
    [lra | apply Rmult_lt_0_compat; nra |].
  exists longest. split; [lra|]. intros pace Hpace.
  set (N := list_max (map (successes pace) times)). exists N.
  assert (HN : forall x, In x times -> (successes pace x <= N)%nat).
  { intros x Hx%(in_map (successes pace)). revert Hx. generalize (successes pace x).
    now apply Forall_forall, list_max_le. }
  split; auto. intros r L Hr Hlate.
  apply (choose_blurs times (fun x K => near _ L e x K /\ imitates L d (mean K) (wait r L (successes pace x)))).
  intros x Hx. generalize (Htimes x Hx) (Htop x Hx) (le_INR _ _ (HN x Hx)). intros.
  apply wait_is_nearly_a_blur; try lra. clear Hlate. nra.
Qed.
