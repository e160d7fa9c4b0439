#include "plugin/program/contracts/update.h"

#include "plugin/program/contracts/stated.h"
#include "plugin/program/interfaces/text.h"
#include "plugin/support/path.h"
#include "plugin/support/writer.h"
#include "plugin/support/yaml_reader.h"

#include <stdlib.h>
#include <string.h>

// What is said of one owner. Several files of a program may each have the same struct.
typedef struct {
    const ClauseOwner *owner;
    const char *file; // enough of the end of the owner's to tell it from its namesakes
    WrittenNames clauses;
} OwnerText;

typedef VECTOR(OwnerText) OwnerTexts;

typedef struct {
    size_t offset, removed, rank;
    const char *text;
} FileEdit;

typedef struct {
    Arena *arena;
    Text old;
    ContractFile file;
    const char *newline;
    VECTOR(FileEdit) edits;
    size_t added;
} FileEditor;

static bool has_text(const WrittenNames *texts, const char *text) {
    for (size_t i = 0; i < texts->count; i++)
        if (strcmp(texts->items[i], text) == 0)
            return true;
    return false;
}

static int compare_owners(const ClauseOwner *a, const ClauseOwner *b) {
    int order = (a->signature == NULL) - (b->signature == NULL);
    order = order ? order : strcmp(a->name, b->name);
    return order ? order : strcmp(a->file ? a->file : "", b->file ? b->file : "");
}

static int compare_interfaces(const void *a, const void *b) {
    const Interface *first = *(const Interface *const *)a, *second = *(const Interface *const *)b;
    int order = compare_owners(&first->owner, &second->owner);
    return order ? order : (first > second) - (first < second);
}

static const char *distinct_end(const OwnerTexts *texts, const ClauseOwner *owner) {
    const char *end = path_base_name(owner->file);
    for (size_t i = 0; i < texts->count; i++) {
        const ClauseOwner *other = texts->items[i].owner;
        if (other == owner || !other->file || strcmp(other->name, owner->name) != 0)
            continue;
        while (end > owner->file && path_ends_with(other->file, end))
            for (end--; end > owner->file && end[-1] != '/';)
                end--;
    }
    return end;
}

// Functions come before structs, each in the order of their names.
static OwnerTexts owner_texts(Arena *arena, const Interfaces *interfaces) {
    const Interface **sorted = ARENA_NEW(arena, const Interface *, interfaces->count + 1);
    for (size_t i = 0; i < interfaces->count; i++)
        sorted[i] = &interfaces->items[i];
    qsort((void *)sorted, interfaces->count, sizeof *sorted, compare_interfaces);
    OwnerTexts texts = {0};
    for (const Interface **each = sorted; *each; each++) {
        const ClauseOwner *owner = &(*each)->owner;
        for (size_t i = 0; i < (*each)->clauses.count; i++) {
            if (!texts.count || compare_owners(texts.items[texts.count - 1].owner, owner) != 0)
                VECTOR_PUSH(arena, texts, (OwnerText){.owner = owner});
            const char *text = clause_text(arena, owner, &(*each)->clauses.items[i]);
            WrittenNames *clauses = &texts.items[texts.count - 1].clauses;
            if (!has_text(clauses, text))
                VECTOR_PUSH(arena, *clauses, text);
        }
    }
    for (OwnerText *text = texts.items; text && text < texts.items + texts.count; text++)
        text->file = text->owner->file ? distinct_end(&texts, text->owner) : NULL;
    return texts;
}

static const char *with_file(Arena *arena, const char *name, const OwnerText *text) {
    return text->file ? arena_format(arena, "%s in %s", name, text->file) : name;
}

const char *interfaces_text(Arena *arena, const Interfaces *interfaces) {
    enum { WIDEST_COLUMN = 32 };
    OwnerTexts texts = owner_texts(arena, interfaces);
    size_t column = 0;
    for (size_t i = 0; i < texts.count; i++) {
        size_t width = strlen(with_file(arena, texts.items[i].owner->name, &texts.items[i]));
        column = width > column && width <= WIDEST_COLUMN ? width : column;
    }
    Writer writer = {.arena = arena};
    for (size_t i = 0; i < texts.count; i++) {
        const OwnerText *text = &texts.items[i];
        writer_print(&writer, "%-*s", (int)column,
                     printable(arena, text_of(with_file(arena, text->owner->name, text))));
        for (size_t j = 0; j < text->clauses.count; j++)
            writer_print(&writer, "%s%s", j ? "; " : "  ", printable(arena, text_of(text->clauses.items[j])));
        writer_print(&writer, "\n");
    }
    return texts.count ? writer_text(&writer) : "";
}

static const char *heading_of(Arena *arena, const OwnerText *text) {
    const Signature *signature = text->owner->signature;
    const char *heading = text->owner->name;
    for (uint32_t i = 0; signature && i < signature->parameter_count; i++) {
        const char *name = parameter_text(arena, signature, i + 1);
        heading = arena_format(arena, "%s%s%s%s", heading, i ? ", " : "(", strchr(name, ' ') ? "_" : name,
                               i + 1 < signature->parameter_count ? "" : ")");
    }
    return with_file(arena, heading, text);
}

// Quoted unless YAML is sure to read it back as it is.
static const char *scalar_of(Arena *arena, const char *text, bool is_in_brackets) {
    bool is_plain =
        !is_in_brackets && !strchr("*-", text[0]) && !strpbrk(text, ":#") && strcasecmp(text, "null") != 0;
    Writer writer = {.arena = arena};
    for (const unsigned char *next = (const unsigned char *)text; *next; next++) {
        is_plain &= *next >= ' ';
        writer_print(&writer, *next < ' ' ? "\\x%02x" : strchr("\"\\", *next) ? "\\%c" : "%c", *next);
    }
    return is_plain ? text : arena_format(arena, "\"%s\"", writer_text(&writer));
}

// YAML also breaks lines at U+0085, U+2028 and U+2029.
static size_t size_of_break(Text text, size_t offset) {
    static const char *const BREAKS[] = {"\r\n", "\n", "\r", "\xC2\x85", "\xE2\x80\xA8", "\xE2\x80\xA9"};
    for (size_t i = 0; i < COUNT_OF(BREAKS); i++) {
        size_t size = strlen(BREAKS[i]);
        if (size <= text.size - offset && memcmp(text.bytes + offset, BREAKS[i], size) == 0)
            return size;
    }
    return 0;
}

static size_t offset_of(Text text, unsigned line, unsigned column) {
    size_t offset = text.size - without_byte_order_mark(text).size;
    while (line > 1 && offset < text.size) {
        size_t size = size_of_break(text, offset);
        line -= size > 0;
        offset += size ? size : 1;
    }
    for (; column > 1 && offset < text.size; column--) {
        size_t size = text.size - offset < 4 ? text.size - offset : 4;
        while (count_characters((Text){text.bytes + offset, size}) > 1)
            size--;
        offset += size;
    }
    return offset;
}

static void add_edit(FileEditor *editor, size_t offset, size_t removed, const char *text) {
    VECTOR_PUSH(editor->arena, editor->edits, (FileEdit){offset, removed, editor->edits.count, text});
}

// In a block, the item gets lines of its own, after the comment that may follow the last one.
static void append_item(FileEditor *editor, CollectionEnd *end, const char *item) {
    Arena *arena = editor->arena;
    if (end->is_in_brackets)
        add_edit(editor, offset_of(editor->old, end->line, end->column), 0,
                 arena_format(arena, "%s%s%*s%s", end->has_items ? "," : "", editor->newline,
                              (int)end->indent, "", item));
    else
        add_edit(editor, offset_of(editor->old, end->line + (end->column > 1), 1), 0,
                 arena_format(arena, "%*s%s%s", (int)end->indent, "", item, editor->newline));
    end->has_items = true;
}

// As an item of a mapping whose keys have that indent.
static const char *entry_of(const FileEditor *editor, const OwnerText *text, const CollectionEnd *mapping) {
    Arena *arena = editor->arena;
    bool is_in_brackets = mapping->is_in_brackets;
    Writer writer = {.arena = arena};
    writer_print(&writer, "%s:", scalar_of(arena, heading_of(arena, text), is_in_brackets));
    for (size_t i = 0; i < text->clauses.count; i++) {
        const char *clause = scalar_of(arena, text->clauses.items[i], is_in_brackets);
        if (is_in_brackets)
            writer_print(&writer, "%s%s", i ? ", " : " [", clause);
        else
            writer_print(&writer, "%s%*s  - %s", editor->newline, (int)mapping->indent, "", clause);
    }
    writer_print(&writer, "%s", is_in_brackets ? "]" : "");
    return writer_text(&writer);
}

static void append_section(FileEditor *editor, const OwnerTexts *texts) {
    CollectionEnd *root = &editor->file.root_end;
    CollectionEnd section = {.indent = root->indent + 2, .is_in_brackets = root->is_in_brackets};
    Writer writer = {.arena = editor->arena};
    writer_print(&writer, "%s", root->is_in_brackets ? "\"interfaces\": {" : "interfaces:");
    for (size_t i = 0; i < texts->count; i++)
        writer_print(&writer, "%s%s%*s%s", i && root->is_in_brackets ? "," : "", editor->newline,
                     (int)section.indent, "", entry_of(editor, &texts->items[i], &section));
    writer_print(&writer, "%s", root->is_in_brackets ? "}" : "");
    append_item(editor, root, writer_text(&writer));
}

static InterfaceEntry *entry_for(const FileEditor *editor, const ClauseOwner *owner) {
    for (size_t i = 0; i < editor->file.interfaces.count; i++)
        if (is_entry_of(&editor->file.interfaces.items[i], owner))
            return &editor->file.interfaces.items[i];
    return NULL;
}

// Clauses are compared by meaning, since people may word them otherwise.
static const char *extend_entry(FileEditor *editor, InterfaceEntry *entry, const OwnerText *text) {
    Arena *arena = editor->arena;
    Interface stated = {.owner = *text->owner};
    const char *problem = add_clauses_of_entry(arena, entry, true, &stated);
    WrittenNames known = {0};
    for (size_t i = 0; i < stated.clauses.count; i++)
        VECTOR_PUSH(arena, known, clause_text(arena, text->owner, &stated.clauses.items[i]));
    for (size_t i = 0; i < entry->clauses.count; i++)
        VECTOR_PUSH(arena, known, entry->clauses.items[i].phrase.text);
    for (size_t i = 0; i < text->clauses.count; i++) {
        if (has_text(&known, text->clauses.items[i]))
            continue;
        const char *clause = scalar_of(arena, text->clauses.items[i], entry->end.is_in_brackets);
        append_item(editor, &entry->end,
                    entry->end.is_in_brackets ? clause : arena_format(arena, "- %s", clause));
        editor->added++;
    }
    return problem;
}

static const char *plan_edits(FileEditor *editor, const OwnerTexts *texts) {
    OwnerTexts fresh = {0};
    for (size_t i = 0; i < texts->count; i++) {
        InterfaceEntry *entry = entry_for(editor, texts->items[i].owner);
        const char *problem = entry ? extend_entry(editor, entry, &texts->items[i]) : NULL;
        if (problem)
            return problem;
        if (!entry) {
            VECTOR_PUSH(editor->arena, fresh, texts->items[i]);
            editor->added += texts->items[i].clauses.count;
        }
    }
    CollectionEnd *section = &editor->file.interfaces_end;
    if (!section->line && fresh.count)
        append_section(editor, &fresh);
    for (size_t i = 0; section->line && i < fresh.count; i++)
        append_item(editor, section, entry_of(editor, &fresh.items[i], section));
    return NULL;
}

static void raise_version(FileEditor *editor) {
    Phrase version = editor->file.version;
    size_t offset = offset_of(editor->old, version.line, version.column);
    const char *digit = memchr(editor->old.bytes + offset, '1', editor->old.size - offset);
    if (digit && strcmp(version.text, "1") == 0)
        add_edit(editor, (size_t)(digit - editor->old.bytes), 1, "2");
}

static int compare_edits(const void *a, const void *b) {
    const FileEdit *first = a, *second = b;
    if (first->offset != second->offset)
        return first->offset < second->offset ? -1 : 1;
    return first->rank < second->rank ? -1 : 1;
}

// The old text has no 0, since it was read as YAML.
static Text apply_edits(FileEditor *editor) {
    Text old = editor->old;
    qsort(editor->edits.items, editor->edits.count, sizeof(FileEdit), compare_edits);
    Writer writer = {.arena = editor->arena};
    size_t done = 0;
    for (size_t i = 0; i < editor->edits.count; i++) {
        const FileEdit *edit = &editor->edits.items[i];
        bool lacks_break =
            edit->offset == old.size && done < old.size && !is_line_break(old.bytes[old.size - 1]);
        writer_print(&writer, "%.*s%s%s", (int)(edit->offset - done), old.bytes + done,
                     lacks_break ? editor->newline : "", edit->text);
        done = edit->offset + edit->removed;
    }
    writer_print(&writer, "%.*s", (int)(old.size - done), old.bytes + done);
    return text_of(writer_text(&writer));
}

// A file that could not be read again must not replace one that can.
static const char *problem_with_result(Arena *arena, const char *path, Text content) {
    if (content.size > (size_t)MOST_YAML_KIB * 1024)
        return arena_format(arena,
                            "%s: it would exceed the limit of %d KiB; name a new file first in 'contracts'",
                            path, MOST_YAML_KIB);
    const char *problem = read_contract_text(arena, path, valid_utf8(arena, content)).problem;
    return problem ? arena_format(arena, "%s: cannot add to it, since the result would not load: %s", path,
                                  problem)
                   : NULL;
}

UpdatedFile with_interfaces(Arena *arena, const char *path, Text old, const Interfaces *interfaces) {
    old = old.size ? old : text_of("version: 2\n");
    if (memchr(old.bytes, 0, old.size))
        return (UpdatedFile){.problem = arena_format(arena, "%s: cannot add to it; save it as UTF-8", path)};
    FileEditor editor = {arena, old, read_contract_text(arena, path, valid_utf8(arena, old)),
                         .newline = memmem(old.bytes, old.size, "\r\n", 2) ? "\r\n" : "\n"};
    OwnerTexts texts = owner_texts(arena, interfaces);
    const char *problem = editor.file.problem ? editor.file.problem : plan_edits(&editor, &texts);
    if (problem || !editor.added)
        return (UpdatedFile){old, 0, problem};
    raise_version(&editor);
    Text content = apply_edits(&editor);
    return (UpdatedFile){content, editor.added, problem_with_result(arena, path, content)};
}
