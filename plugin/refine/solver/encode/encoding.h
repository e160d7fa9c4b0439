// The executions of one function, with its callees, as formulas.
//
// Each edge's strongest postcondition is taken in SSA form: a value is a term over symbols that never change,
// and a path is a condition on them. Paths are merged where they meet. So the condition under which a check
// fails is also the weakest precondition of that failure, and substituting an arrival's values takes a
// predicate back over a loop's body.
#ifndef AI_PLUGIN_REFINE_SOLVER_ENCODE_ENCODING_H
#define AI_PLUGIN_REFINE_SOLVER_ENCODE_ENCODING_H

#include "plugin/program/cfa/members.h"
#include "plugin/refine/solver/numbers/numbers.h"
#include "plugin/refine/solver/program/knowledge.h"

typedef enum {
    PURPOSE_PROOF,   // all executions, and more where something cannot be expressed
    PURPOSE_WITNESS, // only those that a harness could bring about, as far as formulas tell
    PURPOSE_SUMMARY, // like a proof, but unknown functions only return values, and denormals are not flushed
} Purpose;

// An integer, or a float as a real.
typedef struct {
    Formula term;
    Formula is_nan; // NULL for an integer
    Type type;
    const char *name; // or NULL
} Scalar;

typedef VECTOR(Scalar) Scalars;

typedef struct {
    Formula condition;
    const Scalar *values; // for each of the cut's variables
} Passage;

// Where an invariant stands for any number of iterations of a loop, or for the calls of a recursion.
typedef struct {
    SiteId site;
    bool is_recursion; // then the variables are the parameters and the result
    Scalars variables;
    size_t changing_count; // the first so many are symbols; the rest are values from before the loop
    uint32_t last_symbol;  // an invariant may use no later one
    // The invariant must hold of each arrival under its condition. The first is the entry.
    VECTOR(Passage) arrivals;
    // Then it holds of each use whose condition, a symbol, is true. Paths go on only if it is.
    VECTOR(Passage) uses;
    Formula was_seen; // that the variables are as in one of the unrolled iterations
} Cut;

typedef VECTOR(Cut *) Cuts;

typedef struct {
    SiteId site;
    Formula fails;
    bool is_hopeless; // nothing is known of an operand
} Obligation;

typedef struct {
    const Function *callee;
    Formula condition;
} SkippedCall;

// A value that may come from outside: a parameter, whose site is 0, or the result of a call or load.
typedef struct {
    SiteId site;
    Formula condition;
    Scalar value; // of a pointer, whether it is null
    bool is_call;
} Offer;

// What holds between a function's parameters and its result, which is the last variable.
typedef struct {
    Scalars variables;
    Formula relation;
} Summary;

typedef struct {
    const Function *root;
    Purpose purpose;
    const Theory *theory;
    const bool *is_goal;       // by site; or NULL
    uint32_t unrolling;        // the iterations of each loop that are followed, and the depth of recursion
    bool follows_decided;      // those whose tests are decided count much less
    uint32_t steps;            // the operations after which nothing more is unrolled or inlined
    bool cuts_recursion;       // the root's calls of itself become uses of a cut
    bool ignores_overflow;     // executions go on after a signed overflow, with the mathematical result
    bool rounds_coarsely;      // all roundings have one error
    MemberFinder *find_member; // for a summary
    // NULL, or gives the summary that stands in for a callee, if it has one.
    const Summary *(*find_summary)(void *context, const Function *callee);
    void *context;
} EncodingRequest;

// Of a coarse encoding, in which each rounding may err as much as that of a number of the given magnitude.
typedef struct {
    Formula magnitude; // a symbol; NULL if nothing is rounded
    Formula exceeds;   // that some operand or exact result is larger
    unsigned bits;     // of the narrowest format; the magnitude is one of its normal numbers
} Rounding;

typedef struct {
    VECTOR(Obligation) obligations;
    VECTOR(SkippedCall) skipped; // of functions with a body
    VECTOR(Offer) offers;        // in the order of execution
    Cuts cuts;                   // outer and earlier ones first
    Table background;            // assumed conditions that are no branch of the program
    Formula returns;
    Formula is_unrounded; // of a summary: every float is the exact result, or else the largest; rounding
                          // allows both
    bool is_unbounded;    // a value may lie beyond its type, since an overflow was ignored
    bool rounds;
    Rounding rounding;
    Scalars inputs, outputs; // parameters and the result; for a summary, also the cells
    bool is_truncated;       // more unrolling would add executions, or follow them more exactly
    uint32_t steps;
    // The first thing that was not expressed; or NULL.
    const char *gap;
    SiteId gap_site;
} Encoding;

// The root is regular. The result lives in the knowledge's arena; `scratch` is released.
const Encoding *encode(Smt *smt, const Knowledge *knowledge, Arena *scratch, const EncodingRequest *request);

// The cuts that the formula depends on, directly or through their arrivals. In the context's arena.
Cuts encoding_slice(Smt *smt, const Encoding *encoding, Formula formula);
// A formula over the cut's variables, said of other values.
Formula cut_instantiate(const Smt *smt, const Cut *cut, Formula formula, const Scalar *values);
// That the invariant holds wherever the cut is used.
Formula cut_assume(const Smt *smt, const Cut *cut, Formula invariant);

enum { MOST_CUT_VARIABLES = 64 };

#endif
