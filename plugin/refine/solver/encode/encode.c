#include "domains/smt/smt.h"
#include "plugin/refine/solver/encode/encoder.h"
#include "plugin/refine/solver/program/limits.h"

// Formulas live as long as the context, so this also bounds the memory.
enum { RESOURCES_PER_STEP = 40 };

// For a summary, the cells are inputs at the start, and those that are written are outputs at the end.
static void exchange_cells(Encoder *encoder, bool is_start) {
    Encoding *encoding = encoder->encoding;
    for (size_t i = 0; encoder->request->purpose == PURPOSE_SUMMARY && i < encoder->cells.count; i++) {
        const Cell *cell = &encoder->cells.items[i];
        Symbolic place = cell_address(encoder, cell);
        if (is_start) {
            Symbolic value =
                value_any(encoder, cell->is_boolean ? (Type){TYPE_INTEGER, 1, false} : cell->type);
            memory_write(encoder, place, cell->slot.size,
                         cell->is_boolean
                             ? value_of_number(encoder, number_resize(encoder->algebra, number_of(value),
                                                                      false, cell->type))
                             : value);
            VECTOR_PUSH(encoder->lasting, encoding->inputs, scalar_of(value, cell->name));
        } else if (cell->is_written) {
            VECTOR_PUSH(encoder->lasting, encoding->outputs,
                        scalar_of(memory_read(encoder, place, cell->slot.size, cell->type), cell->name));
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
        if (parameter->type.kind == TYPE_POINTER && encoder->request->purpose == PURPOSE_SUMMARY)
            arguments[i].region = pointer_into(encoder, (EncodedRegion){.parameter = i + 1}).region;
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

// A cell that is only overwritten is no input.
static void drop_unread_cells(Encoder *encoder) {
    Encoding *encoding = encoder->encoding;
    Smt *smt = encoder->smt;
    size_t count = encoder->cells.count, first = encoding->inputs.count - count, kept = first;
    ArenaMark mark = arena_mark(smt->arena);
    Table used = {0};
    for (size_t i = 0; i < encoding->outputs.count; i++)
        formula_list_parts(smt, encoding->outputs.items[i].term, &used, &(Formulas){0});
    for (size_t i = 0; i < count; i++)
        if (encoder->cells.items[i].is_read || encoding->cuts.count ||
            formula_set_has(&used, encoding->inputs.items[first + i].term))
            encoding->inputs.items[kept++] = encoding->inputs.items[first + i];
    encoding->inputs.count = kept;
    arena_release(smt->arena, mark);
}

static void encode_root(Encoder *encoder, const Function *root) {
    Encoding *encoding = encoder->encoding;
    if (encoder->request->purpose == PURPOSE_PROOF)
        cells_find_globals(encoder, root);
    if (encoder->request->cuts_recursion) {
        Trace start = encoder->trace;
        begin_recursion(encoder, root);
        encoder->trace = start;
    }
    Symbolic *arguments = make_parameters(encoder, root);
    encoder->arguments = arguments;
    exchange_cells(encoder, true);
    Symbolic result = encode_function(encoder, root, arguments);
    if (result_of(root).kind != TYPE_OPAQUE && result_of(root).kind != TYPE_POINTER) {
        result = encoder->trace.guard ? value_as(encoder, result, result_of(root))
                                      : value_any(encoder, result_of(root));
        if (result.term)
            VECTOR_PUSH(encoder->lasting, encoding->outputs, scalar_of(result, "return"));
    }
    if (encoder->trace.guard)
        exchange_cells(encoder, false);
    else if (encoding->cuts.count && !encoder->recursion)
        encoding->outputs.count = 0;
    if (encoder->request->purpose == PURPOSE_SUMMARY)
        drop_unread_cells(encoder);
    if (encoder->recursion)
        end_recursion(encoder, arguments, result);
    encoding->returns = encoder_condition(encoder);
}

// Replaces the cells by those that a summary has accessed.
static const Encoding *encode_with(Smt *smt, const Knowledge *knowledge, Arena *scratch,
                                   const EncodingRequest *request, Cells *cells) {
    const Program *program = knowledge->program;
    ArenaMark mark = arena_mark(scratch);
    PathCondition start = {.last = smt->yes, .whole = smt->yes};
    Encoder encoder = {.smt = smt,
                       .algebra = {smt, request->theory},
                       .knowledge = knowledge,
                       .program = program,
                       .request = request,
                       .encoding = ARENA_NEW(knowledge->arena, Encoding, 1),
                       .arena = scratch,
                       .lasting = knowledge->arena,
                       .declared = ARENA_NEW(scratch, EncodedRegion *, program->object_count),
                       .activations = ARENA_NEW(scratch, uint32_t, program->function_count),
                       .cells = *cells,
                       .overflows = smt->no,
                       .trace.guard = &start};
    encoder.encoding->is_unrounded = smt->yes;
    encode_root(&encoder, request->root);
    encoder.encoding->is_unbounded |= !smt_refutes(smt, encoder.overflows);
    arena_release(scratch, mark);
    smt->spent += RESOURCES_PER_STEP * (uint64_t)encoder.encoding->steps;
    *cells = encoder.touched;
    return encoder.encoding;
}

// Only a first pass tells where a pointer leads.
const Encoding *encode(Smt *smt, const Knowledge *knowledge, Arena *scratch, const EncodingRequest *request) {
    Cells cells = {0};
    const Encoding *encoding = encode_with(smt, knowledge, scratch, request, &cells);
    return cells.count ? encode_with(smt, knowledge, scratch, request, &cells) : encoding;
}
