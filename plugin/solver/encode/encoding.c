#include "plugin/solver/encode/encoder.h"
#include "plugin/solver/witness/limits.h"

// Formulas live as long as the context, so this also bounds the memory.
enum { RESOURCES_PER_STEP = 40 };
enum { MOST_SCALAR_GLOBALS = 8, DEEPEST_SEARCH_FOR_GLOBALS = 2, MOST_SEARCHED_OPERATIONS = 20000 };

static void note_access(Encoder *encoder, const Function *function, const Operation *access) {
    const Variable *address = &function->variables[access->a];
    bool is_store = access->kind == OPERATION_STORE;
    Type type = function->variables[is_store ? access->b : access->result].type;
    const Object *object =
        &encoder->program->objects[address->kind == VARIABLE_ADDRESS ? address->object : 0];
    if (object == encoder->program->objects || object->is_constant || object->may_be_null ||
        object->size != access->size || access->is_volatile ||
        (!type_is_number(type) && (type.kind != TYPE_FLOAT || type.bits > 64 || type.bits < 32)))
        return;
    for (size_t i = 0; i < encoder->scalar_globals.count; i++) {
        ScalarGlobal *known = &encoder->scalar_globals.items[i];
        if (known->function->variables[known->address].object == address->object) {
            known->is_written |= is_store;
            known->is_read |= !is_store;
            return;
        }
    }
    if (encoder->scalar_globals.count < MOST_SCALAR_GLOBALS)
        VECTOR_PUSH(encoder->arena, encoder->scalar_globals,
                    (ScalarGlobal){access->a, function, type_as_declared(type, object->is_unsigned),
                                   access->size, is_store, !is_store});
}

static void find_scalar_globals(Encoder *encoder, const Function *function, unsigned depth,
                                uint32_t *searched) {
    *searched += function->operation_count;
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            const Operation *operation = &edge->operations[i];
            if (operation->kind == OPERATION_LOAD || operation->kind == OPERATION_STORE)
                note_access(encoder, function, operation);
            const Function *callee =
                operation->kind == OPERATION_CALL
                    ? function_named_by(encoder->program, &function->variables[operation->a])
                    : NULL;
            if (callee && callee->is_defined && depth < DEEPEST_SEARCH_FOR_GLOBALS &&
                *searched < MOST_SEARCHED_OPERATIONS)
                find_scalar_globals(encoder, callee, depth + 1, searched);
        }
    }
}

// For a summary, the scalar globals are inputs at the start, and those that are written are outputs at the
// end.
static void exchange_globals(Encoder *encoder, bool is_start) {
    Encoding *encoding = encoder->encoding;
    for (size_t i = 0; encoder->request->purpose == PURPOSE_SUMMARY && i < encoder->scalar_globals.count;
         i++) {
        const ScalarGlobal *global = &encoder->scalar_globals.items[i];
        ObjectId object = global->function->variables[global->address].object;
        Symbolic place = pointer_to_object(encoder, object, 0);
        const char *name = encoder->program->objects[object].name;
        if (is_start) {
            Symbolic value = value_any(encoder, global->type);
            memory_write(encoder, place, global->size, value);
            VECTOR_PUSH(encoder->lasting, encoding->inputs, scalar_of(value, name));
        } else if (global->is_written) {
            VECTOR_PUSH(encoder->lasting, encoding->outputs,
                        scalar_of(memory_read(encoder, place, global->size, global->type), name));
        }
    }
}

static Symbolic *make_parameters(Encoder *encoder, const Function *root) {
    Symbolic *arguments = ARENA_NEW(encoder->arena, Symbolic, root->parameter_count);
    for (uint32_t i = 0; i < root->parameter_count; i++) {
        const Variable *parameter = &root->variables[i + 1];
        bool is_promised = root->promises[i].is_nonnull || root->promises[i].valid_bytes > 0;
        arguments[i] = value_any(encoder, parameter->type);
        if (parameter->type.kind == TYPE_POINTER && encoder_seeks_witness(encoder) &&
            (is_promised || takes_command_line(root)))
            arguments[i].is_special = encoder->smt->no;
        value_offer(encoder, arguments[i], parameter->name, false);
        if (parameter->type.kind != TYPE_POINTER && arguments[i].term)
            VECTOR_PUSH(encoder->lasting, encoder->encoding->inputs,
                        scalar_of(arguments[i], parameter->name));
    }
    if (encoder_seeks_witness(encoder) && takes_command_line(root))
        trace_assume(encoder, number_within(encoder->algebra, number_of(arguments[0]), true,
                                            (Range){1, MOST_PROGRAM_ARGUMENTS}));
    return arguments;
}

// The parameters and the result are all numbers.
static void begin_recursion(Encoder *encoder, const Function *root) {
    Cut *cut = encoder->recursion = cut_create(encoder, root->site);
    for (uint32_t i = 0; i <= root->parameter_count; i++) {
        bool is_result = i == root->parameter_count;
        Symbolic symbol = value_any(encoder, is_result ? result_of(root) : root->variables[i + 1].type);
        VECTOR_PUSH(encoder->lasting, cut->variables,
                    scalar_of(symbol, is_result ? "return" : root->variables[i + 1].name));
    }
    cut->changing_count = cut->variables.count;
    cut->is_recursion = true;
}

static void end_recursion(Encoder *encoder, const Symbolic *arguments, Symbolic result) {
    uint32_t count = encoder->request->root->parameter_count;
    Scalar *values = ARENA_NEW(encoder->lasting, Scalar, count + 1);
    for (uint32_t i = 0; i <= count; i++)
        values[i] = scalar_of(i < count ? arguments[i] : result, NULL);
    VECTOR_PUSH(encoder->lasting, encoder->recursion->arrivals,
                (Passage){encoder_condition(encoder), values});
}

// A global that is only overwritten is no input.
static void drop_unread_globals(Encoder *encoder) {
    Encoding *encoding = encoder->encoding;
    Smt *smt = encoder->smt;
    size_t count = encoder->scalar_globals.count, first = encoding->inputs.count - count, kept = first;
    ArenaMark mark = arena_mark(smt->arena);
    Table used = {0};
    for (size_t i = 0; i < encoding->outputs.count; i++)
        formula_list_parts(smt, encoding->outputs.items[i].term, &used, &(Formulas){0});
    for (size_t i = 0; i < count; i++)
        if (encoder->scalar_globals.items[i].is_read || encoding->cuts.count ||
            formula_set_has(&used, encoding->inputs.items[first + i].term))
            encoding->inputs.items[kept++] = encoding->inputs.items[first + i];
    encoding->inputs.count = kept;
    arena_release(smt->arena, mark);
}

static void encode_root(Encoder *encoder, const Function *root) {
    Encoding *encoding = encoder->encoding;
    if (!encoder_seeks_witness(encoder))
        find_scalar_globals(encoder, root, 0, &(uint32_t){0});
    if (encoder->request->cuts_recursion) {
        Trace start = encoder->trace;
        begin_recursion(encoder, root);
        encoder->trace = start;
    }
    Symbolic *arguments = make_parameters(encoder, root);
    exchange_globals(encoder, true);
    Symbolic result = encode_function(encoder, root, arguments);
    if (result_of(root).kind != TYPE_OPAQUE && result_of(root).kind != TYPE_POINTER) {
        result = encoder->trace.guard ? value_as(encoder, result, result_of(root))
                                      : value_any(encoder, result_of(root));
        if (result.term)
            VECTOR_PUSH(encoder->lasting, encoding->outputs, scalar_of(result, "return"));
    }
    if (encoder->trace.guard)
        exchange_globals(encoder, false);
    else if (encoding->cuts.count && !encoder->recursion)
        encoding->outputs.count = 0;
    if (encoder->request->purpose == PURPOSE_SUMMARY)
        drop_unread_globals(encoder);
    if (encoder->recursion)
        end_recursion(encoder, arguments, result);
    encoding->returns = encoder_condition(encoder);
}

const Encoding *encode(Smt *smt, const Knowledge *knowledge, Arena *scratch, const EncodingRequest *request) {
    const Program *program = knowledge->program;
    ArenaMark mark = arena_mark(scratch);
    Guard start = {.last = smt->yes, .whole = smt->yes};
    Encoder encoder = {.smt = smt,
                       .algebra = {smt, request->theory},
                       .knowledge = knowledge,
                       .program = program,
                       .request = request,
                       .encoding = ARENA_NEW(knowledge->arena, Encoding, 1),
                       .arena = scratch,
                       .lasting = knowledge->arena,
                       .declared = ARENA_NEW(scratch, Region *, program->object_count),
                       .activations = ARENA_NEW(scratch, uint32_t, program->function_count),
                       .overflows = smt->no,
                       .trace.guard = &start};
    encoder.encoding->is_unrounded = smt->yes;
    encode_root(&encoder, request->root);
    encoder.encoding->is_unbounded |= !smt_refutes(smt, encoder.overflows);
    arena_release(scratch, mark);
    smt->spent += RESOURCES_PER_STEP * (uint64_t)encoder.encoding->steps;
    return encoder.encoding;
}
