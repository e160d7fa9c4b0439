// The checks, on concrete values.
#include "plugin/refine/solver/witness/machine.h"

void machine_fail(Machine *machine, SiteId site, Rule rule) {
    if (machine->is_wanted[site])
        machine->witness.site = site;
    machine->has_ended |= machine->is_wanted[site] || !rule_is_defined_behaviour(rule);
}

static bool shift_passes(const Operation *check, Concrete base, Type type, Integer count) {
    if (count < 0 || count >= type.bits)
        return false;
    return !check->checks_base || base.bits <= (uint64_t)(range_of_type(type.bits, true).high >> count);
}

static bool numbers_pass(const Procedure *procedure, const Operation *check, Concrete a, Concrete b) {
    Type type = type_of_variable(procedure, check->a);
    Integer value = concrete_in_view(a, type, check->is_signed);
    switch ((CheckKind)check->variant) {
    case CHECK_INDEX:
        return value >= 0 && value < (Integer)b.bits + check->allows_end;
    case CHECK_DIVISOR:
        return value != 0;
    case CHECK_OVERFLOW:
        return !concrete_overflows(check->arithmetic, check->is_signed, a, b, type);
    case CHECK_SHIFT:
        return shift_passes(check, a, type,
                            concrete_in_view(b, type_of_variable(procedure, check->b), check->is_signed));
    case CHECK_ACCESS:
    case CHECK_NOT_NULL:
    case CHECK_CONVERSION:
    case CHECK_FLOAT_TO_INT:
    case CHECK_NOT_REACHED:
        return range_contains(
            range_of_type(check->target.bits < 128 ? check->target.bits : 127, check->target.is_signed),
            value);
    }
}

// AddressSanitizer looks at the bytes next to an object. Of an access that is not aligned, it may miss the
// end.
static bool is_noticed(const Storage *storage, int64_t offset, uint64_t length) {
    bool is_global = storage->object && storage->object->kind == OBJECT_GLOBAL;
    if (!storage->has_size || storage->size == 0 || length > LARGEST_OBJECT ||
        (is_global && !storage->object->has_initialiser))
        return false;
    if (offset < 0)
        return !is_global && offset >= -RED_ZONE;
    return offset < storage->size + RED_ZONE &&
           (offset >= storage->size || length > 16 || offset % (int64_t)length == 0);
}

static void check_access(Machine *machine, const Operation *check, Concrete place, uint64_t length) {
    const Storage *storage = place.storage;
    int64_t offset = (int64_t)place.bits;
    if (!storage || (offset >= 0 && offset + (Integer)length <= storage->size))
        return;
    if (!storage->is_dead && is_noticed(storage, offset, length))
        machine_fail(machine, check->site, check->rule);
    machine->has_ended = true;
}

void concrete_check(const Procedure *procedure, const Operation *check) {
    Machine *machine = procedure->machine;
    Concrete a = procedure_read(procedure, check->a),
             b = check->b ? procedure_read(procedure, check->b) : (Concrete){1, NULL, true};
    bool is_on_pointer = check->variant == CHECK_ACCESS || check->variant == CHECK_NOT_NULL;
    if (check->variant == CHECK_NOT_REACHED) {
        machine_fail(machine, check->site, check->rule);
        return;
    }
    if (!a.is_known || !b.is_known)
        machine->has_ended |= machine->knowledge->verdicts[check->site] > VERDICT_PROVED;
    else if (check->variant == CHECK_ACCESS && b.bits)
        check_access(machine, check, a, b.bits);
    else if (is_on_pointer ? b.bits && !a.storage : !numbers_pass(procedure, check, a, b))
        machine_fail(machine, check->site, check->rule);
}
