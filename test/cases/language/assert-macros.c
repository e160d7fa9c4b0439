// The `assert` of other C libraries, and glibc's `assert_perror`.
// hosts: clang
#define _GNU_SOURCE
#include <assert.h>

void glibc(int error) {
    assert_perror(0 * error); // proved: assertion
    assert_perror(error);     // alarm: assertion
}

#undef assert
void abort(void);
#define assert(e) ((e) ? (void)0 : abort())
void avr_libc(int x) {
    assert((x & 3) < 4); // proved: assertion
    assert(x);           // alarm: assertion
    if (x == 7)
        abort(); // none: assertion
}

#undef assert
void _wassert(const __WCHAR_TYPE__ *, const __WCHAR_TYPE__ *, unsigned);
#define assert(e) (void)(!!(e) || (_wassert(L"" #e, L"", __LINE__), 0))
void microsoft(int x) {
    assert((x & 3) < 4); // proved: assertion
    assert(x);           // alarm: assertion
}

#undef assert
_Noreturn void __assert_func(const char *, int, const char *, const char *);
#define assert(e) ((e) ? (void)0 : __assert_func(__FILE__, __LINE__, __func__, #e))
void newlib(int x) {
    assert((x & 3) < 4); // proved: assertion
    assert(x);           // alarm: assertion
}

#undef assert
void __assert13(const char *, int, const char *, const char *);
#define assert(e) ((e) ? (void)0 : __assert13(__FILE__, __LINE__, __func__, #e))
void netbsd(int x) {
    assert((x & 3) < 4); // proved: assertion
    assert(x);           // alarm: assertion
}

// This one returns if its argument is true.
#undef assert
void _assert(int);
#define assert(e) _assert(e)
int own(int x) {
    assert(x != 1); // none: assertion
    return 1 / x;   // alarm: division-by-zero
}
