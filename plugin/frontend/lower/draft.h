// A function on its way to an automaton: basic blocks of operations, and the steps that fill them.
#ifndef AI_PLUGIN_FRONTEND_LOWER_DRAFT_H
#define AI_PLUGIN_FRONTEND_LOWER_DRAFT_H

#include "plugin/frontend/lower/lowering.h"

typedef uint32_t BlockId; // into Draft.blocks; the entry is 0, and the last one stands for returning

// An operation that has no site yet.
typedef struct {
    Operation operation;
    Position position;
    LLVMValueRef handle;
    bool is_live;
} DraftStep;

typedef struct {
    uint32_t first, end; // into Draft.steps
} DraftSpan;

typedef struct {
    BlockId source, target;
    DraftSpan steps;
    LLVMValueRef branch;
    VariableId *arguments; // for the target's phis
    const char *failed_assertion;
} Arc;

typedef enum {
    HANDLER_NONE,
    HANDLER_ADD,
    HANDLER_SUB,
    HANDLER_MUL,
    HANDLER_NEGATE,
    HANDLER_DIVIDE,
    HANDLER_SHIFT,
    HANDLER_INDEX,
    HANDLER_FLOAT_CAST,
    HANDLER_CONVERSION,
} HandlerKind;

// A branch of UBSan's to a block that only reports a fault.
typedef struct {
    HandlerKind kind;
    LLVMValueRef branch, call;
} Handler;

typedef struct {
    LLVMBasicBlockRef source;
    DraftSpan steps;
    uint32_t first_arc, arc_count;
    VECTOR(uint32_t) incoming; // arcs from reachable blocks
    VECTOR(VariableId) phis;
    Handler handler; // the UBSan branch that ends the block
    bool is_handler, is_reachable;
} DraftBlock;

typedef struct {
    Variable variable;
    uint32_t step; // 1 + the index of the step that defines it, or 0
    BlockId block; // of a phi
    uint32_t phi;  // 1 + its index there, or 0
    bool has_sign; // from its declaration
    bool is_live;
} DraftValue;

// The last handler, for the instruction that it checks.
typedef struct {
    HandlerKind kind;
    LLVMBasicBlockRef block; // where that instruction is
    LLVMValueRef left, right;
    bool checks_base;
} DraftCheck;

typedef struct {
    Lowering *lowering;
    Arena *arena;
    LLVMValueRef source;
    FunctionId id;
    Function *function;
    bool is_unoptimised;

    VECTOR(DraftBlock) blocks;
    VECTOR(Arc) arcs;
    VECTOR(DraftStep) steps;
    VECTOR(DraftValue) values; // by VariableId
    WordTable block_ids, variable_ids;

    // What is being lowered.
    BlockId block;
    LLVMValueRef instruction;
    Position position;
    DraftCheck pending;
    Position last_index_check;
    LLVMValueRef checked_subscript; // the address that it checks, or NULL
    bool is_subscript_counted;      // its bound is a `counted_by` field
    bool is_handler_lowered;
} Draft;

// draft.c

VariableId variable_of(Draft *draft, LLVMValueRef value);
VariableId operand_of(Draft *draft, LLVMValueRef instruction, unsigned index);
VariableId new_variable(Draft *draft, VariableKind kind, Type type);
VariableId integer_constant(Draft *draft, unsigned bits, Integer value);
// A number of bytes; arbitrary for UNKNOWN_SIZE.
VariableId size_constant(Draft *draft, int64_t size);
VariableId callee_of(Draft *draft, LLVMValueRef call);
Type type_of(const Draft *draft, VariableId variable);
// The variable of the current instruction; 0 if it has no value.
VariableId current_result(Draft *draft);
// These add an operation at the current position. A check is dropped if its rule is off.
void emit(Draft *draft, Operation operation);
void emit_check(Draft *draft, CheckKind kind, Rule rule, Operation operation);
void emit_assignment(Draft *draft, AssignKind kind, Operation operation);
// A HAVOC whose arguments are the current instruction's operands. Pointers escape through it; the others
// may carry the bits of one, so the load or the cast that made them must stay.
void emit_havoc(Draft *draft, Operation operation);
// Like emit_assignment to the current result, but a HAVOC if that or an operand is opaque.
void emit_value(Draft *draft, AssignKind kind, Operation operation);

// handlers.c

// The kind is HANDLER_NONE if the terminator is no such branch.
Handler handler_of_branch(const Lowering *lowering, LLVMValueRef terminator);
// Where to go on if the terminator only serves the instrumentation; else NULL.
LLVMBasicBlockRef skip_instrumentation(const Draft *draft, LLVMValueRef terminator);
// Emits the checks of the handler that the current block ends in, once.
void lower_handler(Draft *draft);
// Whether the last handler has checked the current instruction.
bool take_pending_check(Draft *draft, HandlerKind kind);

// arithmetic.c

void lower_arithmetic(Draft *draft, Arithmetic arithmetic);
// For X.with.overflow: the call, and then each extractvalue, which returns false for other aggregates.
void lower_overflow_call(Draft *draft);
bool lower_overflow_result(Draft *draft);
void lower_truncation(Draft *draft);
void check_float_to_integer(Draft *draft, bool is_signed);

// values.c

// Any instruction but a phi or a terminator.
void lower_instruction(Draft *draft);
// The product of the current instruction's first two operands, which are floats.
void emit_real_product(Draft *draft, VariableId result);

// addresses.c

void lower_gep(Draft *draft);
// Sets the field of a constant address. One at offset 0 is not seen, since Clang folds its GEP away.
void note_constant_field(const Draft *draft, LLVMValueRef constant, Variable *address);
// The indices in a constant address that the current instruction uses.
void check_constant_indices(Draft *draft, LLVMValueRef address, bool is_accessed);
// Of the array that an address points into, or NULL.
const char *array_name(Draft *draft, LLVMValueRef address);

// memory.c

typedef struct {
    LLVMValueRef address;
    LLVMValueRef length; // or NULL, and then `size` counts
    int64_t size;
    bool is_write;
    const char *function; // of the library, if it makes the access
    const MemberPath *member;
} Access;

void check_access(Draft *draft, Access access);
// Whether the instrumentation loads a `counted_by` field with it.
bool is_count_load(LLVMValueRef value);
// Of an alloca, or of a parameter that is copied.
RecordId record_of_local(const Draft *draft, LLVMValueRef storage);
void lower_alloca(Draft *draft);
void copy_parameter(Draft *draft, LLVMValueRef parameter, LLVMTypeRef type);
void lower_fence(Draft *draft);
void lower_load(Draft *draft);
void lower_store(Draft *draft);
void lower_atomic_update(Draft *draft);
void lower_block_operation(Draft *draft, OperationKind kind, const char *function);
void forget_bytes(Draft *draft, LLVMValueRef address, int64_t size, bool is_uninitialised);

// calls.c

void lower_call(Draft *draft);
// The parts of lower_call, for an invoke.
void check_call(Draft *draft);
void emit_call(Draft *draft);
bool may_write_memory(const Lowering *lowering, LLVMValueRef call);
bool may_access_memory(const Lowering *lowering, LLVMValueRef call);

// lengths.c

// The arguments of the current call against parameters like `int a[static n]`.
void check_lengths(Draft *draft);

// intrinsics.c

void lower_intrinsic(Draft *draft, LLVMValueRef callee);

// branches.c

// Adds the arcs that leave the current block.
void lower_terminator(Draft *draft);
// Finds the reachable blocks, their incoming arcs, and the arguments on those.
void connect_blocks(Draft *draft);

// dead_code.c

// Sets `is_live`, and lists the checks that are in no reachable block.
void mark_live_code(Draft *draft);

// signs.c

void infer_signs(Draft *draft);

// automaton.c

void build_automaton(Draft *draft);

#endif
