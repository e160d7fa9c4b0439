// What the Clang host adds to its private module for the lowering.
#ifndef AI_PLUGIN_FRONTEND_LOWER_MARKS_H
#define AI_PLUGIN_FRONTEND_LOWER_MARKS_H

// An attribute of a parameter like `int a[static n]`: the size of an element, and then their number in
// postfix form. Each word follows a space: `#3` is a constant, `s0` and `u0` are a signed or unsigned
// argument, `+`, `-` and `*` are operators, and `?` is not understood.
#define LOWER_LENGTH_ATTRIBUTE "ai.length"

// The source's types, as metadata. A record is referred to by its key, a hash of its name and layout that is
// the same in every module, or by 0. TYPE and STATED list the fields of SourceType and StatedSize in order,
// or are null; a member's counter is a position in its record, from 1.

// Named metadata, with a node for each record: key, name, size, is_union, is_from_system, a list with a
// node for each member (name, offset, TYPE, STATED, is_addressed), and its file. Linked modules repeat
// records.
#define LOWER_RECORDS_TABLE "ai.records"
// On a function, a node or null for the result and for each argument: name, TYPE, STATED.
#define LOWER_SIGNATURE_KIND "ai.signature"
// On a variable or an access: the key of its record, and for a copy that of the source.
#define LOWER_RECORD_KIND "ai.record"
// On an access, a path or null for each operand: starts_in_union, and for each step a key and a position from
// 0.
#define LOWER_MEMBERS_KIND "ai.members"
// A module flag, 0 or 1.
#define LOWER_STRICT_ALIASING_FLAG "ai.strict_aliasing"

#endif
