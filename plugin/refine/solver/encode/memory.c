#include "plugin/refine/solver/encode/history.h"

static void append(Encoder *encoder, History write) {
    write.before = encoder->trace.memory;
    encoder->trace.memory = arena_copy(encoder->arena, &write, sizeof write);
}

// A write through null ends the execution.
static void append_write(Encoder *encoder, History write) {
    if (write.place.type.kind != TYPE_POINTER)
        memory_clobber(encoder, (EncodedClobber){.has_shared = true});
    else if (write.place.region)
        append(encoder, write);
}

void memory_write(Encoder *encoder, Symbolic place, int64_t size, Symbolic value) {
    append_write(encoder, (History){HISTORY_STORE, .place = place, .value = value,
                                    .length = offset_constant(encoder, size), .size = size});
}

void memory_write_range(Encoder *encoder, Symbolic place, Number length, Symbolic source) {
    append_write(encoder, (History){HISTORY_RANGE, .place = place, .value = source, .length = length});
}

void memory_clobber(Encoder *encoder, EncodedClobber clobber) {
    if (clobber.has_shared || clobber.has_outside || clobber.objects.count)
        append(encoder, (History){HISTORY_CLOBBER, .clobber = clobber});
}

const History *memory_merge(Encoder *encoder, Formula condition, const History *if_so,
                            const History *if_not) {
    History merge = {HISTORY_MERGE, if_so, .condition = condition, .other = if_not};
    return if_so == if_not ? if_so : arena_copy(encoder->arena, &merge, sizeof merge);
}

bool clobber_covers(const EncodedClobber *clobber, const EncodedRegion *region) {
    for (size_t i = 0; i < clobber->objects.count; i++)
        if (clobber->objects.items[i] == region->object)
            return true;
    return (clobber->has_shared && !region->is_private) || (clobber->has_outside && region->is_outside);
}
