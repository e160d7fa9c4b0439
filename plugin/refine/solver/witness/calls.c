#include "plugin/refine/solver/program/behaviour.h"
#include "plugin/refine/solver/witness/machine.h"

enum { MOST_EVENTS = 4096 };

typedef struct {
    const Procedure *caller;
    Machine *machine;
    const Operation *operation;
    const Function *callee;
    Concrete *arguments;
    Type type;
} Dispatch;

static bool is_same_type(Type a, Type b) {
    return a.kind == b.kind && a.bits == b.bits;
}

static Concrete call_body(const Dispatch *call) {
    Machine *machine = call->machine;
    const Function *callee = call->callee;
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        if (i >= call->operation->argument_count ||
            !is_same_type(type_of_variable(call->caller, call->operation->arguments[i]),
                          callee->variables[i + 1].type))
            return machine_give_up(machine);
        if (callee->promises[i].is_nonnull && !call->arguments[i].storage)
            return machine_give_up(machine);
    }
    Concrete result = procedure_run(machine, callee, call->arguments);
    if (machine->witness.site)
        VECTOR_PUSH(machine->arena, machine->witness.calls, call->operation->site);
    return is_same_type(call->type, callee->result_type) ? result : (Concrete){0};
}

static Event *add_event(const Dispatch *call, bool is_unknown) {
    Witness *witness = &call->machine->witness;
    VECTOR_PUSH(call->machine->arena, witness->events,
                (Event){call->operation->site, call->callee, .is_unknown = is_unknown});
    call->machine->has_ended |= witness->events.count > MOST_EVENTS;
    return &witness->events.items[witness->events.count - 1];
}

// One that is declared pure must answer the same arguments alike, so its result is not made up.
static Concrete call_unknown(const Dispatch *call) {
    uint64_t hint = machine_take_hint(call->machine);
    Event *event = add_event(call, true);
    if (!call->operation->writes_memory || call->operation->b)
        return (Concrete){0};
    return machine_make_input(call->machine, call->type, call->operation->returns_nonnull ? 0 : hint,
                              arena_format(call->machine->arena, "%s()", call->callee->name), &event->result);
}

static Concrete quantity(const Dispatch *call, Quantity quantity) {
    Concrete amount = {(uint64_t)quantity.factor, NULL, true};
    for (size_t i = 0; i < COUNT_OF(quantity.arguments) && quantity.arguments[i]; i++) {
        Concrete argument = call->arguments[quantity.arguments[i] - 1];
        amount.is_known &=
            argument.is_known && !__builtin_mul_overflow(amount.bits, argument.bits, &amount.bits);
    }
    return amount;
}

static Concrete receive_input(const Dispatch *call, const Behaviour *behaviour) {
    Machine *machine = call->machine;
    // The result of parsing a known text cannot be chosen freely, so the replay ends.
    machine->has_ended |= behaviour->reads_text && call->arguments->is_known;
    Event *event = add_event(call, behaviour->reads_text);
    for (uint32_t i = 0; i < behaviour->receipt_count; i++) {
        Concrete place = call->arguments[behaviour->receipts[i].argument];
        Delivery delivery = {machine->witness.events.count - 1, behaviour->receipts[i].argument,
                             (int64_t)place.bits};
        storage_fill(machine, place, quantity(call, behaviour->receipts[i].size),
                     (Byte){.delivery = arena_copy(machine->arena, &delivery, sizeof delivery),
                            .state = BYTE_RECEIVED});
    }
    Concrete result = concrete_of(machine_take_hint(machine), call->type);
    if (!result.is_known)
        return result;
    Integer value = concrete_in_view(result, call->type, true);
    if (behaviour->size.factor)
        value = quantity(call, behaviour->size).bits;
    else if (!range_contains(behaviour->results, value))
        value = behaviour->results.low;
    return machine_make_input(machine, call->type, (uint64_t)value, NULL, &event->result);
}

static Concrete allocate(const Dispatch *call, const Behaviour *behaviour) {
    Concrete size = quantity(call, behaviour->size);
    if (!size.is_known || size.bits > LARGEST_OBJECT || call->type.kind != TYPE_POINTER)
        return machine_give_up(call->machine);
    return storage_create(call->machine, (Storage){.size = (int64_t)size.bits,
                                                   .has_size = true,
                                                   .is_zeroed = behaviour->is_zeroed,
                                                   .is_heap = true});
}

static void release(Machine *machine, Concrete pointer) {
    Storage *storage = pointer.storage;
    machine->has_ended |=
        !pointer.is_known || pointer.bits != 0 || (storage && (!storage->is_heap || storage->is_dead));
    if (storage)
        storage->is_dead = true;
}

static Concrete absolute(const Dispatch *call) {
    Concrete a = call->arguments[0];
    Integer value =
        a.is_known ? concrete_in_view(a, type_of_variable(call->caller, call->operation->arguments[0]), true)
                   : 0;
    if (!a.is_known || call->type.kind != TYPE_INTEGER || -value > range_of_type(call->type.bits, true).high)
        return machine_give_up(call->machine);
    return concrete_of((uint64_t)(value < 0 ? -value : value), call->type);
}

// In a harness, the C library's own functions run, except for those that give input. The user's are not
// there.
static Concrete call_library(const Dispatch *call, const Contract *contract) {
    Machine *machine = call->machine;
    Behaviour behaviour = behaviour_of(machine->program, call->caller->function, call->operation, contract);
    bool is_proved = machine->knowledge->verdicts[call->operation->site] <= VERDICT_PROVED;
    if (contract->is_from_user && (behaviour.kind != BEHAVIOUR_INPUT || !is_proved))
        return machine_give_up(machine);
    switch (behaviour.kind) {
    case BEHAVIOUR_INPUT:
        return receive_input(call, &behaviour);
    case BEHAVIOUR_ALLOCATE:
        return allocate(call, &behaviour);
    case BEHAVIOUR_ABSOLUTE:
        return absolute(call);
    case BEHAVIOUR_FREE:
        release(machine, call->arguments[0]);
        break;
    case BEHAVIOUR_ASSUME:
        machine->has_ended |= !call->arguments->is_known || !call->arguments->bits;
        break;
    case BEHAVIOUR_OTHER:
    case BEHAVIOUR_PASSIVE:
    case BEHAVIOUR_STOP:
        machine->has_ended |= behaviour.kind != BEHAVIOUR_PASSIVE || !is_proved;
    }
    return (Concrete){0};
}

Concrete concrete_call(const Procedure *procedure, const Operation *operation) {
    Machine *machine = procedure->machine;
    Concrete target = procedure_read(procedure, operation->a);
    const Object *object = target.storage ? target.storage->object : NULL;
    if (!object || object->kind != OBJECT_FUNCTION || target.bits != 0 || operation->returns_twice)
        return machine_give_up(machine);
    ArenaMark mark = arena_mark(machine->frames);
    Dispatch call = {procedure,
                     machine,
                     operation,
                     &machine->program->functions[object->function],
                     ARENA_NEW(machine->frames, Concrete, operation->argument_count + 1),
                     type_of_variable(procedure, operation->result)};
    for (uint32_t i = 0; i < operation->argument_count; i++)
        call.arguments[i] = procedure_read(procedure, operation->arguments[i]);
    const FunctionKnowledge *known = knowledge_of(machine->knowledge, call.callee);
    Concrete result = known->contract   ? call_library(&call, known->contract)
                      : known->has_body ? call_body(&call)
                                        : call_unknown(&call);
    arena_release(machine->frames, mark);
    return result;
}
