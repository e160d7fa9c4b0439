#include "test/state/model.h"

enum { MOST_NESTING = 2 };

Type register_type(unsigned number) {
    static const uint8_t bits[NUMBER_REGISTERS] = {8, 8, 16, 32, 32, 32};
    return (Type){TYPE_INTEGER, bits[number], number % 2};
}

static ModelOperand random_operand(Random *random, unsigned constants_in_four) {
    int constants[] = {0, 1, random_between(random, -4, 12), (int)random_edge_case(random, 32)};
    ModelOperand operand = {.constant = constants[random_below(random, COUNT_OF(constants))]};
    operand.is_constant = random_below(random, 4) < constants_in_four;
    operand.sign_extends = random_below(random, 2);
    operand.number = random_below(random, NUMBER_REGISTERS);
    return operand;
}

static ModelPlace random_place(Random *random) {
    static const ModelPlace shapes[] = {{.scale = 1},
                                        {.scale = 1},
                                        {.mask = 7, .scale = 1},
                                        {.mask = 3, .scale = 2},
                                        {.mask = 1, .scale = 4}};
    ModelPlace place = shapes[random_below(random, COUNT_OF(shapes))];
    place.pointer = random_below(random, POINTER_REGISTERS);
    place.index = random_below(random, 2);
    place.displacement = random_below(random, 3) ? 4 * random_below(random, 2) : random_below(random, REACH);
    return place;
}

static unsigned random_operation(Random *random, StatementKind kind) {
    if (kind == DO_COMPUTE)
        return random_below(random, 2) ? random_below(random, ARITHMETIC_MUL)
                                       : random_below(random, ARITHMETIC_UMAX + 1);
    return random_below(random, kind == DO_POINT ? BUFFER_COUNT : COMPARE_ULE + 1);
}

static const ModelStatement *random_list(Arena *arena, Random *random, StatementKind kind_limit,
                                         unsigned depth) {
    const ModelStatement *list = NULL;
    for (int count = depth ? random_between(random, 1, 4) : random_between(random, 4, 12); count > 0;
         count--) {
        ModelStatement statement = {.next = list, .kind = random_below(random, kind_limit)};
        bool is_compound = statement.kind == DO_BRANCH || statement.kind == DO_LOOP;
        if ((is_compound && depth == MOST_NESTING) || (statement.kind == DO_INPUT && random_below(random, 2)))
            statement.kind = DO_COMPUTE;
        statement.operation = random_operation(random, statement.kind);
        statement.target = random_below(random, NUMBER_REGISTERS);
        statement.a = random_operand(random, statement.kind >= DO_STORE ? 2 : 1);
        statement.b = random_operand(random, 2);
        // So that loops have counters.
        if (random_below(random, 2))
            statement.a.number = statement.target;
        statement.place = random_place(random);
        statement.source = random_place(random);
        if (statement.kind == DO_BRANCH || statement.kind == DO_LOOP)
            statement.body = random_list(arena, random, kind_limit, depth + 1);
        if (statement.kind == DO_BRANCH && random_below(random, 2))
            statement.other = random_list(arena, random, kind_limit, depth + 1);
        list = arena_copy(arena, &statement, sizeof statement);
    }
    return list;
}

const ModelStatement *random_statements(Arena *arena, Random *random, StatementKind kind_limit) {
    return random_list(arena, random, kind_limit, 0);
}
