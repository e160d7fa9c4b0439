#include "plugin/refine/backward/addresses.h"

static bool is_step(const Operation *definition) {
    return definition && definition->kind == OPERATION_ASSIGN &&
           (definition->variant == ASSIGN_OFFSET || definition->variant == ASSIGN_FIELD);
}

static int64_t size_behind(const Program *program, const Variable *root) {
    if (root->kind == VARIABLE_ADDRESS && root->object) {
        const Object *object = &program->objects[root->object];
        return object->kind == OBJECT_GLOBAL && !object->may_be_null ? object->size : UNKNOWN_SIZE;
    }
    bool is_local = root->definition && root->definition->kind == OPERATION_ALLOCATE;
    return is_local ? program->objects[root->definition->object].size : UNKNOWN_SIZE;
}

bool address_trace(const Program *program, const Function *function, VariableId pointer, Address *address) {
    *address = (Address){.root = &function->variables[pointer]};
    while (address->root->type.kind == TYPE_POINTER && is_step(address->root->definition)) {
        if (address->step_count == ADDRESS_STEPS)
            return false;
        address->steps[address->step_count++] = address->root->definition;
        address->root = &function->variables[address->root->definition->a];
    }
    address->size = size_behind(program, address->root);
    return address->root->type.kind == TYPE_POINTER && address->size != UNKNOWN_SIZE;
}
