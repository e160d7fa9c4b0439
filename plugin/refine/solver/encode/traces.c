#include "plugin/refine/solver/encode/encoder.h"

enum { LONGEST_DIFFERENCE = 24 };

void trace_branch(Encoder *encoder, Formula condition) {
    const PathCondition *before = encoder->trace.guard;
    if (!before || condition == encoder->smt->yes || condition == before->last)
        return;
    PathCondition guard = {before, condition, smt_and(encoder->smt, before->whole, condition),
                           before->length + 1};
    encoder->trace.guard =
        guard.whole == encoder->smt->no ? NULL : arena_copy(encoder->arena, &guard, sizeof guard);
}

void trace_assume(Encoder *encoder, Formula condition) {
    if (encoder->trace.guard && condition != encoder->smt->yes)
        formula_set_add(encoder->lasting, &encoder->encoding->background, condition);
    trace_branch(encoder, condition);
}

static const PathCondition *common_start(const PathCondition *a, const PathCondition *b) {
    while (a != b) {
        if (a->length >= b->length)
            a = a->before;
        else
            b = b->before;
    }
    return a;
}

// The conditions that `guard` adds to `start`. Where `start` holds, they are equivalent to `guard`.
static Formula since(const Smt *smt, const PathCondition *start, const PathCondition *guard) {
    if (guard->length - start->length > LONGEST_DIFFERENCE)
        return guard->whole;
    return guard == start ? smt->yes : smt_and(smt, since(smt, start, guard->before), guard->last);
}

Formula trace_merge(Encoder *encoder, Trace *into, Trace other) {
    Smt *smt = encoder->smt;
    if (!into->guard || !other.guard) {
        Formula was_taken = smt_truth(smt, into->guard != NULL);
        *into = into->guard ? *into : other;
        return was_taken;
    }
    const PathCondition *start = common_start(into->guard, other.guard);
    Formula first = since(smt, start, into->guard), second = since(smt, start, other.guard);
    Trace current = encoder->trace;
    encoder->trace = (Trace){start, memory_merge(encoder, first, into->memory, other.memory)};
    trace_branch(encoder, smt_or(smt, first, second));
    *into = encoder->trace;
    encoder->trace = current;
    return first;
}
