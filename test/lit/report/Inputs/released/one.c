#include <ai.h>
#define TWICE(x) (flag ? (x) : (x))
extern int (*calls[3])(int);
int a(int flag) { int z = 0; return TWICE(1 / z); }
void b(int x) { ai_assert((int){x}); }
void c(void) { ai_assert(calls[2](1)); }
int d(int x) { int z = 0; return x / z; } // ai-check: ignore division-by-zero: on purpose
