// Source positions from debug information.
#include "plugin/frontend/lower/lowering.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

static const char *full_path(Arena *arena, const char *path, const char *directory) {
    while (path[0] == '.' && path[1] == '/')
        path += 2;
    if (*path == '/' || !*directory)
        return arena_string(arena, path, strlen(path));
    return arena_format(arena, "%s%s%s", directory, directory[strlen(directory) - 1] == '/' ? "" : "/", path);
}

// Debug information splits one path into directory and name in more than one way.
const SourceFile *file_named(Lowering *lowering, const char *path, const char *directory) {
    const char *full = full_path(lowering->scratch, path, directory);
    for (size_t i = 0; i < lowering->files.count; i++)
        if (strcmp(lowering->files.items[i].full_path, full) == 0)
            return lowering->files.items[i].file;
    SourceFile *file = ARENA_NEW(lowering->arena, SourceFile, 1);
    file->path = arena_string(lowering->arena, path, strlen(path));
    file->directory = arena_string(lowering->arena, directory, strlen(directory));
    VECTOR_PUSH(lowering->scratch, lowering->files, (KnownFile){full, file});
    return file;
}

const SourceFile *file_of_metadata(Lowering *lowering, LLVMMetadataRef file) {
    if (!file)
        return lowering->main_file;
    TableValue *known = table_slot(lowering->scratch, &lowering->files_of_scopes, file);
    if (!known->constant) {
        unsigned path_length = 0;
        unsigned directory_length = 0;
        const char *path = LLVMDIFileGetFilename(file, &path_length);
        const char *directory = LLVMDIFileGetDirectory(file, &directory_length);
        known->constant = file_named(lowering, arena_string(lowering->scratch, path, path_length),
                                     arena_string(lowering->scratch, directory, directory_length));
    }
    return known->constant;
}

void find_main_file(Lowering *lowering) {
    if (LLVMGetNamedMetadataNumOperands(lowering->module, "llvm.dbg.cu") == 1) {
        LLVMValueRef unit = NULL;
        LLVMGetNamedMetadataOperands(lowering->module, "llvm.dbg.cu", &unit);
        lowering->main_file = file_of_metadata(lowering, LLVMDIScopeGetFile(LLVMValueAsMetadata(unit)));
    }
    if (!lowering->main_file) {
        size_t length = 0;
        const char *path = LLVMGetSourceFileName(lowering->module, &length);
        lowering->main_file = file_named(lowering, arena_string(lowering->scratch, path, length), "");
    }
}

static Position position_of_location(Lowering *lowering, LLVMMetadataRef location) {
    if (!location)
        return (Position){.file = lowering->main_file};
    return (Position){file_of_metadata(lowering, LLVMDIScopeGetFile(LLVMDILocationGetScope(location))),
                      LLVMDILocationGetLine(location), LLVMDILocationGetColumn(location)};
}

Position position_of_instruction(Lowering *lowering, LLVMValueRef instruction) {
    return position_of_location(lowering, LLVMInstructionGetDebugLoc(instruction));
}

Position position_of_function(Lowering *lowering, LLVMValueRef function) {
    LLVMMetadataRef subprogram = LLVMGetSubprogram(function);
    if (!subprogram)
        return (Position){.file = lowering->main_file};
    return (Position){file_of_metadata(lowering, LLVMDIScopeGetFile(subprogram)),
                      LLVMDISubprogramGetLine(subprogram), 0};
}

Position position_of_loop(Lowering *lowering, LLVMValueRef branch) {
    LLVMValueRef loop = LLVMGetMetadata(branch, lowering->metadata.loop);
    LLVMValueRef start = loop && LLVMGetMDNodeNumOperands(loop) > 1 ? LLVMGetOperand(loop, 1) : NULL;
    bool is_location = start && LLVMGetMetadataKind(LLVMValueAsMetadata(start)) == LLVMDILocationMetadataKind;
    return position_of_location(lowering, is_location ? LLVMValueAsMetadata(start) : NULL);
}

SiteId add_site(Lowering *lowering, Site site) {
    VECTOR_PUSH(lowering->scratch, lowering->sites, site);
    return (SiteId)(lowering->sites.count - 1);
}
