// The memory of a replay, byte by byte. Input takes its value from a hint when it is first read.
#include "plugin/refine/solver/witness/machine.h"

enum { BYTES_PER_STEP = 16, MOST_CELLS = 4096 };

Concrete storage_create(Machine *machine, Storage storage) {
    return (Concrete){0, arena_copy(machine->arena, &storage, sizeof storage), true};
}

static Storage storage_for_global(Machine *machine, const Object *object) {
    const Knowledge *knowledge = machine->knowledge;
    Storage storage = {.size = object->size < 0 ? LARGEST_BUFFER : object->size,
                       .object = object,
                       .has_size = object->size >= 0};
    bool is_fixed =
        object->has_initialiser && (object->is_constant || !object->is_visible || knowledge->is_whole);
    if (object->kind == OBJECT_GLOBAL && !is_fixed && object->name && !object->is_thread_local &&
        !(knowledge->contracts && contracts_is_nonnull_variable(knowledge->contracts, object->name))) {
        VECTOR_PUSH(machine->arena, machine->witness.buffers, (Buffer){object->name, object, 0});
        storage.buffer = (uint32_t)machine->witness.buffers.count;
    }
    return storage;
}

Concrete storage_of_object(Machine *machine, ObjectId id, Integer offset) {
    const Object *object = &machine->program->objects[id];
    if (!id || object->may_be_null || offset != (int32_t)offset)
        return (Concrete){.is_known = !id && offset == 0};
    if (!machine->declared[id])
        machine->declared[id] = storage_create(machine, storage_for_global(machine, object)).storage;
    return (Concrete){(uint64_t)offset, machine->declared[id], true};
}

static Byte byte_of(Concrete value, int64_t index) {
    bool is_known = value.is_known && index < 8;
    return (Byte){.storage = value.storage,
                  .value = is_known ? (uint8_t)(value.bits >> (8 * index)) : 0,
                  .state = is_known ? BYTE_KNOWN : BYTE_UNKNOWN};
}

static Byte initial_byte(Machine *machine, const Storage *storage, int64_t offset) {
    const Object *object = storage->object;
    if (storage->buffer)
        return (Byte){.state = BYTE_UNTOUCHED};
    if (!object || object->kind != OBJECT_GLOBAL || !object->has_initialiser)
        return (Byte){.state = storage->is_zeroed ? BYTE_KNOWN : BYTE_UNKNOWN};
    size_t low = 0;
    for (size_t count = object->patch_count; count > 1; count -= count / 2)
        low += object->patches[low + (count / 2)].offset <= offset ? count / 2 : 0;
    const Patch *patch = object->patch_count ? &object->patches[low] : NULL;
    if (patch && patch->offset <= offset && offset < patch->offset + patch->size)
        return byte_of(patch->target ? storage_of_object(machine, patch->target, patch->addend)
                                     : (Concrete){0},
                       offset - patch->offset);
    return (Byte){.value = object->bytes ? object->bytes[offset] : 0, .state = BYTE_KNOWN};
}

static void touch_next_byte(Machine *machine, Storage *storage) {
    Byte byte = initial_byte(machine, storage, (int64_t)storage->bytes.count);
    VECTOR_PUSH(machine->arena, storage->bytes, byte);
}

Byte *storage_bytes(Machine *machine, Concrete place, uint64_t size, bool is_write) {
    Storage *storage = place.storage;
    Integer end = (int64_t)place.bits + (Integer)size;
    machine->has_ended |= !storage || storage->is_dead || (int64_t)place.bits < 0 || end > storage->size ||
                          end > LARGEST_OBJECT ||
                          (is_write && storage->object && storage->object->is_constant);
    if (!storage || machine->has_ended)
        return NULL;
    machine_spend(machine, (size + (uint64_t)integer_max(end - storage->bytes.count, 0)) / BYTES_PER_STEP);
    while (storage->bytes.count < (size_t)end)
        touch_next_byte(machine, storage);
    if (storage->buffer) {
        Buffer *buffer = &machine->witness.buffers.items[storage->buffer - 1];
        buffer->size = (int64_t)integer_max(buffer->size, end);
    }
    return size ? &storage->bytes.items[place.bits] : NULL;
}

static bool is_pending(Byte byte) {
    return byte.state == BYTE_UNTOUCHED || byte.state == BYTE_RECEIVED;
}

static const char *name_of_target(Machine *machine, const Storage *storage, int64_t offset) {
    const char *name = storage->buffer ? machine->witness.buffers.items[storage->buffer - 1].name : "input";
    if (storage->object && storage->size == machine->program->pointer_bits / 8)
        return name;
    return offset ? arena_format(machine->arena, "*(%s + %lld)", name, (long long)offset)
                  : arena_format(machine->arena, "*%s", name);
}

// Gives pending bytes, all of one origin, their value.
static void decide(Machine *machine, Concrete place, Byte *bytes, int64_t size, Type type, uint64_t hint) {
    const Delivery *delivery = bytes->state == BYTE_RECEIVED ? bytes->delivery : NULL;
    ReplayCell cell = {delivery ? delivery->argument : place.storage->buffer,
                       (int64_t)place.bits - (delivery ? delivery->offset : 0), size, .site = machine->site};
    const char *name = type.kind == TYPE_POINTER ? name_of_target(machine, place.storage, cell.offset) : NULL;
    Concrete value = machine_make_input(machine, type, hint, name, &cell.value);
    ReplayCells *cells =
        delivery ? &machine->witness.events.items[delivery->event].cells : &machine->witness.cells;
    VECTOR_PUSH(machine->arena, *cells, cell);
    machine->has_ended |= cells->count > MOST_CELLS;
    for (int64_t i = 0; i < size; i++)
        bytes[i] = byte_of(value, i);
}

static void decide_each(Machine *machine, Concrete place, Byte *bytes, int64_t size, uint64_t hint) {
    for (int64_t i = 0; i < size; i++, place.bits++, hint >>= 8)
        if (is_pending(bytes[i]))
            decide(machine, place, &bytes[i], 1, (Type){TYPE_INTEGER, 8, false}, hint);
}

static bool are_alike(const Byte *bytes, int64_t size) {
    for (int64_t i = 1; i < size; i++)
        if (bytes[i].state != bytes->state || bytes[i].storage != bytes->storage)
            return false;
    return true;
}

Concrete storage_load(Machine *machine, Concrete place, int64_t size, Type type) {
    uint64_t hint = machine_take_hint(machine), bits = 0;
    // The replay gets to an unknown address only if the access was proved safe. The value is then unknown
    // too.
    if (!place.is_known)
        return place;
    Byte *bytes = storage_bytes(machine, place, (uint64_t)size, false);
    if (!bytes || size < 1 || size > 8 || (type.kind != TYPE_INTEGER && type.kind != TYPE_POINTER))
        return (Concrete){0};
    if (are_alike(bytes, size) && is_pending(*bytes))
        decide(machine, place, bytes, size, type, hint);
    decide_each(machine, place, bytes, size, hint);
    if (!are_alike(bytes, size) || bytes->state != BYTE_KNOWN)
        return (Concrete){0};
    for (int64_t i = size; i-- > 0;)
        bits = bits << 8 | bytes[i].value;
    if (type.kind == TYPE_INTEGER)
        return bytes->storage ? (Concrete){0} : concrete_of(bits, type);
    return (Concrete){(uint64_t)(int32_t)bits, bytes->storage, bytes->storage || bits == 0};
}

void storage_store(Machine *machine, Concrete place, int64_t size, Concrete value) {
    Byte *bytes = storage_bytes(machine, place, (uint64_t)size, true);
    for (int64_t i = 0; bytes && i < size; i++)
        bytes[i] = byte_of(value, i);
}

void storage_fill(Machine *machine, Concrete place, Concrete length, Byte byte) {
    machine->has_ended |= !length.is_known;
    Byte *bytes = storage_bytes(machine, place, length.bits, true);
    for (uint64_t i = 0; bytes && i < length.bits; i++)
        bytes[i] = byte;
}

void storage_copy(Machine *machine, Concrete place, Concrete source, Concrete length) {
    machine->has_ended |= !length.is_known;
    // Touching the target may grow its storage and move the bytes, so that is done before any pointer is
    // kept.
    if (!storage_bytes(machine, place, length.bits, true))
        return;
    Byte *from = storage_bytes(machine, source, length.bits, false),
         *to = storage_bytes(machine, place, length.bits, true);
    // An overlap ends the replay, since the copy may be a memcpy.
    uint64_t distance = place.bits > source.bits ? place.bits - source.bits : source.bits - place.bits;
    machine->has_ended |= place.storage == source.storage && distance && distance < length.bits;
    if (!from || !to)
        return;
    decide_each(machine, source, from, (int64_t)length.bits, 0);
    memmove(to, from, length.bits * sizeof(Byte));
}
