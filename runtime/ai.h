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

/* These follow the declarator of a parameter or a member, or a function's prototype for its result:
 *
 *     long sum(const int *values AI_COUNTED_BY(count), int count);
 *
 * `n` is a number, or the name of a parameter or of a member of the same struct. The pointer may be null if
 * `n` is 0, and in the forms with OR_NULL whatever `n` is. */
#define AI_COUNTED_BY(n) AI_STATE_("AI_COUNTED_BY(" AI_TEXT_(n) ")") /* it points to `n` elements */
#define AI_SIZED_BY(n) AI_STATE_("AI_SIZED_BY(" AI_TEXT_(n) ")")     /* it points to `n` bytes */
#define AI_COUNTED_BY_OR_NULL(n) AI_STATE_("AI_COUNTED_BY_OR_NULL(" AI_TEXT_(n) ")")
#define AI_SIZED_BY_OR_NULL(n) AI_STATE_("AI_SIZED_BY_OR_NULL(" AI_TEXT_(n) ")")
#define AI_STRING AI_STATE_("AI_STRING") /* it points to a terminated string */

/* Clang keeps the text of this attribute and, unlike that of `annotate`, generates nothing from it. */
#define AI_TEXT_(words) #words
#ifdef __has_attribute
#if __has_attribute(__swift_attr__)
#define AI_STATE_(text) __attribute__((__swift_attr__(text)))
#endif
#endif
#ifndef AI_STATE_
#define AI_STATE_(text)
#endif

/* NOLINTEND(bugprone-reserved-identifier) */

#endif
