// What the statements mean. It shares no code with the analysis.
#include "test/state/model.h"

#include <string.h>

static uint32_t truncated(int64_t value, unsigned bits) {
    return (uint32_t)((uint64_t)value & ((UINT64_C(1) << bits) - 1));
}

static int64_t as_signed(uint32_t pattern, unsigned bits) {
    return (int64_t)pattern - (pattern >> (bits - 1) ? INT64_C(1) << bits : 0);
}

static uint32_t random_input(Random *random, unsigned bits) {
    return truncated(random_below(random, 2) ? random_between(random, -2, 9)
                                             : (int64_t)random_edge_case(random, bits),
                     bits);
}

ConcreteMachine concrete_start(Random *random) {
    ConcreteMachine machine = {.pointers = {{BUFFER_PRIVATE, 0}, {BUFFER_ZEROED, 0}}};
    for (unsigned i = 0; i < NUMBER_REGISTERS; i += 2)
        machine.numbers[i] = random_input(random, register_type(i).bits);
    for (ModelBuffer buffer = 0; buffer < BUFFER_ZEROED; buffer++)
        for (unsigned i = 0; i < BUFFER_SIZE; i++)
            machine.bytes[buffer][i] = (uint8_t)random_input(random, 8);
    return machine;
}

uint32_t concrete_read(const uint8_t *bytes, unsigned size) {
    return size ? concrete_read(bytes + 1, size - 1) << 8 | bytes[0] : 0;
}

static uint32_t value_of(const ConcreteMachine *machine, ModelOperand operand, unsigned bits) {
    if (operand.is_constant)
        return truncated(operand.constant, bits);
    uint32_t pattern = machine->numbers[operand.number];
    return truncated(operand.sign_extends ? as_signed(pattern, register_type(operand.number).bits) : pattern,
                     bits);
}

static bool is_defined(Arithmetic operation, uint32_t a, uint32_t b, unsigned bits) {
    if (operation == ARITHMETIC_SDIV || operation == ARITHMETIC_SREM)
        return b != 0 && !(a == 1U << (bits - 1) && as_signed(b, bits) == -1);
    if (operation == ARITHMETIC_UDIV || operation == ARITHMETIC_UREM)
        return b != 0;
    return operation < ARITHMETIC_SHL || operation > ARITHMETIC_ASHR || b < bits;
}

static int64_t compute(Arithmetic operation, uint32_t a, uint32_t b, unsigned bits) {
    int64_t x = as_signed(a, bits), y = as_signed(b, bits);
    switch (operation) {
    case ARITHMETIC_ADD:
        return x + y;
    case ARITHMETIC_SUB:
        return x - y;
    case ARITHMETIC_MUL:
        return x * y;
    case ARITHMETIC_SDIV:
        return x / y;
    case ARITHMETIC_UDIV:
        return a / b;
    case ARITHMETIC_SREM:
        return x % y;
    case ARITHMETIC_UREM:
        return a % b;
    case ARITHMETIC_SHL:
        return a << b;
    case ARITHMETIC_LSHR:
        return a >> b;
    case ARITHMETIC_ASHR:
        return x >> b;
    case ARITHMETIC_AND:
        return a & b;
    case ARITHMETIC_OR:
        return a | b;
    case ARITHMETIC_XOR:
        return a ^ b;
    case ARITHMETIC_SMIN:
        return x < y ? x : y;
    case ARITHMETIC_SMAX:
        return x < y ? y : x;
    case ARITHMETIC_UMIN:
        return a < b ? a : b;
    case ARITHMETIC_UMAX:
        return a < b ? b : a;
    }
    return 0;
}

static bool test_holds(const ConcreteMachine *machine, const ModelStatement *test) {
    unsigned bits = register_type(test->target).bits;
    uint32_t a = value_of(machine, test->a, bits), b = value_of(machine, test->b, bits);
    int64_t x = as_signed(a, bits), y = as_signed(b, bits);
    const bool outcomes[] = {[COMPARE_EQ] = a == b,  [COMPARE_NE] = a != b, [COMPARE_SLT] = x < y,
                             [COMPARE_SLE] = x <= y, [COMPARE_ULT] = a < b, [COMPARE_ULE] = a <= b};
    return outcomes[test->operation];
}

static unsigned offset_of(const ConcreteMachine *machine, ModelPlace place) {
    return machine->pointers[place.pointer].offset +
           ((machine->numbers[place.index] & place.mask) * place.scale) + place.displacement;
}

static uint8_t *address_of(ConcreteMachine *machine, ModelPlace place) {
    return &machine->bytes[machine->pointers[place.pointer].buffer][offset_of(machine, place)];
}

static bool run_loop(ConcreteMachine *machine, Random *random, const ModelStatement *loop) {
    for (unsigned left = random_below(random, random_below(random, 8) ? 4 : 20);
         left && test_holds(machine, loop); left--)
        if (!concrete_run(machine, random, loop->body))
            return false;
    return true;
}

static void point(ConcreteMachine *machine, Random *random, const ModelStatement *statement) {
    bool is_unknown = statement->operation == BUFFER_OUTSIDE;
    machine->pointers[statement->place.pointer].buffer =
        is_unknown ? random_below(random, BUFFER_SHARED + 1) : statement->operation;
    machine->pointers[statement->place.pointer].offset =
        is_unknown ? random_below(random, REACH) : statement->place.displacement;
}

static bool run_statement(ConcreteMachine *machine, Random *random, const ModelStatement *statement) {
    unsigned bits = register_type(statement->target).bits;
    uint32_t a = value_of(machine, statement->a, bits), b = value_of(machine, statement->b, bits);
    uint32_t *target = &machine->numbers[statement->target];
    uint8_t *address = address_of(machine, statement->place);
    size_t room = BUFFER_SIZE - offset_of(machine, statement->place);
    switch (statement->kind) {
    case DO_INPUT:
        *target = random_input(random, bits);
        break;
    case DO_COMPUTE:
        if (!is_defined(statement->operation, a, b, bits))
            return false;
        *target = truncated(compute(statement->operation, a, b, bits), bits);
        break;
    case DO_COMPARE:
        *target = test_holds(machine, statement);
        break;
    case DO_BRANCH:
        return concrete_run(machine, random,
                            test_holds(machine, statement) ? statement->body : statement->other);
    case DO_LOOP:
        return run_loop(machine, random, statement);
    case DO_POINT:
        point(machine, random, statement);
        break;
    case DO_LOAD:
        *target = concrete_read(address, bits / 8);
        break;
    case DO_STORE:
        for (unsigned i = 0; i < bits / 8; i++)
            address[i] = (uint8_t)(a >> 8 * i);
        break;
    case DO_FILL:
        memset(address, (uint8_t)a, b % REACH);
        break;
    case DO_COPY:
        memmove(address, address_of(machine, statement->source), b % REACH);
        break;
    case DO_MEASURE:
        *target = (uint32_t)strnlen((const char *)address, room);
        return *target < room;
    case DO_KIND_COUNT:
        break;
    }
    return true;
}

bool concrete_run(ConcreteMachine *machine, Random *random, const ModelStatement *statements) {
    for (; statements; statements = statements->next)
        if (!run_statement(machine, random, statements))
            return false;
    return true;
}
