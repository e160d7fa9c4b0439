// A witness in words and in JSON.
#include "plugin/findings/wording/witness.h"
#include "plugin/refine/solver/numbers/numbers.h"
#include "plugin/refine/solver/program/limits.h"
#include "plugin/support/json.h"
#include "plugin/support/text.h"

#include <stdlib.h>

enum { MOST_IN_MESSAGE = 6, MOST_INPUT_NOTES = 8, MOST_CALL_NOTES = 12 };

typedef struct {
    const char *kind, *name, *value;
    SiteId site;
} Input;

typedef struct {
    Arena *arena;
    const Program *program;
    const Witness *witness;
    VECTOR(Input) inputs;
    bool needs_parameter, needs_memory, needs_unknown_function;
} WitnessDescriber;

static void add_input(WitnessDescriber *describer, const char *kind, const char *name, Datum datum,
                      SiteId site) {
    char text[INTEGER_TEXT_SIZE];
    if (datum.type.kind != TYPE_POINTER && !type_is_number(datum.type))
        return;
    const char *value =
        datum.type.kind == TYPE_POINTER
            ? (datum.buffer ? "a buffer" : "NULL")
            : arena_format(
                  describer->arena, "%s",
                  integer_format(pattern_in_view(datum.bits, datum.type.bits, datum.type.is_signed), text));
    VECTOR_PUSH(describer->arena, describer->inputs,
                (Input){kind, valid_utf8(describer->arena, text_of(name)).bytes, value, site});
}

static const char *name_of_cell(Arena *arena, const char *base, const ReplayCell *cell) {
    return arena_format(arena, "%lld byte%s at %s + %lld", (long long)cell->size, cell->size == 1 ? "" : "s",
                        base, (long long)cell->offset);
}

static void add_parameters(WitnessDescriber *describer) {
    const Function *root = describer->witness->root;
    for (uint32_t i = 0; i < (takes_command_line(root) ? 1 : root->parameter_count); i++) {
        const char *name = root->variables[i + 1].name;
        add_input(describer, "parameter", name ? name : arena_format(describer->arena, "parameter %u", i + 1),
                  describer->witness->arguments[i], root->site);
    }
    describer->needs_parameter = describer->inputs.count && !takes_command_line(root);
}

static void add_memory(WitnessDescriber *describer) {
    const Witness *witness = describer->witness;
    for (size_t i = 0; i < witness->cells.count; i++) {
        const ReplayCell *cell = &witness->cells.items[i];
        const Buffer *buffer = &witness->buffers.items[cell->owner - 1];
        bool is_whole = buffer->global && buffer->global->size == cell->size;
        add_input(describer, "memory",
                  is_whole ? buffer->name : name_of_cell(describer->arena, buffer->name, cell), cell->value,
                  cell->site);
        describer->needs_memory = true;
    }
}

static void add_event(WitnessDescriber *describer, const Event *event) {
    Arena *arena = describer->arena;
    const char *kind = event->is_unknown ? "unknown-function" : "input", *name = event->callee->name;
    describer->needs_unknown_function |= event->is_unknown;
    for (size_t i = 0; i < event->cells.count; i++) {
        const ReplayCell *cell = &event->cells.items[i];
        add_input(
            describer, kind,
            name_of_cell(arena, arena_format(arena, "argument %u of %s()", cell->owner + 1, name), cell),
            cell->value, event->site);
    }
    add_input(describer, kind, arena_format(arena, "%s()", name), event->result, event->site);
}

static const char *list_inputs(const WitnessDescriber *describer, size_t first, size_t end) {
    const char *list = "";
    for (size_t i = first; i < end && i < first + MOST_IN_MESSAGE; i++)
        list = arena_format(describer->arena, "%s%s%s = %s", list, i > first ? ", " : "",
                            describer->inputs.items[i].name, describer->inputs.items[i].value);
    return end - first > MOST_IN_MESSAGE
               ? arena_format(describer->arena, "%s and %zu more", list, end - first - MOST_IN_MESSAGE)
               : list;
}

static const char *extend_message(const WitnessDescriber *describer, const char *message) {
    Arena *arena = describer->arena;
    const char *root = describer->witness->root->name;
    const char *inputs =
        describer->inputs.count ? list_inputs(describer, 0, describer->inputs.count) : "any input";
    const char *premises[] = {describer->needs_parameter ? "unconstrained parameters" : NULL,
                              describer->needs_memory ? "memory from outside" : NULL,
                              describer->needs_unknown_function ? "unknown functions" : NULL};
    const char *rest = NULL;
    for (size_t i = 0; i < COUNT_OF(premises); i++)
        if (premises[i])
            rest = arena_format(arena, "%s%s%s", rest ? rest : ", which rests on ", rest ? " and " : "",
                                premises[i]);
    return arena_format(arena, "%s; witness: '%s' with %s%s", message, root, inputs, rest ? rest : "");
}

typedef VECTOR(Note) WitnessNotes;

// From the check back to the start. The parameters share a note.
static WitnessNotes make_notes(const WitnessDescriber *describer) {
    Arena *arena = describer->arena;
    const Program *program = describer->program;
    const Witness *witness = describer->witness;
    WitnessNotes notes = {0};
    SiteId inner = witness->site;
    for (size_t i = 0; i < witness->calls.count && i < MOST_CALL_NOTES; inner = witness->calls.items[i++])
        VECTOR_PUSH(arena, notes,
                    (Note){NOTE_CALL, program->sites[witness->calls.items[i]].position,
                           arena_format(arena, "in this call of '%s'",
                                        program->functions[program->sites[inner].function].name)});
    size_t parameters = 0, count = describer->inputs.count;
    while (parameters < count && describer->inputs.items[parameters].site == witness->root->site)
        parameters++;
    for (size_t i = count; i > parameters && i + MOST_INPUT_NOTES > count; i--)
        VECTOR_PUSH(arena, notes,
                    (Note){NOTE_INPUT, program->sites[describer->inputs.items[i - 1].site].position,
                           list_inputs(describer, i - 1, i)});
    VECTOR_PUSH(arena, notes,
                (Note){NOTE_INPUT, program->sites[witness->root->site].position,
                       arena_format(arena, "the witness calls '%s'%s%s", witness->root->name,
                                    parameters ? " with " : "", list_inputs(describer, 0, parameters))});
    return notes;
}

static const char *make_json(const WitnessDescriber *describer) {
    Arena *arena = describer->arena;
    const char *root = valid_utf8(arena, text_of(describer->witness->root->name)).bytes;
    const char *premises[] = {describer->needs_parameter ? "parameter" : NULL,
                              describer->needs_memory ? "memory" : NULL,
                              describer->needs_unknown_function ? "unknown-function" : NULL};
    json_t *inputs = json_array();
    for (size_t i = 0; i < describer->inputs.count; i++) {
        const Input *input = &describer->inputs.items[i];
        inputs = append(
            inputs, json_pack("{ss ss ss}", "kind", input->kind, "name", input->name, "value", input->value));
    }
    json_t *whole = json_pack("{ss so s[s*s*s*]}", "function", root, "inputs", inputs, "restsOn", premises[0],
                              premises[1], premises[2]);
    char *dumped = whole ? json_dumps(whole, JSON_COMPACT) : NULL;
    json_decref(whole);
    if (!dumped)
        longjmp(*arena->out_of_memory, 1);
    const char *text = arena_string(arena, dumped, strlen(dumped));
    free(dumped);
    return text;
}

void witness_describe(Arena *arena, const Program *program, const Witness *witness, Finding *finding) {
    WitnessDescriber describer = {.arena = arena, .program = program, .witness = witness};
    add_parameters(&describer);
    add_memory(&describer);
    for (size_t i = 0; i < witness->events.count; i++)
        add_event(&describer, &witness->events.items[i]);
    WitnessNotes notes = make_notes(&describer);
    finding->message = extend_message(&describer, finding->message);
    finding->notes = notes.items;
    finding->note_count = notes.count;
    finding->witness = make_json(&describer);
    finding->harness = witness_harness(arena, witness, finding);
}
