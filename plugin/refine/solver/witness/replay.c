#include "plugin/refine/solver/witness/machine.h"

enum { DEEPEST_CALL = 1500, MOST_BYTES = 256 << 20 };

void machine_spend(Machine *machine, uint64_t steps) {
    machine->has_ended |= *machine->steps < steps || machine->arena->size > MOST_BYTES;
    *machine->steps -= *machine->steps < steps ? *machine->steps : steps;
}

uint64_t machine_take_hint(Machine *machine) {
    uint32_t index = machine->first_hint[machine->site];
    if (!index)
        return 0;
    machine->first_hint[machine->site] = machine->next_hint[index - 1];
    return machine->hints.items[index - 1].bits;
}

Concrete machine_make_input(Machine *machine, Type type, uint64_t hint, const char *name, Datum *datum) {
    *datum = (Datum){type, concrete_of(hint, type).bits, 0};
    if (type.kind != TYPE_POINTER)
        return concrete_of(hint, type);
    if (hint)
        return (Concrete){.is_known = true};
    VECTOR_PUSH(machine->arena, machine->witness.buffers, (Buffer){.name = name});
    datum->buffer = (uint32_t)machine->witness.buffers.count;
    return storage_create(machine, (Storage){.size = LARGEST_BUFFER, .buffer = datum->buffer});
}

Concrete procedure_read(const Procedure *procedure, VariableId id) {
    const Variable *variable = &procedure->function->variables[id];
    if (id && variable->kind == VARIABLE_DEFINED)
        return procedure->registers[id];
    if (id && variable->kind == VARIABLE_INTEGER)
        return concrete_of((uint64_t)variable->integer, variable->type);
    if (id && variable->kind == VARIABLE_ADDRESS && variable->type.kind == TYPE_POINTER)
        return storage_of_object(procedure->machine, variable->object, variable->integer);
    return (Concrete){0};
}

static bool passes_test(const Procedure *procedure, const Operation *test) {
    Type type = type_of_variable(procedure, test->a);
    Concrete a = procedure_read(procedure, test->a), b = procedure_read(procedure, test->b);
    if (!a.is_known || !b.is_known || type.kind != TYPE_INTEGER)
        return machine_give_up(procedure->machine).is_known;
    if (test->variant == ASSUME_COMPARE)
        return concrete_compare(test->comparison, a, b, type);
    const Variable *variables = procedure->function->variables;
    return !range_contains((Range){variables[test->b].integer, variables[test->c].integer},
                           concrete_in_view(a, type, true));
}

static void write(const Procedure *procedure, const Operation *operation) {
    Machine *machine = procedure->machine;
    Concrete place = procedure_read(procedure, operation->a), b = procedure_read(procedure, operation->b),
             c = procedure_read(procedure, operation->c);
    if (operation->kind == OPERATION_STORE)
        storage_store(machine, place, operation->size, b);
    else if (operation->kind == OPERATION_COPY)
        storage_copy(machine, place, b, c);
    else if (operation->kind == OPERATION_FILL)
        storage_fill(machine, place, c,
                     (Byte){.value = (uint8_t)b.bits, .state = b.is_known ? BYTE_KNOWN : BYTE_UNKNOWN});
    else
        storage_fill(machine, place, b, (Byte){.state = BYTE_UNKNOWN});
}

static Concrete allocate(const Procedure *procedure, const Operation *operation) {
    Concrete count = operation->a ? procedure_read(procedure, operation->a) : (Concrete){1, NULL, true};
    Integer size = (Integer)count.bits * operation->size;
    if (!count.is_known || size > LARGEST_OBJECT || (size <= 0 && operation->a))
        return machine_give_up(procedure->machine);
    return storage_create(procedure->machine,
                          (Storage){.size = (int64_t)size,
                                    .object = &procedure->machine->program->objects[operation->object],
                                    .has_size = true});
}

static Concrete run_operation(const Procedure *procedure, const Operation *operation) {
    Machine *machine = procedure->machine;
    switch ((OperationKind)operation->kind) {
    case OPERATION_ASSIGN:
        return concrete_evaluate(procedure, operation);
    case OPERATION_ASSUME:
        machine->has_ended |= !passes_test(procedure, operation);
        break;
    case OPERATION_CHECK:
        concrete_check(procedure, operation);
        break;
    case OPERATION_HAVOC:
        machine->has_ended |= operation->writes_memory || operation->runs_code;
        break;
    case OPERATION_LOAD:
        return storage_load(machine, procedure_read(procedure, operation->a), operation->size,
                            type_of_variable(procedure, operation->result));
    case OPERATION_ALLOCATE:
        return allocate(procedure, operation);
    case OPERATION_CALL:
        return concrete_call(procedure, operation);
    case OPERATION_STORE:
    case OPERATION_COPY:
    case OPERATION_FILL:
    case OPERATION_FORGET:
        write(procedure, operation);
    }
    return (Concrete){0};
}

static bool is_open(const Procedure *procedure, const Edge *edge) {
    uint32_t i = 0;
    for (; i < edge->operation_count && edge->operations[i].kind == OPERATION_ASSUME; i++)
        if (!passes_test(procedure, &edge->operations[i]))
            return false;
    return true;
}

// NULL unless the tests leave exactly one.
static const Edge *choose_edge(const Procedure *procedure, const Location *location) {
    const Edge *edges = &procedure->function->edges[location->first_edge], *chosen = NULL;
    for (uint32_t i = 0; i < location->edge_count; i++) {
        if (location->edge_count > 1 && !is_open(procedure, &edges[i]))
            continue;
        if (chosen)
            return NULL;
        chosen = &edges[i];
    }
    machine_spend(procedure->machine, location->edge_count);
    return chosen;
}

// The phis are assigned in parallel, by way of `spare`.
static void follow(const Procedure *procedure, const Edge *edge, Concrete *spare) {
    Machine *machine = procedure->machine;
    for (uint32_t i = 0; i < edge->operation_count && !machine->has_ended; i++) {
        machine->site = edge->operations[i].site;
        procedure->registers[edge->operations[i].result] = run_operation(procedure, &edge->operations[i]);
    }
    machine_spend(machine, edge->operation_count);
    if (edge->failed_assertion && !machine->has_ended)
        machine_fail(machine, edge->site, RULE_ASSERTION);
    const Location *target = &procedure->function->locations[edge->target];
    for (uint32_t i = 0; i < target->phi_count; i++)
        spare[i] = procedure_read(procedure, edge->arguments[i]);
    for (uint32_t i = 0; i < target->phi_count; i++)
        procedure->registers[target->phis[i]] = spare[i];
}

static void end_locals(const Procedure *procedure) {
    for (VariableId id = 1; id < procedure->function->variable_count; id++) {
        const Operation *definition = procedure->function->variables[id].definition;
        if (definition && definition->kind == OPERATION_ALLOCATE && procedure->registers[id].storage)
            procedure->registers[id].storage->is_dead = true;
    }
}

Concrete procedure_run(Machine *machine, const Function *function, const Concrete *arguments) {
    Arena *frames = machine->frames;
    ArenaMark mark = arena_mark(frames);
    Procedure procedure = {machine, function,
                           ARENA_NEW(frames, Concrete, 2 * (size_t)function->variable_count)};
    for (uint32_t i = 0; i < function->parameter_count; i++)
        procedure.registers[i + 1] = arguments[i];
    machine->has_ended |= ++machine->depth > DEEPEST_CALL;
    machine_spend(machine, function->variable_count / 8);
    for (LocationId id = 0; id != function->exit && !machine->has_ended;) {
        const Edge *edge = choose_edge(&procedure, &function->locations[id]);
        machine->has_ended |= !edge;
        if (!edge)
            break;
        follow(&procedure, edge, procedure.registers + function->variable_count);
        id = edge->target;
    }
    machine->depth--;
    end_locals(&procedure);
    bool has_result = !machine->has_ended && function->locations[function->exit].phi_count;
    Concrete result =
        has_result ? procedure.registers[function->locations[function->exit].phis[0]] : (Concrete){0};
    arena_release(frames, mark);
    return result;
}

static void link_hints(Machine *machine) {
    machine->first_hint = ARENA_NEW(machine->arena, uint32_t, machine->program->site_count + 1);
    machine->next_hint = ARENA_NEW(machine->arena, uint32_t, machine->hints.count);
    for (size_t i = machine->hints.count; i-- > 0;) {
        machine->next_hint[i] = machine->first_hint[machine->hints.items[i].site];
        machine->first_hint[machine->hints.items[i].site] = (uint32_t)i + 1;
    }
}

static Concrete make_parameter(Machine *machine, const Function *root, uint32_t index) {
    const Variable *parameter = &root->variables[index + 1];
    uint64_t hint = machine_take_hint(machine);
    Datum *datum = &machine->witness.arguments[index];
    // A harness cannot pass opaque, wide or by-value parameters, so there is no witness.
    machine->has_ended |=
        parameter->type.kind == TYPE_OPAQUE || parameter->type.bits > 64 || root->promises[index].is_copied;
    if (takes_command_line(root) && index > 0) {
        *datum = (Datum){.type = parameter->type};
        return (Concrete){0};
    }
    if (takes_command_line(root) && (hint < 1 || hint > MOST_PROGRAM_ARGUMENTS))
        hint = 1;
    machine->has_ended |= hint && parameter->type.kind == TYPE_POINTER &&
                          (root->promises[index].is_nonnull || root->promises[index].valid_bytes);
    return machine_make_input(machine, parameter->type, hint,
                              parameter->name ? parameter->name : "a parameter", datum);
}

#define KEEP(arena, vector)                                                                                  \
    ((vector).items = arena_copy(arena, (vector).items, (vector).count * sizeof *(vector).items))

static const Witness *keep_witness(Arena *arena, Witness witness) {
    witness.arguments = arena_copy(arena, witness.arguments, witness.root->parameter_count * sizeof(Datum));
    KEEP(arena, witness.buffers);
    KEEP(arena, witness.cells);
    KEEP(arena, witness.events);
    KEEP(arena, witness.calls);
    for (size_t i = 0; i < witness.events.count; i++)
        KEEP(arena, witness.events.items[i].cells);
    for (size_t i = 0; i < witness.buffers.count; i++)
        witness.buffers.items[i].name = arena_format(arena, "%s", witness.buffers.items[i].name);
    return arena_copy(arena, &witness, sizeof witness);
}

const Witness *replay(const Knowledge *knowledge, Arena *scratch, Arena *frames, const Function *root,
                      Hints hints, const bool *is_wanted, uint64_t *steps) {
    const Program *program = knowledge->program;
    ArenaMark mark = arena_mark(scratch);
    Machine machine = {
        .knowledge = knowledge,
        .program = program,
        .arena = scratch,
        .frames = frames,
        .witness = {.root = root, .arguments = ARENA_NEW(scratch, Datum, root->parameter_count)},
        .hints = hints,
        .declared = ARENA_NEW(scratch, Storage *, program->object_count),
        .is_wanted = is_wanted,
        .steps = steps,
        .has_ended = program->is_big_endian};
    link_hints(&machine);
    Concrete *arguments = ARENA_NEW(scratch, Concrete, root->parameter_count);
    for (uint32_t i = 0; i < root->parameter_count; i++)
        arguments[i] = make_parameter(&machine, root, i);
    procedure_run(&machine, root, arguments);
    const Witness *witness = machine.witness.site ? keep_witness(knowledge->arena, machine.witness) : NULL;
    arena_release(scratch, mark);
    return witness;
}
