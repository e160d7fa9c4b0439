/* Annotations for ai-check. In the program they are nothing: no code, and no argument is evaluated. The
 * analysis does evaluate the arguments, so they must have no side effects. This file is C89. */
#ifndef AI_H
#define AI_H

#include <stddef.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the names must not clash with the program's. */

/* The Clang plugin sets this to 1 while it generates its own IR. Whoever else makes IR for the analysis
 * defines AI_CHECK, and gets a program that cannot be linked. */
#ifdef AI_CHECK
enum { __ai_is_checking = 1 };
#else
enum { __ai_is_checking = 0 };
#endif

#ifdef __cplusplus
extern "C" {
#endif

void __ai_assume(int holds);
void __ai_buffer(const volatile void *pointer, size_t bytes);
void __ai_input(volatile void *pointer, size_t bytes);
#ifdef __GNUC__
__attribute__((__noreturn__))
#endif
void __ai_assert_fail(const char *text);

#ifdef __cplusplus
}
#endif

#define AI_WHEN_CHECKING_(action) (__ai_is_checking ? (action) : (void)0)

/* Executions on which the condition is false are not analysed. As a branch, `&&` and `||` stay exact. */
#define ai_assume(condition) AI_WHEN_CHECKING_((condition) ? (void)0 : __ai_assume(0))

/* A check of the rule `assertion`, whatever NDEBUG says. */
#define ai_assert(condition) AI_WHEN_CHECKING_((condition) ? (void)0 : __ai_assert_fail(#condition))

/* States the size of the buffer at `pointer`. */
#define ai_buffer(pointer, bytes) AI_WHEN_CHECKING_(__ai_buffer((pointer), (size_t)(bytes)))

/* The bytes hold any values from here on, and count as input. */
#define ai_input_bytes(pointer, bytes) AI_WHEN_CHECKING_(__ai_input((pointer), (size_t)(bytes)))
#define ai_input(lvalue) ai_input_bytes(&(lvalue), sizeof(lvalue))

/* NOLINTEND(bugprone-reserved-identifier) */

#endif
