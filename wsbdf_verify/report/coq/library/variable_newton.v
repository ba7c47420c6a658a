(* From the interpolating polynomial to weights on the difference quotients *)

(* P has degree at most n and the derivative P', said in the way that Newton's form uses it. *)
Fixpoint has_degree (n : nat) (P P' : R -> R) : Prop :=
  match n with
  | O => forall x y, P x = P y /\ P' x = 0
  | S n => forall a, exists D D', has_degree n D D' /\ forall x,
    P x = P a + (x - a) * D x /\ P' x = D x + (x - a) * D' x
  end.

Lemma sum_first n y : sum (S n) y = y O + sum n (fun i => y (S i)).
Proof. induction n; cbn [sum] in *; lra. Qed.

Lemma horner n c x : let rest k := c (S k) in
  polynomial (S n) c x = c O + x * polynomial n rest x /\
  derivative (S n) c x = polynomial n rest x + x * derivative n rest x.
Proof.
  unfold polynomial, derivative. rewrite !(sum_first (S n)), <- !sum_scale, <- sum_plus. split.
  - f_equal; [|apply sum_ext; intros]; simpl; ring.
  - rewrite Rmult_0_r, Rmult_0_l, Rplus_0_l. apply sum_ext.
    intros [|k] _; rewrite S_INR; cbn [Nat.sub]; rewrite ?Nat.sub_0_r.
    + simpl. ring.
    + cbn [pow]. ring.
Qed.

Lemma has_degree_horner n : forall D D' c P P', has_degree n D D' ->
  (forall x, P x = c + x * D x /\ P' x = D x + x * D' x) -> has_degree (S n) P P'.
Proof.
  induction n; intros D D' c P P' HD H a.
  - exists D, D'. split; [easy|]. intros x. destruct (H x) as [-> ->], (H a) as [-> _], (HD x a) as [-> ->]. lra.
  - destruct (HD a) as (F & F' & HF & K). exists (fun x => D a + x * F x), (fun x => F x + x * F' x).
    split; [now apply (IHn F F' (D a))|]. intros x. destruct (H x) as [-> ->], (H a) as [-> _], (K x) as [-> ->]. lra.
Qed.

Lemma polynomial_degree n : forall c, has_degree n (polynomial n c) (derivative n c).
Proof.
  induction n; intros c; [intros x y; unfold polynomial, derivative; simpl; lra|].
  eapply has_degree_horner; [apply IHn|apply horner].
Qed.

Lemma times_factor n : forall c y a, exists d, forall x, polynomial (S n) d x = y + (x - a) * polynomial n c x.
Proof.
  induction n; intros c y a.
  - exists (fun k : nat => if k then y - a * c O else c O). intros. unfold polynomial. simpl. ring.
  - destruct (IHn (fun k => c (S k)) (c O) a) as (d & H).
    exists (fun k => match k with O => y - a * c O | S k => d k end).
    intros x. rewrite (proj1 (horner (S n) _ x)), (proj1 (horner n c x)). change (fun k => d k) with d. rewrite H. ring.
Qed.

Definition rising (s : nat -> R) (n : nat) := forall i j, (i < j <= n)%nat -> s i < s j.

Lemma interpolation s n : rising s n -> forall y, exists c, forall j, (j <= n)%nat -> polynomial n c (s j) = y j.
Proof.
  induction n; intros Hs y.
  - exists y. intros [|j] Hj; [unfold polynomial; simpl; ring|lia].
  - destruct (IHn ltac:(intros i j ?; apply Hs; lia) (fun j => (y j - y (S n)) / (s j - s (S n)))) as (c & Hc).
    destruct (times_factor n c (y (S n)) (s (S n))) as (d & Hd). exists d. intros j Hj. rewrite Hd.
    destruct (Nat.eq_dec j (S n)) as [->|]; [ring|]. rewrite Hc by lia. pose proof (Hs j (S n) ltac:(lia)). field. lra.
Qed.

(* Entry i of the row that a row c of n differences puts on the values. *)
Definition by_parts {T} (zero : T) (sub : T -> T -> T) (n : nat) (c : nat -> T) (i : nat) : T :=
  sub (match i with O => zero | S i => c i end) (if (i <? n)%nat then c i else zero).

Lemma summation_by_parts n c y :
  sum n (fun i => c i * (y (S i) - y i)) = sum (S n) (fun i => by_parts 0 Rminus n c i * y i).
Proof.
  assert (K : forall m, (m <= n)%nat -> sum m (fun i => c i * (y (S i) - y i))
              = sum m (fun i => by_parts 0 Rminus n c i * y i) + match m with O => 0 | S i => c i end * y m).
  { induction m; intros Hm; cbn [sum]; [ring|]. rewrite IHm by lia. unfold by_parts at 3.
    rewrite (proj2 (Nat.ltb_lt m n)) by lia. ring. }
  rewrite K by easy. cbn [sum]. unfold by_parts at 3. rewrite Nat.ltb_irrefl. ring.
Qed.

(* Each node u has a unit of time, which is the step base u. Step i in that unit is step u i. *)
Section Weights.
Context (bits : N) (degree q : nat) (base : nat -> nat) (step : nat -> nat -> model).
Local Notation mul := (model_mul bits degree).

(* In the unit of node u: the distance from node i to a later node j, and to any node j. *)
Definition span (u i j : nat) : model := model_sum (j - i) (fun l => step u (i + l)%nat).
Definition gap (u i j : nat) : model := model_sub (span u i j) (span u j i).

(* The sum of a_j D(s_j) + b_j D'(s_j) is put as weights on divided differences of order k, where D has degree m and
   is what k divisions by the newest nodes leave of P. Each b_j is a time, in the unit of node m. *)
Fixpoint newton (m k : nat) (a b : nat -> model) : nat -> model :=
  let newest := model_sum (S q) a in
  match m with
  | O => fun _ => newest
  | S lower =>
    let a' := stored Unknown (S q) (fun j => model_add (mul (a j) (gap m m j)) (b j)) in
    let b' := stored Unknown (S q) (fun j => mul (b j) (gap lower m j)) in
    let higher := newton lower (S k) a' b' in
    let share := stored Unknown m (fun i =>
      model_div bits degree (mul (higher i) (step i (base m))) (span i i (i + S k)%nat)) in
    stored Unknown (S m) (fun i => model_add (by_parts model_zero model_sub m share i)
        (if (i =? m)%nat then newest else model_zero))
  end.

Definition quotient_weights (beta : nat -> Q) : nat -> model :=
  let a := stored Unknown (S q) (fun j => model_constant bits (beta j)) in
  newton (q - 1) 1 a (stored Unknown (S q) (fun j => mul (a j) (gap (q - 1) q j))).
End Weights.

Section Newton.
Context (q : nat) (s : nat -> R) (Hs : rising s q).

Fixpoint divided (P : R -> R) (k i : nat) : R :=
  match k with O => P (s i) | S k => (divided P k (S i) - divided P k i) / (s (i + S k)%nat - s i) end.

Lemma divided_product P D a : (forall x, P x = P a + (x - a) * D x) -> forall k i, (i + S k <= q)%nat ->
  divided P (S k) i = (s (i + S k)%nat - a) * divided D (S k) i + divided D k i.
Proof.
  intros H. induction k; intros i Hi.
  - pose proof (Hs i (S i) ltac:(lia)). cbn [divided]. rewrite (H (s i)), (H (s (S i))), Nat.add_1_r. field. lra.
  - remember (S k) as l eqn:El. cbn [divided]. rewrite !IHk by lia.
    pose proof (Hs i (i + l)%nat ltac:(lia)). pose proof (Hs i (i + S l)%nat ltac:(lia)).
    assert (divided D k (S i) = divided D k i + (s (i + l)%nat - s i) * divided D l i) as ->
      by (subst l; cbn [divided]; field; lra).
    rewrite Nat.add_succ_comm. field. lra.
Qed.

Context (x : nat -> R) (Hx : in_cube x) (bits : N) (degree : nat).
Local Notation encloses := (encloses x bits).
Definition encloses_all (n : nat) (a : nat -> model) (y : nat -> R) := forall i, (i < n)%nat -> encloses (a i) (y i).

Lemma encloses_stored n a y : encloses_all n a y -> encloses_all n (stored Unknown n a) y.
Proof. intros H i Hi. rewrite stored_entry by easy. auto. Qed.

Lemma encloses_equal a y z : encloses a y -> y = z -> encloses a z.
Proof. now intros ? <-. Qed.

Context (base : nat -> nat) (Hbase : forall u, (u < q)%nat -> (base u < q)%nat) (step : nat -> nat -> model).
Let h (u : nat) : R := s (S (base u)) - s (base u).
Context (Hstep : forall u, (u < q)%nat -> encloses_all q (step u) (fun i => (s (S i) - s i) / h u)).

Lemma unit_positive u : (u < q)%nat -> 0 < h u.
Proof. intros Hu. apply Rlt_Rminus, Hs. specialize (Hbase u Hu). lia. Qed.

Lemma encloses_span u i j : (u < q)%nat -> (j <= q)%nat -> encloses (span step u i j) ((s (Nat.max i j) - s i) / h u).
Proof.
  intros Hu Hj. replace (Nat.max i j) with (i + (j - i))%nat by lia.
  apply (encloses_equal _ (sum (j - i) (fun l => (s (S (i + l)) - s (i + l)%nat) / h u))).
  - apply encloses_sum. intros. apply Hstep; lia.
  - induction (j - i)%nat as [|n IH]; cbn [sum]; rewrite ?IH, ?Nat.add_0_r, ?Nat.add_succ_r; unfold Rdiv; ring.
Qed.

Lemma encloses_gap u m j : (u < q)%nat -> (m <= q)%nat -> (j <= q)%nat -> encloses (gap step u m j) ((s j - s m) / h u).
Proof.
  intros. eapply encloses_equal; [apply encloses_sub; now apply encloses_span|].
  rewrite (Nat.max_comm j). unfold Rdiv. ring.
Qed.

Lemma newton_sound P m : forall k a b ya yb D D', (m + S k = q)%nat -> has_degree m D D' ->
  (forall i l, (i + l = m)%nat -> divided D l i = divided P (S k + l) i) ->
  encloses_all (S q) a ya -> encloses_all (S q) b (fun j => yb j / h m) ->
  exists w, encloses_all (S m) (newton bits degree q base step m (S k) a b) w /\
    sum (S q) (fun j => ya j * D (s j) + yb j * D' (s j)) = sum (S m) (fun i => w i * divided P (S k) i).
Proof.
  induction m as [|m IH]; intros k0 a b ya yb D D' Hm HD Hd Ha Hb; remember (S k0) as k eqn:Ek;
    pose proof (Hd _ O (Nat.add_0_r _)) as Newest; rewrite Nat.add_0_r in Newest; cbn [divided] in Newest.
  - exists (fun _ => sum (S q) ya). split; [intros i _; now apply encloses_sum|].
    rewrite (sum_ext _ _ (fun j => D (s O) * ya j)), sum_scale, Newest; [cbn [sum]; ring|].
    intros j _. destruct (HD (s j) (s O)) as [-> ->]. ring.
  - destruct (HD (s (S m))) as (F & F' & HF & K). cbn [newton]. pose proof (unit_positive (S m) ltac:(lia)) as Hh.
    set (a' := stored _ _ (fun j => model_add _ (b j))). set (b' := stored _ _ (fun j => model_mul _ _ (b j) _)).
    set (share := stored _ _ (fun i => model_div _ _ _ _)).
    destruct (IH k a' b' (fun j => (ya j * (s j - s (S m)) + yb j) / h (S m))
                 (fun j => yb j * (s j - s (S m)) / h (S m)) F F') as (w & Hw & E); [lia|easy|..].
    + intros i l Hil. rewrite Nat.add_succ_comm, <- Hd, (divided_product D F (s (S m))) by (lia || apply K).
      replace (i + S l)%nat with (S m) by lia. ring.
    + apply encloses_stored. intros j Hj. eapply encloses_equal;
        [apply encloses_add; [apply encloses_mul; [easy|now apply Ha|apply encloses_gap; lia]|now apply Hb]|].
      unfold Rdiv. ring.
    + apply encloses_stored. intros j Hj.
      eapply encloses_equal; [apply encloses_mul; [easy|now apply Hb|apply encloses_gap; lia]|]. unfold Rdiv. ring.
    + pose (c i := w i * h (S m) / (s (i + S k)%nat - s i)).
      assert (Hc : encloses_all (S m) share c).
      { apply encloses_stored. intros i Hi. eapply encloses_equal.
        - apply encloses_div; [easy|apply encloses_mul; [easy|now apply Hw|]|apply encloses_span; lia].
          apply Hstep; [|apply Hbase]; lia.
        - pose proof (unit_positive i ltac:(lia)). pose proof (Hs i (i + S k)%nat ltac:(lia)).
          rewrite Nat.max_r by lia. cbv beta. fold (h (S m)). unfold c. field. lra. }
      exists (fun i => by_parts 0 Rminus (S m) c i + if (i =? S m)%nat then sum (S q) ya else 0). split.
      * apply encloses_stored. intros i Hi. apply encloses_add; [apply encloses_sub|].
        -- destruct i; [apply encloses_zero|apply Hc; lia].
        -- destruct (Nat.ltb_spec i (S m)); [now apply Hc|apply encloses_zero].
        -- destruct (i =? S m)%nat; [now apply encloses_sum|apply encloses_zero].
      * transitivity (h (S m) * sum (S m) (fun i => w i * divided P (S k) i) + D (s (S m)) * sum (S q) ya).
        { rewrite <- E, <- !sum_scale, <- sum_plus. apply sum_ext. intros j _. destruct (K (s j)) as [-> ->].
          field. lra. }
        rewrite <- (sum_scale (S m)), (sum_ext (S m) _ (fun i => c i * (divided P k (S i) - divided P k i)))
          by (intros; unfold c, Rdiv; cbn [divided]; unfold Rdiv; ring).
        rewrite summation_by_parts, Newest. remember (S m) as n. cbn [sum]. rewrite Nat.eqb_refl.
        rewrite (sum_ext n (fun i => (_ + _) * _) (fun i => by_parts 0 Rminus n c i * divided P k i)); [ring|].
        intros i Hi. destruct (Nat.eqb_spec i n); [lia|ring].
Qed.

Theorem quotient_weights_sound beta P P' : (0 < q)%nat -> has_degree q P P' ->
  exists w, encloses_all q (quotient_weights bits degree q base step beta) w /\
    sum (S q) (fun j => beta j * P' (s j)) = sum q (fun i => w i * ((P (s (S i)) - P (s i)) / (s (S i) - s i))).
Proof.
  intros Hq HP. unfold quotient_weights. set (a := stored _ _ (fun j => model_constant _ _)).
  set (b := stored _ _ (fun j => model_mul _ _ _ _)).
  assert (Ha : encloses_all (S q) a beta) by (apply encloses_stored; intros j _; apply encloses_constant).
  assert (Eq : q = S (q - 1)) by lia. rewrite Eq in HP. destruct (HP (s q)) as (D & D' & HD & K).
  destruct (newton_sound P (q - 1) O a b beta (fun j => beta j * (s j - s q)) D D') as (w & Hw & E);
    [lia|easy| |easy|..].
  - intros i l Hil. rewrite Nat.add_1_l, (divided_product P D (s q)) by (lia || apply K).
    replace (i + S l)%nat with q by lia. ring.
  - apply encloses_stored. intros j Hj.
    eapply encloses_equal; [apply encloses_mul; [easy|now apply Ha|apply encloses_gap; lia]|]. unfold Rdiv. ring.
  - rewrite <- Eq in Hw, E. exists w. split; [exact Hw|].
    etransitivity; [|etransitivity; [exact E|]]; apply sum_ext; intros j _.
    + destruct (K (s j)) as [_ ->]. ring.
    + cbn [divided]. now rewrite Nat.add_1_r.
Qed.
End Newton.
