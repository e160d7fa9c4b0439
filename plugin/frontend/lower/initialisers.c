// Initialisers of globals as bytes and patches.
#include "plugin/frontend/lower/lowering.h"

#include <string.h>

// A larger object that is not all zero holds any value.
enum { MAX_IMAGE_SIZE = 64 << 20 };

// An aggregate that is being read.
typedef struct {
    LLVMValueRef constant;
    int64_t offset, stride; // the stride is 0 for a struct
    unsigned next, count;
} InitialiserFrame;

typedef struct {
    Lowering *lowering;
    int64_t size;
    uint8_t *bytes;
    VECTOR(Patch) patches;
    VECTOR(InitialiserFrame) frames;
} InitialiserImage;

static uint8_t *bytes_at(InitialiserImage *image, int64_t offset) {
    if (!image->bytes)
        image->bytes = ARENA_NEW(image->lowering->arena, uint8_t, (size_t)image->size);
    return image->bytes + offset;
}

static void write_unknown(InitialiserImage *image, LLVMValueRef constant, int64_t offset, int64_t size) {
    mark_stored_addresses(image->lowering, constant);
    if (size > 0)
        VECTOR_PUSH(image->lowering->temporary, image->patches, (Patch){.offset = offset, .size = size});
}

static void write_integer(InitialiserImage *image, LLVMValueRef constant, int64_t offset, int64_t size) {
    Natural value = ir_is_small_integer(constant)
                        ? LLVMConstIntGetZExtValue(constant)
                        : (Natural)ir_integer(image->lowering->ir_builder, constant);
    uint8_t *bytes = bytes_at(image, offset);
    for (int64_t i = 0; i < size; i++, value >>= 8)
        bytes[image->lowering->program->is_big_endian ? size - 1 - i : i] = (uint8_t)value;
}

static bool write_address(InitialiserImage *image, LLVMValueRef constant, int64_t offset, int64_t size) {
    Patch patch = {.offset = offset, .size = size};
    LLVMValueRef global = resolve_address(image->lowering, constant, &patch.addend);
    patch.target = global ? object_of_global(image->lowering, global) : 0;
    if (!patch.target)
        return false;
    image->lowering->objects.items[patch.target].is_address_stored = true;
    VECTOR_PUSH(image->lowering->temporary, image->patches, patch);
    return true;
}

static void write_scalar(InitialiserImage *image, LLVMValueRef constant, int64_t offset) {
    Lowering *lowering = image->lowering;
    Type type = lower_type(lowering, LLVMTypeOf(constant));
    int64_t size = ir_store_size(lowering->layout, LLVMTypeOf(constant));
    if (type.kind == TYPE_FLOAT && LLVMIsAConstantFP(constant))
        constant = LLVMConstBitCast(constant, LLVMIntTypeInContext(lowering->context, type.bits));
    if (type.kind != TYPE_OPAQUE && LLVMIsAConstantInt(constant))
        write_integer(image, constant, offset, size);
    else if (type.kind != TYPE_POINTER || !write_address(image, constant, offset, size))
        write_unknown(image, constant, offset, size);
}

static void write_constant(InitialiserImage *image, LLVMValueRef constant, int64_t offset) {
    Lowering *lowering = image->lowering;
    LLVMTypeRef type = LLVMTypeOf(constant);
    if (LLVMIsNull(constant))
        return;
    if (LLVMIsAConstantDataArray(constant) && LLVMIsConstantString(constant)) {
        size_t length = 0;
        const char *text = LLVMGetAsString(constant, &length);
        memcpy(bytes_at(image, offset), text, length);
    } else if (LLVMIsAConstantDataArray(constant) || LLVMIsAConstantArray(constant)) {
        int64_t stride = ir_size(lowering->layout, LLVMGetElementType(type));
        unsigned count = stride > 0 ? (unsigned)LLVMGetArrayLength2(type) : 0;
        VECTOR_PUSH(lowering->temporary, image->frames,
                    (InitialiserFrame){constant, offset, stride, 0, count});
    } else if (LLVMIsAConstantStruct(constant)) {
        VECTOR_PUSH(lowering->temporary, image->frames,
                    (InitialiserFrame){constant, offset, 0, 0, LLVMCountStructElementTypes(type)});
    } else {
        write_scalar(image, constant, offset);
    }
}

static void write_image(InitialiserImage *image, LLVMValueRef initialiser) {
    if (image->size > MAX_IMAGE_SIZE && !LLVMIsNull(initialiser)) {
        write_unknown(image, initialiser, 0, image->size);
        return;
    }
    write_constant(image, initialiser, 0);
    while (image->frames.count) {
        InitialiserFrame *frame = &image->frames.items[image->frames.count - 1];
        if (frame->next == frame->count) {
            image->frames.count--;
            continue;
        }
        unsigned index = frame->next++;
        int64_t offset = frame->stride ? frame->stride * index
                                       : (int64_t)LLVMOffsetOfElement(image->lowering->layout,
                                                                      LLVMTypeOf(frame->constant), index);
        write_constant(image, LLVMGetAggregateElement(frame->constant, index), frame->offset + offset);
    }
}

static void read_initialiser(Lowering *lowering, LLVMValueRef global) {
    ObjectId id = object_of_global(lowering, global);
    if (!lowering->objects.items[id].has_initialiser) {
        mark_stored_addresses(lowering, LLVMGetInitializer(global));
        return;
    }
    InitialiserImage image = {.lowering = lowering, .size = lowering->objects.items[id].size};
    write_image(&image, LLVMGetInitializer(global));
    Object *object = &lowering->objects.items[id];
    object->bytes = image.bytes;
    object->patches = arena_copy(lowering->arena, image.patches.items, image.patches.count * sizeof(Patch));
    object->patch_count = (uint32_t)image.patches.count;
}

void read_initialisers(Lowering *lowering) {
    // Reading one may add others.
    for (size_t i = 0; i < lowering->unread.count; i++) {
        ArenaMark mark = arena_mark(lowering->temporary);
        read_initialiser(lowering, lowering->unread.items[i]);
        arena_release(lowering->temporary, mark);
    }
}
