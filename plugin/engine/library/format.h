// Reading the format strings of the printf and scanf families.
#ifndef AI_PLUGIN_ENGINE_LIBRARY_FORMAT_H
#define AI_PLUGIN_ENGINE_LIBRARY_FORMAT_H

#include "plugin/engine/library/run.h"

enum { FORMAT_NONE = -1, FORMAT_FROM_ARGUMENT = -2 };

typedef struct {
    int64_t text_before; // characters of plain text
    int64_t width, precision;
    char letter;   // 0 after the last one
    char length;   // 0, or the modifier; 'H' for hh and 'q' for ll
    bool has_sign; // a flag that adds a character
    bool is_alternate, is_grouped;
    bool is_skipped; // scanf's `*`
    bool allocates;  // scanf's `m`
} Conversion;

typedef VECTOR(Conversion) Conversions;

// The format in one target of the pointer, in the arena of frames. False if its characters are not all
// known, or if it has something that is not understood, such as numbered arguments.
bool format_parse(ContractRun *run, const Value *pointer, ObjectId target, unsigned unit, bool is_scan,
                  Conversions *conversions);
// The size of the integer that the conversion stores.
int64_t format_integer_size(const Program *program, const Conversion *conversion);
// The call's argument of that index, or an opaque value.
Pointer format_argument(const ContractRun *run, uint32_t index);
// Reports that the accesses cannot be judged, and lets every argument be written.
void format_give_up(ContractRun *run, bool has_list, bool may_write);

#endif
