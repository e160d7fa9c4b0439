// Clauses to text and back, and into contracts files.
#include "plugin/program/contracts/stated.h"
#include "plugin/program/contracts/update.h"
#include "plugin/program/interfaces/resolve.h"
#include "plugin/program/interfaces/text.h"
#include "test/domains/testing.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define INTEGER(bytes, sign) {SOURCE_INTEGER, .is_signed = (sign), .size = (bytes)}
#define POINTER(name, bytes, id)                                                                             \
    {SOURCE_POINTER,                                                                                         \
     .points_to_character = (bytes) == 1,                                                                    \
     .size = 8,                                                                                              \
     .record = (id),                                                                                         \
     .pointee_size = (bytes),                                                                                \
     .pointee_name = (name)}

enum { RING = 1, INNER, ANONYMOUS };
enum { SLOTS = 1, SIZE, NEXT, STATE, HOOK, NESTED, UNNAMED, WINDOW, HIDDEN };

static const Record RECORDS[] = {
    [RING] = {"struct ring", 56, .first_member = SLOTS, .member_count = 7},
    [INNER] = {"struct inner", 8, .first_member = WINDOW, .member_count = 1},
    [ANONYMOUS] = {"struct (ring).1", 8, .first_member = HIDDEN, .member_count = 1},
};
static const RecordMember MEMBERS[] = {
    [SLOTS] = {"slots", RING, 0, .type = POINTER("int", 4, 0)},
    [SIZE] = {"size", RING, 8, .type = INTEGER(8, false)},
    [NEXT] = {"next", RING, 16, .type = POINTER("struct ring", 56, RING)},
    [STATE] = {"state", RING, 24, .type = POINTER("void", 0, 0)},
    [HOOK] = {"hook", RING, 32, .type = {SOURCE_FUNCTION_POINTER, .size = 8}},
    [NESTED] = {"nested", RING, 40, .type = {SOURCE_RECORD, .size = 8, .record = INNER}},
    [UNNAMED] = {"", RING, 48, .type = {SOURCE_RECORD, .size = 8, .record = ANONYMOUS}},
    [WINDOW] = {"window", INNER, 0, .type = POINTER("byte", 1, 0)},
    [HIDDEN] = {"hidden", ANONYMOUS, 0, .type = INTEGER(4, true)},
};
static const Layouts LAYOUTS = {RECORDS, MEMBERS, COUNT_OF(RECORDS), COUNT_OF(MEMBERS)};

static const SourceParameter PARAMETERS[] = {
    {"r", .type = POINTER("struct ring", 56, RING)},
    {"data", .type = POINTER("void", 0, 0)},
    {"n", .type = INTEGER(8, false)},
    {"index", .type = POINTER("size_t", 8, 0)},
    {NULL, .type = INTEGER(4, true)},
    {"result", .type = POINTER("char", 1, 0)},
};
static const Signature PUT_TYPE = {PARAMETERS, COUNT_OF(PARAMETERS), {.type = INTEGER(4, true)}};
static const Signature MAKE_TYPE = {PARAMETERS, 3, {.type = POINTER("void", 0, 0)}};
static const ClauseOwner PUT = {&LAYOUTS, "put", .signature = &PUT_TYPE};
static const ClauseOwner MAKE = {&LAYOUTS, "make", .signature = &MAKE_TYPE};
static const ClauseOwner STRUCT = {&LAYOUTS, "struct ring", .record = RING};

// `put` as a user of the library sees it.
static const SourceParameter DECLARED[] = {
    {NULL, .type = POINTER("struct ring", 0, 0)},
    {"buffer", .type = POINTER("void", 0, 0)},
    {"data", .type = INTEGER(8, false)},
};
static const Signature DECLARED_TYPE = {DECLARED, 3, {.type = INTEGER(4, true)}};
static const ClauseOwner DECLARATION = {&(Layouts){0}, "put", .signature = &DECLARED_TYPE};

static jmp_buf out_of_memory;
static Arena arena = {.out_of_memory = &out_of_memory};

static ResolvedClause read_clause(const ClauseOwner *owner, const char *text) {
    WrittenClause written;
    const char *problem = parse_clause(&arena, text, &written);
    return problem ? (ResolvedClause){.problem = problem}
                   : resolve_clause(&arena, owner, true, &(WrittenOwner){0}, &written);
}

static void assert_reads_as(const ClauseOwner *owner, const char *text, const char *expected) {
    ResolvedClause read = read_clause(owner, text);
    assert_string_equal(read.applies ? clause_text(&arena, owner, &read.clause) : read.problem, expected);
}

static void assert_same_subject(const Subject *a, const Subject *b) {
    assert_true(a->kind == b->kind && a->index == b->index && a->is_pointee == b->is_pointee);
    assert_int_equal(a->hop_count, b->hop_count);
    for (uint32_t i = 0; i < a->hop_count; i++) {
        assert_int_equal(a->hops[i].offset, b->hops[i].offset);
        assert_memory_equal(a->hops[i].steps, b->hops[i].steps, sizeof a->hops[i].steps);
    }
}

static void assert_round_trip(const ClauseOwner *owner, Clause clause) {
    const char *text = clause_text(&arena, owner, &clause);
    assert_reads_as(owner, text, text);
    Clause read = read_clause(owner, text).clause;
    assert_same_subject(&read.subject, &clause.subject);
    assert_same_subject(&read.other, &clause.other);
    assert_true(read.kind == clause.kind && read.is_guarantee == clause.is_guarantee &&
                read.when == clause.when);
    assert_true(read.extent == clause.extent && read.count == clause.count);
    assert_int_equal(read.element_size, clause.element_size);
    assert_true(range_equal(read.range, clause.range));
    bool has_bytes = clause.extent == EXTENT_STRING || (clause.extent == EXTENT_FIXED && clause.count > 0);
    assert_int_equal(read.presence, has_bytes && clause.presence ? PRESENCE_ALWAYS : clause.presence);
}

static void assert_round_trips(Clause clause) {
    assert_round_trip(&PUT, clause);
    clause.is_guarantee = true;
    for (clause.when = WHEN_ALWAYS; clause.when <= WHEN_NONZERO; clause.when++)
        assert_round_trip(&PUT, clause);
}

static const Subject POINTERS[] = {
    {SUBJECT_PARAMETER, .index = 1},
    {SUBJECT_PARAMETER, .index = 2},
    {SUBJECT_PARAMETER, .index = 6},
    {SUBJECT_PARAMETER, false, 1, 2, {{16, {NEXT}, 1, false}, {40, {NESTED, WINDOW}, 2, false}}},
    {SUBJECT_PARAMETER,
     false,
     2,
     3,
     {{16, {NEXT}, 1, false}, {24, {STATE}, 1, false}, {0, {WINDOW}, 1, false}}},
};
static const Subject NUMBERS[] = {
    {SUBJECT_PARAMETER, .index = 3},
    {SUBJECT_PARAMETER, .index = 5},
    {SUBJECT_PARAMETER, false, 1, 1, {{48, {UNNAMED, HIDDEN}, 2, false}}},
};

static void assert_extents_round_trip(Subject subject, Presence presence) {
    static const struct {
        const char *name;
        int64_t size;
    } ELEMENTS[] = {{NULL, 1}, {NULL, 4}, {"byte", 1}, {"char", 1}, {"struct ring", 56}, {"uint16_t", 2}};
    assert_round_trips(
        (Clause){CLAUSE_POINTER, subject, POINTERS[2], .presence = presence, EXTENT_SPAN, 0, 1});
    assert_round_trips((Clause){CLAUSE_POINTER, subject, .presence = presence, EXTENT_STRING, 0, 1});
    for (size_t i = 0; i < COUNT_OF(ELEMENTS) * 3; i++) {
        Clause clause = {CLAUSE_POINTER,      subject,        .presence = presence,
                         EXTENT_FIXED,        (int64_t)i % 3, ELEMENTS[i / 3].size,
                         ELEMENTS[i / 3].name};
        assert_round_trips(clause);
        clause.extent = EXTENT_COUNTED;
        clause.other = NUMBERS[i % COUNT_OF(NUMBERS)];
        clause.count--;
        assert_round_trips(clause);
    }
}

static void pointers_round_trip(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(POINTERS); i++) {
        assert_round_trips((Clause){CLAUSE_POINTER, POINTERS[i], .presence = PRESENCE_ALWAYS});
        for (Presence presence = PRESENCE_ANY; presence <= PRESENCE_ALWAYS; presence++)
            assert_extents_round_trip(POINTERS[i], presence);
    }
}

static void numbers_round_trip(void **state) {
    (void)state;
    static const Integer ENDS[] = {INTEGER_MIN, INT64_MIN, -2, -1, 0, 1, UINT64_MAX, INTEGER_MAX};
    for (size_t low = 0; low + 1 < COUNT_OF(ENDS); low++)
        for (size_t high = low ? low : 1; high < COUNT_OF(ENDS); high++)
            assert_round_trips((Clause){CLAUSE_RANGE, NUMBERS[high % 3], .range = {ENDS[low], ENDS[high]}});
    for (int most = -3; most <= 3; most++)
        assert_round_trips((Clause){CLAUSE_ORDER, NUMBERS[1], NUMBERS[2], .range = {INTEGER_MIN, most}});
}

static void wording_is_kept(void **state) {
    (void)state;
    static const struct {
        const ClauseOwner *owner;
        const char *text;
    } CLAUSES[] = {
        {&PUT, "r points to one struct ring"},
        {&PUT, "data holds n bytes"},
        {&PUT, "data is not null and holds n + 1 elements of struct inner"},
        {&PUT, "index holds 4 size_t"},
        {&PUT, "argument 6 is null or a string"},
        {&PUT, "data runs up to argument 6"},
        {&PUT, "0 <= argument 5 <= 7"},
        {&PUT, "((struct inner *)r->state)->window is not null"},
        {&PUT, "if result is 0, *index < n"},
        {&PUT, "on return, r->size <= n"},
        {&PUT, "((struct (ring).1 *)data)->hidden >= 0"},
        {&MAKE, "result is null or holds n bytes"},
        {&MAKE, "if result is not null, n >= 1"},
        {&STRUCT, "slots holds size elements"},
        {&STRUCT, "next is null or points to one struct ring"},
        {&STRUCT, "hook behaves like malloc"},
        {&STRUCT, "hook is not null and behaves like a, b or c"},
        {&STRUCT, SEPARATION_TEXT},
    };
    for (size_t i = 0; i < COUNT_OF(CLAUSES); i++)
        assert_reads_as(CLAUSES[i].owner, CLAUSES[i].text, CLAUSES[i].text);
    assert_reads_as(&PUT, "n>r->size", "r->size < n");
    assert_reads_as(&PUT, "0 < n < 0x10", "1 <= n <= 15");
    assert_reads_as(&PUT, "n - 1 >= argument 5 + 1", "argument 5 + 2 <= n");
}

static void mistakes_name_their_cause(void **state) {
    (void)state;
    static const char *const MISTAKES[][2] = {
        {"", "expected a name at the end"},
        {"data holds n", "expected 'bytes', 'elements' or a type at the end"},
        {"n < 4 or so", "unexpected 'or so'"},
        {"n < 99999999999999999999", "a number has more than 64 bits"},
        {"3 <= n <= 2", "no number is in this range"},
        {"r->next->next->next->next is not null", "more than 3 '->' in a row"},
        {"date is not null", "'put' has no parameter 'date'"},
        {"argument 7 < 1", "'put' has no argument 7"},
        {"r->length < 1", "'struct ring' has no member 'length'"},
        {"r->size.x < 1", "'size' is not a struct"},
        {"n is a string", "'n' is not a pointer to data"},
        {"data holds r bytes", "'r' is not an integer"},
        {"*r < 1", "'r' is not a pointer to an integer"},
        {"data holds n elements", "a pointer to void has no elements; count bytes, or name a type"},
        {"r points to one struct rign",
         "'struct rign' is neither the declared type 'struct ring' nor a struct"},
        {"r holds 0x7000000000000000 elements", "no object is that large"},
        {SEPARATION_TEXT, "this can only be said of a struct"},
    };
    for (size_t i = 0; i < COUNT_OF(MISTAKES); i++)
        assert_reads_as(&PUT, MISTAKES[i][0], MISTAKES[i][1]);
    assert_reads_as(&STRUCT, "on return, size < 4", "'struct ring' is not a function");
}

// The clauses that the file gives the owner, joined by `; `, or the problem after the file's name.
static const char *stated_by(const char *content, const ClauseOwner *owner, bool has_body) {
    char path[] = "/tmp/ai-clauses-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(write(file, content, strlen(content)), strlen(content));
    assert_int_equal(close(file), 0);
    const char *problem = NULL, *text = "";
    Contracts *contracts = contracts_load(&arena, (const char *[]){path}, 1, &problem);
    assert_int_equal(unlink(path), 0);
    Interface interface = {.owner = *owner};
    if (problem || (problem = stated_clauses(&arena, contracts, has_body, &interface)))
        return problem + strlen(path);
    for (size_t i = 0; i < interface.clauses.count; i++)
        text = arena_format(&arena, "%s%s%s", text, i ? "; " : "",
                            clause_text(&arena, owner, &interface.clauses.items[i]));
    return text;
}

static void declarations_get_what_they_can_see(void **state) {
    (void)state;
    static const char FILE_TEXT[] = "version: 2\ninterfaces:\n  put(r, data, n):\n"
                                    "    - r points to one struct ring\n"
                                    "    - r->size < n\n"
                                    "    - ((struct inner *)data)->window is not null\n"
                                    "    - data holds n bytes\n";
    assert_string_equal(stated_by(FILE_TEXT, &DECLARATION, false),
                        "argument 1 is not null; buffer holds data bytes");
    assert_string_equal(stated_by(FILE_TEXT, &MAKE, true), "");
    assert_string_equal(stated_by("version: 2\ninterfaces:\n  make(r, n, data): [n < 4]\n", &MAKE, true),
                        ":3:22: in 'n < 4': 'n' is listed as parameter 2 of 'make', but is parameter 3");
}

static void incomplete_structs_are_found_by_name(void **state) {
    (void)state;
    ClauseOwner owner = DECLARATION;
    owner.layouts = &LAYOUTS;
    assert_reads_as(&owner, "argument 1 holds 1 element", "argument 1 points to one struct ring");
    assert_reads_as(&owner, "argument 1->size <= 3", "((struct ring *)argument 1)->size <= 3");
}

static void static_functions_go_by_their_file(void **state) {
    (void)state;
    static const char FILE_TEXT[] = "version: 2\ninterfaces:\n  put: [n < 1]\n  put in ring.c: [n < 2]\n";
    ClauseOwner owner = PUT;
    assert_string_equal(stated_by(FILE_TEXT, &owner, true), "n <= 0");
    owner.file = "src/ring.c";
    assert_string_equal(stated_by(FILE_TEXT, &owner, true), "n <= 1");
    owner.file = "src/string.c";
    assert_string_equal(stated_by(FILE_TEXT, &owner, true), "");
}

static void steps_become_clauses_of_a_body(void **state) {
    (void)state;
    static const char FILE_TEXT[] =
        "version: 1\nfunctions:\n"
        "  put:\n"
        "    parameters: pointer a, pointer b, unsigned size, pointer c, signed level, pointer name\n"
        "    steps:\n"
        "      - nonnull(a)\n"
        "      - room(b, size)\n"
        "      - writes(b, size)\n"
        "      - reads(c, unless_null(c, 8 * size + 8))\n"
        "      - k = length(name)\n"
        "      - requires(level >= 0)\n"
        "      - requires(level < 8)\n"
        "      - requires(level < size)\n"
        "      - count = input(-1, size)\n"
        "      - receives(b, max(count, 0))\n"
        "      - returns(count)\n"
        "  make:\n"
        "    parameters: pointer r, pointer data, unsigned n\n"
        "    outcomes: [[returns(null)], [nonnull(r), returns(allocate(n))], [aborts()]]\n";
    assert_string_equal(
        stated_by(FILE_TEXT, &PUT, true),
        "r is not null; data holds n bytes; index is null or holds n + 1 elements of 8 bytes; "
        "argument 6 is a string; 0 <= argument 5 <= 7; argument 5 < n; result >= -1; result <= n");
    assert_string_equal(stated_by(FILE_TEXT, &MAKE, true), "result is null or holds n bytes");
    assert_string_equal(stated_by(FILE_TEXT, &PUT, false), "");
}

static void add_clause(Interfaces *interfaces, const ClauseOwner *owner, const char *text) {
    Interface interface = {.owner = *owner};
    VECTOR_PUSH(&arena, interface.clauses, read_clause(owner, text).clause);
    VECTOR_PUSH(&arena, *interfaces, interface);
}

static Interfaces some_interfaces(void) {
    Interfaces interfaces = {0};
    add_clause(&interfaces, &STRUCT, "size >= 1");
    add_clause(&interfaces, &PUT, "n >= 1");
    add_clause(&interfaces, &PUT, "*index < n");
    add_clause(&interfaces, &STRUCT, "size >= 1");
    return interfaces;
}

static void assert_update(const char *old, const char *expected) {
    Interfaces interfaces = some_interfaces();
    UpdatedFile first = with_interfaces(&arena, "c.yaml", text_of(old), &interfaces);
    assert_string_equal(first.problem ? first.problem : first.content.bytes, expected);
    if (first.problem)
        return;
    UpdatedFile second = with_interfaces(&arena, "c.yaml", first.content, &interfaces);
    assert_int_equal(second.added, 0);
    assert_string_equal(second.content.bytes, expected);
    assert_string_equal(stated_by(expected, &STRUCT, true), "size >= 1");
}

#define PUT_ENTRY "  put(r, data, n, index, _, _):\n    - n >= 1\n    - \"*index < n\"\n"
#define RING_ENTRY "  struct ring:\n    - size >= 1\n"

static void updates_only_insert(void **state) {
    (void)state;
    assert_update("", "version: 2\ninterfaces:\n" PUT_ENTRY RING_ENTRY);
    assert_update("\xEF\xBB\xBF# caf\xE9 1\nversion: '1' # one\nfunctions: {f: {}}\n# end",
                  "\xEF\xBB\xBF# caf\xE9 1\nversion: '2' # one\nfunctions: {f: {}}\n# end\n"
                  "interfaces:\n" PUT_ENTRY RING_ENTRY);
    assert_update("---\nversion: 2\ninterfaces: # none\n...\n",
                  "---\nversion: 2\ninterfaces: # none\n" PUT_ENTRY RING_ENTRY "...\n");
    assert_update("version: 2\ninterfaces:\n  put:\n  - 0 < n # mine\n\n# Others\nfunctions: {}\n",
                  "version: 2\ninterfaces:\n  put:\n  - 0 < n # mine\n  - \"*index < n\"\n" RING_ENTRY
                  "\n# Others\nfunctions: {}\n");
    assert_update("version: 2\r\ninterfaces:\r\n put: [n > 0] # mine\r\n",
                  "version: 2\r\ninterfaces:\r\n put: [n > 0,\r\n   \"*index < n\"] # mine\r\n"
                  " struct ring:\r\n   - size >= 1\r\n");
    assert_update("{\"version\": 1}", "{\"version\": 2,\n  \"interfaces\": {\n"
                                      "    \"put(r, data, n, index, _, _)\": [\"n >= 1\", \"*index < n\"],\n"
                                      "    \"struct ring\": [\"size >= 1\"]}}");
    assert_update("version: 3\n",
                  "c.yaml:1:10: version '3' is not supported; this ai-check reads versions 1 and 2");
}

static void namesakes_are_told_apart(void **state) {
    (void)state;
    Interfaces interfaces = some_interfaces();
    add_clause(&interfaces, &(ClauseOwner){&LAYOUTS, "f", &PUT_TYPE, 0, "/src/a/util.c"}, "n <= 1");
    add_clause(&interfaces, &(ClauseOwner){&LAYOUTS, "f", &PUT_TYPE, 0, "/src/b/util.c"}, "n <= 2");
    assert_string_equal(interfaces_text(&arena, &interfaces), "f in a/util.c  n <= 1\n"
                                                              "f in b/util.c  n <= 2\n"
                                                              "put            n >= 1; *index < n\n"
                                                              "struct ring    size >= 1\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pointers_round_trip),
        cmocka_unit_test(numbers_round_trip),
        cmocka_unit_test(wording_is_kept),
        cmocka_unit_test(mistakes_name_their_cause),
        cmocka_unit_test(declarations_get_what_they_can_see),
        cmocka_unit_test(incomplete_structs_are_found_by_name),
        cmocka_unit_test(static_functions_go_by_their_file),
        cmocka_unit_test(steps_become_clauses_of_a_body),
        cmocka_unit_test(updates_only_insert),
        cmocka_unit_test(namesakes_are_told_apart),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    arena_destroy(&arena);
    return failures;
}
