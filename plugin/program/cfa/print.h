// The automata as text and as Graphviz graphs, in source names.
#ifndef AI_PLUGIN_PROGRAM_CFA_PRINT_H
#define AI_PLUGIN_PROGRAM_CFA_PRINT_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

#include <stdio.h>

void print_cfa(FILE *out, Arena *scratch, const Program *program);
void print_dot(FILE *out, Arena *scratch, const Program *program);
// Records, signatures, and the accesses that have a member or a record.
void print_layouts(FILE *out, const Program *program);

#endif
