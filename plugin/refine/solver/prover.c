#include "plugin/refine/solver/prover.h"

#include "domains/support/hash.h"

enum { MOST_CALLERS = 8 };

typedef struct {
    EncodingRequest request;
    const Encoding *encoding;
} CachedEncoding;

bool prover_may_reach(Prover *prover, const Function *function, const Settlement *goal) {
    const Function *functions = prover->knowledge->program->functions, *home = prover_home(prover, goal);
    if (!prover->callers[home - functions])
        prover->callers[home - functions] =
            knowledge_find_callers(prover->knowledge, prover->knowledge->arena, home);
    return prover->callers[home - functions][function - functions];
}

static bool has_request(const void *item, const void *key) {
    const EncodingRequest *a = &((const CachedEncoding *)item)->request, *b = key;
    return a->root == b->root && a->purpose == b->purpose && a->theory == b->theory &&
           a->unrolling == b->unrolling && a->follows_decided == b->follows_decided &&
           a->cuts_recursion == b->cuts_recursion && a->find_summary == b->find_summary;
}

const Encoding *prover_encode(Prover *prover, EncodingRequest request) {
    Arena *arena = prover->knowledge->arena;
    uint64_t hash = hash_mix((uintptr_t)request.root, request.unrolling);
    const CachedEncoding *known = table_find(&prover->encodings, hash, has_request, &request);
    if (known)
        return known->encoding;
    request.is_goal = prover->is_open;
    request.steps = prover->steps;
    CachedEncoding made = {request, encode(&prover->smt, prover->knowledge, &prover->scratch, &request)};
    table_insert(arena, &prover->encodings, hash, arena_copy(arena, &made, sizeof made));
    return made.encoding;
}

// A call of the root itself is covered by the same proof.
Formula prover_failure(Prover *prover, const Encoding *encoding, const Function *root,
                       const Settlement *goal) {
    Formula fails = prover->smt.no;
    for (size_t i = 0; i < encoding->obligations.count; i++) {
        const Obligation *obligation = &encoding->obligations.items[i];
        if (obligation->site == goal->site && obligation->is_hopeless)
            return NULL;
        if (obligation->site == goal->site)
            fails = smt_or(&prover->smt, fails, obligation->fails);
    }
    for (size_t i = 0; i < encoding->skipped.count; i++) {
        const SkippedCall *call = &encoding->skipped.items[i];
        if (call->callee != root && prover_may_reach(prover, call->callee, goal))
            fails = smt_or(&prover->smt, fails, call->condition);
    }
    return fails;
}

static bool holds_in(Prover *prover, Method *method, const Function *function, const Settlement *goal) {
    if (!knowledge_of(prover->knowledge, function)->is_regular || smt_is_spent(&prover->smt))
        return false;
    ArenaMark mark = arena_mark(&prover->formulas);
    bool holds = method(prover, function, goal);
    arena_release(&prover->formulas, mark);
    return holds;
}

// The calls by name that lead to a failure start at an open function, so one of the proofs lies on their way.
static bool holds_beneath(Prover *prover, Method *method, const Function *function, const Settlement *goal,
                          unsigned levels) {
    const FunctionKnowledge *known = knowledge_of(prover->knowledge, function);
    if (!known->values || holds_in(prover, method, function, goal))
        return true;
    if (known->is_open || levels == 0 || known->callers.count <= known->is_recursive ||
        known->callers.count > MOST_CALLERS)
        return false;
    for (size_t i = 0; i < known->callers.count; i++) {
        const Function *caller = &prover->knowledge->program->functions[known->callers.items[i]];
        if (caller != function && !holds_beneath(prover, method, caller, goal, levels - 1))
            return false;
    }
    return true;
}

bool prover_prove(Prover *prover, Method *method, const Settlement *goal, unsigned levels) {
    const Function *home = prover_home(prover, goal);
    return knowledge_of(prover->knowledge, home)->values && holds_beneath(prover, method, home, goal, levels);
}
