// The state of instrumenting one module, and its steps.
#ifndef AI_PLUGIN_HOSTS_AUDIT_AUDITOR_H
#define AI_PLUGIN_HOSTS_AUDIT_AUDITOR_H

#include "plugin/engine/core/claims.h"
#include "plugin/findings/review/sources.h"
#include "plugin/frontend/lower/ir.h"
#include "runtime/audit/interface.h"

#define NO_VERDICT VERDICT_COUNT
// Starts the name of each constant that holds a claim.
#define CLAIM_PREFIX "ai.claim"

typedef struct {
    Arena *arena;
    const Program *program;
    uint8_t (*verdicts)[RULE_COUNT];       // by site; NO_VERDICT where there is no check
    const char *(*conditions)[RULE_COUNT]; // likewise, each `CheckClaim.proved_if`
    Sources sources;
    LLVMModuleRef module;
    LLVMContextRef context;
    LLVMTargetDataRef layout;
    LLVMBuilderRef builder;
    LLVMTypeRef word; // of 64 bits
} Auditor;

// An integer or a pointer. All zero is an absent one.
typedef struct {
    LLVMValueRef value;
    bool is_signed;
    const char *name; // NULL if it is not worth showing
} AuditOperand;

typedef struct {
    SiteId site;
    Rule rule;
    AuditExpectation expectation;
    const char *text; // what is said if it breaks
    AuditTest test;
    Range range;
    AuditOperand operands[2];
} Claim;

// An inline copy may have been analysed by its contract, and it is the external definition that runs.
static inline bool is_audited(const Function *function) {
    return function->is_defined && !function->is_inline_copy;
}

static inline LLVMValueRef code_of(const Auditor *auditor, const Function *function) {
    return auditor->program->sites[auditor->program->objects[function->object].site].handle;
}

// emit.c. Code goes where the builder is.

// Returns the result, which is a word if `has_result`.
LLVMValueRef call_runtime(const Auditor *auditor, const char *name, bool has_result, LLVMValueRef *arguments,
                          unsigned count);
LLVMValueRef word_of(const Auditor *auditor, uint64_t number);
LLVMValueRef as_word(const Auditor *auditor, LLVMValueRef integer_or_pointer);
// NULL if it has no one value at run time.
LLVMValueRef value_of_variable(const Auditor *auditor, const Function *function, VariableId id);
// It goes by its name in the source, or else by its role.
AuditOperand operand_for(const Auditor *auditor, const Function *function, VariableId id, bool is_signed,
                         const char *role);
// What the verdict says, without a test or operands. There must be a verdict.
Claim claim_of_verdict(const Auditor *auditor, SiteId site, Rule rule);
void move_to_start(const Auditor *auditor, LLVMBasicBlockRef block);
LLVMValueRef constant_of_bytes(const Auditor *auditor, Text encoded);
LLVMValueRef constant_for(const Auditor *auditor, const Claim *claim);

void test_integers(const Auditor *auditor, const Claim *claim);
// The claim fails if the condition holds.
void test_branch(const Auditor *auditor, const Claim *claim, LLVMValueRef condition);
void test_real(const Auditor *auditor, const Claim *claim, LLVMValueRef real, Type target);
void test_access(const Auditor *auditor, const Claim *claim, LLVMValueRef address, LLVMValueRef length);
// Returns the string's length.
LLVMValueRef test_string(const Auditor *auditor, const Claim *claim, LLVMValueRef address);

// checks.c

void audit_check(const Auditor *auditor, const Function *function, const Operation *check);
void audit_dead_check(const Auditor *auditor, const DeadCheck *check);
void audit_loop(const Auditor *auditor, const LoopClaim *loop);

// calls.c

// The operation is the edge's at `index`.
void audit_call(const Auditor *auditor, const Function *function, const Edge *edge, uint32_t index);
void audit_assertion(const Auditor *auditor, const Function *function, const Edge *failure);

// clauses.c

bool is_testable(const Clause *clause);
// Each gives a constant: an AuditClause, and the AuditClaim that says the clause's `outcome` at the site.
LLVMValueRef constant_for_clause(const Auditor *auditor, const ClauseOwner *owner, const Clause *clause);
LLVMValueRef claim_of_clause(const Auditor *auditor, const ClauseOwner *owner, const Clause *clause,
                             SiteId site, const char *outcome);
LLVMValueRef return_address(const Auditor *auditor);
// False unless the block returns, with room for code before that.
bool move_to_return(const Auditor *auditor, LLVMBasicBlockRef block);
void audit_function_clauses(const Auditor *auditor, const Interface *interface);

// structs.c

void audit_struct_clauses(const Auditor *auditor, const Interfaces *interfaces);

// callers.c

// Adds a file of bitcode to the module. Returns NULL, or why it cannot.
const char *link_caller(const Auditor *auditor, const char *path);

// objects.c

// The bytes of the object that the value starts, as a word; NULL if that is not certain.
LLVMValueRef size_of_storage(const Auditor *auditor, LLVMValueRef value);
// These replace the objects with padded ones, so they come last.
void track_locals(const Auditor *auditor, LLVMValueRef function);
void track_globals(const Auditor *auditor);

#endif
