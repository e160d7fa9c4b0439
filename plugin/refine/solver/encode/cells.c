#include "plugin/refine/solver/encode/encoder.h"

enum { MOST_CELLS = 8, DEEPEST_SEARCH_FOR_GLOBALS = 2, MOST_SEARCHED_OPERATIONS = 20000 };

static void add_cell(Arena *arena, Cells *cells, Cell cell) {
    if (!type_is_number(cell.type) &&
        (cell.type.kind != TYPE_FLOAT || cell.type.bits > 64 || cell.type.bits < 32))
        return;
    for (size_t i = 0; i < cells->count; i++) {
        Cell *known = &cells->items[i];
        if (known->slot.object == cell.slot.object && known->slot.parameter == cell.slot.parameter &&
            known->slot.offset == cell.slot.offset) {
            known->is_written |= cell.is_written;
            known->is_read |= cell.is_read;
            return;
        }
    }
    if (cells->count < MOST_CELLS)
        VECTOR_PUSH(arena, *cells, cell);
}

static bool is_variable_global(const Program *program, ObjectId id) {
    const Object *object = &program->objects[id];
    return id && object->kind == OBJECT_GLOBAL && !object->is_constant && !object->may_be_null;
}

static void note_access(Encoder *encoder, const Function *function, const Operation *access) {
    const Variable *address = &function->variables[access->a];
    ObjectId id = address->kind == VARIABLE_ADDRESS ? address->object : 0;
    const Object *object = &encoder->program->objects[id];
    bool is_store = access->kind == OPERATION_STORE;
    Type type = function->variables[is_store ? access->b : access->result].type;
    if (is_variable_global(encoder->program, id) && object->size == access->size && !access->is_volatile)
        add_cell(encoder->arena, &encoder->cells,
                 (Cell){{id, .size = access->size},
                        type_as_declared(type, object->is_unsigned),
                        object->name,
                        is_store,
                        .is_read = !is_store});
}

static void search(Encoder *encoder, const Function *function, unsigned depth, uint32_t *searched) {
    *searched += function->operation_count;
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            const Operation *operation = &edge->operations[i];
            if (operation->kind == OPERATION_LOAD || operation->kind == OPERATION_STORE)
                note_access(encoder, function, operation);
            const Function *callee =
                operation->kind == OPERATION_CALL
                    ? function_named_by(encoder->program, &function->variables[operation->a])
                    : NULL;
            if (callee && callee->is_defined && depth < DEEPEST_SEARCH_FOR_GLOBALS &&
                *searched < MOST_SEARCHED_OPERATIONS)
                search(encoder, callee, depth + 1, searched);
        }
    }
}

void cells_find_globals(Encoder *encoder, const Function *root) {
    search(encoder, root, 0, &(uint32_t){0});
}

// A global that is only declared has no debug information.
static Member member_in(const Encoder *encoder, Slot slot, Type type) {
    const Object *object = &encoder->program->objects[slot.object];
    Member member = encoder->request->find_member(encoder->lasting, encoder->program, slot);
    bool is_whole = !slot.parameter && slot.offset == 0 && slot.size == object->size;
    return !member.suffix && is_whole ? (Member){"", .is_unsigned = !type.is_signed} : member;
}

void cells_note_access(Encoder *encoder, Symbolic place, int64_t size, Type type, bool is_store) {
    const Function *root = encoder->request->root;
    const EncodedRegion *region = place.region;
    Integer offset;
    if (!encoder->request->find_member || !region ||
        !number_read(encoder->algebra, number_of(place), true, &offset) ||
        (!region->parameter && !is_variable_global(encoder->program, region->object)))
        return;
    Slot slot = {region->parameter ? root->object : region->object, region->parameter, (int64_t)offset, size};
    const char *owner =
        slot.parameter ? root->variables[slot.parameter].name : encoder->program->objects[slot.object].name;
    Member member = member_in(encoder, slot, type);
    if (owner && member.suffix)
        add_cell(encoder->lasting, &encoder->touched,
                 (Cell){slot, type_as_declared(type, member.is_unsigned),
                        arena_format(encoder->lasting, "%s%s", owner, member.suffix), is_store, !is_store,
                        member.is_boolean});
}

Symbolic cell_address(Encoder *encoder, const Cell *cell) {
    const Slot *slot = &cell->slot;
    if (!slot->parameter)
        return pointer_to_object(encoder, slot->object, slot->offset);
    Symbolic place = encoder->arguments[slot->parameter - 1];
    place.term = offset_constant(encoder, slot->offset).term;
    place.alignment = (uint64_t)slot->offset;
    return place;
}
