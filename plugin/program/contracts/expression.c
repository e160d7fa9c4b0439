//   step       = [name "="] comparison
//   comparison = sum [("==" | "!=" | "<" | "<=" | ">" | ">=") sum]
//   sum        = product {("+" | "-") product}
//   product    = factor {"*" factor}
//   factor     = "-" factor | "(" comparison ")" | number | name ["(" [comparison {"," comparison}] ")"]
#include "plugin/program/contracts/expression.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DEPTH = 31 };

#define DIGITS "0123456789"
static const char WORD_CHARACTERS[] = DIGITS "abcdefghijklmnopqrstuvwxyz_ABCDEFGHIJKLMNOPQRSTUVWXYZ";
static const char SPACES[] = " \t\n";

// After the first problem no text is left, so that every loop and recursion ends.
typedef struct {
    Arena *arena;
    Scope *scope;
    const char *rest;
    unsigned nesting;
    const char *problem;
} Parser;

typedef struct {
    Expression *expression;
    Kind kind;
    unsigned depth;
} ParsedTerm;

static ParsedTerm leaf(Parser *parser, Kind kind, Expression expression) {
    return (ParsedTerm){arena_copy(parser->arena, &expression, sizeof expression), kind, 1};
}

static ParsedTerm integer_term(Parser *parser, Integer value) {
    return leaf(parser, KIND_INTEGER, (Expression){.kind = EXPRESSION_INTEGER, .integer = value});
}

static ParsedTerm float_term(Parser *parser, double value) {
    return leaf(parser, KIND_FLOAT, (Expression){.kind = EXPRESSION_FLOAT, .real = value});
}

// Gives a term that stands in for the wrong one.
__attribute__((format(printf, 2, 3))) static ParsedTerm fail(Parser *parser, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!parser->problem)
        parser->problem = arena_vformat(parser->arena, format, arguments);
    va_end(arguments);
    parser->rest = "";
    return integer_term(parser, 0);
}

static char peek(Parser *parser) {
    parser->rest += strspn(parser->rest, SPACES);
    return *parser->rest;
}

static ParsedTerm fail_expecting(Parser *parser, const char *expected) {
    return peek(parser) ? fail(parser, "expected %s before '%.20s'", expected, parser->rest)
                        : fail(parser, "expected %s at the end", expected);
}

static bool take(Parser *parser, const char *token) {
    size_t length = strlen(token);
    if (!peek(parser) || strncmp(parser->rest, token, length) != 0)
        return false;
    parser->rest += length;
    return true;
}

static bool is_at_digit(Parser *parser) {
    char next = peek(parser);
    return next >= '0' && next <= '9';
}

// Empty if there is none.
static const char *take_name(Parser *parser) {
    size_t length = is_at_digit(parser) ? 0 : strspn(parser->rest, WORD_CHARACTERS);
    const char *name = arena_string(parser->arena, parser->rest, length);
    parser->rest += length;
    return name;
}

static ParsedTerm apply(Parser *parser, Builtin builtin, Kind kind, const ParsedTerm *arguments,
                        size_t count) {
    ParsedTerm term = leaf(parser, kind, (Expression){.kind = EXPRESSION_BUILTIN, .builtin = builtin});
    for (size_t i = 0; i < count; i++) {
        term.expression->arguments[i] = arguments[i].expression;
        if (arguments[i].depth >= term.depth)
            term.depth = arguments[i].depth + 1;
    }
    return term.depth > MOST_DEPTH ? fail(parser, "nested too deeply") : term;
}

static ParsedTerm parse_number(Parser *parser) {
    const char *start = parser->rest;
    char after_digits = start[strspn(start, DIGITS)], *end = NULL;
    bool is_float = after_digits == '.' || after_digits == 'e';
    errno = 0;
    unsigned long long whole = is_float ? 0 : strtoull(start, &end, after_digits == 'x' ? 16 : 10);
    double real = is_float ? strtod(start, &end) : 0;
    if (errno)
        return fail(parser, "the number is out of range");
    parser->rest = end;
    return is_float ? float_term(parser, real) : integer_term(parser, (Integer)whole);
}

static bool is_cell_size(const Expression *size) {
    if (size->kind == EXPRESSION_LIMIT)
        return size->limit == LIMIT_WCHAR_SIZE || size->limit == LIMIT_POINTER_SIZE ||
               size->limit == LIMIT_INT_SIZE;
    return size->kind == EXPRESSION_INTEGER &&
           (size->integer == 1 || size->integer == 2 || size->integer == 4 || size->integer == 8);
}

static bool fits(ParsedTerm term, Kind wanted) {
    switch (wanted) {
    case KIND_RESULT:
        return term.kind != KIND_NOTHING && term.kind != KIND_COMPARISON;
    case KIND_LITERAL:
        return term.expression->kind == EXPRESSION_FLOAT;
    case KIND_CELL_SIZE:
        return is_cell_size(term.expression);
    case KIND_NOTHING:
    case KIND_INTEGER:
    case KIND_POINTER:
    case KIND_FLOAT:
    case KIND_COMPARISON:
        break;
    }
    return term.kind == wanted;
}

static ParsedTerm parse_comparison(Parser *parser);

static ParsedTerm parse_argument(Parser *parser, const BuiltinSignature *signature, size_t index) {
    ParsedTerm term = parse_comparison(parser);
    Kind wanted = (Kind)signature->arguments[index];
    if ((wanted == KIND_FLOAT || wanted == KIND_LITERAL) && term.expression->kind == EXPRESSION_INTEGER)
        term = float_term(parser, (double)term.expression->integer);
    if (!fits(term, wanted))
        return fail(parser, "argument %zu of '%s' must be %s", index + 1, signature->name, kind_name(wanted));
    return term;
}

static ParsedTerm fail_arity(Parser *parser, const BuiltinSignature *signature) {
    size_t most = strlen(signature->arguments);
    if (signature->optional)
        return fail(parser, "'%s' takes %zu or %zu arguments", signature->name, most - signature->optional,
                    most);
    return fail(parser, "'%s' takes %zu argument%s", signature->name, most, most == 1 ? "" : "s");
}

static ParsedTerm parse_call(Parser *parser, const char *name) {
    Builtin builtin;
    if (!find_builtin(name, &builtin))
        return fail(parser, "unknown builtin '%s'", name);
    const BuiltinSignature *signature = signature_of(builtin);
    size_t count = 0, most = strlen(signature->arguments);
    ParsedTerm arguments[MOST_BUILTIN_ARGUMENTS];
    for (bool has_more = peek(parser) != ')'; has_more; has_more = take(parser, ","), count++) {
        if (count == most)
            return fail_arity(parser, signature);
        arguments[count] = parse_argument(parser, signature, count);
    }
    if (!take(parser, ")"))
        return fail_expecting(parser, "')'");
    if (count != most && count != most - signature->optional)
        return fail_arity(parser, signature);
    parser->scope->uses_wide_strings |= signature->is_wide;
    return apply(parser, builtin, builtin == BUILTIN_INPUT && !count ? KIND_RESULT : signature->result,
                 arguments, count);
}

// Without an expression if the name means nothing.
static ParsedTerm look_up(Parser *parser, const char *name) {
    const Scope *scope = parser->scope;
    for (unsigned i = 0; i < scope->count; i++)
        if (strcmp(scope->names[i], name) == 0)
            return leaf(parser, scope->kinds[i], (Expression){.kind = EXPRESSION_NAME, .name = i});
    Limit limit;
    if (find_limit(name, &limit))
        return leaf(parser, KIND_INTEGER, (Expression){.kind = EXPRESSION_LIMIT, .limit = limit});
    if (strcmp(name, "null") == 0)
        return apply(parser, BUILTIN_NULL, KIND_POINTER, NULL, 0);
    return strcmp(name, "inf") == 0 ? float_term(parser, INFINITY) : (ParsedTerm){0};
}

static ParsedTerm parse_name(Parser *parser) {
    const char *name = take_name(parser);
    if (!name[0])
        return fail_expecting(parser, "an expression");
    if (take(parser, "("))
        return parse_call(parser, name);
    ParsedTerm term = look_up(parser, name);
    return term.expression ? term : fail(parser, "unknown name '%s'", name);
}

static ParsedTerm arithmetic(Parser *parser, Builtin builtin, ParsedTerm left, ParsedTerm right) {
    bool moves_pointer = left.kind == KIND_POINTER && builtin != BUILTIN_MULTIPLY;
    if ((left.kind != KIND_INTEGER && !moves_pointer) || right.kind != KIND_INTEGER)
        return fail(parser, "no such arithmetic on %s and %s", kind_name(left.kind), kind_name(right.kind));
    return apply(parser, builtin, left.kind, (ParsedTerm[]){left, right}, 2);
}

static ParsedTerm negate(Parser *parser, ParsedTerm term) {
    if (term.expression->kind == EXPRESSION_INTEGER)
        return integer_term(parser, -term.expression->integer);
    if (term.expression->kind == EXPRESSION_FLOAT)
        return float_term(parser, -term.expression->real);
    return arithmetic(parser, BUILTIN_SUBTRACT, integer_term(parser, 0), term);
}

static ParsedTerm parse_parenthesised(Parser *parser) {
    ParsedTerm term = parse_comparison(parser);
    return take(parser, ")") ? term : fail_expecting(parser, "')'");
}

static ParsedTerm parse_factor(Parser *parser) {
    if (parser->nesting == MOST_DEPTH)
        return fail(parser, "nested too deeply");
    parser->nesting++;
    ParsedTerm term = take(parser, "-")     ? negate(parser, parse_factor(parser))
                      : take(parser, "(")   ? parse_parenthesised(parser)
                      : is_at_digit(parser) ? parse_number(parser)
                                            : parse_name(parser);
    parser->nesting--;
    return term;
}

static ParsedTerm parse_product(Parser *parser) {
    ParsedTerm term = parse_factor(parser);
    while (take(parser, "*"))
        term = arithmetic(parser, BUILTIN_MULTIPLY, term, parse_factor(parser));
    return term;
}

static ParsedTerm parse_sum(Parser *parser) {
    ParsedTerm term = parse_product(parser);
    for (bool adds; (adds = take(parser, "+")) || take(parser, "-");)
        term = arithmetic(parser, adds ? BUILTIN_ADD : BUILTIN_SUBTRACT, term, parse_product(parser));
    return term;
}

typedef struct {
    const char *token;
    Builtin builtin;
    bool swaps, takes_pointers;
} ComparisonToken;

// A token comes before any that it starts with.
static const ComparisonToken COMPARISONS[] = {
    {"==", BUILTIN_EQUAL, .takes_pointers = true}, {"!=", BUILTIN_NOT_EQUAL, .takes_pointers = true},
    {"<=", BUILTIN_LESS_OR_EQUAL, .swaps = false}, {">=", BUILTIN_LESS_OR_EQUAL, .swaps = true},
    {"<", BUILTIN_LESS, .swaps = false},           {">", BUILTIN_LESS, .swaps = true},
};

static ParsedTerm compare(Parser *parser, const ComparisonToken *comparison, ParsedTerm left,
                          ParsedTerm right) {
    bool is_comparable =
        left.kind == KIND_INTEGER || (left.kind == KIND_POINTER && comparison->takes_pointers);
    if (!is_comparable || left.kind != right.kind)
        return fail(parser, "'%s' cannot compare %s with %s", comparison->token, kind_name(left.kind),
                    kind_name(right.kind));
    ParsedTerm operands[] = {comparison->swaps ? right : left, comparison->swaps ? left : right};
    return apply(parser, comparison->builtin, KIND_COMPARISON, operands, 2);
}

static ParsedTerm parse_comparison(Parser *parser) {
    ParsedTerm left = parse_sum(parser);
    for (size_t i = 0; i < COUNT_OF(COMPARISONS); i++)
        if (take(parser, COMPARISONS[i].token))
            return compare(parser, &COMPARISONS[i], left, parse_sum(parser));
    return left;
}

// Files from before a constant was added may have its name for a value of their own.
static bool is_in_use(Parser *parser, const char *name) {
    const Expression *meaning = look_up(parser, name).expression;
    return meaning && !(meaning->kind == EXPRESSION_LIMIT && meaning->limit >= LIMIT_INT_SIZE);
}

static void declare(Parser *parser, const char *name, Kind kind) {
    Scope *scope = parser->scope;
    if (!name[0]) {
        fail_expecting(parser, "a name");
    } else if (is_in_use(parser, name)) {
        fail(parser, "the name '%s' is already in use", name);
    } else if (scope->count == MOST_CONTRACT_NAMES) {
        fail(parser, "more than %d names", MOST_CONTRACT_NAMES);
    } else {
        scope->names[scope->count] = name;
        scope->kinds[scope->count++] = kind;
    }
}

static Sort parse_sort(Parser *parser) {
    static const char *const NAMES[] = {[SORT_SIGNED] = "signed",
                                        [SORT_UNSIGNED] = "unsigned",
                                        [SORT_POINTER] = "pointer",
                                        [SORT_FLOAT] = "float"};
    const char *name = take_name(parser);
    for (Sort sort = SORT_SIGNED; sort <= SORT_FLOAT; sort++)
        if (strcmp(NAMES[sort], name) == 0)
            return sort;
    fail(parser, "unknown sort '%s'; expected pointer, signed, unsigned or float", name);
    return SORT_NONE;
}

const char *parse_parameters(Arena *arena, Scope *scope, const char *text, Sort *sorts) {
    Parser parser = {arena, scope, .rest = text};
    for (bool has_more = peek(&parser); has_more; has_more = take(&parser, ",")) {
        Sort sort = parse_sort(&parser);
        declare(&parser, take_name(&parser),
                sort == SORT_POINTER ? KIND_POINTER
                : sort == SORT_FLOAT ? KIND_FLOAT
                                     : KIND_INTEGER);
        if (!parser.problem)
            sorts[scope->count - 1] = sort;
    }
    if (peek(&parser))
        fail_expecting(&parser, "','");
    return parser.problem;
}

// NULL, with nothing taken, if the step binds no name.
static const char *take_binding(Parser *parser) {
    const char *start = parser->rest, *name = take_name(parser);
    if (!take(parser, "==") && take(parser, "="))
        return name;
    parser->rest = start;
    return NULL;
}

static void check_use(Parser *parser, ParsedTerm term, bool is_bound) {
    if (term.kind == KIND_COMPARISON)
        fail(parser, "a comparison belongs in 'requires' or 'assumes'");
    else if (term.kind == KIND_RESULT)
        fail(parser, "'any()' and 'input()' belong in 'returns'");
    else if (is_bound && term.kind == KIND_NOTHING)
        fail(parser, "the step has no value to bind");
    else if (!is_bound && term.expression->kind != EXPRESSION_BUILTIN)
        fail(parser, "the step does nothing");
}

const char *parse_step(Arena *arena, Scope *scope, const char *text, Step *step) {
    Parser parser = {arena, scope, .rest = text};
    const char *name = take_binding(&parser);
    ParsedTerm term = parse_comparison(&parser);
    if (peek(&parser))
        fail_expecting(&parser, "the end of the step");
    check_use(&parser, term, name);
    *step = (Step){term.expression, name ? (int)scope->count : -1, text};
    if (name)
        declare(&parser, name, term.kind);
    return parser.problem;
}
