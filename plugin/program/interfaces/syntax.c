#include "plugin/program/interfaces/syntax.h"

#include "plugin/program/interfaces/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// After the first problem nothing is accepted any more, so the callers need not test for one.
typedef struct {
    Arena *arena;
    const char *next;
    const char *problem;
} ClauseParser;

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static bool is_name_byte(char byte) {
    return is_digit(byte) || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || byte == '_' || byte == '$' ||
           (unsigned char)byte >= 0x80;
}

static const char *after_spaces(const char *text) {
    return text + strspn(text, " \t\n");
}

static void refuse(ClauseParser *parser, const char *cause) {
    parser->problem = parser->problem ? parser->problem : cause;
}

static void refuse_for_lack_of(ClauseParser *parser, const char *wanted) {
    const char *rest = after_spaces(parser->next);
    refuse(parser, *rest ? arena_format(parser->arena, "expected %s before '%.20s'", wanted, rest)
                         : arena_format(parser->arena, "expected %s at the end", wanted));
}

// Takes all of the words or none.
static bool accept(ClauseParser *parser, const char *words) {
    const char *next = parser->next;
    while (*words) {
        size_t length = strcspn(words, " ");
        next = after_spaces(next);
        if (strncmp(next, words, length) != 0 ||
            (is_name_byte(words[length - 1]) && is_name_byte(next[length])))
            return false;
        next += length;
        words = after_spaces(words + length);
    }
    parser->next = parser->problem ? parser->next : next;
    return !parser->problem;
}

static void expect(ClauseParser *parser, const char *words) {
    if (!accept(parser, words))
        refuse_for_lack_of(parser, arena_format(parser->arena, "'%s'", words));
}

static bool is_at_end(const ClauseParser *parser) {
    return !*after_spaces(parser->next);
}

static bool is_at_number(const ClauseParser *parser) {
    const char *next = after_spaces(parser->next);
    return is_digit(next[*next == '-']);
}

static const char *read_name(ClauseParser *parser, bool allows_dots) {
    const char *start = after_spaces(parser->next), *end = start;
    while (is_name_byte(*end) || (allows_dots && *end == '.'))
        end++;
    if (end == start || is_digit(*start))
        refuse_for_lack_of(parser, "a name");
    parser->next = end;
    return arena_string(parser->arena, start, (size_t)(end - start));
}

static const char *read_record_name(ClauseParser *parser) {
    const char *keyword = accept(parser, "struct") ? "struct " : accept(parser, "union") ? "union " : "";
    if (!*keyword || !accept(parser, "("))
        return arena_format(parser->arena, "%s%s", keyword, read_name(parser, true));
    // One without a tag goes by what it declares.
    const char *declared = read_name(parser, false);
    expect(parser, ")");
    const char *members = parser->next[0] == '.' ? read_name(parser, true) : "";
    return arena_format(parser->arena, "%s(%s)%s", keyword, declared, members);
}

// Without the spaces around it.
static const char *read_up_to(ClauseParser *parser, const char *stops, const char *wanted) {
    const char *start = after_spaces(parser->next);
    size_t length = strcspn(start, stops);
    if (!length)
        refuse_for_lack_of(parser, wanted);
    parser->next = start + length;
    while (length && strchr(" \t\n", start[length - 1]))
        length--;
    return arena_string(parser->arena, start, length);
}

static Integer read_number(ClauseParser *parser) {
    if (!is_at_number(parser)) {
        refuse_for_lack_of(parser, "a number");
        return 0;
    }
    bool is_negative = accept(parser, "-");
    const char *start = after_spaces(parser->next);
    char *end = NULL;
    errno = 0;
    Integer magnitude = strtoull(start, &end, strncmp(start, "0x", 2) == 0 ? 16 : 10);
    if (errno)
        refuse(parser, "a number has more than 64 bits");
    parser->next = end;
    return is_negative ? -magnitude : magnitude;
}

static int64_t within(ClauseParser *parser, Integer number, int64_t least, int64_t most) {
    if (least <= number && number <= most)
        return (int64_t)number;
    char text[INTEGER_TEXT_SIZE];
    refuse(parser, arena_format(parser->arena, "%s is out of range here", integer_format(number, text)));
    return least;
}

static Integer read_addend(ClauseParser *parser) {
    return accept(parser, "+") ? read_number(parser) : accept(parser, "-") ? -read_number(parser) : 0;
}

static void read_hop(ClauseParser *parser, const char *cast, WrittenSubject *subject) {
    WrittenHop hop = {.cast = cast};
    do {
        const char *member = read_name(parser, false);
        VECTOR_PUSH(parser->arena, hop.members, member);
    } while (accept(parser, "."));
    if (subject->hop_count < MOST_HOPS)
        subject->hops[subject->hop_count++] = hop;
    else
        refuse(parser, arena_format(parser->arena, "more than %d '->' in a row", MOST_HOPS));
}

static void read_path(ClauseParser *parser, unsigned depth, WrittenSubject *subject) {
    if (depth < MOST_HOPS && accept(parser, "( (")) {
        const char *cast = read_record_name(parser);
        expect(parser, "* )");
        read_path(parser, depth + 1, subject);
        expect(parser, ") ->");
        read_hop(parser, cast, subject);
    } else {
        subject->root = read_name(parser, false);
        if (strcmp(subject->root, "argument") == 0 && is_digit(*after_spaces(parser->next)))
            subject->argument = (uint32_t)within(parser, read_number(parser), 1, UINT16_MAX);
    }
    while (accept(parser, "->"))
        read_hop(parser, NULL, subject);
}

static WrittenSubject read_subject(ClauseParser *parser) {
    WrittenSubject subject = {.is_pointee = accept(parser, "*")};
    read_path(parser, 0, &subject);
    return subject;
}

static void read_unit(ClauseParser *parser, Clause *clause) {
    ClauseParser ahead = *parser;
    if ((accept(&ahead, "bytes") || accept(&ahead, "byte")) && is_at_end(&ahead)) {
        *parser = ahead;
        clause->element_size = 1;
        return;
    }
    bool has_word = accept(parser, "elements") || accept(parser, "element");
    if (has_word && !accept(parser, "of"))
        return;
    if (has_word && is_at_number(parser)) {
        clause->element_size = within(parser, read_number(parser), 1, INT64_MAX);
        expect(parser, "bytes");
    } else {
        clause->element_name = read_up_to(parser, "", "'bytes', 'elements' or a type");
    }
}

static void read_holding(ClauseParser *parser, WrittenClause *written) {
    Clause *clause = &written->clause;
    if (is_at_number(parser)) {
        clause->extent = EXTENT_FIXED;
        clause->count = within(parser, read_number(parser), 0, INT64_MAX);
    } else {
        clause->extent = EXTENT_COUNTED;
        written->other = read_subject(parser);
        clause->count = within(parser, read_addend(parser), INT32_MIN, INT32_MAX);
    }
    read_unit(parser, clause);
}

static bool read_extent(ClauseParser *parser, WrittenClause *written) {
    Clause *clause = &written->clause;
    if (accept(parser, "points to one")) {
        clause->extent = EXTENT_FIXED;
        clause->count = 1;
        clause->element_name = read_up_to(parser, "", "a type");
    } else if (accept(parser, "holds")) {
        read_holding(parser, written);
    } else if (accept(parser, "runs up to")) {
        clause->extent = EXTENT_SPAN;
        clause->element_size = 1;
        written->other = read_subject(parser);
    } else if (accept(parser, "is a string") ||
               (clause->presence == PRESENCE_ANY && accept(parser, "a string"))) {
        clause->extent = EXTENT_STRING;
        clause->element_size = 1;
    } else {
        return false;
    }
    bool has_bytes = clause->extent == EXTENT_STRING || (clause->extent == EXTENT_FIXED && clause->count > 0);
    if (has_bytes && clause->presence == PRESENCE_UNLESS_EMPTY)
        clause->presence = PRESENCE_ALWAYS;
    return true;
}

static bool read_callees(ClauseParser *parser, Clause *clause) {
    if (!accept(parser, "behaves like"))
        return false;
    WrittenNames names = {0};
    for (bool has_more = !accept(parser, "no function"); has_more;
         has_more = accept(parser, ",") || accept(parser, "or")) {
        const char *name = read_name(parser, true);
        VECTOR_PUSH(parser->arena, names, name);
    }
    clause->kind = CLAUSE_CALLS;
    clause->presence = clause->presence == PRESENCE_ALWAYS ? PRESENCE_ALWAYS : PRESENCE_ANY;
    clause->callees = names.items;
    clause->callee_count = (uint32_t)names.count;
    return true;
}

// Returns false, and takes nothing, if the subject is not spoken of as a pointer.
static bool read_pointer(ClauseParser *parser, WrittenClause *written) {
    Clause *clause = &written->clause;
    clause->kind = CLAUSE_POINTER;
    if (accept(parser, "may be null"))
        return true;
    Presence presence = accept(parser, "is not null")  ? PRESENCE_ALWAYS
                        : accept(parser, "is null or") ? PRESENCE_ANY
                                                       : PRESENCE_UNLESS_EMPTY;
    clause->presence = presence;
    if ((presence == PRESENCE_ALWAYS && !accept(parser, "and")) || read_extent(parser, written) ||
        read_callees(parser, clause))
        return true;
    if (presence != PRESENCE_UNLESS_EMPTY)
        refuse_for_lack_of(parser, "'points to one', 'holds', 'runs up to' or 'a string'");
    clause->presence = PRESENCE_ANY;
    return presence != PRESENCE_UNLESS_EMPTY;
}

// Sets what the left side minus the right may be.
static bool read_relation(ClauseParser *parser, Range *difference) {
    static const struct {
        const char *sign;
        Range difference;
    } RELATIONS[] = {{"<=", {INTEGER_MIN, 0}},
                     {"<", {INTEGER_MIN, -1}},
                     {">=", {0, INTEGER_MAX}},
                     {">", {1, INTEGER_MAX}},
                     {"==", {0, 0}}};
    for (size_t i = 0; i < COUNT_OF(RELATIONS); i++) {
        if (accept(parser, RELATIONS[i].sign)) {
            *difference = RELATIONS[i].difference;
            return true;
        }
    }
    return false;
}

static void set_order(ClauseParser *parser, WrittenClause *written, Range difference) {
    if (range_is_point(difference))
        refuse(parser, "write an equality of two names as two clauses with '<='");
    if (difference.high == INTEGER_MAX) {
        WrittenSubject greater = written->subject;
        written->subject = written->other;
        written->other = greater;
        difference = range_negate(difference);
    }
    written->clause.kind = CLAUSE_ORDER;
    written->clause.range = (Range){INTEGER_MIN, within(parser, difference.high, INT64_MIN, INT64_MAX)};
}

static void read_comparison(ClauseParser *parser, WrittenClause *written) {
    Clause *clause = &written->clause;
    clause->kind = CLAUSE_RANGE;
    clause->range = RANGE_ALL;
    if (accept(parser, "is any number"))
        return;
    Integer addend = read_addend(parser);
    if (!read_relation(parser, &clause->range))
        refuse_for_lack_of(parser, "a comparison, 'is not null', 'is null or', 'is a string', "
                                   "'points to one', 'holds', 'runs up to' or 'behaves like'");
    if (is_at_number(parser)) {
        clause->range = range_add(clause->range, range_point(read_number(parser) - addend));
        return;
    }
    written->other = read_subject(parser);
    set_order(parser, written, range_add(clause->range, range_point(read_addend(parser) - addend)));
}

// `0 <= level <= 7`, or only its first half.
static void read_bounded(ClauseParser *parser, WrittenClause *written) {
    Range first = range_point(read_number(parser)), relation = RANGE_ALL;
    if (!read_relation(parser, &relation))
        refuse_for_lack_of(parser, "a comparison");
    Range range = range_add(first, range_negate(relation));
    written->subject = read_subject(parser);
    if (read_relation(parser, &relation))
        range = range_meet(range, range_add(relation, range_point(read_number(parser))));
    if (range_is_empty(range))
        refuse(parser, "no number is in this range");
    written->clause.kind = CLAUSE_RANGE;
    written->clause.range = range;
}

static void read_occasion(ClauseParser *parser, Clause *clause) {
    if (accept(parser, "if result is")) {
        clause->when = accept(parser, "not") ? WHEN_NONZERO : WHEN_ZERO;
        if (!accept(parser, "0") && !accept(parser, "null"))
            refuse_for_lack_of(parser, "0 or 'null'");
        expect(parser, ",");
    }
    clause->is_guarantee = clause->when != WHEN_ALWAYS || accept(parser, "on return ,");
}

static const char *finish(ClauseParser *parser) {
    if (!is_at_end(parser))
        refuse(parser, arena_format(parser->arena, "unexpected '%.20s'", after_spaces(parser->next)));
    return parser->problem;
}

const char *parse_clause(Arena *arena, const char *text, WrittenClause *written) {
    ClauseParser parser = {arena, .next = text};
    *written = (WrittenClause){0};
    read_occasion(&parser, &written->clause);
    if (accept(&parser, SEPARATION_TEXT)) {
        written->clause.kind = CLAUSE_SEPARATE;
    } else if (is_at_number(&parser)) {
        read_bounded(&parser, written);
    } else {
        written->subject = read_subject(&parser);
        if (!read_pointer(&parser, written))
            read_comparison(&parser, written);
    }
    return finish(&parser);
}

// A function may be called `variable`, and a variable `in`.
static const char *read_owner_name(ClauseParser *parser) {
    ClauseParser ahead = *parser;
    if (!accept(&ahead, "variable") || !is_name_byte(*after_spaces(ahead.next)))
        return read_record_name(parser);
    const char *name = read_name(&ahead, false);
    if (strcmp(name, "in") == 0 && !is_at_end(&ahead))
        return read_record_name(parser);
    *parser = ahead;
    return arena_format(parser->arena, "variable %s", name);
}

const char *parse_owner(Arena *arena, const char *text, WrittenOwner *written) {
    ClauseParser parser = {arena, .next = text};
    *written = (WrittenOwner){.name = read_owner_name(&parser)};
    if (accept(&parser, "(") && !accept(&parser, ")")) {
        do {
            const char *name = read_name(&parser, false);
            VECTOR_PUSH(arena, written->parameters, name);
        } while (accept(&parser, ","));
        expect(&parser, ")");
    }
    if (accept(&parser, "in"))
        written->file = read_up_to(&parser, "", "a file's name");
    return finish(&parser);
}
