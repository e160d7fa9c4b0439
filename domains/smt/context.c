#include "domains/smt/context.h"

void *smt_checked(const Smt *smt, void *result) {
    if (!result)
        longjmp(*smt->failure, 1);
    return result;
}

void smt_open(Smt *smt) {
    Z3_config config = smt_checked(smt, Z3_mk_config());
    smt->z3 = Z3_mk_context(config);
    Z3_del_config(config);
    smt_checked(smt, smt->z3);
    // The default handler exits.
    Z3_set_error_handler(smt->z3, NULL);
    smt->yes = smt_checked(smt, Z3_mk_true(smt->z3));
    smt->no = smt_checked(smt, Z3_mk_false(smt->z3));
}

void smt_close(Smt *smt) {
    if (smt->model)
        Z3_model_dec_ref(smt->z3, smt->model);
    if (smt->bit_blaster)
        Z3_tactic_dec_ref(smt->z3, smt->bit_blaster);
    if (smt->z3)
        Z3_del_context(smt->z3);
    smt->model = NULL;
    smt->bit_blaster = NULL;
    smt->z3 = NULL;
}
