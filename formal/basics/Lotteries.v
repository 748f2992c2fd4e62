(** * Finite lotteries, built from their expectations *)

From Truthbound Require Export Sums.

(** E sums over finitely many allowed outcomes, with weights that are not negative. *)
Definition weighted {A} (allowed : A -> Prop) (E : (A -> R) -> R) :=
  exists L, (forall p a, In (p, a) L -> 0 <= p /\ allowed a) /\ forall f, E f = mean L f.

(** E is the expectation of a lottery. *)
Definition random {A} (allowed : A -> Prop) E := weighted allowed E /\ E (fun _ => 1) = 1.

Lemma lottery_random {A} (P : A -> Prop) L : lottery P L -> random P (mean L).
Proof. intros [H1 H2]. split; [exists L|]; auto. Qed.

Lemma random_lottery {A} (P : A -> Prop) E : random P E -> exists L, lottery P L /\ E = mean L.
Proof.
  intros [[L [H1 ->%functional_extensionality]] H2]. exists L. split; [split|]; auto.
Qed.

(** The probability of an event. *)
Definition chance {A} (E : (A -> R) -> R) (event : A -> bool) := E (fun a => ind (event a)).

Section Linearity.
  Context {A} {P : A -> Prop} {E} (HE : random P E).

  Lemma expect_le f g : (forall a, P a -> f a <= g a) -> E f <= E g.
  Proof.
    intros H. destruct HE as [[L [HL EL]] _]. rewrite !EL. clear EL.
    induction L as [|[p a] L IH]; simpl in *; [lra|].
    destruct (HL p a) as [? ?%H]; auto. apply Rplus_le_compat; [nra | auto].
  Qed.

  Lemma expect_ext f g : (forall a, P a -> f a = g a) -> E f = E g.
  Proof. intros H. apply Rle_antisym; apply expect_le; intros a ->%H; lra. Qed.

  Lemma expect_plus f g : E (fun a => f a + g a) = E f + E g.
  Proof. destruct HE as [[L [_ EL]] _]. rewrite !EL. clear. induction L as [|[]]; simpl; lra. Qed.

  Lemma expect_scale c f : E (fun a => c * f a) = c * E f.
  Proof. destruct HE as [[L [_ EL]] _]. rewrite !EL. clear. induction L as [|[]]; simpl; lra. Qed.

  Lemma expect_scale_r c f : E (fun a => f a * c) = E f * c.
  Proof. rewrite Rmult_comm, <- expect_scale. apply expect_ext; intros; lra. Qed.

  Lemma expect_minus f g : E (fun a => f a - g a) = E f - E g.
  Proof.
    rewrite (expect_ext _ (fun a => f a + -1 * g a)), expect_plus, expect_scale; intros; lra.
  Qed.

  Lemma expect_const c : E (fun _ => c) = c.
  Proof. rewrite (expect_ext _ (fun _ => c * 1)), expect_scale, (proj2 HE); intros; lra. Qed.

  Lemma expect_at_least c f : (forall a, P a -> c <= f a) -> c <= E f.
  Proof. intros H%expect_le. now rewrite expect_const in H. Qed.

  Lemma expect_at_most c f : (forall a, P a -> f a <= c) -> E f <= c.
  Proof. intros H%expect_le. now rewrite expect_const in H. Qed.

  Lemma expect_between low high f : (forall a, P a -> low <= f a <= high) -> low <= E f <= high.
  Proof. intros H. split; [apply expect_at_least | apply expect_at_most]; apply H. Qed.

  Lemma chance_range event : 0 <= chance E event <= 1.
  Proof. apply expect_between. intros. apply ind_range. Qed.

  Lemma expect_affine c slope f g : (forall a, P a -> g a = c + slope * f a) -> E g = c + slope * E f.
  Proof. intros H. now rewrite (expect_ext _ _ H), expect_plus, expect_const, expect_scale. Qed.

  Lemma expect_le_affine factor c f g : (forall a, P a -> f a <= factor * g a + c) -> E f <= factor * E g + c.
  Proof. intros H%expect_le. now rewrite expect_plus, expect_const, expect_scale in H. Qed.

  Lemma expect_le_plus c f g : (forall a, P a -> f a <= g a + c) -> E f <= E g + c.
  Proof. intros H%expect_le. now rewrite expect_plus, expect_const in H. Qed.

  Lemma expect_sum n f : E (fun a => sum n (fun i => f i a)) = sum n (fun i => E (f i)).
  Proof. induction n; simpl; [apply expect_const | now rewrite expect_plus, IHn]. Qed.

  Lemma expect_swap {B} {Q : B -> Prop} {E'} f : random Q E' ->
    E (fun a => E' (fun b => f a b)) = E' (fun b => E (fun a => f a b)).
  Proof.
    intros [[L [_ ->%functional_extensionality]] _].
    induction L as [|[p b] L IH]; simpl; [apply expect_const|].
    now rewrite expect_plus, expect_scale, IH.
  Qed.
End Linearity.

Lemma weighted_zero {A} (P : A -> Prop) : weighted P (fun _ => 0).
Proof. exists []. now split. Qed.

Lemma weighted_add {A} (P : A -> Prop) w E E' : 0 <= w -> (0 < w -> weighted P E) -> weighted P E' ->
  weighted P (fun f => w * E f + E' f).
Proof.
  intros [Hw| <-] H [L' [HL' EL']]; [|exists L'; split; auto; intros; rewrite EL'; lra].
  destruct (H Hw) as [L [HL EL]]. exists (map (fun '(p, a) => (w * p, a)) L ++ L'). split.
  - intros p a [[[q b] [[= <- <-] [? ?]%HL]]%in_map_iff|]%in_app_or; auto. split; [nra|auto].
  - intros f. rewrite EL, EL'. clear. induction L as [|[]]; simpl; lra.
Qed.

Lemma random_point {A} (P : A -> Prop) a : P a -> random P (fun f => f a).
Proof.
  split; auto. exists [(1, a)]. split; [|simpl; intros; lra].
  intros p b [[= <- <-]|[]]. split; [lra|auto].
Qed.

(** Drawing an outcome, and then from a lottery that depends on it, is a lottery. *)
Lemma random_then {A B} (P : A -> Prop) (Q : B -> Prop) E (next : A -> (B -> R) -> R) :
  random P E -> (forall a, P a -> random Q (next a)) -> random Q (fun f => E (fun a => next a f)).
Proof.
  intros HE H. split.
  - destruct HE as [[L [HL ->%functional_extensionality]] _].
    induction L as [|[p a] L IH]; simpl in *; [apply weighted_zero|].
    destruct (HL p a) as [? [? _]%H]; auto. apply weighted_add; auto.
  - rewrite <- (proj2 HE) at 1. apply (expect_ext HE). intros a Ha. apply H, Ha.
Qed.

Lemma random_map {A B} (P : A -> Prop) (Q : B -> Prop) E (g : A -> B) :
  random P E -> (forall a, P a -> Q (g a)) -> random Q (fun f => E (fun a => f (g a))).
Proof. intros HE H. apply (random_then P Q E (fun a f => f (g a))); auto using random_point. Qed.

Lemma random_weaken {A} (P Q : A -> Prop) E : random P E -> (forall a, P a -> Q a) -> random Q E.
Proof. exact (random_map P Q E (fun a => a)). Qed.

(** A lottery has finitely many outcomes. *)
Lemma random_listed {A} (P : A -> Prop) E : random P E ->
  exists outcomes, (forall a, In a outcomes -> P a) /\ random (fun a => In a outcomes) E.
Proof.
  intros [(L & HL & EL) Htotal]. exists (map snd L). split.
  - intros a ([p b] & <- & Hin)%in_map_iff. now apply (HL p).
  - split; auto. exists L. split; auto. intros p a Hin. split; [now apply (HL p a) | exact (in_map snd _ _ Hin)].
Qed.

(** So every function of the outcome has a bound. *)
Lemma random_bounded {A} (P : A -> Prop) E (size : A -> R) : random P E ->
  exists B, 1 <= B /\ random (fun a => P a /\ size a <= B) E.
Proof.
  intros (outcomes & Hallowed & HE)%random_listed.
  assert (exists B, 1 <= B /\ forall a, In a outcomes -> size a <= B) as (B & Hone & HB).
  { clear. induction outcomes as [|a rest (B & Hone & HB)]; [exists 1; split; [lra | easy]|].
    exists (Rmax B (size a)). split; [|intros b [<-|?%HB]]; split_max; lra. }
  exists B. split; auto. apply (random_weaken _ _ _ HE). auto.
Qed.

(** And it takes no axiom of choice to join each outcome a by some b of which Q a b holds. *)
Lemma with_witnesses {A B} (Q : A -> B -> Prop) E : random (fun a => exists b, Q a b) E ->
  exists Both, random (fun c => Q (fst c) (snd c)) Both /\ forall f, Both (fun c => f (fst c)) = E f.
Proof.
  intros (L & [HL Htotal] & ->)%random_lottery.
  assert (exists L', (forall p c, In (p, c) L' -> 0 <= p /\ Q (fst c) (snd c)) /\
    forall f, mean L' (fun c => f (fst c)) = mean L f) as (L' & HL' & Hsame).
  { clear Htotal. induction L as [|[p a] L IH]; [now exists []|]. simpl in HL.
    destruct IH as (L' & HL' & Hsame); auto. destruct (HL p a) as (Hp & b & Hb); auto.
    exists ((p, (a, b)) :: L'). split; [intros ? ? [[= <- <-]|]; auto | intros f; simpl; now rewrite Hsame]. }
  exists (mean L'). split; auto. apply lottery_random. split; auto. now rewrite (Hsame (fun _ => 1)).
Qed.

(** The outcomes that can occur have probabilities of at least some q > 0. *)
Lemma random_support {A} (P : A -> Prop) E : random P E -> exists q, 0 < q /\
  random (fun a => P a /\ forall f, (forall b, 0 <= f b) -> q * f a <= E f) E.
Proof.
  intros (L & [HL Htotal] & ->)%random_lottery.
  assert (exists q, 0 < q /\ forall p a, In (p, a) L -> 0 < p -> q <= p) as (q & Hq & Hleast).
  { clear. induction L as [|[p a] L (q & Hq & Hleast)]; [exists 1; split; [lra | easy]|].
    exists (if Rlt_dec 0 p then Rmin p q else q).
    split; [|intros p' a' [[= <- _]|Hin] Hp; [|specialize (Hleast p' a' Hin Hp)]]; destruct Rlt_dec; split_max; lra. }
  assert (Hterm : forall f, (forall b, 0 <= f b) -> 0 <= mean L f /\ forall p a, In (p, a) L -> p * f a <= mean L f).
  { intros f Hf. clear -HL Hf. induction L as [|[p a] L IH]; simpl in *; [split; [lra | easy]|].
    destruct IH as [Hrest Hterms]; auto. destruct (HL p a) as [Hp _]; auto. specialize (Hf a).
    split; [|intros p' a' [[= <- <-]|?%Hterms]]; nra. }
  exists q. split; auto. split; auto. set (occurs := fun a => _ /\ _).
  assert (Hoccurs : forall p a, In (p, a) L -> 0 <= p /\ (0 < p -> occurs a)).
  { intros p a Hin. destruct (HL p a Hin). repeat split; auto. intros f Hf.
    generalize (proj2 (Hterm f Hf) p a Hin) (Hleast p a Hin ltac:(auto)) (Hf a). nra. }
  clearbody occurs. clear -Hoccurs. induction L as [|[p a] L IH]; simpl in *; [apply weighted_zero|].
  destruct (Hoccurs p a) as [Hp Ha]; auto. apply (weighted_add occurs p (fun f => f a)); auto.
  intros ?%Ha. now apply random_point.
Qed.

(** Draws from E with probability w, and otherwise from E'. *)
Definition mix {A} w (E E' : (A -> R) -> R) f := w * E f + (1 - w) * E' f.

Lemma random_mix {A} (P : A -> Prop) w E E' : 0 <= w <= 1 -> random P E -> random P E' -> random P (mix w E E').
Proof.
  intros Hw [HE Htotal] [HE' Htotal']. split; [|unfold mix; rewrite Htotal, Htotal'; lra].
  replace (mix w E E') with (fun f => w * E f + ((1 - w) * E' f + 0)) by (extensionality f; unfold mix; lra).
  apply weighted_add; auto; [lra|]. apply (weighted_add P (1 - w) E' (fun _ => 0)); auto using weighted_zero. lra.
Qed.

Lemma weighted_sum {A} (P : A -> Prop) n w (E : nat -> (A -> R) -> R) :
  (forall i, (i < n)%nat -> 0 <= w i /\ (0 < w i -> weighted P (E i))) ->
  weighted P (fun f => sum n (fun i => w i * E i f)).
Proof.
  induction n; intros H; simpl; [apply weighted_zero|].
  erewrite (functional_extensionality _ _ (fun f => Rplus_comm _ _)).
  apply weighted_add; auto; apply H; auto.
Qed.

(** Draws i < n with probability w i. *)
Definition pick n (w f : nat -> R) := sum n (fun i => w i * f i).

Lemma random_pick n w : (forall i, (i < n)%nat -> 0 <= w i) -> sum n w = 1 ->
  random (fun i => (i < n)%nat /\ 0 < w i) (pick n w).
Proof.
  intros H Hsum. split; [|unfold pick; rewrite sum_scale_r, Hsum; lra].
  apply (weighted_sum _ n w (fun i f => f i)). split; auto. intros. now apply random_point.
Qed.

(** Draws a pair (i, j) with probability w i j. *)
Definition pick_pair n (w : nat -> nat -> R) (f : nat * nat -> R) :=
  sum n (fun i => sum n (fun j => w i j * f (i, j))).

Lemma random_pick_pair n w : (forall i j, (i < n)%nat -> (j < n)%nat -> 0 <= w i j) ->
  sum n (fun i => sum n (w i)) = 1 ->
  random (fun p => (fst p < n)%nat /\ (snd p < n)%nat /\ 0 < w (fst p) (snd p)) (pick_pair n w).
Proof.
  intros H Hsum. split.
  - replace (pick_pair n w) with (fun f => sum n (fun i => 1 * sum n (fun j => w i j * f (i, j))))
      by (extensionality f; apply sum_ext; intros; lra).
    apply weighted_sum. split; [lra|]. intros _.
    apply (weighted_sum _ n (w i) (fun j f => f (i, j))). split; auto. intros. now apply random_point.
  - rewrite <- Hsum at 1. do 2 (apply sum_ext; intros). lra.
Qed.

(** Draws i < n uniformly. *)
Definition average n := pick n (fun _ => / INR n).

Lemma average_sum n f : average n f = sum n f / INR n.
Proof. unfold average, pick. rewrite sum_scale. lra. Qed.

Lemma random_average n : (0 < n)%nat -> random (fun i => (i < n)%nat) (average n).
Proof.
  intros H%lt_0_INR. eapply random_weaken; [apply random_pick|now simpl].
  - intros. now apply Rlt_le, Rinv_0_lt_compat.
  - rewrite sum_const. field. lra.
Qed.

Lemma average_step n f : (0 < n)%nat -> (forall i, 0 <= f i <= 1) ->
  - / INR n <= average n (fun i => f (S i)) - average n f <= / INR n.
Proof. intros Hn%lt_0_INR%Rinv_0_lt_compat H%(sum_step n). rewrite !average_sum. unfold Rdiv. nra. Qed.
