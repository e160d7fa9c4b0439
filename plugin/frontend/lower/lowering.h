// The state of lowering one module, and the steps that work on the module as a whole.
#ifndef AI_PLUGIN_FRONTEND_LOWER_LOWERING_H
#define AI_PLUGIN_FRONTEND_LOWER_LOWERING_H

#include "plugin/frontend/lower/ir.h"
#include "plugin/program/cfa/cfa.h"
#include "plugin/support/word_table.h"

typedef enum { SIGN_UNKNOWN, SIGN_SIGNED, SIGN_UNSIGNED } Sign;

// A variable of the source.
typedef struct {
    const char *name; // NULL for the compiler's temporaries
    Sign sign;
    Position position;
} Declaration;

typedef struct {
    const char *full_path;
    const SourceFile *file;
} KnownFile;

typedef struct {
    Arena *arena;     // the program's
    Arena *scratch;   // lasts for the module
    Arena *temporary; // lasts for one step on one function
    LLVMModuleRef module;
    LLVMContextRef context;
    LLVMTargetDataRef layout;
    LLVMBuilderRef ir_builder;
    RuleSet rules;
    bool is_instrumented;
    struct {
        unsigned by_value, struct_return, nonnull, dereferenceable, no_undef;
        unsigned memory, no_callback, returns_twice, optimise_none, naked, allocation_size;
    } attributes;
    struct {
        unsigned loop, no_sanitize, no_undef, signature, record, members;
    } metadata;

    Program *program;
    VECTOR(Object) objects;
    VECTOR(Site) sites;
    VECTOR(DeadCheck) dead_checks;
    WordTable object_ids;                // of globals and functions
    VECTOR(LLVMValueRef) unread;         // globals whose initialisers are still to be read
    WordTable searched_constants;        // for the addresses in them
    VECTOR(const char *) assembly_words; // sorted
    WordTable intrinsics;                // function to its row in the table of intrinsics
    WordTable record_ids;                // by their keys
    bool *is_addressed;                  // the program's
    WordTable member_paths;              // by their metadata

    const SourceFile *main_file;
    VECTOR(KnownFile) files;
    WordTable files_of_scopes;
    WordTable declarations_of_metadata;
    LLVMMetadataRef empty_expression;

    // What is learnt before any function is lowered. No key is a value that promotion deletes.
    WordTable declarations;          // of allocas, parameters and values assigned to variables
    WordTable field_names;           // of GEPs
    WordTable unoptimised_functions; // 1 for each
    WordTable failed_assertions;     // 1 for the branch that ends each rerouted failure
    struct {
        LLVMValueRef uninitialised; // yields what a promoted local holds before its first assignment
        LLVMValueRef declare;       // a call of it marks the declaration of a local that stays in memory
    } markers;
} Lowering;

static inline bool is_rule_on(const Lowering *lowering, Rule rule) {
    return (lowering->rules >> rule & 1) != 0;
}

// target.c

// Sets the triple, the byte order and the sizes of types in the program.
void describe_target(Lowering *lowering);

// types.c

// With the default hint of signedness.
Type lower_type(const Lowering *lowering, LLVMTypeRef type);
Type integer_type(unsigned bits, bool is_signed);
// Sets the object's size, element size and scalar size.
void lay_out_object(const Lowering *lowering, Object *object, LLVMTypeRef type);

// layouts.c

// Sets the program's layouts, which the other functions here need.
void read_layouts(Lowering *lowering);
const Signature *read_signature(Lowering *lowering, LLVMValueRef function);
// Of a variable or an access; with index 1, of the source of a copy.
RecordId record_of(Lowering *lowering, LLVMValueRef value, unsigned index);
// The member whose address is that operand of an access, or NULL.
const MemberPath *member_at(Lowering *lowering, LLVMValueRef instruction, unsigned operand);

// positions.c

void find_main_file(Lowering *lowering);
const SourceFile *file_named(Lowering *lowering, const char *path, const char *directory);
const SourceFile *file_of_metadata(Lowering *lowering, LLVMMetadataRef file);
Position position_of_instruction(Lowering *lowering, LLVMValueRef instruction);
Position position_of_function(Lowering *lowering, LLVMValueRef function);
// Of the loop statement that the branch repeats; line 0 if it does not say.
Position position_of_loop(Lowering *lowering, LLVMValueRef branch);
SiteId add_site(Lowering *lowering, Site site);

// debug_records.c

// What debug information says at one point: that a variable lives at an address, or has a value.
typedef struct {
    LLVMValueRef address, value; // NULL if it says nothing that is of use
    const Declaration *declaration;
    bool is_declaration; // the point is where the variable is declared
} DebugRecord;

// Between these two calls, the records are instructions.
void expose_debug_records(Lowering *lowering);
void hide_debug_records(Lowering *lowering);
bool read_debug_record(Lowering *lowering, LLVMValueRef instruction, DebugRecord *record);
// NULL without debug information.
const Declaration *declaration_of_global(Lowering *lowering, LLVMValueRef global);
LLVMValueRef debug_type_of_global(LLVMValueRef global);
// The list of the result's and the parameters' types, or NULL.
LLVMValueRef debug_signature_of(LLVMValueRef function);
Sign sign_of_type(Arena *scratch, LLVMValueRef type);
Sign sign_of_result(Lowering *lowering, LLVMValueRef function);

// names.c

void find_field_names(Lowering *lowering, LLVMValueRef function);
// From the name that Clang gave an alloca, a parameter or a global.
const Declaration *guess_declaration(Lowering *lowering, LLVMValueRef value);

// locals.c

void declare_markers(Lowering *lowering);
// Also learns names from the function's debug records, and removes those.
void promote_locals(Lowering *lowering, LLVMValueRef function);
// The source variable that a value is assigned to or an alloca holds, or NULL.
const Declaration *declaration_of(const Lowering *lowering, LLVMValueRef value);
// If the value has a declaration already, that one stays.
void set_declaration(Lowering *lowering, LLVMValueRef value, const Declaration *declaration);
bool returns_twice(const Lowering *lowering, LLVMValueRef call);

// assertions.c

// Leads the failure of each assertion whose test is recognised to where the assertion continues.
void reroute_assertions(Lowering *lowering, LLVMValueRef function);
// The asserted text if the instruction is the call that reports a failed assertion, else NULL.
const char *failed_assertion_text(const Lowering *lowering, LLVMValueRef instruction);

// objects.c

// Makes the objects of all functions and of the globals that matter even if no code uses them.
void declare_objects(Lowering *lowering);
ObjectId object_of_global(Lowering *lowering, LLVMValueRef global);
ObjectId add_local_object(Lowering *lowering, FunctionId function, LLVMValueRef storage);
// The global or function that a constant points into, or NULL if that is not certain.
LLVMValueRef resolve_address(const Lowering *lowering, LLVMValueRef constant, int64_t *offset);
// Sets `is_address_stored` for all that a constant mentions.
void mark_stored_addresses(Lowering *lowering, LLVMValueRef constant);
bool is_replaceable(LLVMValueRef global);
// The size of the type of a global or a fixed alloca; UNKNOWN_SIZE for other values.
int64_t fixed_size_of(const Lowering *lowering, LLVMValueRef storage);

// sections.c

bool is_in_section(LLVMValueRef global);
// Whether a variable lies where the start-up code may not give it its initial value.
bool may_stay_uninitialised(LLVMValueRef global);

// assembly.c

void read_assembly(Lowering *lowering);
bool is_named_in_assembly(const Lowering *lowering, LLVMValueRef global);

// uncalled.c

// Sets `is_started_by_runtime` for interrupt handlers, and for what sections, aliases and assembly lead to.
void find_uncalled_functions(Lowering *lowering);

// initialisers.c

void read_initialisers(Lowering *lowering);

// geps.c

// One index of a GEP. Start from {.gep = gep}.
typedef struct {
    LLVMValueRef gep, index;
    unsigned operand;
    LLVMTypeRef container; // NULL for the first index, which steps over whole objects
    LLVMTypeRef selected;
} GepStep;

bool next_gep_step(GepStep *step);
bool selects_field(const GepStep *step);
// Whether a field is, or may be, the last one of its struct in the source.
bool selects_last_field(const GepStep *step);
// Add the bytes that a step, or all steps, move by. False if that is no constant that fits.
bool add_step_offset(const Lowering *lowering, const GepStep *step, int64_t *offset);
bool add_gep_offset(const Lowering *lowering, LLVMValueRef gep, int64_t *offset);
// What the address is computed from by GEPs. It gives up, at a GEP, after a few dozen.
LLVMValueRef root_of_address(LLVMValueRef address);

// offsets.c

void fold_offsets(Lowering *lowering, LLVMValueRef function);

// function.c

void lower_function(Lowering *lowering, LLVMValueRef source, FunctionId id);

#endif
