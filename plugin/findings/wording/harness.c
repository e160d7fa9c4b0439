// A C file that is linked with the user's and runs a witness. It refers to their functions and globals by
// assembler names, so it needs none of their types.
#include "plugin/findings/wording/witness.h"
#include "plugin/program/rules.h"
#include "plugin/refine/solver/numbers/numbers.h"
#include "plugin/refine/solver/program/limits.h"
#include "plugin/support/writer.h"

static const char PRELUDE[] =
    "// Build it with the sources that were checked, and with their flags:\n"
    "//   clang -g -DAI_CHECK -fsanitize=address,undefined%s -fno-sanitize-recover=all \\\n"
    "//       -fno-sanitize=function -no-pie -Wl,--unresolved-symbols=ignore-all THIS.c SOURCES\n"
    "#include <stdint.h>\n\n"
    "void witness_exit(int) __asm__(\"_Exit\");\n"
    "const char *__asan_default_options(void) { return \"handle_abort=1\"; }\n"
    "__attribute__((weak)) void __ai_assume(int holds) { if (!holds) witness_exit(0); }\n"
    "__attribute__((weak)) void __ai_buffer(const volatile void *p, uintptr_t n) { (void)p, (void)n; }\n"
    "__attribute__((weak)) void __ai_assert_fail(const char *text) { (void)text, __builtin_abort(); }\n\n"
    "__attribute__((unused)) static void put(char *place, uint64_t value, int size) {\n"
    "    for (int i = 0; i < size; i++)\n"
    "        place[i] = (char)(value >> 8 * i);\n"
    "}\n\n";

// Safe in a string literal and in a comment.
static void write_escaped(Writer *out, const char *text) {
    for (; *text; text++) {
        bool is_plain = *text >= ' ' && *text <= '~' && !strchr("\\\"?", *text);
        writer_print(out, is_plain ? "%c" : "\\%03o", (unsigned char)*text);
    }
}

static void write_label(Writer *out, const char *name) {
    writer_print(out, " __asm__(\"");
    write_escaped(out, name);
    writer_print(out, "\");\n");
}

static void write_datum(Writer *out, Datum datum) {
    Integer value =
        type_is_number(datum.type) ? pattern_in_view(datum.bits, datum.type.bits, datum.type.is_signed) : 0;
    if (datum.buffer)
        writer_print(out, "(uintptr_t)buffer%u", datum.buffer);
    else if (value > INT64_MIN && value <= INT64_MAX)
        writer_print(out, "%lld", (long long)value);
    else
        writer_print(out, "%lluULL", (unsigned long long)datum.bits);
}

static void write_cells(Writer *out, ReplayCells cells, const char *indent, const char *owner) {
    for (size_t i = 0; i < cells.count; i++) {
        const ReplayCell *cell = &cells.items[i];
        writer_print(out, "%sput(%s%u + %lld, ", indent, owner, cell->owner, (long long)cell->offset);
        write_datum(out, cell->value);
        writer_print(out, ", %lld);\n", (long long)cell->size);
    }
}

static void write_buffer(Writer *out, const Buffer *buffer, size_t number) {
    long long size =
        (long long)integer_max(buffer->size, buffer->global ? integer_max(buffer->global->size, 1) : 1);
    if (!buffer->global)
        writer_print(out, "static _Alignas(64) char buffer%zu[%lld];\n", number, size);
    else if (buffer->global->has_initialiser)
        writer_print(out, "extern char buffer%zu[]", number);
    else
        writer_print(out, "__attribute__((weak)) _Alignas(64) char buffer%zu[%lld]", number, size);
    if (buffer->global)
        write_label(out, buffer->name);
}

// It answers the calls of one function in their order. On x86-64 and AArch64, the first arguments are in
// registers.
static void write_stub(Writer *out, const Witness *witness, size_t first) {
    static const char PARAMETERS[] = "(char *a0, char *a1, char *a2, char *a3, char *a4, char *a5)";
    const Function *callee = witness->events.items[first].callee;
    writer_print(out, "\nint64_t stub%zu%s", first, PARAMETERS);
    write_label(out, callee->name);
    writer_print(out, "int64_t stub%zu%s {\n    static unsigned calls;\n    switch (calls++) {\n", first,
                 PARAMETERS);
    for (size_t i = first, calls = 0; i < witness->events.count; i++) {
        const Event *event = &witness->events.items[i];
        calls += event->callee == callee;
        if (event->callee != callee || (!event->cells.count && !event->result.bits && !event->result.buffer))
            continue;
        writer_print(out, "    case %zu:\n", calls - 1);
        write_cells(out, event->cells, "        ", "a");
        writer_print(out, "        return ");
        write_datum(out, event->result);
        writer_print(out, ";\n");
    }
    writer_print(out, "    }\n    return 0;\n}\n");
}

static bool is_first_call(const Witness *witness, size_t index) {
    for (size_t i = index; i-- > 0;)
        if (witness->events.items[i].callee == witness->events.items[index].callee)
            return false;
    return true;
}

static void write_type(Writer *out, Type type) {
    unsigned bits = type.bits <= 8 ? 8 : type.bits <= 16 ? 16 : type.bits <= 32 ? 32 : 64;
    if (type.kind == TYPE_INTEGER)
        writer_print(out, "%sint%u_t", type.is_signed ? "" : "u", bits);
    else
        writer_print(out, "%s", type.kind == TYPE_POINTER ? "uintptr_t" : bits == 32 ? "float" : "double");
}

static void write_arguments(Writer *out, const Witness *witness) {
    for (uint32_t i = 0; i < witness->root->parameter_count; i++) {
        writer_print(out, "%s", i ? ", " : "");
        if (i > 0 && takes_command_line(witness->root))
            writer_print(out, "(uintptr_t)(words + %llu)",
                         MOST_PROGRAM_ARGUMENTS -
                             (i == 1 ? (unsigned long long)witness->arguments->bits : 0));
        else
            write_datum(out, witness->arguments[i]);
    }
}

// As a constructor, it runs whether or not the sources have a main.
static void write_start(Writer *out, const Witness *witness) {
    const Function *root = witness->root;
    writer_print(out, "\nvoid witness_entry(%s", root->parameter_count ? "" : "void");
    for (uint32_t i = 0; i < root->parameter_count; i++) {
        writer_print(out, "%s", i ? ", " : "");
        write_type(out, witness->arguments[i].type);
    }
    writer_print(out, ")");
    write_label(out, root->name);
    writer_print(out, "\n__attribute__((constructor)) static void run_witness(void) {\n");
    if (takes_command_line(root))
        writer_print(out, "    static char word[1], *words[] = {[0 ... %d] = word, 0};\n",
                     MOST_PROGRAM_ARGUMENTS - 1);
    write_cells(out, witness->cells, "    ", "buffer");
    writer_print(out, "    witness_entry(");
    write_arguments(out, witness);
    writer_print(out, ");\n    witness_exit(0);\n}\n");
    if (strcmp(root->name, "main") != 0)
        writer_print(out, "\n__attribute__((weak)) int main(void) { return 0; }\n");
}

const char *witness_harness(Arena *arena, const Witness *witness, const Finding *finding) {
    Writer out = {.arena = arena};
    writer_print(&out, "// Triggers %s at \"", rule_info(finding->rule)->name);
    write_escaped(&out, finding->position.file->path);
    writer_print(&out, "\", line %u.\n", finding->position.line);
    writer_print(&out, PRELUDE,
                 finding->rule == RULE_UNSIGNED_OVERFLOW  ? ",unsigned-integer-overflow"
                 : finding->rule == RULE_LOSSY_CONVERSION ? ",implicit-conversion"
                                                          : "");
    for (size_t i = 0; i < witness->buffers.count; i++)
        write_buffer(&out, &witness->buffers.items[i], i + 1);
    for (size_t i = 0; i < witness->events.count; i++)
        if (is_first_call(witness, i))
            write_stub(&out, witness, i);
    write_start(&out, witness);
    return writer_text(&out);
}
