#include "plugin/program/cfa/print.h"

#include "plugin/program/cfa/operands.h"

#include <inttypes.h>

typedef struct {
    FILE *out;
    Arena *arena;
    const Program *program;
    const Function *function;
    bool is_dot;
} CfaPrinter;

static const char *const arithmetic_symbols[] = {
    [ARITHMETIC_ADD] = "+",     [ARITHMETIC_SUB] = "-",     [ARITHMETIC_MUL] = "*",
    [ARITHMETIC_SDIV] = "/",    [ARITHMETIC_UDIV] = "/u",   [ARITHMETIC_SREM] = "%",
    [ARITHMETIC_UREM] = "%u",   [ARITHMETIC_SHL] = "<<",    [ARITHMETIC_LSHR] = ">>u",
    [ARITHMETIC_ASHR] = ">>",   [ARITHMETIC_AND] = "&",     [ARITHMETIC_OR] = "|",
    [ARITHMETIC_XOR] = "^",     [ARITHMETIC_SMIN] = "min",  [ARITHMETIC_SMAX] = "max",
    [ARITHMETIC_UMIN] = "umin", [ARITHMETIC_UMAX] = "umax",
};
static const char *const comparison_symbols[] = {
    [COMPARE_EQ] = "==",  [COMPARE_NE] = "!=",  [COMPARE_SLT] = "<",
    [COMPARE_SLE] = "<=", [COMPARE_ULT] = "<u", [COMPARE_ULE] = "<=u",
};
static const char *const real_binary_symbols[] = {
    [REAL_ADD] = "+.", [REAL_SUB] = "-.",   [REAL_MUL] = "*.",   [REAL_DIV] = "/.",
    [REAL_REM] = "%.", [REAL_MIN] = "fmin", [REAL_MAX] = "fmax", [REAL_COPYSIGN] = "copysign",
};
static const char *const real_unary_names[] = {
    [REAL_NEGATE] = "negate", [REAL_ABSOLUTE] = "fabs", [REAL_SQUARE] = "square",
    [REAL_SQRT] = "sqrt",     [REAL_FLOOR] = "floor",   [REAL_CEIL] = "ceil",
    [REAL_TRUNC] = "trunc",   [REAL_ROUND] = "round",   [REAL_RESIZE] = "resize",
};
// LLVM's names for the sets of outcomes.
static const char *const outcome_names[] = {"false", "oeq", "ogt", "oge", "olt", "ole", "one", "ord",
                                            "uno",   "ueq", "ugt", "uge", "ult", "ule", "une", "true"};

// Templates of operations. $a, $b, $c: operands; $*: arguments; $o: operator; $s: the view; $n: size;
// $t: target type; $x: object; $+: what an OFFSET adds.
static const char *const assignment_forms[] = {
    [ASSIGN_COPY] = "$a",
    [ASSIGN_ARITHMETIC] = "$a $o $b",
    [ASSIGN_OVERFLOWS] = "overflows $s $a $o $b",
    [ASSIGN_ABSOLUTE] = "abs $a",
    [ASSIGN_COUNT_BITS] = "count-bits $a",
    [ASSIGN_COMPARE] = "$a $o $b",
    [ASSIGN_RESIZE] = "resize $s $a",
    [ASSIGN_SELECT] = "$a ? $b : $c",
    [ASSIGN_REAL_BINARY] = "$a $o $b",
    [ASSIGN_REAL_UNARY] = "$o $a",
    [ASSIGN_REAL_COMPARE] = "$a $o $b",
    [ASSIGN_INTEGER_TO_REAL] = "to-float $s $a",
    [ASSIGN_REAL_TO_INTEGER] = "to-integer $s $a",
    [ASSIGN_OFFSET] = "$a$+",
    [ASSIGN_FIELD] = "field of $n bytes at $a",
    [ASSIGN_DISTANCE] = "distance $a - $b",
    [ASSIGN_POINTER_TO_INTEGER] = "to-integer $a",
    [ASSIGN_INTEGER_TO_POINTER] = "to-pointer $a",
};
static const char *const check_forms[] = {
    [CHECK_INDEX] = "check index $s $a $o $b",
    [CHECK_ACCESS] = "check $o of $b bytes at $a",
    [CHECK_NOT_NULL] = "check not-null $a",
    [CHECK_DIVISOR] = "check divisor $a",
    [CHECK_OVERFLOW] = "check overflow $s $a $o $b",
    [CHECK_SHIFT] = "check shift $a by $b",
    [CHECK_CONVERSION] = "check conversion $s $a to $t",
    [CHECK_FLOAT_TO_INT] = "check float-to-int $a to $t",
    [CHECK_NOT_REACHED] = "check not-reached",
};
static const char *const other_forms[] = {
    [OPERATION_HAVOC] = "havoc($*)",
    [OPERATION_LOAD] = "load $n bytes at $a",
    [OPERATION_STORE] = "store $b in $n bytes at $a",
    [OPERATION_COPY] = "copy $c bytes from $b to $a",
    [OPERATION_FILL] = "fill $c bytes at $a with $b",
    [OPERATION_FORGET] = "forget $b bytes at $a",
    [OPERATION_ALLOCATE] = "allocate $x, $a * $n bytes",
    [OPERATION_CALL] = "call $a($*)",
};

// Text from the program must not break a line, nor a Graphviz string.
static void put_character(const CfaPrinter *printer, char character) {
    if (printer->is_dot && (character == '"' || character == '\\'))
        (void)fputc('\\', printer->out);
    (void)fputc((unsigned char)character < ' ' ? ' ' : character, printer->out);
}

__attribute__((format(printf, 2, 3))) static void put(const CfaPrinter *printer, const char *format, ...) {
    ArenaMark mark = arena_mark(printer->arena);
    va_list arguments;
    va_start(arguments, format);
    for (const char *text = arena_vformat(printer->arena, format, arguments); *text; text++)
        put_character(printer, *text);
    va_end(arguments);
    arena_release(printer->arena, mark);
}

static void put_type(const CfaPrinter *printer, Type type) {
    if (type.kind == TYPE_INTEGER)
        put(printer, "%c%u", type.is_signed ? 'i' : 'u', type.bits);
    else if (type.kind == TYPE_FLOAT)
        put(printer, "f%u", type.bits);
    else
        put(printer, type.kind == TYPE_POINTER ? "ptr" : "opaque");
}

static void put_object(const CfaPrinter *printer, ObjectId id) {
    const char *name = printer->program->objects[id].name;
    if (name)
        put(printer, "@%s", name);
    else
        put(printer, "@%" PRIu32, id);
}

static void put_variable(const CfaPrinter *printer, VariableId id) {
    const Variable *variable = &printer->function->variables[id];
    char digits[INTEGER_TEXT_SIZE];
    switch ((VariableKind)variable->kind) {
    case VARIABLE_DEFINED:
        put(printer, "%s%%%" PRIu32, variable->name ? variable->name : "", id);
        break;
    case VARIABLE_INTEGER:
        put(printer, "%s", integer_format(variable->integer, digits));
        break;
    case VARIABLE_FLOAT:
        if (variable->real.may_be_nan)
            put(printer, "nan");
        else
            put(printer, "%g", variable->real.low);
        break;
    case VARIABLE_ADDRESS:
        if (variable->object)
            put_object(printer, variable->object);
        else
            put(printer, "null");
        if (variable->integer)
            put(printer, "%+" PRId64, (int64_t)variable->integer);
        break;
    case VARIABLE_ARBITRARY:
        put(printer, "any");
        break;
    }
}

static void put_definition(const CfaPrinter *printer, VariableId id) {
    put_variable(printer, id);
    put(printer, ":");
    put_type(printer, printer->function->variables[id].type);
}

static void put_list(const CfaPrinter *printer, const VariableId *variables, uint32_t count,
                     void (*put_item)(const CfaPrinter *, VariableId)) {
    for (uint32_t i = 0; i < count; i++) {
        put(printer, "%s", i ? ", " : "");
        put_item(printer, variables[i]);
    }
}

static const char *form_of(const Operation *operation) {
    switch ((OperationKind)operation->kind) {
    case OPERATION_ASSIGN:
        return assignment_forms[operation->variant];
    case OPERATION_ASSUME:
        return operation->variant == ASSUME_COMPARE ? "assume $a $o $b" : "assume $a outside [$b, $c]";
    case OPERATION_CHECK:
        return check_forms[operation->variant];
    case OPERATION_HAVOC:
    case OPERATION_LOAD:
    case OPERATION_STORE:
    case OPERATION_COPY:
    case OPERATION_FILL:
    case OPERATION_FORGET:
    case OPERATION_ALLOCATE:
    case OPERATION_CALL:
        break;
    }
    return other_forms[operation->kind];
}

static const char *operator_of(const Operation *operation) {
    if (operation->kind == OPERATION_CHECK) {
        if (operation->variant == CHECK_INDEX)
            return operation->allows_end ? "<=" : "<";
        if (operation->variant == CHECK_ACCESS)
            return operation->is_write ? "write" : "read";
        return arithmetic_symbols[operation->arithmetic];
    }
    if (operation->kind == OPERATION_ASSUME || operation->variant == ASSIGN_COMPARE)
        return comparison_symbols[operation->comparison];
    if (operation->variant == ASSIGN_REAL_BINARY)
        return real_binary_symbols[operation->real_binary];
    if (operation->variant == ASSIGN_REAL_UNARY)
        return real_unary_names[operation->real_unary];
    if (operation->variant == ASSIGN_REAL_COMPARE)
        return outcome_names[operation->outcomes];
    return arithmetic_symbols[operation->arithmetic];
}

static void put_displacement(const CfaPrinter *printer, const Operation *operation) {
    if (operation->b) {
        put(printer, " + ");
        put_variable(printer, operation->b);
        put(printer, " * %" PRId64, operation->size);
    }
    if (operation->offset || !operation->b)
        put(printer, " + %" PRId64, operation->offset);
}

static void put_placeholder(const CfaPrinter *printer, const Operation *operation, char letter) {
    switch (letter) {
    case '*':
        put_list(printer, operation->arguments, operation->argument_count, put_variable);
        break;
    case '+':
        put_displacement(printer, operation);
        break;
    case 'o':
        put(printer, "%s", operator_of(operation));
        break;
    case 's':
        put(printer, operation->is_signed ? "signed" : "unsigned");
        break;
    case 'n':
        put(printer, "%" PRId64, operation->size);
        break;
    case 't':
        put_type(printer, operation->target);
        break;
    case 'x':
        put_object(printer, operation->object);
        break;
    default:
        put_variable(printer, operand_at(operation, (uint32_t)(letter - 'a')));
    }
}

static void put_flags(const CfaPrinter *printer, const Operation *operation) {
    bool is_havoc = operation->kind == OPERATION_HAVOC;
    const struct {
        bool is_set;
        const char *name;
    } flags[] = {
        {operation->no_signed_wrap, "no-wrap"},
        {operation->checks_base, "with-base"},
        {operation->kind == OPERATION_CHECK && !operation->is_fatal, "not-fatal"},
        {operation->is_volatile, "volatile"},
        {is_havoc && operation->writes_memory, "writes"},
        {is_havoc && operation->runs_code, "runs-code"},
        {operation->kind == OPERATION_CALL && !operation->writes_memory, "read-only"},
        {operation->returns_twice, "returns-twice"},
        {operation->is_uninitialised, "uninitialised"},
    };
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (flags[i].is_set)
            put(printer, " %s", flags[i].name);
}

static void put_position(const CfaPrinter *printer, SiteId site) {
    Position position = printer->program->sites[site].position;
    if (position.line)
        put(printer, " at %" PRIu32 ":%" PRIu32, position.line, position.column);
}

static void put_operation(const CfaPrinter *printer, const Operation *operation) {
    if (operation->result) {
        put_definition(printer, operation->result);
        put(printer, " = ");
    }
    for (const char *form = form_of(operation); *form; form++) {
        if (*form == '$')
            put_placeholder(printer, operation, *++form);
        else
            put_character(printer, *form);
    }
    put_flags(printer, operation);
    if (operation->text)
        put(printer, " '%s'", operation->text);
    if (operation->kind == OPERATION_CHECK)
        put_position(printer, operation->site);
}

static void start_line(const CfaPrinter *printer) {
    (void)fputs(printer->is_dot ? "" : "    ", printer->out);
}

static void end_line(const CfaPrinter *printer) {
    (void)fputs(printer->is_dot ? "\\l" : "\n", printer->out);
}

static void put_edge_lines(const CfaPrinter *printer, const Edge *edge) {
    for (uint32_t i = 0; i < edge->operation_count; i++) {
        start_line(printer);
        put_operation(printer, &edge->operations[i]);
        end_line(printer);
    }
    if (edge->failed_assertion) {
        start_line(printer);
        put(printer, "assertion '%s' fails", edge->failed_assertion);
        put_position(printer, edge->site);
        end_line(printer);
    }
    const Location *target = &printer->function->locations[edge->target];
    if (target->phi_count) {
        start_line(printer);
        put_list(printer, target->phis, target->phi_count, put_variable);
        put(printer, " := ");
        put_list(printer, edge->arguments, target->phi_count, put_variable);
        end_line(printer);
    }
}

static void put_location(const CfaPrinter *printer, LocationId id) {
    const Location *location = &printer->function->locations[id];
    put(printer, "L%" PRIu32, id);
    if (location->phi_count) {
        put(printer, "(");
        put_list(printer, location->phis, location->phi_count, put_definition);
        put(printer, ")");
    }
    if (location->loop_end) {
        put(printer, " loop to L%" PRIu32, location->loop_end - 1);
        put_position(printer, location->site);
    }
    if (id == printer->function->exit)
        put(printer, " exit");
}

static void put_signature(const CfaPrinter *printer) {
    put(printer, "%s(", printer->function->name);
    for (VariableId id = 1; id <= printer->function->parameter_count; id++) {
        put(printer, "%s", id > 1 ? ", " : "");
        put_definition(printer, id);
    }
    put(printer, ")");
}

static void put_function_as_text(const CfaPrinter *printer) {
    const Function *function = printer->function;
    put(printer, "function ");
    put_signature(printer);
    end_line(printer);
    for (LocationId id = 0; id < function->location_count; id++) {
        put_location(printer, id);
        end_line(printer);
        for (uint32_t i = 0; i < function->locations[id].edge_count; i++) {
            const Edge *edge = &function->edges[function->locations[id].first_edge + i];
            put(printer, "  -> L%" PRIu32, edge->target);
            end_line(printer);
            put_edge_lines(printer, edge);
        }
    }
    end_line(printer);
}

static void put_function_as_graph(const CfaPrinter *printer) {
    const Function *function = printer->function;
    FILE *out = printer->out;
    (void)fputs("digraph \"", out);
    put(printer, "%s", function->name);
    (void)fputs("\" {\n  label=\"", out);
    put_signature(printer);
    (void)fputs("\";\n", out);
    for (LocationId id = 0; id < function->location_count; id++) {
        (void)fprintf(out, "  L%" PRIu32 " [label=\"", id);
        put_location(printer, id);
        (void)fputs(function->locations[id].loop_end ? "\", peripheries=2];\n" : "\"];\n", out);
    }
    for (EdgeId id = 0; id < function->edge_count; id++) {
        const Edge *edge = &function->edges[id];
        (void)fprintf(out, "  L%" PRIu32 " -> L%" PRIu32 " [label=\"", edge->source, edge->target);
        put_edge_lines(printer, edge);
        (void)fputs(edge->failed_assertion ? "\", style=dashed];\n" : "\"];\n", out);
    }
    (void)fputs("}\n", out);
}

static void put_functions(CfaPrinter printer, void (*put_function)(const CfaPrinter *)) {
    for (FunctionId id = 0; id < printer.program->function_count; id++) {
        printer.function = &printer.program->functions[id];
        if (printer.function->is_defined)
            put_function(&printer);
    }
}

void print_cfa(FILE *out, Arena *scratch, const Program *program) {
    CfaPrinter printer = {.out = out, .arena = scratch, .program = program};
    put_functions(printer, put_function_as_text);
    for (uint32_t i = 0; i < program->dead_check_count; i++) {
        SiteId site = program->dead_checks[i].site;
        put(&printer, "dead check in %s", program->functions[program->sites[site].function].name);
        put_position(&printer, site);
        end_line(&printer);
    }
}

void print_dot(FILE *out, Arena *scratch, const Program *program) {
    put_functions((CfaPrinter){.out = out, .arena = scratch, .program = program, .is_dot = true},
                  put_function_as_graph);
}
