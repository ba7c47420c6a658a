(* Energy dissipation, for any pair whose numbers pass the tests *)

Lemma cauchy_schwarz {V : space} B (u v : V) : form add scale B -> Rabs (B u v) <= norm B u * norm B v.
Proof.
  intros HB. pose proof (nonnegative _ _ _ HB u). pose proof (nonnegative _ _ _ HB v) as Hv.
  unfold norm. rewrite <- sqrt_mult, <- sqrt_Rsqr_abs by easy. apply sqrt_le_1_alt. unfold Rsqr.
  destruct Hv as [Hv|Hv].
  - pose proof (completed_square B HB (- B u v / B v v) u v) as K. apply (Rmult_le_pos (B v v)) in K; [|lra].
    replace (B v v * _) with (B u u * B v v - B u v * B u v) in K by (field; lra). lra.
  - destruct (Req_dec (B u v) 0) as [->|Z]; [nra|].
    pose proof (completed_square B HB (- (B u u + 1) / B u v) u v) as K. rewrite <- Hv in K.
    replace (_ + _) with (- B u u - 2) in K by (field; lra). lra.
Qed.

Section Dissipation.
Context (m : nat) (alpha' beta' gamma nu a b g e : nat -> Q) (G G_stiff : matrix) (c s t r : Q).
Notation M := (Build_method (S m) alpha' beta').

(* The coefficients in u of a combination p of the differences of u. *)
Definition of_changes (p : nat -> Q) (i : nat) : Q := (delayed m 1 p i - delayed m 0 p i)%Q.
Definition spread : Q := qsum (S m) (fun i => Qabs (g i)).

(* Twice what the explicit part can cost, over tau L, by Young's inequality with the weights s and t. *)
Definition cost : matrix :=
  times (1 + t * spread + s * c) (outer nu nu) [+] times (c * / s) (outer e e)
  [+] times (/ t) (total (S m) (fun i => times (Qabs (g i)) (outer (unit i) (unit i)))).

Definition dissipation_facts : bool :=
  stores m (outer a nu [+] times (- r * (1 # 2)) cost) (newer G) G 1 && stores m (outer b nu) (newer G_stiff) G_stiff 1
  && semidefinite m G && semidefinite m G_stiff
  && all_below (S (S m)) (fun i =>
       Qeq_bool (alpha' i) (of_changes a i)
       && Qeq_bool (2 * beta' i) (2 * of_changes b i + delayed m 1 nu i + delayed m 0 nu i)
       && Qeq_bool (gamma i) (of_changes g i + unit m i)
       && Qeq_bool (c * of_changes e i) (unit m i - delayed m 0 nu i))
  && leq 0 c && less 0 s && less 0 t.

Lemma weigh_delayed j p x n : (j <= 1)%nat -> weigh (S m) (delayed m j p) x n = weigh m p x (j + n).
Proof.
  intros H. unfold weigh at 1. rewrite sum_delayed by lia. apply sum_ext. intros. do 2 f_equal. lia.
Qed.

Lemma weigh_changes p x n : weigh (S m) (of_changes p) x n = weigh m p x (S n) - weigh m p x n.
Proof.
  change (S n) with (1 + n)%nat. change (weigh m p x n) with (weigh m p x (0 + n)).
  rewrite <- !weigh_delayed by lia. apply Rplus_eq_reg_r with (weigh (S m) (delayed m 0 p) x n). ring_simplify.
  unfold weigh. rewrite <- sum_plus. apply sum_ext. intros. unfold of_changes. rewrite Q2R_minus. ring.
Qed.

Lemma weigh_differences p x n : weigh m p (fun k => x (S k) - x k) n = weigh m p x (S n) - weigh m p x n.
Proof.
  apply Rplus_eq_reg_r with (weigh m p x n). ring_simplify. unfold weigh. rewrite <- sum_plus. apply sum_ext.
  intros. simpl. ring.
Qed.

Hypothesis facts : dissipation_facts = true.

Lemma splittings x n :
  let D p := weigh m p x (S n) - weigh m p x n in
  weigh (S m) alpha' x n = D a /\ 2 * weigh (S m) beta' x n = 2 * D b + weigh m nu x (S n) + weigh m nu x n
  /\ weigh (S m) gamma x n = D g + x (n + m)%nat /\ c * D e + weigh m nu x n = x (n + m)%nat.
Proof.
  intros D. unfold D. rewrite <- !weigh_changes.
  change (weigh m nu x (S n)) with (weigh m nu x (1 + n)). change (weigh m nu x n) with (weigh m nu x (0 + n)).
  rewrite <- (weigh_delayed 1 nu x n), <- (weigh_delayed 0 nu x n) by lia.
  rewrite <- (sum_unit (S (S m)) m (fun i => x (n + i)%nat)) by lia. unfold weigh. rewrite <- !sum_scale, <- !sum_plus.
  pose proof facts as H. unfold dissipation_facts in H. do 3 apply andb_prop in H as [H _].
  apply andb_prop in H as [_ H].
  repeat split; apply sum_ext; intros i Hi; apply (all_below_true _ _ H) in Hi; clear H facts; unpack; nra.
Qed.

Lemma filter_changes {V : space} B p (u : nat -> V) n w : form add scale B ->
  B (filter m p (change u) n) w = weigh m p (fun k => B (u k) w) (S n) - weigh m p (fun k => B (u k) w) n.
Proof. intros HB. rewrite (filter_left _ HB), <- weigh_differences. apply weigh_ext. intros. apply (minus_left _ HB).
  Qed.

Lemma signs : 0 <= c /\ 0 < s /\ 0 < t.
Proof. unfold dissipation_facts in facts. unpack. auto. Qed.

Lemma lipschitz_young {V : space} Phi N L (x y w : V) size k weight : smooth Phi N L -> 0 < L -> 0 < weight -> 0 <= k ->
  norm inner (minus x y) = k * size ->
  Rabs (inner (N x) w - inner (N y) w) <= L / 2 * k * (/ weight * size ^ 2 + weight * square inner w).
Proof.
  intros HN HL Hw Hk E. pose proof (inner_form V) as HB. rewrite <- (minus_left _ HB), <- (norm_square _ HB).
  eapply Rle_trans; [now apply cauchy_schwarz|]. destruct (HN y x) as [_ K]. rewrite E in K.
  eapply Rle_trans; [apply Rmult_le_compat_r; [apply sqrt_pos|exact K]|].
  pose proof (young (weight / 2) size (norm inner w) ltac:(lra)) as Y.
  replace (/ (4 * (weight / 2))) with (/ weight / 2) in Y by (field; lra).
  apply (Rmult_le_compat_l (L * k)) in Y; [lra|nra].
Qed.

(* The explicit part, against the change of Phi. *)
Lemma explicit_part {V : space} Phi N L (u : nat -> V) n : smooth Phi N L -> 0 < L ->
  Phi (filter m nu u (S n)) - Phi (filter m nu u n)
  <= weigh (S m) gamma (fun k => inner (N (u k)) (filter m nu (change u) n)) n
     + L / 2 * quad inner (S m) cost (from n (change u)).
Proof.
  intros HN HL. pose proof (inner_form V) as HB. destruct signs as (Hc & Hs & Ht).
  set (w := filter m nu (change u) n). set (v := filter m nu u). set (x k := inner (N (u k)) w).
  assert (Ew : forall z, inner (minus (v (S n)) (v n)) z = inner w z).
  { intros. unfold w, v. now rewrite (minus_left _ HB), filter_changes, !(filter_left _ HB). }
  destruct (HN (v n) (v (S n))) as [Descent _].
  rewrite (square_same _ HB _ _ Ew), (symmetric _ _ _ HB), Ew, (symmetric _ _ _ HB) in Descent.
  destruct (splittings x n) as (_ & _ & -> & _). rewrite <- weigh_differences.
  assert (Near : inner (N (v n)) w - x (n + m)%nat
                 <= L / 2 * c * (/ s * square inner (filter m e (change u) n) + s * square inner w)).
  { eapply Rle_trans; [apply Rle_abs|]. rewrite Rabs_minus_sym, <- (norm_square _ HB (filter m e _ _)).
    apply (lipschitz_young Phi); try easy. unfold norm.
    rewrite <- (sqrt_pow2 c), <- sqrt_mult at 1 by (apply HB || nra).
    f_equal. etransitivity; [|apply (square_scale _ HB)]. apply (square_same _ HB). intros z.
    rewrite (minus_left _ HB), (homogeneous _ _ _ HB), filter_changes by easy. unfold v. rewrite (filter_left _ HB).
    destruct (splittings (fun k => inner (u k) z) n) as (_ & _ & _ & E). lra. }
  assert (Far : -1 * weigh m g (fun k => x (S k) - x k) n
                <= L / 2 * (/ t * sum (S m) (fun i => Rabs (g i) * square inner (change u (n + i)))
                  + t * square inner w * spread)).
  { unfold weigh, spread. rewrite Q2R_sum, <- !sum_scale, <- sum_plus, <- sum_scale. apply sum_le. intros i _.
    pose proof (lipschitz_young Phi N L (u (S (n + i))) (u (n + i)%nat) w (norm inner (change u (n + i))) 1 t HN HL Ht
                  ltac:(lra) ltac:(unfold change; lra)) as K.
    rewrite (norm_square _ HB) in K. apply (Rmult_le_compat_l (Rabs (g i))) in K; [|apply Rabs_pos].
    rewrite <- Rabs_mult, <- Rabs_Ropp in K. apply (Rle_trans _ _ _ (Rle_abs _)) in K. rewrite Q2R_abs. unfold x. lra. }
  unfold cost. rewrite 2 quad_plus, 3 quad_times, 2 (quad_outer _ HB), quad_total.
  rewrite (sum_ext (S m) (fun k => quad _ _ _ _) (fun i => Rabs (g i) * square inner (change u (n + i)))).
  - autorewrite with real. rewrite !Q2R_inverse by easy. unfold square, w, filter, from in *. lra.
  - intros i Hi. rewrite quad_times, (quad_outer _ HB), Q2R_abs. f_equal. apply (square_same _ HB). intros z.
    now rewrite (mix_left _ HB), sum_unit.
Qed.

Theorem dissipation_from : dissipation_holds M gamma nu G G_stiff r.
Proof.
  intros V tau Phi N L u n Ht HL Hr HN. pose proof (inner_form V) as HI. pose proof (stiff_form V) as HS.
  pose proof facts as H. unfold dissipation_facts in H. do 4 apply andb_prop in H as [H _].
  apply andb_prop in H as [H D2]. apply andb_prop in H as [H D1]. apply andb_prop in H as [S1 S2].
  unfold modified_energy, plain_energy, mean, in_changes. cbn [steps]. replace (S m - 1)%nat with m by lia.
  set (d := change u). pose proof (Rinv_0_lt_compat tau Ht) as Hi.
  assert (Q : forall B A k, sum m (fun i => sum m (fun j => Q2R (A i j) * B (d (k + i)%nat) (d (k
    + j)%nat))) = quad B m A (from k d))
    by reflexivity.
  rewrite 4 Q. clear Q. split.
  { apply (semidefinite_quad _ HI _ _ (from n d)) in D1. apply (semidefinite_quad _ HS _ _ (from n d)) in D2. nra. }
  intros Hu. set (w := filter m nu d n). specialize (Hu w). cbn [steps alpha beta] in Hu.
  assert (E : weigh (S m) alpha' (fun k => inner (u k) w) n + tau * weigh (S m) beta' (fun k => stiff (u k) w) n
              + tau * weigh (S m) gamma (fun k => inner (N (u k)) w) n = 0).
  { rewrite <- Hu. unfold weigh. rewrite <- !sum_scale, <- !sum_plus. apply sum_ext. intros. ring. }
  destruct (splittings (fun k => inner (u k) w) n) as (Ea & _), (splittings (fun k => stiff (u k) w) n) as (_ & Eb & _).
  cbv zeta in Ea, Eb. rewrite <- (filter_changes inner a) in Ea by easy.
  rewrite <- (filter_changes stiff b) in Eb by easy.
  rewrite <- (filter_left _ HS m nu u n), <- (filter_left _ HS m nu u (S n)) in Eb. fold d in Ea, Eb.
  assert (Ew : forall z, stiff z w = stiff z (filter m nu u (S n)) - stiff z (filter m nu u n)).
  { intros. rewrite 3 (symmetric _ _ _ HS z). unfold w, d. now rewrite filter_changes, !(filter_left _ HS). }
  rewrite (Ew (filter m nu u n)), (Ew (filter m nu u (S n))), (symmetric _ _ _ HS (filter m nu u n) (filter m nu u (S
    n))) in Eb.
  pose proof (explicit_part Phi N L u n HN HL) as X. fold d w in X.
  destruct (stores_step _ HI _ _ _ _ _ d n S1) as [K1 _], (stores_step _ HS _ _ _ _ _ d n S2) as [K2 _].
  rewrite quad_plus, quad_times, (quad_outer _ HI) in K1. rewrite (quad_outer _ HS) in K2.
  autorewrite with real in K1, K2. change (Q2R (1 # 2)) with (1 * / 2) in K1.
  change (mix (S m) ?p (from n d)) with (filter m p d n) in K1, K2. fold w in K1, K2.
  assert (Hcost : 0 <= quad inner (S m) cost (from n d)).
  { destruct signs as (Hc & Hs & Hw). unfold cost. rewrite 2 quad_plus, 3 quad_times, 2 (quad_outer _ HI), quad_total.
    autorewrite with real. rewrite !Q2R_inverse by easy. apply Rinv_0_lt_compat in Hs as Hs', Hw as Hw'.
    assert (0 <= spread) by (unfold spread; rewrite Q2R_sum; apply sum_nonneg; intros; rewrite Q2R_abs; apply Rabs_pos).
    apply Rplus_le_le_0_compat; [apply Rplus_le_le_0_compat|]; (apply Rmult_le_pos; [nra|]); try apply HI.
    apply sum_nonneg. intros. rewrite quad_times, (quad_outer _ HI), Q2R_abs.
    apply Rmult_le_pos; [apply Rabs_pos|apply HI]. }
  apply (Rmult_le_compat_r _ _ _ Hcost) in Hr. apply (Rmult_le_compat_l tau) in X, K2; try lra.
  apply (f_equal (Rmult tau)) in Eb. apply (Rmult_le_reg_l tau); [easy|].
  assert (Cancel : forall p q x, tau * (p + x / tau + q) = tau * p + x + tau * q) by (intros; field; lra).
  rewrite 2 Cancel. unfold square. lra.
Qed.

End Dissipation.

Theorem flow_hypotheses_from M gamma :
  less 0 (alpha M (steps M)) && leq 0 (beta M (steps M) + gamma (steps M)) = true -> flow_hypotheses_are_met M gamma.
Proof.
  intros H tau start Ht. unpack. split.
  { intros u v. split; [unfold square, minus; simpl; nra|lra]. }
  set (q := steps M) in *. pose (c i := alpha M i + tau * beta M i + tau * gamma i).
  exists (fun j => if (j <? q)%nat then start j else - sum q (fun i => c i * start i) / c q). split.
  - intros j Hj. now rewrite (proj2 (Nat.ltb_lt _ _) Hj).
  - intros w. fold q. cbn [sum Nat.add].
    rewrite Nat.ltb_irrefl, (sum_ext q _ (fun i => w * (c i * start i))), sum_scale.
    + simpl. unfold c at 3 5 7. field. nra.
    + intros i Hi. rewrite (proj2 (Nat.ltb_lt _ _) Hi). unfold c. simpl. ring.
Qed.
