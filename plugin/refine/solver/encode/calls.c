#include "plugin/refine/solver/encode/encoder.h"
#include "plugin/refine/solver/program/behaviour.h"
#include "plugin/refine/solver/program/limits.h"

// A call costs a step for each so many of its callee's variables.
enum { DEEPEST_INLINING = 12, DEEPEST_RECURSION = 120, VARIABLES_PER_STEP = 8 };

typedef struct {
    Encoder *encoder;
    const Activation *caller;
    const Operation *operation;
    const Function *callee;
    Symbolic *arguments; // also for the parameters that the call leaves out
    Type type;
} Invocation;

static Symbolic no_result(const Invocation *call) {
    return call->operation->result ? value_any(call->encoder, call->type) : (Symbolic){0};
}

static Symbolic end_path(const Invocation *call) {
    trace_branch(call->encoder, call->encoder->smt->no);
    return (Symbolic){0};
}

static Symbolic offer_result(const Invocation *call, Range results) {
    Encoder *encoder = call->encoder;
    Symbolic result = no_result(call);
    // Results that do not fit the type wrap.
    if (type_is_number(call->type) && range_includes(range_of_type(call->type.bits, true), results))
        trace_assume(encoder, number_within(encoder->algebra, number_of(result), true, results));
    if (call->type.kind == TYPE_POINTER && call->operation->returns_nonnull)
        result.is_special = encoder->smt->no;
    value_offer(encoder, result, call->callee ? call->callee->name : NULL, true);
    return result;
}

static Symbolic call_unknown(const Invocation *call) {
    Encoder *encoder = call->encoder;
    bool is_proof = encoder->request->purpose == PURPOSE_PROOF;
    if (!call->callee && !is_proof)
        return encoder_seeks_witness(encoder) ? end_path(call)
                                              : value_lost(encoder, call->type, "it calls through a pointer");
    memory_clobber(encoder, (EncodedClobber){.has_shared = is_proof && call->operation->writes_memory});
    return offer_result(call, RANGE_ALL);
}

static Number quantity(const Invocation *call, Quantity quantity) {
    Encoder *encoder = call->encoder;
    if (!quantity.arguments[0])
        return offset_constant(encoder, quantity.factor);
    Symbolic count = call->arguments[quantity.arguments[0] - 1];
    if (!quantity.arguments[1])
        return offset_of_length(encoder, count, quantity.factor);
    Symbolic other = call->arguments[quantity.arguments[1] - 1];
    Integer size;
    for (int tries = 0; tries < 2; tries++) {
        if (other.term && number_read(encoder->algebra, number_of(other), false, &size) && size <= INT32_MAX)
            return offset_of_length(encoder, count, quantity.factor * (int64_t)size);
        Symbolic first = count;
        count = other;
        other = first;
    }
    return offset_of_length(encoder, (Symbolic){0}, 1);
}

static Symbolic allocate(const Invocation *call, const Behaviour *behaviour) {
    Encoder *encoder = call->encoder;
    Smt *smt = encoder->smt;
    Number size = quantity(call, behaviour->size);
    Symbolic pointer = pointer_into(encoder, (EncodedRegion){.size = size.term});
    if (behaviour->is_zeroed)
        memory_write_range(
            encoder, pointer, size,
            value_of_number(encoder, number_constant(encoder->algebra, (Type){TYPE_INTEGER, 8, false}, 0)));
    if (encoder_seeks_witness(encoder))
        trace_assume(encoder, number_within(encoder->algebra, size, true, (Range){1, LARGEST_OBJECT}));
    else
        pointer.is_special = smt_symbol(smt, smt_boolean(smt));
    return value_as(encoder, pointer, call->type);
}

static Symbolic receive_input(const Invocation *call, const Behaviour *behaviour) {
    Encoder *encoder = call->encoder;
    for (uint32_t i = 0; i < behaviour->receipt_count; i++)
        memory_write_range(encoder, call->arguments[behaviour->receipts[i].argument],
                           quantity(call, behaviour->receipts[i].size), (Symbolic){0});
    if (!behaviour->size.factor || !type_is_number(call->type))
        return offer_result(call, behaviour->results);
    Symbolic result = value_of_number(
        encoder, number_resize(encoder->algebra, quantity(call, behaviour->size), true, call->type));
    value_offer(encoder, result, call->callee->name, true);
    return result;
}

static Symbolic absolute(const Invocation *call) {
    Algebra algebra = call->encoder->algebra;
    Number a = number_of(call->arguments[0]), zero = number_constant(algebra, a.type, 0);
    trace_assume(call->encoder, number_within(algebra, a, true,
                                              (Range){-range_of_type(a.type.bits, true).high, INTEGER_MAX}));
    Number negated = number_apply(algebra, ARITHMETIC_SUB, zero, a, a.type, true);
    return value_as(
        call->encoder,
        value_of_number(call->encoder, number_apply(algebra, ARITHMETIC_SMAX, a, negated, a.type, false)),
        call->type);
}

// Any function of the library may set errno.
static EncodedClobber effects_of(const Encoder *encoder, const Behaviour *behaviour) {
    bool has_effects = encoder->request->purpose == PURPOSE_PROOF && behaviour->kind != BEHAVIOUR_ASSUME;
    return (EncodedClobber){.has_outside = has_effects, .has_shared = has_effects && behaviour->may_write};
}

static Symbolic call_library(const Invocation *call, const Contract *contract) {
    Encoder *encoder = call->encoder;
    Behaviour behaviour = behaviour_of(encoder->program, call->caller->function, call->operation, contract);
    Symbolic first = call->arguments[0];
    memory_clobber(encoder, effects_of(encoder, &behaviour));
    if (behaviour.kind == BEHAVIOUR_STOP ||
        (behaviour.kind == BEHAVIOUR_OTHER && encoder_seeks_witness(encoder)))
        return end_path(call);
    if (behaviour.kind == BEHAVIOUR_ASSUME && first.term)
        trace_branch(encoder, number_compare(encoder->algebra, COMPARE_NE, number_of(first),
                                             number_constant(encoder->algebra, first.type, 0)));
    if (behaviour.kind == BEHAVIOUR_ALLOCATE)
        return allocate(call, &behaviour);
    if (behaviour.kind == BEHAVIOUR_ABSOLUTE && first.term)
        return absolute(call);
    if (behaviour.kind == BEHAVIOUR_INPUT &&
        (encoder_seeks_witness(encoder) || (!behaviour.receipt_count && !behaviour.size.factor)))
        return receive_input(call, &behaviour);
    return behaviour.kind == BEHAVIOUR_ASSUME
               ? no_result(call)
               : value_lost(encoder, call->type, "it calls a library function that is not followed");
}

static bool has_constant_argument(const Invocation *call) {
    for (uint32_t i = 0; i < call->callee->parameter_count; i++)
        if (type_is_number(call->arguments[i].type) &&
            Z3_is_numeral_ast(call->encoder->smt->z3, call->arguments[i].term))
            return true;
    return false;
}

static bool may_inline(const Invocation *call) {
    const Encoder *encoder = call->encoder;
    const EncodingRequest *request = encoder->request;
    uint32_t activations = encoder->activations[call->callee - encoder->program->functions];
    if (!knowledge_of(encoder->knowledge, call->callee)->is_regular || encoder_is_spent(encoder))
        return false;
    if (activations == 0)
        return encoder->depth < (request->unrolling ? DEEPEST_RECURSION : DEEPEST_INLINING);
    return encoder->depth < DEEPEST_RECURSION &&
           (activations <= request->unrolling || (request->follows_decided && has_constant_argument(call)));
}

// The arguments and a new result, as values for the variables of a summary.
static const Scalar *values_of_call(const Invocation *call, Symbolic *result) {
    Encoder *encoder = call->encoder;
    uint32_t count = call->callee->parameter_count;
    Scalar *values = ARENA_NEW(encoder->lasting, Scalar, count + 1);
    for (uint32_t i = 0; i < count; i++)
        values[i] = scalar_of(call->arguments[i], NULL);
    *result = value_any(encoder, result_of(call->callee));
    values[count] = scalar_of(*result, NULL);
    return values;
}

static Symbolic skip_call(const Invocation *call, const Summary *summary) {
    Encoder *encoder = call->encoder;
    VECTOR_PUSH(encoder->lasting, encoder->encoding->skipped,
                (SkippedCall){call->callee, encoder_condition(encoder)});
    memory_clobber(encoder,
                   (EncodedClobber){.has_shared = !knowledge_of(encoder->knowledge, call->callee)->is_pure});
    Symbolic result;
    if (encoder->recursion && call->callee == encoder->request->root) {
        cut_add_use(encoder, encoder->recursion, values_of_call(call, &result));
    } else if (summary) {
        Cut variables = {.variables = summary->variables, .changing_count = summary->variables.count};
        trace_branch(encoder, cut_instantiate(encoder->smt, &variables, summary->relation,
                                              values_of_call(call, &result)));
    } else {
        encoder->encoding->is_truncated = true;
        return encoder_seeks_witness(encoder)
                   ? end_path(call)
                   : value_lost(encoder, call->callee->result_type,
                                "a call is mutually recursive, too deep or too large");
    }
    return result;
}

static Symbolic call_body(const Invocation *call) {
    Encoder *encoder = call->encoder;
    const EncodingRequest *request = encoder->request;
    const Function *callee = call->callee;
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        call->arguments[i] = value_as(encoder, call->arguments[i], callee->variables[i + 1].type);
    bool is_cut = encoder->recursion && callee == request->root;
    const Summary *summary =
        request->find_summary && !is_cut ? request->find_summary(request->context, callee) : NULL;
    bool inlines = !is_cut && !summary && may_inline(call);
    encoder->encoding->steps += inlines ? callee->variable_count / VARIABLES_PER_STEP : 0;
    Symbolic result = inlines ? encode_function(encoder, callee, call->arguments) : skip_call(call, summary);
    encoder->site = call->operation->site;
    return call->operation->result && encoder->trace.guard ? value_as(encoder, result, call->type)
                                                           : (Symbolic){0};
}

static const Function *callee_at(const Encoder *encoder, Symbolic pointer) {
    const Object *object =
        pointer.region && pointer.region->object ? &encoder->program->objects[pointer.region->object] : NULL;
    return object && object->kind == OBJECT_FUNCTION && pointer.alignment == 0
               ? &encoder->program->functions[object->function]
               : NULL;
}

Symbolic encode_call(const Activation *activation, const Operation *operation) {
    Encoder *encoder = activation->encoder;
    const Function *callee = callee_at(encoder, value_read(activation, operation->a));
    Invocation call = {encoder,
                       activation,
                       operation,
                       callee,
                       ARENA_NEW(encoder->arena, Symbolic,
                                 1 + operation->argument_count + (callee ? callee->parameter_count : 0)),
                       operation->result ? activation->function->variables[operation->result].type
                                         : (Type){0}};
    for (uint32_t i = 0; i < operation->argument_count; i++)
        call.arguments[i] = value_read(activation, operation->arguments[i]);
    const FunctionKnowledge *known = callee ? knowledge_of(encoder->knowledge, callee) : NULL;
    if (known && known->contract)
        return call_library(&call, known->contract);
    return known && known->has_body ? call_body(&call) : call_unknown(&call);
}

void call_add_effects(const Activation *activation, const Operation *call, EncodedClobber *clobber) {
    const Encoder *encoder = activation->encoder;
    const Function *callee = function_named_by(encoder->program, &activation->function->variables[call->a]);
    const FunctionKnowledge *known = callee ? knowledge_of(encoder->knowledge, callee) : NULL;
    if (known && known->contract) {
        Behaviour behaviour = behaviour_of(encoder->program, activation->function, call, known->contract);
        EncodedClobber effects = effects_of(encoder, &behaviour);
        clobber->has_outside |= effects.has_outside;
        clobber->has_shared |= effects.has_shared;
    } else if (known && !known->has_body) {
        clobber->has_shared |= encoder->request->purpose == PURPOSE_PROOF && call->writes_memory;
    } else {
        clobber->has_shared |= !known || !known->is_pure;
    }
}
