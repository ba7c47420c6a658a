(* The real numbers are a space, with (u, v) = <u, v> = u v. So the problem is u' + u = f. *)
Lemma product_form : form Rplus Rmult Rmult.
Proof. split; intros; nra. Qed.

Definition scalars : space := Build_space R Rplus Rmult Rmult product_form Rmult product_form.

Lemma scalar_norm (v : scalars) : norm inner v = Rabs v /\ norm stiff v = Rabs v.
Proof. split; apply sqrt_Rsqr_abs. Qed.
