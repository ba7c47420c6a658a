(* The inequality of one step, for all ratios in an interval *)

(* A cell has an interval for each ratio. Cut k c cuts the interval k at c. *)
Definition cell := nat -> Q * Q.
Inductive cuts := Whole | Cut (k : nat) (c : Q) (below above : cuts).

Definition on_halves (holds_below holds_above : cell -> bool) (k : nat) (c : Q) (box : cell) : bool :=
  if holds_above (fun l => if (l =? k)%nat then (c, snd (box l)) else box l)
  then holds_below (fun l => if (l =? k)%nat then (fst (box l), c) else box l) else false.

Fixpoint widest (n : nat) (box : cell) : nat :=
  match n with
  | O => O
  | S l => let k := widest l box in if leq (snd (box l) / fst (box l)) (snd (box k) / fst (box k)) then k else l
  end.

(* The cuts were chosen for another arithmetic. So a cell that fails is halved, and tried with more bits. *)
Fixpoint with_retries (holds : N -> cell -> bool) (n retries : nat) (bits : N) (box : cell) : bool :=
  if holds bits box then true else
  match retries with
  | O => false
  | S retries => let k := widest n box in let again := with_retries holds n retries (bits + 8) in
                 on_halves again again k (Qred ((fst (box k) + snd (box k)) / 2)) box
  end.

Fixpoint on_parts (holds : cell -> bool) (parts : cuts) : cell -> bool :=
  match parts with Whole => holds | Cut k c below above => on_halves (on_parts holds below)
      (on_parts holds above) k c end.

Definition inside (n : nat) (box : cell) (r : nat -> R) := forall l, (l < n)%nat -> fst (box l) <= r l <= snd (box l).

Section Cover.
Context (n : nat) (r : nat -> R) (P : Prop).
Definition settles (holds : cell -> bool) := forall box, inside n box r -> holds box = true -> P.

Lemma halves_settle below above k c : settles below -> settles above -> settles (on_halves below above k c).
Proof.
  unfold on_halves. intros Hb Ha box Hr H. destruct (above _) eqn:E; [|easy].
  destruct (Rle_dec (r k) c); [revert H; apply Hb|revert E; apply Ha];
    intros l Hl; specialize (Hr l Hl); destruct (Nat.eqb_spec l k) as [->|]; simpl; lra.
Qed.

Lemma retries_settle holds retries :
  (forall bits, settles (holds bits)) -> forall bits, settles (with_retries holds n retries bits).
Proof.
  intros H. induction retries; intros bits box Hr; cbn [with_retries]; destruct (holds bits box) eqn:E;
    try (intros _; exact (H _ _ Hr E)); [easy|now apply halves_settle].
Qed.

Lemma parts_settle holds parts : settles holds -> settles (on_parts holds parts).
Proof. intros H. induction parts; [easy|now apply halves_settle]. Qed.
End Cover.

(* The affine function of x_k that runs through the interval k. *)
Definition half_ends (bits : N) (ends : Q * Q) : Z * Z :=
  (in_units bits (fst ends) / 2, in_units bits (snd ends) / 2 + 1)%Z.
Definition ratio_models (bits : N) (n : nat) (box : cell) : nat -> model := stored Unknown n (fun k =>
  let (a, b) := half_ends bits (box k) in Model [Leaf (a + b); tree_variable k (b - a)] 0).

Lemma ratio_models_sound bits n box r :
  inside n box r -> exists x, in_cube x /\ encloses_all x bits n (ratio_models bits n box) r.
Proof.
  intros H. pose (a k := IZR (fst (half_ends bits (box k)))). pose (b k := IZR (snd (half_ends bits (box k)))).
  pose proof (two_to_positive bits) as HU. set (U := IZR (two_to bits)) in *.
  assert (K : forall k, (k < n)%nat -> 2 * a k <= U * r k < 2 * b k).
  { intros k Hk. destruct (H k Hk) as [Low High]. apply (Rmult_le_compat_l U) in Low, High; try lra.
    pose proof (in_units_bounds bits (fst (box k))). pose proof (in_units_bounds bits (snd (box k))).
    assert (Half : forall z, 2 * IZR (z / 2) <= IZR z /\ IZR z + 1 <= 2 * IZR (z / 2 + 1)).
    { intros z. rewrite <- plus_IZR, <- !mult_IZR. split; apply IZR_le; [now apply Z.mul_div_le|].
      now apply Z.le_succ_l, Z.mul_succ_div_gt. }
    pose proof (Half (in_units bits (fst (box k)))). pose proof (Half (in_units bits (snd (box k)))).
    unfold a, b, half_ends, U in *. cbn [fst snd]. lra. }
  exists (fun k => if (k <? n)%nat then (U * r k - (a k + b k)) / (b k - a k) else 0). split.
  - intros k. destruct (Nat.ltb_spec k n) as [Hk|]; [|lra]. specialize (K k Hk).
    split; apply (Rmult_le_reg_r (b k - a k)); unfold Rdiv; rewrite ?Rmult_assoc, ?Rinv_l; lra.
  - apply encloses_stored. intros k Hk. specialize (K k Hk). rewrite (surjective_pairing (half_ends _ _)).
    unfold encloses, near. cbn [parts_at fold_right tree_at].
    rewrite tree_variable_at, Nat.add_0_r, (proj2 (Nat.ltb_lt k n) Hk), plus_IZR, minus_IZR. fold (a k) (b k) U.
    unfold Rdiv. rewrite Rmult_assoc, Rinv_l; lra.
Qed.

(* Entry (i, j) of a matrix of size n that acts on the older, or on the newer, n of n + 1 vectors. *)
Definition on_older {T} (zero : T) (n : nat) (A : nat -> nat -> T) (i j : nat) : T :=
  if (i <? n)%nat && (j <? n)%nat then A i j else zero.
Definition on_newer {T} (zero : T) (A : nat -> nat -> T) (i j : nat) : T :=
  match i, j with S i, S j => A i j | _, _ => zero end.

(* What Coq's computation is told. None of it enters a statement. *)
Record hints := { precision : N; taylor_degree : nat; pole_free : bool; parts : cuts }.

Section Tests.
Context (M : method) (G : nat -> matrix) (test : nat -> Q) (margin : Q) (parabolic : bool) (degree : nat) (local : bool).
Notation q := (steps M).

(* The step that is the unit of time at node u. Near equal steps, one in the middle keeps the models close. If it is
   the node's own, BDF never divides by a ratio, so that a small one needs few cuts. *)
Definition unit_at (u : nat) : nat := if local then u else Nat.div2 (q - 2).

Section Models.
Context (bits : N) (r : nat -> model).
Local Notation constant := (model_constant bits).
Local Notation mul := (model_mul bits degree).
Local Notation div := (model_div bits degree).

Fixpoint later_step (base d : nat) : model :=
  match d with O => constant 1 | S d => mul (later_step base d) (r (base + d)%nat) end.
Fixpoint earlier_step (base d : nat) : model :=
  match d with O => constant 1 | S d => div (earlier_step base d) (r (base - S d)%nat) end.
Definition steps_over (base : nat) : nat -> model :=
  stored Unknown q (fun i => if (base <=? i)%nat then later_step base (i - base) else earlier_step base (base - i)).

Definition affine_model (first i j : nat) : model :=
  model_add (constant (G O i j))
            (model_sum (q - 2) (fun k => mul (model_sub (r (first + k)%nat) (constant 1)) (constant (G (S k) i j)))).

Definition weight_models : nat -> model :=
  quotient_weights bits degree q unit_at (stored (fun _ => Unknown) q (fun u => steps_over (unit_at u))) (beta M).

(* With local units, the rows and columns of the older quotients are multiplied by r_n, in place of the division by
   its square that zero-stability has. *)
Definition step_model : nat -> nat -> model :=
  let w := weight_models in
  let share := if parabolic then steps_over (q - 1) else fun _ => constant 1 in
  let c := stored Unknown q (fun j => mul (share j) (constant (test j))) in
  let inverse := div (constant 1) (r (q - 2)%nat) in
  let discount := if parabolic then inverse else mul inverse inverse in
  let scaled i a := if (i <? q - 1)%nat then mul (r (q - 2)%nat) a else a in
  fun i j =>
    let old := on_older model_zero (q - 1) (affine_model 0) i j in
    let gain := model_sub (mul (w i) (c j))
                          (model_add (on_newer model_zero (affine_model 1) i j) (constant (times margin unit i j))) in
    if local && negb parabolic then model_add (scaled i (scaled j gain)) old else model_add gain (mul discount old).
End Models.

Definition form_is_definite (variables n : nat) (A : nat -> nat -> model) : bool :=
  definite_on_cube variables n (fun i j => let a := A i j in model_add a (if (j =? i)%nat then a else A j i)).
Definition form_holds (bits : N) (box : cell) : bool :=
  form_is_definite (q - 2) (q - 1) (affine_model bits (ratio_models bits (q - 2) box) 0).
Definition step_holds (bits : N) (box : cell) : bool :=
  form_is_definite (q - 1) q (step_model bits (ratio_models bits (q - 1) box)).
End Tests.

Definition box_facts (M : method) (low high : Q) (G : nat -> matrix) (test : nat -> Q) (margin : Q) (parabolic : bool)
                     (H : hints) : bool :=
  let q := steps M in let whole _ := (low, high) in
  (2 <=? q)%nat && less 0 low && leq low high && less 0 margin
  && with_retries (form_holds M G 1) (q - 2) 2 (precision H) whole
  && on_parts (with_retries (step_holds M G test margin parabolic (taylor_degree H) (pole_free H))
                            (q - 1) q (precision H)) (parts H) whole.

Section Quadratic.
Context {V : space} (B : V -> V -> R) (HB : form add scale B).

Lemma quadratic_ext n A C u v :
  (forall i j, (i < n)%nat -> (j < n)%nat -> A i j * B (u i) (u j) = C i j * B (v i) (v j)) ->
  quadratic B n A u = quadratic B n C v.
Proof. intros H. do 2 (apply sum_ext; intros). now apply H. Qed.

Lemma quadratic_plus n A c C v :
  quadratic B n (fun i j => A i j + c * C i j) v = quadratic B n A v + c * quadratic B n C v.
Proof. unfold quadratic. do 2 (rewrite <- sum_scale, <- sum_plus; apply sum_ext; intros). ring. Qed.

Lemma quadratic_scaled n d A v : (forall i, d i <> 0) ->
  quadratic B n (fun i j => d i * (d j * A i j)) (fun i => scale (/ d i) (v i)) = quadratic B n A v.
Proof.
  intros H. apply quadratic_ext. intros i j _ _.
  rewrite (homogeneous _ _ _ HB), (symmetric _ _ _ HB), (homogeneous _ _ _ HB), (symmetric _ _ _ HB). now field.
Qed.

Lemma quadratic_older n A v : quadratic B (S n) (on_older 0 n A) v = quadratic B n A v.
Proof.
  unfold quadratic, on_older. cbn [sum].
  rewrite Nat.ltb_irrefl, (sum_zero n (fun j => _ * B (v n) _)) by (intros; simpl; ring).
  rewrite Rmult_0_l, !Rplus_0_r. apply sum_ext. intros i Hi. rewrite andb_false_r, Rmult_0_l, Rplus_0_r.
  apply sum_ext. intros j Hj. now rewrite !(proj2 (Nat.ltb_lt _ n)).
Qed.

Lemma quadratic_newer n A v : quadratic B (S n) (on_newer 0 A) v = quadratic B n A (fun i => v (S i)).
Proof.
  unfold quadratic. rewrite sum_first, sum_zero, Rplus_0_l by (intros; simpl; ring). apply sum_ext. intros.
  rewrite sum_first. simpl. ring.
Qed.

Lemma form_is_definite_sound x bits variables n A F v : in_cube x -> form_is_definite variables n A = true ->
  (forall i j, (i < n)%nat -> (j < n)%nat -> encloses x bits (A i j) (F i j)) -> 0 <= quadratic B n F v.
Proof.
  intros Hx H HF. apply (definite_on_cube_sound B HB v x bits _ _ _ (fun i j => F i j + F j i) Hx) in H.
  - rewrite (lower_both_ways B HB) in H. lra.
  - intros i j Hij. apply encloses_add; [|destruct (Nat.eqb_spec j i) as [->|]]; apply HF; lia.
Qed.
End Quadratic.

Section Box.
Context M low high G test margin parabolic H (Facts : box_facts M low high G test margin parabolic H = true).
Notation q := (steps M).

Lemma box_signs : (2 <= q)%nat /\ 0 < low <= high /\ 0 < margin.
Proof. pose proof Facts as K. unfold box_facts in K. unpack. split; [now apply Nat.leb_le|lra]. Qed.

Context {V : space} (B : V -> V -> R) (HB : form add scale B) (p : nat -> V) t N (Grid : grid low high t N).

(* G^n for n = k + q - 1, and the weights of the test at the next step. *)
Definition form_from (k : nat) : R :=
  quadratic B (q - 1) (affine M G (fun l => ratio t (k + S l))) (fun i => p (k + S i)%nat).
Definition test_from (k j : nat) : R := (if parabolic then tau t (k + S j) / tau t (k + q) else 1) * test j.

Section Window.
Context x (Hx : in_cube x) (bits : BinNums.N) (degree k : nat) (r : nat -> model).

Lemma encloses_one : encloses x bits (model_constant bits 1) 1.
Proof. rewrite <- (Q2R_whole 1). apply encloses_constant. Qed.

Lemma affine_model_sound first i j : encloses_all x bits (first + (q - 2)) r (fun l => ratio t (k + S (S l))) ->
  encloses x bits (affine_model M G degree bits r first i j) (affine M G (fun l => ratio t (first + k + S l)) i j).
Proof.
  intros Hr. apply encloses_add; [apply encloses_constant|]. apply encloses_sum. intros l Hl.
  apply (encloses_mul x Hx); [apply encloses_sub; [|apply encloses_one]|apply encloses_constant].
  replace (first + k + S (S l))%nat with (k + S (S (first + l)))%nat by lia. apply Hr. lia.
Qed.

Lemma steps_over_sound base : (k + q <= N)%nat -> (base < q)%nat ->
  encloses_all x bits (q - 1) r (fun l => ratio t (k + S (S l))) ->
  encloses_all x bits q (steps_over M degree bits r base) (fun i => tau t (k + S i) / tau t (k + S base)).
Proof.
  intros Hk Hb Hr. pose proof (proj1 Grid (k + S base)%nat ltac:(lia)).
  assert (One : encloses x bits (model_constant bits 1) (tau t (k + S base) / tau t (k + S base)))
    by (unfold Rdiv; rewrite Rinv_r by lra; apply encloses_one).
  apply encloses_stored. intros i Hi. destruct (Nat.leb_spec base i).
  - assert (E : i = (base + (i - base))%nat) by lia. revert E. generalize (i - base)%nat. intros d ->. clear H1.
    induction d; [now rewrite Nat.add_0_r|]. rewrite (Nat.add_succ_r base).
    destruct (grid_next _ _ _ _ k (base + d) Grid ltac:(lia)) as (-> & _). unfold Rdiv. rewrite Rmult_assoc, Rmult_comm.
    apply (encloses_mul x Hx); [apply IHd|apply Hr]; lia.
  - assert (E : (base - i <= base /\ i = base - (base - i))%nat) by lia. revert E. generalize (base - i)%nat.
    intros d [Hd ->]. clear H1 Hi. induction d; [now rewrite Nat.sub_0_r|].
    destruct (grid_next _ _ _ _ k (base - S d) Grid ltac:(lia)) as (E & _ & Positive).
    replace (_ / _) with (tau t (k + S (S (base - S d))) / tau t (k + S base) / ratio t (k + S (S (base - S d))))
      by (rewrite E; field; lra).
    apply (encloses_div x Hx); [replace (S (base - S d)) with (base - d)%nat by lia; apply IHd|apply Hr]; lia.
Qed.
End Window.

Theorem form_nonneg k : (k + (q - 1) <= N)%nat -> 0 <= form_from k.
Proof.
  intros Hk. pose proof Facts as K. apply andb_prop in K as [K _]. apply andb_prop in K as [_ K]. revert K.
  apply (retries_settle (q - 2) (fun l => ratio t (k + S (S l)))); [|intros l Hl; apply Grid; lia].
  intros bits box Hr K. destruct (ratio_models_sound bits _ _ _ Hr) as (x & Hx & Hm).
  apply (form_is_definite_sound B HB x bits _ _ _ _ _ Hx K). intros. now apply (affine_model_sound x Hx bits 1 k _ O).
Qed.

Lemma slope_by_weights x bits degree local k r y s : in_cube x -> (k + q <= N)%nat -> slope_is M t y (k + q) s ->
  encloses_all x bits (q - 1) r (fun l => ratio t (k + S (S l))) ->
  exists w, encloses_all x bits q (weight_models M degree local bits r) w /\
    s = sum q (fun i => w i * ((y (k + S i)%nat - y (k + i)%nat) / tau t (k + S i))).
Proof.
  intros Hx Hk (c & Hc & ->) Hr. destruct box_signs as (Hq & _). unfold with_beta. rewrite Nat.add_sub in *.
  assert (Hb : forall u, (u < q)%nat -> (unit_at M local u < q)%nat)
    by (pose proof (Nat.div2_decr (q - 2) (q - 2)); unfold unit_at; destruct local; lia).
  unfold weight_models. set (step := stored _ _ _).
  destruct (quotient_weights_sound q (fun i => t (k + i)%nat)) with (x := x) (bits := bits) (degree := degree)
    (base := unit_at M local) (step := step) (beta := beta M) (P := polynomial q c) (P' := derivative q c)
    as (w & Hw & E); [|easy|easy| |lia|apply polynomial_degree|].
  - intros i j Hij. now apply (grid_rising _ _ _ _ _ q Grid).
  - intros u Hu i Hi. unfold step. rewrite stored_entry, <- !tau_after by easy. apply (steps_over_sound x Hx); auto.
  - exists w. split; [exact Hw|]. etransitivity; [exact E|]. apply sum_ext. intros i Hi.
    now rewrite !Hc, tau_after by lia.
Qed.

(* The inequality of docs/variable.md, where y is the solution tested by c.p, and so its slope s is (w.p, c.p). *)
Theorem box_step k y s : (k + q <= N)%nat -> slope_is M t y (k + q) s ->
  (forall i, (i < q)%nat -> (y (k + S i)%nat - y (k + i)%nat) / tau t (k + S i)
                            = sum q (fun j => test_from k j * B (p (k + S i)%nat) (p (k + S j)%nat))) ->
  form_from (S k) + margin * sum q (fun i => square B (p (k + S i)%nat))
  <= s + (if parabolic then / ratio t (k + q) else / ratio t (k + q) * / ratio t (k + q)) * form_from k.
Proof.
  intros Hk Hs Hy. destruct box_signs as (Hq & _). pose proof Facts as K. apply andb_prop in K as [_ K]. revert K.
  apply (parts_settle (q - 1) (fun l => ratio t (k + S (S l)))); [apply retries_settle|intros l Hl; apply Grid; lia].
  intros bits box Hr K. destruct (ratio_models_sound bits _ _ _ Hr) as (x & Hx & Hm).
  destruct (slope_by_weights x bits (taylor_degree H) (pole_free H) k _ y s Hx Hk Hs Hm) as (w & Hw & ->).
  set (discount := if parabolic then _ else _). pose (form_at first := affine M G (fun l => ratio t (first + k + S l))).
  assert (Positive : 0 < ratio t (k + q))
    by (replace q with (S (S (q - 2))) by lia; apply (grid_next _ _ _ _ _ _ Grid); lia).
  pose (d i := if pole_free H && negb parabolic && (i <? q - 1)%nat then ratio t (k + q) else 1).
  apply (form_is_definite_sound B HB x bits _ _ _ (fun i j => d i * (d j * (
    w i * test_from k j + discount * on_older 0 (q - 1) (form_at O) i j
    + -1 * (on_newer 0 (form_at 1%nat) i j + margin * unit i j)))) (fun i => scale (/ d i) (p (k + S i)%nat)) Hx) in K.
  - rewrite (quadratic_scaled B HB) in K by (intros i; unfold d; destruct (_ && _ && _); lra).
    rewrite 3 quadratic_plus in K. change (quadratic B q (fun i j => unit i j) ?v) with (quad B q unit v) in K.
    rewrite quad_identity in K. assert (Eq : q = S (q - 1)) by lia.
    pose proof (quadratic_older B (q - 1) (form_at O) (fun i => p (k + S i)%nat)) as Old.
    pose proof (quadratic_newer B (q - 1) (form_at 1%nat) (fun i => p (k + S i)%nat)) as New.
    rewrite <- Eq in Old, New. rewrite Old, New in K. change (quadratic B _ (form_at O) _) with (form_from k) in K.
    replace (quadratic B _ (form_at 1%nat) _) with (form_from (S k)) in K
      by (apply quadratic_ext; intros; now rewrite !Nat.add_succ_comm).
    replace (sum q (fun i => w i * _)) with (quadratic B q (fun i j => w i * test_from k j) (fun i => p (k + S i)%nat));
      [lra|].
    apply sum_ext. intros i Hi. rewrite Hy, <- sum_scale by easy. apply sum_ext. intros. ring.
  - intros i j Hi Hj. set (r := ratio_models bits _ box) in *.
    assert (Newest : encloses x bits (r (q - 2)%nat) (ratio t (k + q)))
      by (replace (k + q)%nat with (k + S (S (q - 2)))%nat by lia; apply Hm; lia).
    assert (Form : forall first i j, (first <= 1)%nat ->
                   encloses x bits (affine_model M G (taylor_degree H) bits r first i j) (form_at first i j)).
    { intros. apply affine_model_sound; [easy|]. intros l Hl. apply Hm. lia. }
    cbv beta zeta delta [step_model]. set (old := on_older model_zero _ _ i j). set (gain := model_sub _ _).
    assert (Old : encloses x bits old (on_older 0 (q - 1) (form_at O) i j))
      by (unfold old, on_older; destruct ((i <? _)%nat && _); [apply Form; lia|apply encloses_zero]).
    assert (Gain : encloses x bits gain (w i * test_from k j - (on_newer 0 (form_at 1%nat) i j + margin * unit i j))).
    { rewrite <- Q2R_mult. apply encloses_sub; [apply (encloses_mul x Hx); [now apply Hw|]|apply encloses_add].
      - rewrite stored_entry by easy. apply (encloses_mul x Hx); [|apply encloses_constant].
        destruct parabolic; [|apply encloses_one]. replace (k + q)%nat with (k + S (q - 1))%nat by lia.
        apply (steps_over_sound x Hx); (easy || lia).
      - destruct i, j; try apply encloses_zero. now apply Form.
      - apply encloses_constant. }
    pose proof (encloses_div x Hx bits (taylor_degree H) _ _ _ _ (encloses_one x bits) Newest) as Inverse.
    clearbody old gain. unfold d, discount. unfold on_older in *.
    destruct (pole_free H), parabolic, (i <? q - 1)%nat, (j <? q - 1)%nat; cbn [andb negb] in *;
      (eapply encloses_equal; [apply encloses_add; repeat (eassumption || apply (encloses_mul x Hx))|field; lra]).
Qed.
End Box.
