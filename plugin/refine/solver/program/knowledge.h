// What the solver starts from: the program's structure, and what abstract interpretation found.
#ifndef AI_PLUGIN_REFINE_SOLVER_PROGRAM_KNOWLEDGE_H
#define AI_PLUGIN_REFINE_SOLVER_PROGRAM_KNOWLEDGE_H

#include "plugin/engine/core/claims.h"
#include "plugin/program/cfa/shape.h"
#include "plugin/program/contracts/contract.h"

typedef VECTOR(FunctionId) FunctionIds;

typedef struct {
    const Contract *contract; // that stands in for its body, or NULL
    FunctionIds callers;      // that call it by name
    bool has_body;            // which is what a call runs
    bool is_regular;   // its loops have one entry each, nest shallowly, and no call in it returns twice
    bool is_open;      // it may run without a call by name
    bool is_root;      // a harness may call it
    bool is_pure;      // it and its callees write only their own locals
    bool is_recursive; // it calls itself by name

    // These hold in every call. The values are NULL if abstract interpretation found that there is none.
    const Interval *values; // by variable; without bits where nothing was seen
    VECTOR(const LoopClaim *) loops;
} FunctionKnowledge;

typedef struct {
    Arena *arena;
    const Program *program;
    Contracts *contracts; // or NULL
    FunctionKnowledge *functions;
    bool *is_private;      // by object: a local that only accesses by name can reach
    Verdict *verdicts;     // by site, the worst of its checks
    const Function *start; // that runs once, on the initialisers; or NULL
    bool is_whole;         // there is no code outside, other than what it calls
    bool has_poison;       // a signed overflow may go unnoticed for as long as its result is not used
} Knowledge;

// Without the results of abstract interpretation.
Knowledge knowledge_survey(Arena *arena, const Program *program, const AnalysisSettings *settings);

static inline FunctionKnowledge *knowledge_of(const Knowledge *knowledge, const Function *function) {
    return &knowledge->functions[function - knowledge->program->functions];
}

// The local or global that a pointer is computed from by offsets alone, or 0.
ObjectId object_behind(const Function *function, VariableId pointer);
// By function, whether a chain of calls by name leads from it to `callee`, which counts too.
const bool *knowledge_find_callers(const Knowledge *knowledge, Arena *arena, const Function *callee);

static inline bool operation_writes(const Operation *operation) {
    return operation->kind >= OPERATION_STORE && operation->kind <= OPERATION_FORGET;
}

#endif
