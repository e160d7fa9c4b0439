// Merging and inclusion of blocks.
#include "plugin/state/memory/block.h"

#include "plugin/state/memory/terminator.h"

bool block_includes(State *state, const Block *outer, const Block *inner) {
    Thresholds none = {0};
    Merge merge = merge_begin(&state->numbers, &state->numbers);
    merge.loop = &none;
    merge.widens = true;
    Block written = *outer;
    written.is_written = true;
    block_merge(&(Sides){{state, state}, &merge, true}, UNKNOWN_OBJECT, &written, inner);
    return !merge.has_grown;
}

const Block *block_merge(const Sides *sides, ObjectId object, const Block *left, const Block *right) {
    if (left == right)
        return left;
    Block both = {.birth = left->birth == right->birth ? left->birth : 0,
                  .is_exposed = left->is_exposed || right->is_exposed,
                  .is_multiple = left->is_multiple || right->is_multiple,
                  .is_written = left->is_written || right->is_written,
                  .ends_in_zero = left->ends_in_zero && right->ends_in_zero};
    // The cells of several instances are sets of values, never one value.
    Sides of_cells = *sides;
    if (both.is_multiple) {
        left = left->is_multiple ? left : block_unlink(sides->states[LEFT], left);
        right = right->is_multiple ? right : block_unlink(sides->states[RIGHT], right);
        of_cells.forbids_links = true;
    }
    both.size = stored_merge(&of_cells, left->size, right->size, true);
    both.contents = contents_merge(&of_cells, left->contents, right->contents);
    both.terminator = terminator_merge(&of_cells, object, left, right);
    if (block_equal(&both, left))
        return left;
    sides_note_growth(sides);
    return block_copy(sides->states[LEFT], &both);
}
